//! What one rule finds in one model.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::model::{Instance, Model, Node};
use crate::schema::Named;

/// Instances are shared among the threads in chunks of at most this many.
const MAX_CHUNK: usize = 1024;
/// So many chunks are checked before their words are joined, which bounds the memory for repeats.
const CHUNKS_PER_BATCH: usize = 64;

pub(crate) type CheckOne<'c, 'm> = dyn Fn(Node<'m>, &mut Breaches) + Sync + 'c;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Instance(Instance),
    /// A line that holds no instance, as in the header.
    Line(u64),
    Model,
}

impl Place {
    pub fn instance(self) -> Option<Instance> {
        if let Self::Instance(instance) = self { Some(instance) } else { None }
    }
}

impl From<Node<'_>> for Place {
    fn from(node: Node) -> Self {
        Self::Instance(node.instance)
    }
}

/// One way in which one place breaks a rule. Its message is the cause, `; ` and what was found.
#[derive(Debug, Clone)]
pub(crate) struct Breach {
    pub place: Place,
    /// What is required: `a door that has a type must leave OperationType unset`. Reports group by it and
    /// baselines know a finding by it, so it holds no instance number and no measured value.
    pub cause: Arc<str>,
    /// What is there, with the values: `it has SINGLE_SWING_LEFT, and the type IfcDoorType #7`.
    pub found: Arc<str>,
    /// Set where the rule's own advice does not fit this cause.
    pub mend: Option<&'static str>,
}

/// A place where a rule could not be decided. It becomes a doubt.
#[derive(Debug, Clone)]
pub(crate) struct Unchecked {
    pub place: Place,
    pub reason: Arc<str>,
}

#[derive(Debug, Default)]
pub(crate) struct Breaches {
    pub found: Vec<Breach>,
    pub unchecked: Vec<Unchecked>,
    /// An exporter makes one mistake thousands of times, so each text is held once.
    texts: FxHashSet<Arc<str>>,
}

impl Breaches {
    pub fn add(&mut self, place: impl Into<Place>, cause: &str, found: &str) {
        self.push(place.into(), cause, found, None);
    }

    pub fn add_with_mend(
        &mut self,
        place: impl Into<Place>,
        cause: &str,
        found: &str,
        mend: &'static str,
    ) {
        self.push(place.into(), cause, found, Some(mend));
    }

    /// For valid IFC that the rule cannot decide, such as a kind of curve that is not worked out, or
    /// geometry beyond a limit. A fault that the schema stage reports needs none.
    pub fn leave_unchecked(&mut self, place: impl Into<Place>, reason: &str) {
        let reason = self.shared(reason);
        self.unchecked.push(Unchecked { place: place.into(), reason });
    }

    /// Checks the sound instances of an entity and its subtypes, on all threads. The order of the
    /// breaches is that of the file.
    pub fn check_each<'m>(
        &mut self,
        model: &'m Model,
        entity: &str,
        check: impl Fn(Node<'m>, &mut Breaches) + Sync,
    ) {
        if let Some(Named::Entity(entity)) = model.schema().lookup_literal(entity) {
            self.check_instances(model, model.instances_of(entity).as_slice(), &check);
        }
    }

    /// As [`check_each`](Self::check_each), for any list of instances.
    pub fn check_instances<'m>(
        &mut self,
        model: &'m Model,
        instances: &[Instance],
        check: &CheckOne<'_, 'm>,
    ) {
        check_together(model, instances, &[check], std::slice::from_mut(self));
    }

    pub fn append(&mut self, other: Self) {
        for breach in other.found {
            self.push(breach.place, &breach.cause, &breach.found, breach.mend);
        }
        for unchecked in other.unchecked {
            self.leave_unchecked(unchecked.place, &unchecked.reason);
        }
    }

    fn push(&mut self, place: Place, cause: &str, found: &str, mend: Option<&'static str>) {
        let breach = Breach { place, cause: self.shared(cause), found: self.shared(found), mend };
        self.found.push(breach);
    }

    fn shared(&mut self, text: &str) -> Arc<str> {
        if let Some(known) = self.texts.get(text) {
            return known.clone();
        }
        let text: Arc<str> = text.into();
        self.texts.insert(text.clone());
        text
    }
}

/// Runs several checks, each with its own breaches. A record is fetched from memory once for them all.
pub(crate) fn check_together<'m>(
    model: &'m Model,
    instances: &[Instance],
    checks: &[&CheckOne<'_, 'm>],
    results: &mut [Breaches],
) {
    let chunk_length = instances.len().div_ceil(CHUNKS_PER_BATCH).clamp(1, MAX_CHUNK);
    for batch in instances.chunks(chunk_length * CHUNKS_PER_BATCH) {
        let parts: Vec<_> =
            batch.par_chunks(chunk_length).map(|chunk| check_chunk(model, chunk, checks)).collect();
        for part in parts {
            for (result, found) in results.iter_mut().zip(part) {
                result.append(found);
            }
        }
    }
}

fn check_chunk<'m>(
    model: &'m Model,
    instances: &[Instance],
    checks: &[&CheckOne<'_, 'm>],
) -> Vec<Breaches> {
    let mut results: Vec<_> = checks.iter().map(|_| Breaches::default()).collect();
    model.touch_all(instances);
    for &instance in instances {
        if let Some(node) = model.node(instance)
            && model.is_sound(instance)
        {
            for (check, breaches) in checks.iter().zip(&mut results) {
                check(node, breaches);
            }
        }
    }
    results
}
