//! A plan on a model: which instances meet each concept and, on demand, why not.
//!
//! The plan has resolved every name of the view, so deciding looks none up.

mod compare;
mod decide;
mod evaluator;
pub(crate) mod explain;
mod facts;
mod fits;
mod follow;
mod limits;
mod listing;
mod measures;
mod mesh;
mod owners;
mod pins;
mod read;
mod rows;
mod run;
mod sample;
mod settle;
mod unique;
mod walks;

use std::sync::{Arc, OnceLock};

pub(crate) use compare::Binding;
pub(crate) use decide::{Tally, Truth};
pub(crate) use evaluator::{Evaluator, Obstacles};
pub(crate) use follow::Follower;
pub(crate) use read::Item;
pub(crate) use run::{ConceptOutcome, Outcomes};

use crate::ifc::objects::Objects;
use crate::ifc::units::Units;
use crate::model::{InverseIndex, Model};
use crate::mvdxml::plan::Plan;
use crate::schema::EntityId;

/// What all threads share while one model is evaluated.
pub(crate) struct Evaluation<'a> {
    pub plan: &'a Plan<'a>,
    pub model: &'a Model,
    inverses: Vec<OnceLock<Arc<InverseIndex>>>,
    type_object: Option<EntityId>,
    objects: Objects<'a>,
    pub units: Units<'a>,
    repeats: unique::Repeats,
    cut_short: unique::CutShort,
}

impl<'a> Evaluation<'a> {
    /// The plan must be for the model's schema.
    pub fn new(plan: &'a Plan<'a>, model: &'a Model) -> Self {
        let mut evaluation = Self {
            plan,
            model,
            inverses: vec![OnceLock::new(); plan.inverses.len()],
            type_object: plan.schema.entity_named("IfcTypeObject"),
            objects: Objects::new(model),
            units: Units::of(model),
            repeats: unique::Repeats::default(),
            cut_short: unique::CutShort::default(),
        };
        if !plan.unique_ids.is_empty() {
            evaluation.collect_unique_values();
        }
        evaluation
    }
}
