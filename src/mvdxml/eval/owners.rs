//! Decides a rule with nested concepts: whether it is true for some owner of their attribute.

use super::decide::Focus;
use super::limits::{Limit, Spent, WAYS_TO_OWNERS};
use super::pins::Ways;
use super::{Evaluator, Tally, Truth};
use crate::model::Instance;
use crate::mvdxml::plan::{CallId, Cut, CutId, Step, Test, TestKind};
use crate::mvdxml::rule::Connective;

/// A test, by its address, with a template that references itself on an instance.
pub(super) type OwnersBeneath = (usize, CallId, Instance);

impl<'a> Evaluator<'a> {
    pub(super) fn for_some_owner(
        &mut self,
        cut: CutId,
        test: &'a Test<'a>,
        subject: Instance,
    ) -> Truth {
        let cut = &self.plan[cut];
        if !cut.is_recursive {
            return self.by_ways(Ways::Every, cut, test, subject);
        }
        // With pins, this is part of a rule that may have an allowance already.
        let outer = self.spent_on_owners;
        if outer.is_none() || self.pins.is_empty() {
            self.spent_on_owners = Some(Spent::default());
        }
        let truth = self.for_some_owner_in_recursion(cut, test, subject);
        if outer.is_none() || self.pins.is_empty() {
            self.spent_on_owners = outer;
        }
        truth
    }

    /// There may be no end of ways to an owner, so what needs only one, or none, comes first.
    fn for_some_owner_in_recursion(
        &mut self,
        cut: &'a Cut,
        test: &'a Test<'a>,
        subject: Instance,
    ) -> Truth {
        if self.sightings.is_none() && test.faults().next().is_none() {
            if let Some(truth) = self.by_any_way(cut, test, subject) {
                return truth;
            }
            if self.is_false_for_all_owners(test, subject) {
                return Truth::False;
            }
            if self.by_ways(Ways::one(), cut, test, subject) == Truth::True {
                return Truth::True;
            }
        }
        self.by_ways(Ways::Every, cut, test, subject)
    }

    fn by_ways(
        &mut self,
        mut ways: Ways,
        cut: &'a Cut,
        test: &'a Test<'a>,
        subject: Instance,
    ) -> Truth {
        let mut tally = Tally::default();
        let mut has_owners = false;
        let searched = self.any_place_by(
            &mut ways,
            cut,
            None,
            subject,
            &Step::binds,
            &mut |this, step, owner| {
                has_owners = true;
                let focus = Focus { subject, owner: Some((step, owner)) };
                if cut.is_recursive {
                    if this.fails_nested_concepts(test, focus) {
                        return false;
                    }
                    if !this.spend_on_way(subject) {
                        return true;
                    }
                }
                tally.add(this.decide(test, focus));
                this.is_settled(&tally, Connective::Or)
            },
        );
        if searched.is_none() {
            self.note_test_cut_short(test);
        }
        if searched.is_none() || (!has_owners && test.faults().next().is_some()) {
            tally.add(Truth::Undetermined);
        }
        tally.some()
    }

    /// Pins only take rows away, so a rule that more values cannot harm is asked once without.
    fn is_false_for_all_owners(&mut self, test: &'a Test<'a>, subject: Instance) -> bool {
        let TestKind::Group { children, .. } = &test.kind else { return false };
        let Some(rule) = children.first().and_then(Test::plain_rule) else { return false };
        if !self.plan.formula(rule).is_monotone() {
            return false;
        }
        // What keeps this open need not stand in the way to any owner.
        let obstacles = self.obstacles;
        let is_false = self.rule_holds(rule, subject) == Some(false);
        self.obstacles = obstacles;
        is_false
    }

    /// These are quick to ask, whereas the rule's own expression walks the whole way again.
    fn fails_nested_concepts(&mut self, test: &'a Test<'a>, focus: Focus<'a>) -> bool {
        let TestKind::Group { children, .. } = &test.kind else { return false };
        if self.sightings.is_some() {
            return false;
        }
        let obstacles = self.obstacles;
        let fails = self.decide_all(&children[1..], focus) == Truth::False;
        if !self.is_giving_up {
            self.obstacles = obstacles;
        }
        fails
    }

    /// Charges the way to the owner at hand; false past the limit.
    fn spend_on_way(&mut self, subject: Instance) -> bool {
        let Some(spent) = &mut self.spent_on_owners else { return true };
        spent.ways += self.pins.len() as u64;
        let most = WAYS_TO_OWNERS.of(self.shared, subject);
        let is_within = spent.ways <= most;
        if !is_within {
            self.give_up_at(Limit::WaysToOwners(most));
        }
        is_within
    }

    /// The result as far as the nested concepts tell it, which see an owner and not the way to it.
    fn by_any_way(&mut self, cut: &'a Cut, test: &'a Test<'a>, subject: Instance) -> Option<Truth> {
        let TestKind::Group { children, .. } = &test.kind else { return None };
        let (own, nested) = children.split_first()?;
        if !self.pins.is_empty() {
            return None;
        }
        if !self.has_owner_for(cut, nested, subject)? {
            return Some(Truth::False);
        }
        let has_own_rule = !matches!(own.kind, TestKind::Always);
        if has_own_rule || cut.has_twin_calls { None } else { Some(Truth::True) }
    }

    fn decide_all(&mut self, tests: &'a [Test<'a>], focus: Focus<'a>) -> Truth {
        let mut tally = Tally::default();
        for test in tests {
            tally.add(self.decide(test, focus));
        }
        tally.result(Connective::And)
    }

    /// Whether an owner within reach meets the nested concepts; `None` if that is not plain.
    fn has_owner_for(
        &mut self,
        cut: &'a Cut,
        nested: &'a [Test<'a>],
        subject: Instance,
    ) -> Option<bool> {
        let address = nested.as_ptr().addr();
        let mut is_plain = true;
        // Each entry, with the index of the one that led to it. The first is the subject's.
        let mut reached = vec![(None, subject, 0)];
        let mut ways = Ways::postponed();
        let mut next = 0;
        while let Some(&(call, instance, _)) = reached.get(next) {
            let known = call.and_then(|call| self.has_owner.get(&(address, call, instance)));
            let is_found = match known {
                Some(&known) => known,
                None => self.any_place_by(
                    &mut ways,
                    cut,
                    call,
                    instance,
                    &Step::binds,
                    &mut |this, step, owner| {
                        let truth =
                            this.decide_all(nested, Focus { subject, owner: Some((step, owner)) });
                        is_plain &= matches!(truth, Truth::True | Truth::False);
                        truth != Truth::False
                    },
                )?,
            };
            if is_found {
                break;
            }
            let entries = ways.take_postponed().into_iter();
            reached.extend(entries.map(|(call, instance)| (Some(call), instance, next)));
            next += 1;
        }
        if !is_plain {
            return None;
        }
        let is_found = next < reached.len();
        let mut index = next.min(reached.len() - 1);
        // All on the way to an owner lead to it; and if there is none, none of them leads to one.
        while let (Some(call), instance, before) = reached[index] {
            self.has_owner.insert((address, call, instance), is_found);
            index = if is_found { before } else { index - 1 };
        }
        Some(is_found)
    }
}
