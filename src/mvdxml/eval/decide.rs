//! Decides a tree of tests for one instance.

use super::pins::Ways;
use super::{Evaluator, Item};
use crate::model::Instance;
use crate::mvdxml::plan::{ConceptPlan, Condition, Step, Test, TestKind};
use crate::mvdxml::rule::Connective;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Truth {
    True,
    False,
    /// It depends on a broken rule, or met an obstacle.
    Undetermined,
    /// The rule does not apply, and leaves its group.
    Dropped,
}

impl From<Option<bool>> for Truth {
    fn from(decided: Option<bool>) -> Self {
        decided.map_or(Self::Undetermined, |is_true| if is_true { Self::True } else { Self::False })
    }
}

impl Truth {
    pub fn inverted_if(self, invert: bool) -> Self {
        match self {
            Self::True if invert => Self::False,
            Self::False if invert => Self::True,
            same => same,
        }
    }
}

/// The results of a group's children so far.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Tally {
    pub trues: usize,
    pub falses: usize,
    pub undetermined: usize,
}

impl Tally {
    pub fn add(&mut self, truth: Truth) {
        match truth {
            Truth::True => self.trues += 1,
            Truth::False => self.falses += 1,
            Truth::Undetermined => self.undetermined += 1,
            Truth::Dropped => {}
        }
    }

    /// Whether no further child can change the result.
    fn settles(&self, operator: Connective) -> bool {
        match operator {
            Connective::And | Connective::Nand => self.falses > 0,
            Connective::Or | Connective::Nor => self.trues > 0,
            Connective::Xor | Connective::Nxor => self.trues > 1,
        }
    }

    pub fn result(&self, operator: Connective) -> Truth {
        if self.trues + self.falses + self.undetermined == 0 {
            return Truth::Dropped;
        }
        let plain = match operator {
            Connective::And | Connective::Nand => self.falses == 0,
            Connective::Or | Connective::Nor => self.trues > 0,
            Connective::Xor | Connective::Nxor => self.trues == 1,
        };
        Truth::from((self.undetermined == 0 || self.settles(operator)).then_some(plain))
            .inverted_if(operator.inverts())
    }

    /// "Some member is true", where having no members is false.
    pub(super) fn some(&self) -> Truth {
        if self.trues + self.undetermined == 0 { Truth::False } else { self.result(Connective::Or) }
    }
}

/// What a test is decided for.
#[derive(Clone, Copy)]
pub(crate) struct Focus<'a> {
    pub subject: Instance,
    /// The attribute, and its owner, among whose values nested concepts look.
    pub owner: Option<(&'a Step, Instance)>,
}

impl From<Instance> for Focus<'_> {
    fn from(subject: Instance) -> Self {
        Self { subject, owner: None }
    }
}

/// What a condition found.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Selected {
    pub selected: usize,
    pub is_undetermined: bool,
}

impl<'a> Evaluator<'a> {
    /// Whether a root's entity and applicability select the instance.
    pub fn selects(&mut self, root: usize, instance: Instance) -> Truth {
        if !self
            .shared
            .model
            .entity(instance)
            .is_some_and(|entity| self.plan.root_covers(root, entity))
        {
            return Truth::False;
        }
        let Some(applicability) = &self.plan.roots[root].applicability else { return Truth::True };
        if let Some((_, known)) = self.last_selected[root].filter(|(last, _)| *last == instance) {
            return known;
        }
        // An applicability's own `[Unique]` values were collected before those of the concepts.
        let sightings = self.sightings.take();
        let truth = match self.decide(applicability, instance.into()) {
            Truth::Dropped => Truth::False,
            truth => truth,
        };
        self.sightings = sightings;
        // While values are collected, each concept must meet the limit that left this open.
        if truth != Truth::Undetermined || self.sightings.is_none() {
            self.last_selected[root] = Some((instance, truth));
        }
        truth
    }

    /// Whether one of `selecting` selects the instance and none of `overriding` does.
    pub(super) fn selects_unless(
        &mut self,
        selecting: &[usize],
        overriding: &[usize],
        instance: Instance,
    ) -> Truth {
        let mut any = |roots: &[usize]| {
            let mut tally = Tally::default();
            roots.iter().for_each(|&root| tally.add(self.selects(root, instance)));
            tally.some()
        };
        match any(selecting) {
            Truth::False => Truth::False,
            selected => match any(overriding) {
                Truth::False => selected,
                overridden => overridden.inverted_if(true),
            },
        }
    }

    /// The outcome of a concept; `Dropped` where it does not apply.
    pub fn outcome(&mut self, concept: &'a ConceptPlan<'a>, instance: Instance) -> Truth {
        self.outcome_under(&concept.test, &concept.selected_by, &concept.overridden_by, instance)
    }

    #[inline]
    pub(super) fn outcome_under(
        &mut self,
        test: &'a Test<'a>,
        selecting: &[usize],
        overriding: &[usize],
        instance: Instance,
    ) -> Truth {
        let selected = match (selecting, overriding) {
            (&[only], []) => self.selects(only, instance),
            _ => self.selects_unless(selecting, overriding, instance),
        };
        match selected {
            Truth::True => {
                // A constraint may give up outside any walk, while values are being pinned.
                let truth = self.decide(test, instance.into());
                if std::mem::take(&mut self.is_giving_up) { Truth::Undetermined } else { truth }
            }
            Truth::Undetermined => {
                self.note_test_cut_short(test);
                Truth::Undetermined
            }
            _ => Truth::Dropped,
        }
    }

