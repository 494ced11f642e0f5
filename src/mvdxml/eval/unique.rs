//! `[Unique]`: a first pass collects the values, and those that two instances share are kept.

use std::hash::{DefaultHasher, Hash, Hasher};

use rayon::slice::ParallelSliceMut;
use rustc_hash::FxHashMap;

use super::compare::{Scalar, values_at};
use super::facts::Row;
use super::{Binding, Evaluation, Evaluator, Item};
use crate::model::Instance;
use crate::mvdxml::plan::{Check, Formula, Numbers, UniqueId};

/// 128 bits of hash stand for a value under one comparison: a model has millions of GlobalIds,
/// and two of a billion values collide with a chance of 10⁻²¹.
type Digest = [u64; 2];

pub(super) type Sighting = (Digest, Instance);

/// For each value that is not unique, the first two instances that have it.
pub(super) type Repeats = FxHashMap<Digest, [Instance; 2]>;

impl<'a> Evaluation<'a> {
    fn digest(&self, comparison: UniqueId, item: &Item<'a>) -> Digest {
        let mut hasher = DefaultHasher::new();
        comparison.hash(&mut hasher);
        match self.scalar(item, Numbers::EXACT) {
            // Adding zero makes one value of the two zeros.
            Scalar::Number(value, _) => {
                (0u8, (value.real + 0.0).to_bits(), value.exactly()).hash(&mut hasher)
            }
            Scalar::Text(text) => (1u8, text).hash(&mut hasher),
            Scalar::Word(word) => (2u8, word.to_ascii_uppercase()).hash(&mut hasher),
            Scalar::Type(_) | Scalar::Unconvertible => (3u8, item.instance()).hash(&mut hasher),
        }
        let first = hasher.finish();
        hasher.write_u8(0);
        [first, hasher.finish()]
    }

    pub(super) fn add_repeats(&mut self, mut sightings: Vec<Sighting>) {
        sightings.par_sort_unstable();
        sightings.dedup();
        for same in sightings.chunk_by(|a, b| a.0 == b.0) {
            if let [(digest, first), (_, second), ..] = same {
                self.repeats.insert(*digest, [*first, *second]);
            }
        }
    }

    /// Another instance than `subject` that has this value.
    pub fn sharer(
        &self,
        comparison: UniqueId,
        item: &Item<'a>,
        subject: Instance,
    ) -> Option<Instance> {
        if self.repeats.is_empty() {
            return None;
        }
        self.repeats
            .get(&self.digest(comparison, item))?
            .iter()
            .copied()
            .find(|&other| other != subject)
    }
}

impl<'a> Evaluator<'a> {
    /// Notes the values under `[Unique]` in a row that satisfies the rest of the expression.
    pub(super) fn note_sightings(
        &mut self,
        formula: &Formula<'_>,
        row: Row,
        bindings: &[Binding<'a>],
        subject: Instance,
    ) {
        for compare in formula.compares() {
            let Check::Unique(_, id) = compare.check else { continue };
            let rest_holds = [true, false].into_iter().any(|assumed| {
                let truth = formula.truth(&mut |other| match other.check {
                    Check::Unique(_, other) if other == id => Some(assumed),
                    _ => self.truth_in(other, row, bindings, subject),
                });
                truth != Some(false)
            });
            if let Some(sightings) = self.sightings.as_mut().filter(|_| rest_holds) {
                sightings.extend(
                    values_at(bindings, compare.slot)
                        .map(|value| (self.shared.digest(id, &value.item), subject)),
                );
            }
        }
    }
}
