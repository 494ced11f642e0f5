//! Follows references backwards.

use std::sync::{Arc, OnceLock, PoisonError};

use rayon::prelude::*;

use super::{Instance, Model, Value};
use crate::schema::EntityId;

/// Who refers to whom through one attribute of one entity.
#[derive(Debug, Default)]
pub(crate) struct InverseIndex {
    /// One entry for each reference, sorted by target and then by source.
    targets: Vec<Instance>,
    sources: Vec<Instance>,
    /// Where the entries begin for each value of `target >> shift`.
    buckets: Vec<usize>,
    shift: u32,
}

impl InverseIndex {
    fn new(mut references: Vec<(Instance, Instance)>) -> Self {
        references.par_sort_unstable_by_key(|(to, from)| u64::from(to.0) << 32 | u64::from(from.0));
        references.dedup();
        let Some(&(last, _)) = references.last() else { return Self::default() };
        // About four entries to a bucket.
        let shift = (last.index() / references.len().div_ceil(4)).max(1).ilog2();
        let mut buckets = vec![0; (last.index() >> shift) + 2];
        for (target, _) in &references {
            buckets[(target.index() >> shift) + 1] += 1;
        }
        for bucket in 1..buckets.len() {
            buckets[bucket] += buckets[bucket - 1];
        }
        let (targets, sources) = references.into_iter().unzip();
        Self { targets, sources, buckets, shift }
    }

    /// The instances that refer to `target`, each once, in file order.
    #[inline]
    pub(crate) fn get(&self, target: Instance) -> &[Instance] {
        let bucket = target.index() >> self.shift;
        let Some(&[from, to]) = self.buckets.get(bucket..bucket + 2) else { return &[] };
        let start = from + self.targets[from..to].partition_point(|&other| other < target);
        let length = self.targets[start..to].partition_point(|&other| other == target);
        &self.sources[start..start + length]
    }

    /// Each instance that is referred to, with those that refer to it.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Instance, &[Instance])> {
        let mut sources = &self.sources[..];
        self.targets
            .chunk_by(|a, b| a == b)
            .map(move |run| (run[0], sources.split_off(..run.len()).unwrap_or_default()))
    }
}

impl Model {
    /// The references that instances of `source` and its subtypes make at `position`.
    pub(crate) fn inverse_index(&self, source: EntityId, position: usize) -> Arc<InverseIndex> {
        let cache = || self.inverses.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(index) = cache().get(&(source, position)) {
            return index.clone();
        }
        // Built outside the lock: a thread that waits for rayon may be given a job that asks again.
        let index = Arc::new(InverseIndex::new(self.references_from(source, position)));
        cache().entry((source, position)).or_insert(index).clone()
    }

    /// As `inverse_index`, for a caller that keeps the index and so takes no lock again.
    #[inline]
    pub(crate) fn inverse_index_in<'c>(
        &self,
        cell: &'c OnceLock<Arc<InverseIndex>>,
        source: EntityId,
        position: usize,
    ) -> &'c InverseIndex {
        cell.get().unwrap_or_else(|| {
            // Built outside the cell: a thread that waits for a parallel build runs other work meanwhile.
            let index = self.inverse_index(source, position);
            cell.get_or_init(|| index)
        })
    }

    fn references_from(&self, source: EntityId, position: usize) -> Vec<(Instance, Instance)> {
        let schema = &self.schema;
        let Some(attribute) = schema.entity(source).attributes.get(position) else {
            return Vec::new();
        };
        // Under multiple inheritance an attribute may stand elsewhere in a subtype.
        let mut positions = vec![position; schema.entities().len()];
        for subtype in schema.subtypes(source) {
            positions[subtype.index()] =
                schema.position(subtype, &attribute.name).unwrap_or(position);
        }
        let sources = self.by_entity.instances(schema.subtypes(source));
        let parts = sources.par_chunks(1024).map(|part| {
            let mut references = Vec::with_capacity(part.len());
            for &from in part {
                let position = self.entity(from).map_or(position, |e| positions[e.index()]);
                self.attribute(from, position).for_each_leaf(&mut |value| {
                    if let Value::Instance(target) = value {
                        references.push((target, from));
                    }
                });
            }
            references
        });
        parts.collect::<Vec<_>>().concat()
    }
}