    pub fn decide(&mut self, test: &'a Test<'a>, focus: Focus<'a>) -> Truth {
        let truth = match &test.condition {
            None => self.decide_unconditionally(test, focus),
            Some(condition) => {
                let mut tally = Tally::default();
                let selection = self.for_each_selected(condition, focus, &mut |this| {
                    tally.add(this.decide_unconditionally(test, focus));
                    this.is_settled(&tally, Connective::And)
                });
                if selection.is_undetermined {
                    self.note_test_cut_short(test);
                }
                match tally.result(Connective::And) {
                    Truth::False => Truth::False,
                    _ if selection.is_undetermined => Truth::Undetermined,
                    _ if condition
                        .occurrences
                        .is_some_and(|bounds| !bounds.admits(selection.selected)) =>
                    {
                        Truth::False
                    }
                    truth => truth,
                }
            }
        };
        if test.is_optional && truth == Truth::False { Truth::Dropped } else { truth }
    }

    /// While `[Unique]` collects, every rule must be reached.
    pub(super) fn is_settled(&self, tally: &Tally, operator: Connective) -> bool {
        tally.settles(operator) && self.sightings.is_none()
    }

    /// Calls `visit`, until it returns true, with each value that the condition selects pinned.
    pub fn for_each_selected(
        &mut self,
        condition: &'a Condition<'a>,
        focus: Focus<'a>,
        visit: &mut dyn FnMut(&mut Self) -> bool,
    ) -> Selected {
        let mut selection = Selected::default();
        // One shared walk spares going to each value in turn.
        if condition.implies.is_some_and(|rule| self.rule_holds(rule, focus.subject) == Some(false))
        {
            return selection;
        }
        let mut try_here = |this: &mut Self| {
            let truth = this.decide(&condition.test, focus);
            selection.selected += usize::from(truth == Truth::True);
            selection.is_undetermined |= truth == Truth::Undetermined;
            truth == Truth::True && visit(this)
        };
        let mut has_values = false;
        let searched = condition.scope.map(|(cut, scope)| {
            self.any_place_by(
                &mut Ways::Every,
                &self.plan[cut],
                None,
                focus.subject,
                &|step| step.id == scope,
                &mut |this, step, owner| {
                    let mut try_value = |this: &mut Self, _| {
                        has_values = true;
                        try_here(this)
                    };
                    if step.binds() && !this.reads_a_value(step.attribute, owner) {
                        return this.with_pin(step, Item::unset(owner), &mut try_value);
                    }
                    this.any_pinned_value(step, owner, &mut try_value)
                },
            )
        });
        if !has_values {
            try_here(self);
        }
        selection.is_undetermined |= searched == Some(None);
        selection
    }

    pub fn decide_unconditionally(&mut self, test: &'a Test<'a>, focus: Focus<'a>) -> Truth {
        let subject = focus.subject;
        let truth = match &test.kind {
            TestKind::Always => Truth::True,
            TestKind::Broken(_) => Truth::Undetermined,
            TestKind::Alone(templates) => self
                .within_share(subject, |this| {
                    templates.iter().all(|&template| this.holds_alone(template, subject))
                })
                .into(),
            TestKind::Rows(rule) => self.rule_holds(*rule, subject).into(),
            TestKind::Group { operator, children, .. } => {
                let mut tally = Tally::default();
                // The order does not change the result. A negated rule is mostly a guard that holds,
                // as in "not on the occurrence, and on the type", so it is seldom what settles an `and`.
                let is_guard =
                    |child: &&Test<'_>| *operator == Connective::And && child.is_inverted();
                for child in children
                    .iter()
                    .filter(|child| !is_guard(child))
                    .chain(children.iter().filter(is_guard))
                {
                    tally.add(self.decide(child, focus));
                    if self.is_settled(&tally, *operator) {
                        break;
                    }
                }
                tally.result(*operator)
            }
            TestKind::SomeOwner { cut, test } => self.for_some_owner(*cut, test, subject),
            TestKind::SomeValue { templates, test } => {
                let mut tally = Tally::default();
                let broken =
                    || matches!(test.kind, TestKind::Broken(_)).then_some(Truth::Undetermined);
                self.any_nested_value(templates, focus, &mut |this, value| {
                    // The way to the value must not narrow the value's own rows.
                    let pins = this.replace_pins(Vec::new());
                    tally.add(this.decide(test, value.into()));
                    this.replace_pins(pins);
                    this.is_settled(&tally, Connective::Or)
                });
                broken().unwrap_or(tally.some())
            }
        };
        truth.inverted_if(test.is_negated)
    }

    /// Visits the values of the owner in focus that one of the templates applies to.
    pub fn any_nested_value(
        &mut self,
        templates: &[crate::mvdxml::view::TemplateId],
        focus: Focus<'a>,
        visit: &mut dyn FnMut(&mut Self, Instance) -> bool,
    ) {
        let Some((step, owner)) = focus.owner else { return };
        self.any_pinned_value(step, owner, &mut |this, item| {
            let applies = |value: &Instance| {
                templates.iter().all(|&template| this.applies_to(template, *value))
            };
            item.instance().filter(applies).is_some_and(|value| visit(this, value))
        });
    }
}
