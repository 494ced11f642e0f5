//! A plan on a model: which instances meet each concept and, on demand, why not.
//!
//! Nothing here does I/O or compares a name; the plan has resolved them all.

mod compare;
mod decide;
mod evaluator;
pub(crate) mod explain;
mod facts;
mod fits;
mod listing;
pub(crate) mod measures;
mod pins;
mod read;
mod rows;
mod run;
mod unique;

use std::sync::{Arc, OnceLock};

pub(crate) use compare::Binding;
pub(crate) use decide::{Tally, Truth};
pub(crate) use evaluator::Evaluator;
pub(crate) use read::Item;
pub(crate) use run::{ConceptOutcome, Outcomes, Progress, in_chunks_with};

use crate::model::{InverseIndex, Model};
use crate::mvdxml::plan::Plan;
use crate::schema::EntityId;

/// What all threads share while one model is evaluated.
pub(crate) struct Evaluation<'a> {
    pub plan: &'a Plan<'a>,
    pub model: &'a Model,
    inverses: Vec<OnceLock<Arc<InverseIndex>>>,
    type_object: Option<EntityId>,
    type_relationships: OnceLock<Arc<InverseIndex>>,
    set_relationships: OnceLock<Arc<InverseIndex>>,
    precision: OnceLock<f64>,
    conversions: OnceLock<measures::Conversions>,
    repeats: unique::Repeats,
}

impl<'a> Evaluation<'a> {
    /// The plan must be for the model's schema.
    pub fn new(plan: &'a Plan<'a>, model: &'a Model) -> Self {
        let mut evaluation = Self {
            plan,
            model,
            inverses: vec![OnceLock::new(); plan.inverses.len()],
            type_object: plan.schema.entity_named("IfcTypeObject"),
            type_relationships: OnceLock::new(),
            set_relationships: OnceLock::new(),
            precision: OnceLock::new(),
            conversions: OnceLock::new(),
            repeats: unique::Repeats::default(),
        };
        if plan.unique_count > 0 {
            evaluation.collect_unique_values();
        }
        evaluation
    }
}
