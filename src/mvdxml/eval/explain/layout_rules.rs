//! Tells whether a concept reads nothing but an object's layout and the values of its properties.

use super::Explainer;
use super::place::Role;
use super::reading::{Setting, Term};
use crate::mvdxml::plan::{Branch, Check, Cut, Plan, RuleRef, Slot, Target, Test, TestKind};

/// No template of properties is deeper, unless it refers to itself.
const DEEPEST: usize = 8;
const MOST_STEPS: usize = 1000;

/// A rule whose result may depend on a value.
pub(super) struct ValueRule<'a> {
    pub rule: RuleRef,
    /// It is false, whatever the values, where there is no set or no property of these names.
    pub set: Option<&'a str>,
    pub property: Option<&'a str>,
    /// Whether that property must be in that set.
    pub reads_one_set: bool,
}

/// What a step of a cut is read on.
#[derive(Clone, Copy, PartialEq)]
enum Level {
    Object,
    Relationship,
    Type,
    Set,
    Property,
    SetName,
    PropertyName,
    Value,
}

impl Level {
    fn beneath(self, attribute: &str) -> Option<Self> {
        Some(match (self, attribute) {
            (Self::Object, "IsDefinedBy" | "IsTypedBy") => Self::Relationship,
            (Self::Relationship, "RelatingType") => Self::Type,
            (Self::Relationship, "RelatingPropertyDefinition")
            | (Self::Object | Self::Type, "HasPropertySets") => Self::Set,
            (Self::Set, "Name") => Self::SetName,
            (Self::Set, "HasProperties" | "Quantities")
            | (Self::Property, "HasProperties" | "HasQuantities") => Self::Property,
            (Self::Property, "Name") => Self::PropertyName,
            (Self::Property, _)
                if attribute.ends_with("Value") || attribute.ends_with("Values") =>
            {
                Self::Value
            }
            _ => return None,
        })
    }
}

/// Goes down a cut for as long as it stays within a layout.
struct Survey<'s> {
    plan: &'s Plan<'s>,
    cut: &'s Cut,
    /// By slot: what it is bound to.
    levels: Vec<Option<Level>>,
    ways_to_sets: usize,
    steps: usize,
}

impl Survey<'_> {
    fn under(&mut self, branch: &Branch, level: Level, depth: usize) -> Option<()> {
        for step in self.cut.steps_under(branch) {
            let shape = &self.plan[step.attribute];
            self.steps += 1;
            if shape.is_constrained || depth > DEEPEST || self.steps > MOST_STEPS {
                return None;
            }
            let next = level.beneath(&shape.source.attribute.text)?;
            self.ways_to_sets += usize::from(next == Level::Set);
            self.bind(step.slot, next)?;
            for (_, branch) in &step.branches {
                self.bind(branch.slot, next)?;
                self.under(branch, next, depth + 1)?;
            }
        }
        Some(())
    }

    fn bind(&mut self, slot: Option<Slot>, level: Level) -> Option<()> {
        match slot {
            Some(slot) if *self.levels[slot].get_or_insert(level) != level => None,
            _ => Some(()),
        }
    }
}

impl<'a> Explainer<'_, 'a> {
    /// The rules of a test that read values; `None` if it reads anything else beyond a layout.
    pub(super) fn value_rules(&self, test: &'a Test<'a>) -> Option<Vec<ValueRule<'a>>> {
        let mut rules = Vec::new();
        for part in test.parts() {
            match part.kind {
                _ if part.condition.is_some() => return None,
                TestKind::Group { .. } => {}
                TestKind::Rows(rule) => rules.extend(self.value_rule(rule)?),
                _ => return None,
            }
        }
        Some(rules)
    }

    /// `Some(None)` for a rule that reads names alone.
    fn value_rule(&self, rule: RuleRef) -> Option<Option<ValueRule<'a>>> {
        let (plan, walk) = (self.plan, &self.plan[rule.walk]);
        let cut = &plan[walk.cut];
        if walk.carries_values || cut.calls.iter().any(|call| plan[call.template].is_constrained) {
            return None;
        }
        let levels = vec![None; cut.self_slot() + 1];
        let mut survey = Survey { plan, cut, levels, ways_to_sets: 0, steps: 0 };
        survey.under(&cut.top, Level::Object, 0)?;
        let reading = self.reading(rule.walk, plan.formula(rule), Setting::default());
        let mut slots = reading.terms.iter().flat_map(|term| &term.slots);
        if slots.all(|&slot| survey.levels[slot] != Some(Level::Value)) {
            return Some(None);
        }
        Some(Some(ValueRule {
            rule,
            set: exact_name(&reading.terms, Role::SetName),
            property: exact_name(&reading.terms, Role::PropertyName),
            reads_one_set: survey.ways_to_sets == 1,
        }))
    }
}

/// A name that only this very text passes for: not one that is also a number or a type.
fn exact_name<'a>(terms: &[Term<'a>], role: Role) -> Option<&'a str> {
    for term in terms.iter().filter(|term| term.role == role) {
        if let Some(name) = term.named()
            && let Check::Passes(predicate) = &term.compares[0].check
            && let Target::Literal(literal) = &predicate.target
            && literal.named.is_none()
            && literal.number.is_none()
        {
            return Some(name);
        }
    }
    None
}
