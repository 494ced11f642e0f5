//! Keeps the rows that explain a finding few, however large a set or a type is.
//!
//! Beneath an instance with many rows, most are alike: the same comparisons are true in them. A
//! sentence names only the first few values, so a *sample* of each kind of row words it as all
//! would. The sample is remembered, and thousands of elements that share the instance read it once.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::facts::{FactSet, Row, Rows};
use super::limits::Limit;
use super::listing::ListedRow;
use super::rows::Pass;
use super::{Binding, Evaluator, Item};
use crate::model::{Instance, Value};
use crate::mvdxml::plan::{Branch, EntityRuleId, Slot, Step, StepId, Walk, WalkId};
use crate::near_miss::NearMiss;
use crate::schema::Named;

/// Up to this many rows beneath an instance are all kept.
const MOST_UNSAMPLED: usize = 256;

/// Of each RuleID in each kind of row. Whoever sees fewer values has seen them all.
pub(super) const VALUES_KEPT: usize = 8;

/// Slips are looked for among this many literals of a RuleID.
const MOST_SPELLINGS_TRIED: usize = 256;

/// In values read.
const WORTH_REMEMBERING: u64 = 128;
const MOST_BINDINGS_REMEMBERED: usize = 1 << 14;

/// The last part is the limit on rows.
type Key = (WalkId, StepId, EntityRuleId, Instance, usize);

/// What is true in a row, and the types of its values.
type Kind = (FactSet, SmallVec<[Option<Named>; 4]>);

#[derive(Default)]
pub(super) struct Samples<'m> {
    pub is_on: bool,
    pub has_left_out: bool,
    remembered: FxHashMap<Key, Rc<Remembered<'m>>>,
    bindings: usize,
}

struct Remembered<'m> {
    rows: Option<Vec<ListedRow<'m>>>,
    has_left_out: bool,
    is_given_up: bool,
}

/// What tells one value from another.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Identity<'m> {
    Instance(Instance),
    Text(Instance, Cow<'m, str>),
    Number(Instance, u64),
}

impl<'m> Identity<'m> {
    pub fn of(item: &Item<'m>) -> Self {
        match item.value {
            Value::Instance(instance) => Self::Instance(instance),
            Value::Text(text) => Self::Text(item.owner, text.decode()),
            Value::Enumeration(word) | Value::Binary(word) => Self::Text(item.owner, word.into()),
            Value::Integer(whole) => Self::Number(item.owner, whole as u64),
            other => Self::Number(item.owner, other.real().map_or(u64::MAX, f64::to_bits)),
        }
    }
}

impl<'a> Evaluator<'a> {
    /// As `rows_of_entity_rule`, but a sample where one is asked for.
    #[inline]
    pub(super) fn rows_or_sample(
        &mut self,
        pass: &Pass<'a>,
        step: &Step,
        rule: EntityRuleId,
        branch: &'a Branch,
        item: &Item<'a>,
    ) -> Option<Rows> {
        // Pins and constraints make the rows depend on the way to the instance.
        if pass.keeps_values
            && self.store.samples.is_on
            && let (Some(instance), Some((walk, _))) = (item.instance(), pass.walk)
            && !(pass.follows_pins && self.is_pinned_owner(instance))
            && self.plan[rule].constraints.is_empty()
        {
            let key = (walk, step.id, rule, instance, pass.max_rows);
            return self
                .sample(key, |this| this.rows_of_entity_rule(pass, step, rule, branch, item));
        }
        self.rows_of_entity_rule(pass, step, rule, branch, item)
    }

    #[inline(never)]
    fn sample(&mut self, key: Key, list: impl FnOnce(&mut Self) -> Option<Rows>) -> Option<Rows> {
        if let Some(known) = self.store.samples.remembered.get(&key).cloned() {
            return self.restore(&known, key.4);
        }
        let (mark, work, was_giving_up) = (self.mark(), self.work, self.is_giving_up);
        let entries = self.listed_entries;
        let had_left_out = std::mem::take(&mut self.store.samples.has_left_out);
        let mut rows = list(self);
        if let Some(rows) = &mut rows
            && rows.len() > MOST_UNSAMPLED
            && !self.is_giving_up
        {
            self.thin_out(&self.plan[key.0], rows);
        }
        // Where a template entered itself, the rows depend on how many entries were made before.
        let is_self_contained = self.listed_entries == entries && !self.is_starting_again();
        if self.work - work >= WORTH_REMEMBERING && !was_giving_up && is_self_contained {
            // Having too many rows is as worth remembering as the rows.
            let is_given_up = std::mem::take(&mut self.is_giving_up);
            if self.is_reusable(mark) {
                self.remember(key, rows.as_deref().filter(|_| !is_given_up), is_given_up);
                self.work = work + 1;
            }
            self.is_giving_up = is_given_up;
        }
        self.store.samples.has_left_out |= had_left_out;
        rows
    }

    fn remember(&mut self, key: Key, rows: Option<&[Row]>, is_given_up: bool) {
        let rows = rows.map(|rows| self.listed(rows));
        let samples = &mut self.store.samples;
        if samples.bindings > MOST_BINDINGS_REMEMBERED {
            samples.remembered.clear();
            samples.bindings = 0;
        }
        samples.bindings += 1 + rows.iter().flatten().map(|row| row.bindings.len()).sum::<usize>();
        let has_left_out = samples.has_left_out;
        samples.remembered.insert(key, Rc::new(Remembered { rows, has_left_out, is_given_up }));
    }

    fn restore(&mut self, known: &Remembered<'a>, max_rows: usize) -> Option<Rows> {
        self.store.samples.has_left_out |= known.has_left_out;
        if known.is_given_up {
            self.give_up_at(Limit::Rows(max_rows));
        }
        let mut rows = Rows::new();
        for listed in known.rows.as_ref()? {
            let mut row = listed.row.without_values();
            for &binding in &listed.bindings {
                row = self.store.with_binding(row, binding);
            }
            rows.push(row);
        }
        Some(rows)
    }

    /// Keeps the rows with the first values of each kind of row, and those with a likely slip.
    fn thin_out(&mut self, walk: &Walk<'a>, rows: &mut Rows) {
        let mut kinds: FxHashMap<Kind, FxHashMap<Slot, Vec<Identity<'a>>>> = FxHashMap::default();
        let mut texts = FxHashSet::default();
        let count = rows.len();
        rows.retain(|row| {
            let bindings = self.store.bindings(*row);
            let types = bindings.iter().map(|binding| binding.item.kind).collect();
            let kept = kinds.entry((row.facts, types)).or_default();
            let mut is_telling = false;
            for Binding { slot, item, .. } in &bindings {
                let (values, identity) = (kept.entry(*slot).or_default(), Identity::of(item));
                if let Identity::Text(_, text) = &identity
                    && texts.insert((row.facts, *slot, text.clone()))
                {
                    let mut literals = walk.probes[*slot].by_text.keys();
                    is_telling |= literals.len() <= MOST_SPELLINGS_TRIED
                        && literals.any(|literal| NearMiss::between(text, literal).is_some());
                }
                if values.len() < VALUES_KEPT && !values.contains(&identity) {
                    values.push(identity);
                    is_telling = true;
                }
            }
            is_telling
        });
        self.store.samples.has_left_out |= rows.len() < count;
    }
}
