//! How many values a RuleID can have: in one row, and on one instance.

use super::Compiler;
use super::cut::{Branch, CallId, Cut, CutId, Slot, Step, StepId};
use super::shape::{EntityRuleId, Matches};
use crate::schema::{EntityId, Named};

/// Counts stop here: all that matters is whether there can be more than one.
const SEVERAL: usize = 2;

/// A template that would take longer to count counts as several.
const MOST_STEPS: usize = 10_000;

impl Compiler<'_, '_> {
    /// Whether the schema lets the one RuleID of `cut` have more than one value on an `entity`.
    pub(super) fn may_have_several_values(&self, cut: CutId, entity: Option<EntityId>) -> bool {
        self.count(cut, 0, Within::Instance, entity) >= SEVERAL
    }

    /// Whether a step reads one value of the instance itself, so that every row goes through it.
    pub(super) fn is_one_own_value(&self, cut: CutId, id: StepId) -> bool {
        let cut = &self.plan[cut];
        let is_single = |step: &Step| {
            self.names.reads[self.plan[step.attribute].read.index()].is_one_explicit_value()
        };
        cut.steps_under(&cut.top).into_iter().any(|step| step.id == id && is_single(step))
    }

    pub(super) fn binds_once(&self, cut: CutId, slot: Slot) -> bool {
        self.count(cut, slot, Within::Row, None) == 1
    }

    fn count(&self, cut: CutId, slot: Slot, within: Within, entity: Option<EntityId>) -> usize {
        let cut = &self.plan[cut];
        Counter { compiler: self, cut, slot, within, steps: 0 }.under(&cut.top, entity)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Row,
    Instance,
}

struct Counter<'c> {
    compiler: &'c Compiler<'c, 'c>,
    cut: &'c Cut,
    slot: Slot,
    within: Within,
    steps: usize,
}

impl Counter<'_> {
    fn under(&mut self, branch: &Branch, entity: Option<EntityId>) -> usize {
        let own: usize = branch.steps.iter().map(|step| self.at(step, entity)).sum();
        let called: usize = branch.calls.iter().map(|&call| self.in_call(call, entity)).sum();
        usize::from(branch.slot == Some(self.slot)) + own + called
    }

    fn in_call(&mut self, call: CallId, entity: Option<EntityId>) -> usize {
        let call = &self.cut.calls[call.index()];
        if call.leads_to_names && self.compiler.plan[call.template].is_recursive {
            return SEVERAL;
        }
        let own = call.steps.iter().map(|step| self.at(step, entity)).sum();
        call.stand_ins.iter().map(|&stand_in| self.in_call(stand_in, entity)).fold(own, usize::max)
    }

    fn at(&mut self, step: &Step, entity: Option<EntityId>) -> usize {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return SEVERAL;
        }
        let beneath: Vec<_> = step
            .branches
            .iter()
            .map(|(rule, branch)| (*rule, self.under(branch, self.entity_of(*rule))))
            .collect();
        let own = usize::from(step.slot == Some(self.slot));
        let count = match self.within {
            // The entity rules that match one value combine.
            Within::Row => {
                let with = |rule| {
                    beneath
                        .iter()
                        .filter(|(other, _)| self.overlap(rule, *other))
                        .map(|(_, count)| count)
                        .sum()
                };
                own + beneath.iter().map(|&(rule, _)| with(rule)).max().unwrap_or(0)
            }
            // They all speak of the same value, which counts once.
            Within::Instance => {
                self.values_of(step, entity)
                    * beneath.iter().map(|&(_, count)| count).fold(own, usize::max)
            }
        };
        count.min(SEVERAL)
    }

    fn values_of(&self, step: &Step, entity: Option<EntityId>) -> usize {
        let (plan, schema) = (&self.compiler.plan, &self.compiler.plan.schema);
        let read = &self.compiler.names.reads[plan[step.attribute].read.index()];
        let candidates: Vec<_> = entity.map_or_else(
            || schema.entities().collect(),
            |entity| schema.subtypes(entity).collect(),
        );
        let accesses = candidates.into_iter().filter_map(|entity| read.access(entity));
        accesses.map(|access| if access.is_single { 1 } else { SEVERAL }).max().unwrap_or(0)
    }

    fn entity_of(&self, rule: EntityRuleId) -> Option<EntityId> {
        if let Matches::Named(Named::Entity(entity)) = self.compiler.plan[rule].matches {
            Some(entity)
        } else {
            None
        }
    }

    fn overlap(&self, a: EntityRuleId, b: EntityRuleId) -> bool {
        let schema = &self.compiler.plan.schema;
        let entities = self.entity_of(a).zip(self.entity_of(b));
        entities
            .is_none_or(|(a, b)| schema.subtypes(a).any(|subtype| schema.is_subtype(subtype, b)))
    }
}
