//! Decides the rules of a walk from its rows.

use super::compare::values_at;
use super::facts::Row;
use super::rows::Route;
use super::settle::Fitting;
use super::{Binding, Evaluator};
use crate::model::Instance;
use crate::mvdxml::plan::{Check, Compare, RuleRef, RuleSet, WalkId};

/// The rules of a walk that some row satisfies, and those that some row leaves undetermined.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct RuleTruths {
    trues: RuleSet,
    undetermined: RuleSet,
}

impl RuleTruths {
    fn add(&mut self, rule: usize, truth: Option<bool>) {
        match truth {
            Some(true) => self.trues |= 1 << rule,
            Some(false) => {}
            None => self.undetermined |= 1 << rule,
        }
    }

    fn add_row(&mut self, row: Self) {
        self.trues |= row.trues;
        self.undetermined |= row.undetermined;
    }

    fn truth(self, rule: RuleRef) -> Option<bool> {
        let is_true = self.trues >> rule.index & 1 == 1;
        let is_open = self.undetermined >> rule.index & 1 == 1;
        if is_open && !is_true { None } else { Some(is_true) }
    }
}

#[derive(Clone, Copy)]
enum Decided {
    AllRules(RuleTruths),
    OneRule(Option<bool>),
}

impl Decided {
    fn truth(self, rule: RuleRef) -> Option<bool> {
        match self {
            Self::AllRules(rules) => rules.truth(rule),
            Self::OneRule(truth) => truth,
        }
    }
}

impl<'a> Evaluator<'a> {
    /// Whether some row satisfies the rule; `None` if an obstacle keeps that open.
    pub fn rule_holds(&mut self, rule: RuleRef, subject: Instance) -> Option<bool> {
        let Some(truth) = self.walked(rule, subject) else {
            self.note_cut_short(&[rule]);
            return None;
        };
        if truth.is_none() {
            match self.shared.limit_of_uniques(rule) {
                Some(limit) => _ = self.obstacles.limit.get_or_insert(limit),
                None => self.obstacles.has_unconvertible = true,
            }
        }
        truth
    }

    /// The rule's truth; `None` if the walk was given up.
    fn walked(&mut self, rule: RuleRef, subject: Instance) -> Option<Option<bool>> {
        let pin_state = self.pin_state();
        if let Some((last, last_pins, known)) = self.last_walked[rule.walk.index()]
            && (last, last_pins) == (subject, pin_state)
        {
            return Some(known.truth(rule));
        }
        let decided =
            self.within_share(subject, |this| this.walk_for(rule, subject, pin_state != 0));
        self.store.forget_bindings();
        let decided = decided?;
        if let Decided::AllRules(rules) = decided {
            self.last_walked[rule.walk.index()] = Some((subject, pin_state, rules));
        }
        Some(decided.truth(rule))
    }

    /// Decides a constraint that names RuleIDs beneath its entity rule.
    pub(super) fn truth_beneath(&mut self, rule: RuleRef, instance: Instance) -> Option<bool> {
        if self.is_giving_up {
            return None;
        }
        // Unless it leads back into its own template, it owes nothing to the way that led here.
        let route = std::mem::replace(&mut self.route, Route::EveryWay);
        let mut fitting_by = None;
        if !self.plan[self.plan[rule.walk].cut].has_circular_constraint {
            fitting_by = Some(std::mem::replace(&mut self.fitting_by, Fitting::Idle));
        }
        let truth = self.walk_for(rule, instance, false).truth(rule);
        self.route = route;
        if let Some(fitting_by) = fitting_by {
            self.fitting_by = fitting_by;
        }
        truth
    }

    #[inline]
    fn walk_for(&mut self, rule: RuleRef, subject: Instance, follows_pins: bool) -> Decided {
        if self.plan.has_recursion
            && let Some(decided) = self.walk_round_circles(rule, subject, follows_pins)
        {
            return decided;
        }
        Decided::AllRules(self.walk(rule.walk, subject, follows_pins))
    }

    /// `None` where the walk can meet no circle, or must follow every way round one.
    fn walk_round_circles(
        &mut self,
        rule: RuleRef,
        subject: Instance,
        follows_pins: bool,
    ) -> Option<Decided> {
        let walk = &self.plan[rule.walk];
        let cut = &self.plan[walk.cut];
        if !cut.is_recursive || walk.carries_values || cut.has_circular_constraint {
            return None;
        }
        self.route = Route::UntilCircle;
        let mut decided = Ok(Decided::AllRules(self.walk(rule.walk, subject, follows_pins)));
        if self.must_start_again() {
            decided = self.truth_in_mesh(rule, subject, follows_pins).map(Decided::OneRule);
        }
        self.route = Route::EveryWay;
        decided.ok()
    }

    fn walk(&mut self, id: WalkId, subject: Instance, follows_pins: bool) -> RuleTruths {
        let rows = self.rows(&self.pass(id, follows_pins), subject);
        let walk = &self.plan[id];
        let mut truths = RuleTruths::default();
        if self.is_giving_up {
            return truths;
        }
        for row in rows {
            if !walk.carries_values {
                truths.add_row(self.truths_in(id, row, subject));
                continue;
            }
            // Such a walk has one rule.
            let bindings = self.store.bindings(row);
            if self.sightings.is_some() {
                self.note_sightings(&walk.rules[0], row, &bindings, subject);
            }
            if truths.trues == 0 {
                truths.add(
                    0,
                    walk.rules[0]
                        .truth(&mut |compare| self.truth_in(compare, row, &bindings, subject)),
                );
            }
        }
        truths
    }

    /// Decides one comparison in a row, from its facts or from the values that it carries.
    pub(super) fn truth_in(
        &self,
        compare: &Compare<'_>,
        row: Row,
        bindings: &[Binding<'a>],
        subject: Instance,
    ) -> Option<bool> {
        let has = |atom| self.store.has(row, atom);
        match compare.check {
            Check::Passes(_) if has(compare.atom) => Some(true),
            Check::Passes(_) if compare.unconvertible.is_some_and(has) => None,
            Check::Passes(_) => Some(false),
            Check::Exists(wanted) => Some(has(compare.atom) == wanted),
            Check::Size(..) => {
                Some(has(compare.atom) || compare.has_value.is_some_and(|atom| !has(atom)))
            }
            Check::Unique(wanted, id) if self.sightings.is_none() => {
                let mut truth = Some(false);
                for value in values_at(bindings, compare.slot) {
                    let is_unique = self.shared.sharer(id, &value.item, subject).is_none();
                    if is_unique && self.shared.cut_short.contains_key(&id) {
                        truth = None;
                    } else if is_unique == wanted {
                        return Some(true);
                    }
                }
                truth
            }
            Check::Unique(..) | Check::Against(..) => self.shared.truth_of(compare, bindings),
        }
    }

    fn truths_in(&mut self, walk: WalkId, row: Row, subject: Instance) -> RuleTruths {
        if let Some(&known) = self.rules_of_facts.get(&(walk, row.facts)) {
            return known;
        }
        let mut truths = RuleTruths::default();
        for (index, formula) in self.plan[walk].rules.iter().enumerate() {
            truths.add(
                index,
                formula.truth(&mut |compare| self.truth_in(compare, row, &[], subject)),
            );
        }
        self.rules_of_facts.insert((walk, row.facts), truths);
        truths
    }
}
