//! Follows references backwards.

use std::sync::{Arc, OnceLock};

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

/// What is referred to, and what refers.
type Reference = (Instance, Instance);

type Cell = OnceLock<Arc<InverseIndex>>;

/// For each entity, a cell for each of its attributes. Most runs need few, so all are made late.
#[derive(Default)]
pub(super) struct InverseIndexes(OnceLock<Vec<OnceLock<Vec<Cell>>>>);

fn empty_cells<T>(count: usize) -> Vec<OnceLock<T>> {
    (0..count).map(|_| OnceLock::new()).collect()
}

fn sort_key((to, from): &Reference) -> u64 {
    u64::from(to.0) << 32 | u64::from(from.0)
}

impl InverseIndex {
    fn of_sorted(mut references: Vec<Reference>) -> Self {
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
        let Some(cell) = self.inverse_cell(source, position) else { return Arc::default() };
        if let Some(index) = cell.get() {
            return index.clone();
        }
        // Built outside the cell: a thread that waits for rayon may be given a job that asks again.
        let positions = self.positions_in_subtypes(source, position);
        let sources = self.by_entity.instances(self.schema.subtypes(source));
        let parts = sources.par_chunks(1024).map(|part| self.references_from(part, &positions));
        let mut references = parts.collect::<Vec<_>>().concat();
        references.par_sort_unstable_by_key(sort_key);
        let index = Arc::new(InverseIndex::of_sorted(references));
        cell.get_or_init(|| index).clone()
    }

    /// What `inverse_index` lists for `target`. It suits a loop that runs on all threads: the first to
    /// ask builds the index alone, and the others wait for it.
    #[inline]
    pub(crate) fn referrers(
        &self,
        target: Instance,
        source: EntityId,
        position: usize,
    ) -> &[Instance] {
        let Some(cell) = self.inverse_cell(source, position) else { return &[] };
        cell.get_or_init(|| self.index_on_this_thread(source, position)).get(target)
    }

    fn index_on_this_thread(&self, source: EntityId, position: usize) -> Arc<InverseIndex> {
        let sources = self.by_entity.instances(self.schema.subtypes(source));
        let positions = self.positions_in_subtypes(source, position);
        let mut references = self.references_from(&sources, &positions);
        references.sort_unstable_by_key(sort_key);
        Arc::new(InverseIndex::of_sorted(references))
    }

    /// `None` if the entity has no such attribute.
    #[inline]
    fn inverse_cell(&self, source: EntityId, position: usize) -> Option<&Cell> {
        let of_entities = self.inverses.0.get_or_init(|| empty_cells(self.schema.entities().len()));
        let attribute_count = self.schema.entity(source).attributes.len();
        of_entities[source.index()].get_or_init(|| empty_cells(attribute_count)).get(position)
    }

    /// As `inverse_index`, for a caller that keeps the index.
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

    /// By entity. Under multiple inheritance an attribute may stand elsewhere in a subtype.
    fn positions_in_subtypes(&self, source: EntityId, position: usize) -> Vec<usize> {
        let schema = &self.schema;
        let name = &schema.entity(source).attributes[position].name;
        let mut positions = vec![position; schema.entities().len()];
        for subtype in schema.subtypes(source) {
            positions[subtype.index()] = schema.position(subtype, name).unwrap_or(position);
        }
        positions
    }

    fn references_from(&self, sources: &[Instance], positions: &[usize]) -> Vec<Reference> {
        let mut references = Vec::with_capacity(sources.len());
        for &from in sources {
            let Some(entity) = self.entity(from) else { continue };
            self.attribute(from, positions[entity.index()]).for_each_leaf(&mut |value| {
                if let Value::Instance(target) = value {
                    references.push((target, from));
                }
            });
        }
        references
    }
}
