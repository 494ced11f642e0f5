//! Keeps the cost of a rule in proportion to the size of the model.
//!
//! Geometry may be shared: a loop of a million points by a thousand faces, or a curve twice by each of
//! forty composite curves that lie within one another. So a rule has a budget of steps, where a step is
//! about the work of reading one index. What the budget does not cover is left unchecked.

use rayon::prelude::*;

use crate::model::{Instance, Model, Node};
use crate::rules::breaches::Breaches;
use crate::schema::Named;

const STEPS_FOR_ANY_MODEL: usize = 10_000_000;
/// An index takes at least two bytes, so this covers geometry that is not shared.
const BYTES_PER_STEP: usize = 2;
/// Small instances are still checked when others have used up the budget.
const STEPS_FOR_ANY_INSTANCE: usize = 100;

/// A chunk of instances is first tried with one of so many shares of the steps that are left.
const SHARES: usize = 64;
/// Fewer than the shares, so that trials which come to nothing waste only a part of the budget.
const CHUNKS_PER_BATCH: usize = 16;
const MAX_CHUNK: usize = 1024;

/// For a point or an edge that is an instance of its own.
pub(super) const STEPS_PER_REFERENCE: usize = 8;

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

/// The budget goes to the instances in file order, whatever the threads do. Chunks of them are tried
/// side by side with a share of it, and a chunk for which that was too little is checked again.
fn check_within<'m>(
    steps: usize,
    model: &'m Model,
    entity: &str,
    check: &Check<'_, 'm>,
) -> Breaches {
    let mut breaches = Breaches::default();
    let Some(Named::Entity(entity)) = model.schema().lookup_literal(entity) else {
        return breaches;
    };
    let instances = model.instances_of(entity);
    let instances = instances.as_slice();
    let chunk_length = instances.len().div_ceil(SHARES).clamp(1, MAX_CHUNK);
    let mut left = steps;
    for batch in instances.chunks(chunk_length * CHUNKS_PER_BATCH) {
        let share = left / SHARES;
        let trials: Vec<_> = batch
            .par_chunks(chunk_length)
            .map(|chunk| (chunk, check_chunk(share, model, chunk, check)))
            .collect();
        for (chunk, (mut found, mut spent)) in trials {
            if share != left && spent > share.min(left) {
                (found, spent) = check_chunk(left, model, chunk, check);
            }
            left = left.saturating_sub(spent);
            breaches.append(found);
        }
    }
    breaches
}

/// With the steps that were taken or asked for.
fn check_chunk<'m>(
    steps: usize,
    model: &'m Model,
    chunk: &[Instance],
    check: &Check<'_, 'm>,
) -> (Breaches, usize) {
    let mut breaches = Breaches::default();
    let mut spent = 0;
    for &instance in chunk {
        if let Some(node) = model.node(instance)
            && model.is_sound(instance)
        {
            let left = steps.saturating_sub(spent);
            let mut effort = Effort::allowing(left.max(STEPS_FOR_ANY_INSTANCE));
            if let Err(Stop::Undecided(reason)) = check(node, &mut effort, &mut breaches) {
                breaches.leave_unchecked(node, &reason);
            }
            spent += effort.spent;
        }
    }
    (breaches, spent)
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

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

    #[test]
    fn little_more_than_the_budget_is_spent() {
        let records: String = (1..=64).map(|id| format!("#{id}=IFCVECTOR($,1.);")).collect();
        let step = format!(
            "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;"
        );
        let model = Model::from_bytes("costs.ifc", step.into_bytes()).unwrap();
        let taken = AtomicUsize::new(0);
        let breaches = check_within(1_000_000, &model, "IfcVector", &|_, effort, _| loop {
            effort.spend(100)?;
            taken.fetch_add(100, Ordering::Relaxed);
        });
        assert_eq!(breaches.unchecked.len(), 64);
        assert!(taken.into_inner() < 1_300_000);
    }
}
