//! Goes to each place of an attribute in turn, pinning the path there, so that a rule sees only
//! the rows through it. Conditions and nested concepts work this way.

use rustc_hash::FxHashSet;

use super::fits::Depth;
use super::limits::{CIRCLES, Limit, MAX_VALUES_PASSED, with_room_on_stack};
use super::{Evaluator, Item};
use crate::model::Instance;
use crate::mvdxml::plan::{AttributeId, Branch, Call, CallId, Cut, PrefixId, Step};
use crate::mvdxml::view::TemplateId;

/// To word a finding, the ways to owners may together be this much longer than ordinary ones.
const MAX_DEPTHS_IN_BRIEF: usize = 500;
const ORDINARY_DEPTH: usize = 8;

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

/// Which ways a search takes into a template that references itself.
pub(super) enum Ways {
    Every,
    /// The first to each instance.
    One(FxHashSet<(TemplateId, Instance)>),
    /// None: it notes each entry once, for the caller to go on from.
    Postponed {
        seen: FxHashSet<(CallId, Instance)>,
        entries: Vec<(CallId, Instance)>,
    },
}

impl Ways {
    pub fn one() -> Self {
        Self::One(FxHashSet::default())
    }

    pub fn postponed() -> Self {
        Self::Postponed { seen: FxHashSet::default(), entries: Vec::new() }
    }

    pub fn take_postponed(&mut self) -> Vec<(CallId, Instance)> {
        match self {
            Self::Postponed { entries, .. } => std::mem::take(entries),
            _ => Vec::new(),
        }
    }
}

struct Search<'v, 'a> {
    ways: &'v mut Ways,
    cut: &'a Cut,
    is_target: &'v dyn Fn(&Step) -> bool,
    visit: Visit<'v, 'a>,
    values_passed: u64,
    /// Those on the way to the value at hand.
    entered: FxHashSet<(TemplateId, Instance)>,
    circles: u64,
    subject: Instance,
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

    /// As `any_place_by`, to word a finding: it does not go far into a recursion, since that would
    /// be done again for each instance of a network.
    pub fn any_place(
        &mut self,
        cut: &'a Cut,
        subject: Instance,
        is_target: &dyn Fn(&Step) -> bool,
        visit: Visit<'_, 'a>,
    ) -> Option<bool> {
        let mut depths = 0;
        let mut visit_nearby = |this: &mut Self, step, owner| {
            if cut.is_recursive {
                depths += this.pins.len().saturating_sub(ORDINARY_DEPTH);
            }
            depths > MAX_DEPTHS_IN_BRIEF || visit(this, step, owner)
        };
        let is_stopped =
            self.any_place_by(&mut Ways::Every, cut, None, subject, is_target, &mut visit_nearby);
        is_stopped.filter(|_| depths <= MAX_DEPTHS_IN_BRIEF)
    }

    /// Visits the owners of the target steps until `visit` returns true, from the top of the cut or
    /// from inside one of its calls. `None` past a limit.
    pub(super) fn any_place_by(
        &mut self,
        ways: &mut Ways,
        cut: &'a Cut,
        start: Option<CallId>,
        subject: Instance,
        is_target: &dyn Fn(&Step) -> bool,
        visit: Visit<'_, 'a>,
    ) -> Option<bool> {
        self.renew_allowances(subject);
        let entered = FxHashSet::default();
        let mut search =
            Search { ways, cut, is_target, visit, values_passed: 0, entered, circles: 0, subject };
        let is_stopped = match start {
            Some(call) => self.search_inside(&mut search, &cut.calls[call.index()], subject),
            None => self.search_branch(&mut search, &cut.top, subject),
        };
        if search.values_passed > MAX_VALUES_PASSED {
            self.give_up_at(Limit::ValuesPassed);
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
        let value = self.read(access, owner);
        shared.any_value_in(value, access, owner, &mut |item| {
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

    fn search_call(&mut self, search: &mut Search<'_, 'a>, id: CallId, instance: Instance) -> bool {
        let calls = &search.cut.calls;
        let call = &calls[id.index()];
        let fits = |this: &Self, stand_in: CallId| {
            this.applies_to(calls[stand_in.index()].template, instance)
        };
        if call.stand_ins.iter().any(|&stand_in| fits(self, stand_in)) {
            return call
                .stand_ins
                .iter()
                .any(|&id| fits(self, id) && self.search_call(search, id, instance));
        }
        if !self.plan[call.template].is_recursive {
            return self.search_inside(search, call, instance);
        }
        let entry = (call.template, instance);
        let is_new = match search.ways {
            Ways::Every => search.entered.insert(entry),
            Ways::One(seen) => seen.insert(entry),
            Ways::Postponed { seen, entries } => {
                if seen.insert((id, instance)) {
                    entries.push((id, instance));
                }
                return false;
            }
        };
        if !is_new {
            search.circles += u64::from(matches!(search.ways, Ways::Every));
            let most = CIRCLES.of(self.shared, search.subject);
            if search.circles > most {
                self.give_up_at(Limit::Circles(most));
            }
            return self.is_giving_up;
        }
        let is_stopped = with_room_on_stack(|| self.search_inside(search, call, instance));
        search.entered.remove(&entry);
        is_stopped
    }

    fn search_inside(
        &mut self,
        search: &mut Search<'_, 'a>,
        call: &'a Call,
        instance: Instance,
    ) -> bool {
        !self.violates_constraints(call.template, instance)
            && call.steps.iter().any(|step| self.search_step(search, step, instance))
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
