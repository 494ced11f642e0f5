//! `[Unique]`: a first pass collects the values, and those that two instances share are kept.

use std::hash::{DefaultHasher, Hash, Hasher};

use rayon::slice::ParallelSliceMut;
use rustc_hash::FxHashMap;

use super::compare::{Scalar, values_at};
use super::facts::Row;
use super::limits::Limit;
use super::{Binding, Evaluation, Evaluator, Item};
use crate::model::Instance;
use crate::mvdxml::plan::{Check, Formula, Numbers, RuleRef, Test, TestKind, UniqueId};

/// 128 bits of hash stand for a value under one comparison: a model has millions of GlobalIds,
/// and two of a billion values collide with a chance of 10⁻²¹.
type Digest = [u64; 2];

pub(super) type Sighting = (Digest, Instance);

/// For each value that is not unique, the first two instances that have it.
pub(super) type Repeats = FxHashMap<Digest, [Instance; 2]>;

/// Where a limit kept values from being collected, one that was seen once may yet be shared.
pub(super) type CutShort = FxHashMap<UniqueId, Limit>;

/// Keeps the least limit, so that the order of instances does not matter.
pub(super) fn add_cut_short(all: &mut CutShort, comparison: UniqueId, limit: Limit) {
    let known = all.entry(comparison).or_insert(limit);
    *known = limit.min(*known);
}

impl<'a> Evaluation<'a> {
    /// The limit that keeps a `[Unique]` of this rule from knowing all values.
    pub(super) fn limit_of_uniques(&self, rule: RuleRef) -> Option<Limit> {
        self.plan.formula(rule).compares().iter().find_map(|compare| match compare.check {
            Check::Unique(_, id) => self.cut_short.get(&id).copied(),
            _ => None,
        })
    }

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
    /// Notes, while values are collected, that these rules were given up.
    pub(super) fn note_cut_short(&mut self, rules: &[RuleRef]) {
        if self.sightings.is_none() {
            return;
        }
        let Some(limit) = self.obstacles.limit else { return };
        for compare in rules.iter().flat_map(|&rule| self.plan.formula(rule).compares()) {
            if let Check::Unique(_, id) = compare.check {
                add_cut_short(&mut self.cut_short, id, limit);
            }
        }
    }

    pub(super) fn note_test_cut_short(&mut self, test: &Test<'_>) {
        if self.sightings.is_none() {
            return;
        }
        let mut rules = Vec::new();
        for part in test.parts() {
            if let TestKind::Rows(rule) = part.kind {
                rules.push(rule);
            }
        }
        self.note_cut_short(&rules);
    }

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
