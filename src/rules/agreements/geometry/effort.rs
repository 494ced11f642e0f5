//! Keeps the cost of a rule in proportion to the size of the model.
//!
//! Geometry may be shared: a loop of a million points by a thousand faces, or a curve twice by each of
//! forty composite curves that lie within one another. So a rule has a budget of steps, where a step is
//! about the work of reading one index. What the budget does not cover is left unchecked.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::model::{Model, Node};
use crate::rules::breaches::Breaches;

const STEPS_FOR_ANY_MODEL: usize = 10_000_000;
/// An index takes at least two bytes, so geometry that is not shared is always read.
const BYTES_PER_STEP: usize = 2;
/// Small instances are still checked when others have used up the budget.
const STEPS_FOR_ANY_INSTANCE: usize = 100;

/// For a point or an edge that is an instance of its own.
pub(super) const STEPS_PER_REFERENCE: usize = 4;

/// Why the check of an instance ends without an answer.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Stop {
    /// A fault against the schema, which is reported as that.
    Invalid,
    /// With the reason, for the user.
    Undecided(String),
}

impl Stop {
    pub fn too_large() -> Self {
        Self::Undecided("its coordinates are too large to work with".into())
    }
}

/// The steps that the check of one instance has taken, and may take.
pub(super) struct Effort {
    spent: usize,
    allowed: usize,
}

impl Effort {
    pub fn allowing(steps: usize) -> Self {
        Self { spent: 0, allowed: steps }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.spent += steps;
        if self.spent > self.allowed { Err(too_costly()) } else { Ok(()) }
    }
}

#[cold]
fn too_costly() -> Stop {
    Stop::Undecided("its geometry takes more work than is allowed for a model of this size".into())
}

/// As [`Breaches::check_each`], within one budget for all the instances.
pub(super) fn check_each<'m>(
    model: &'m Model,
    entity: &str,
    breaches: &mut Breaches,
    check: impl Fn(Node<'m>, &mut Effort, &mut Breaches) -> Result<(), Stop> + Sync,
) {
    let steps = STEPS_FOR_ANY_MODEL + model.text_length() / BYTES_PER_STEP;
    breaches.append(check_within(steps, model, entity, &check));
}

type Check<'c, 'm> = dyn Fn(Node<'m>, &mut Effort, &mut Breaches) -> Result<(), Stop> + Sync + 'c;

fn check_within<'m>(
    steps: usize,
    model: &'m Model,
    entity: &str,
    check: &Check<'_, 'm>,
) -> Breaches {
    let budget = Budget::of(steps);
    let mut breaches = Breaches::default();
    breaches.check_each(model, entity, |node, breaches| {
        if !budget.is_overdrawn() {
            budget.run(check, node, breaches);
        }
    });
    if !budget.is_overdrawn() {
        return breaches;
    }
    // Which instances went short was a matter of the threads' timing. In file order it is not.
    let budget = Budget::of(steps);
    let mut breaches = Breaches::default();
    for node in model.nodes_of(entity) {
        if model.is_sound(node.instance) {
            budget.run(check, node, &mut breaches);
        }
    }
    breaches
}

struct Budget {
    steps: usize,
    spent: AtomicUsize,
}

impl Budget {
    fn of(steps: usize) -> Self {
        Self { steps, spent: AtomicUsize::new(0) }
    }

    fn is_overdrawn(&self) -> bool {
        self.spent.load(Ordering::Relaxed) > self.steps
    }

    fn run<'m>(&self, check: &Check<'_, 'm>, node: Node<'m>, breaches: &mut Breaches) {
        let left = self.steps.saturating_sub(self.spent.load(Ordering::Relaxed));
        let mut effort = Effort::allowing(left.max(STEPS_FOR_ANY_INSTANCE));
        if let Err(Stop::Undecided(reason)) = check(node, &mut effort, breaches) {
            breaches.leave_unchecked(node, &reason);
        }
        self.spent.fetch_add(effort.spent, Ordering::Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::breaches::Place;

    #[test]
    fn the_budget_goes_to_the_first_instances_and_small_ones_are_always_checked() {
        let step = "ISO-10303-21; HEADER; FILE_SCHEMA(('IFC4')); ENDSEC; DATA;
            #1=IFCVECTOR($,600.); #2=IFCVECTOR($,600.); #3=IFCVECTOR($,5.); #4=IFCVECTOR($,600.);
            ENDSEC; END-ISO-10303-21;";
        let model = Model::from_bytes("costs.ifc", step.into()).unwrap();
        let breaches = check_within(1000, &model, "IfcVector", &|node, effort, breaches| {
            effort.spend(node.real("Magnitude").unwrap() as usize)?;
            breaches.add(node, "checked", "");
            Ok(())
        });
        let place = |number| Place::Instance(model.by_number(number).unwrap());
        let checked: Vec<_> = breaches.found.iter().map(|breach| breach.place).collect();
        let unchecked: Vec<_> = breaches.unchecked.iter().map(|doubt| doubt.place).collect();
        assert_eq!(checked, [place(1), place(3)]);
        assert_eq!(unchecked, [place(2), place(4)]);
    }
}
