//! Goes to each place of an attribute in turn, pinning the path there, so that a rule sees only
//! the rows through it. Conditions and nested concepts work this way.

use super::fits::Depth;
use super::{Evaluator, Item};
use crate::model::Instance;
use crate::mvdxml::plan::{AttributeId, Branch, CallId, Cut, PrefixId, Step};

/// How many values one search for places may pass. Paths through a model can multiply.
const MAX_VALUES_PASSED: u64 = 100_000_000;

/// One attribute of one instance, narrowed to one of its values.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pin<'m> {
    pub attribute: AttributeId,
    prefix: PrefixId,
    pub item: Item<'m>,
    /// Differs for every pin that is made, so that the last one identifies the whole state.
    serial: u64,
}

/// Is given an attribute's place and its owner, and returns true to stop.
type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Evaluator<'a>, &'a Step, Instance) -> bool;

struct Search<'v, 'a> {
    cut: &'a Cut,
    is_target: &'v dyn Fn(&Step) -> bool,
    visit: Visit<'v, 'a>,
    values_passed: u64,
    /// How many pins were set before this search began.
    outer_pins: usize,
}

impl<'a> Evaluator<'a> {
    #[inline]
    pub(super) fn pinned_value(
        &self,
        follows_pins: bool,
        step: &Step,
        owner: Instance,
    ) -> Option<Item<'a>> {
        let is_here = |pin: &&Pin<'_>| {
            (pin.attribute, pin.prefix, pin.item.owner) == (step.attribute, step.prefix, owner)
        };
        follows_pins.then(|| self.pins.iter().find(is_here))?.map(|pin| pin.item)
    }

    pub(super) fn is_pinned_owner(&self, instance: Instance) -> bool {
        self.pins.iter().any(|pin| pin.item.owner == instance)
    }

    /// 0 where nothing is pinned.
    pub(super) fn pin_state(&self) -> u64 {
        self.pins.last().map_or(0, |pin| pin.serial)
    }

    pub fn pins(&self) -> &[Pin<'a>] {
        &self.pins
    }

    pub(super) fn replace_pins(&mut self, pins: Vec<Pin<'a>>) -> Vec<Pin<'a>> {
        std::mem::replace(&mut self.pins, pins)
    }

    /// Visits the owners of the target steps until `visit` returns true. `None` past a limit.
    pub fn any_place(
        &mut self,
        cut: &'a Cut,
        subject: Instance,
        is_target: &dyn Fn(&Step) -> bool,
        visit: Visit<'_, 'a>,
    ) -> Option<bool> {
        let mut search =
            Search { cut, is_target, visit, values_passed: 0, outer_pins: self.pins.len() };
        let is_stopped = self.search_branch(&mut search, &cut.top, subject);
        if search.values_passed > MAX_VALUES_PASSED {
            self.give_up_at_limit();
        }
        if std::mem::take(&mut self.is_giving_up) { None } else { Some(is_stopped) }
    }

    /// Visits each value of a step that constraints let through, with that value pinned.
    pub fn any_pinned_value(
        &mut self,
        step: &'a Step,
        owner: Instance,
        visit: &mut dyn FnMut(&mut Self, Item<'a>) -> bool,
    ) -> bool {
        if let Some(item) = self.pinned_value(true, step, owner) {
            return !item.is_unset() && self.with_pin(step, item, visit);
        }
        let shared = self.shared;
        let Some(access) = shared.access(step.attribute, owner) else { return false };
        shared.any_value(access, owner, &mut |item| {
            !self.is_filtered_out(step.attribute, &item) && self.with_pin(step, item, visit)
        })
    }

    /// Calls `visit` with the step narrowed to `item`, which may stand for the lack of a value.
    pub(super) fn with_pin(
        &mut self,
        step: &Step,
        item: Item<'a>,
        visit: &mut dyn FnMut(&mut Self, Item<'a>) -> bool,
    ) -> bool {
        self.pins_made += 1;
        self.pins.push(Pin {
            attribute: step.attribute,
            prefix: step.prefix,
            item,
            serial: self.pins_made,
        });
        let is_stopped = visit(self, item);
        self.pins.pop();
        is_stopped
    }

    fn is_filtered_out(&mut self, attribute: AttributeId, item: &Item<'a>) -> bool {
        let shape = &self.plan[attribute];
        shape.is_constrained
            && (!self.constraints_hold(&shape.constraints, attribute, item)
                || (shape.entity_rules.iter().any(|&rule| self.matches(rule, item))
                    && !shape
                        .entity_rules
                        .iter()
                        .any(|&rule| self.fits(rule, attribute, item, Depth::Constraints))))
    }

    fn search_branch(
        &mut self,
        search: &mut Search<'_, 'a>,
        branch: &'a Branch,
        instance: Instance,
    ) -> bool {
        branch.steps.iter().any(|step| self.search_step(search, step, instance))
            || branch.calls.iter().any(|&call| self.search_call(search, call, instance))
    }

    fn search_call(
        &mut self,
        search: &mut Search<'_, 'a>,
        call: CallId,
        instance: Instance,
    ) -> bool {
        let calls = &search.cut.calls;
        let call = &calls[call.index()];
        let fits = |this: &Self, stand_in: CallId| {
            this.applies_to(calls[stand_in.index()].template, instance)
        };
        if call.stand_ins.iter().any(|&stand_in| fits(self, stand_in)) {
            return call
                .stand_ins
                .iter()
                .any(|&id| fits(self, id) && self.search_call(search, id, instance));
        }
        let shape = &self.plan[call.template];
        // The pins are this path, so they tell whether it has come round to the template again.
        let is_entered =
            |pin: &Pin<'_>| pin.item.owner == instance && shape.rules.contains(&pin.attribute);
        if shape.is_recursive {
            search.values_passed += self.pins.len() as u64;
            if self.pins.iter().skip(search.outer_pins).any(is_entered) {
                return false;
            }
        }
        !self.any_violated(&shape.rules, instance, Depth::Constraints)
            && stacker::maybe_grow(512 << 10, 8 << 20, || {
                call.steps.iter().any(|step| self.search_step(search, step, instance))
            })
    }

    fn search_step(
        &mut self,
        search: &mut Search<'_, 'a>,
        step: &'a Step,
        owner: Instance,
    ) -> bool {
        if (search.is_target)(step) {
            return (search.visit)(self, step, owner);
        }
        self.any_pinned_value(step, owner, &mut |this, item| {
            search.values_passed += 1;
            if search.values_passed > MAX_VALUES_PASSED || this.is_giving_up {
                return true;
            }
            let Some(instance) = item.instance() else { return false };
            step.branches.iter().any(|(rule, branch)| {
                this.fits(*rule, step.attribute, &item, Depth::Constraints)
                    && this.search_branch(search, branch, instance)
            })
        })
    }
}
