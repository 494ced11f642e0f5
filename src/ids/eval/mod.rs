//! Decides facets on the instances of one model.
//!
//! Each thread has an `Evaluator`, which remembers what many instances share: the sets of a type, the
//! members of a set, a chain of references. What one instance has is read once for all specifications,
//! and kept in its `Subject`.

mod answer;
mod associations;
mod attribute;
mod entity;
mod memo;
mod part_of;
pub(super) mod property;
mod run;
mod subject;
mod values;

use std::borrow::Cow;
use std::cell::RefCell;

pub(super) use answer::{Answer, Caveat};
pub(super) use run::{Outcomes, Remark};
pub(super) use subject::Subject;

use super::document::{FacetKind, Usage};
use super::plan::{FacetPlan, Plan, SpecificationPlan};
use crate::Outcome;
use crate::ifc::classifications::{Classification, Classifications};
use crate::ifc::links::{Instances, Read};
use crate::ifc::materials::Materials;
use crate::ifc::objects::Objects;
use crate::ifc::properties::{Properties, Property};
use crate::ifc::units::Units;
use crate::ifc::wholes::Wholes;
use crate::model::{Instance, Model};
use crate::near_miss::NearMiss;
use crate::schema::EntityId;
use memo::{ByName, Memo};

/// A plan on a model: what all threads share.
pub(super) struct Evaluation<'a> {
    pub plan: &'a Plan<'a>,
    pub model: &'a Model,
    pub units: Units<'a>,
    pub objects: Objects<'a>,
    pub properties: Properties<'a>,
    pub classifications: Classifications<'a>,
    pub materials: Materials<'a>,
    pub wholes: Wholes<'a>,
    /// Those that have an instance.
    pub entities_in_model: Vec<EntityId>,
    /// Whether the encoding of the model's text is not known for sure.
    has_unsure_text: bool,
}

pub(super) struct Evaluator<'a> {
    pub shared: &'a Evaluation<'a>,
    pub model: &'a Model,
    sets_of_types: Memo<Instance, ByName<'a, Instance>>,
    members: Memo<Instance, ByName<'a, Property>>,
    /// Only those that were costly, by the facet and its own and inherited sets.
    surveys: Memo<(usize, Instances, Instances), property::Survey>,
    references: Memo<Instance, Read<Classification<'a>>>,
    material_names: Memo<Instance, Read<Vec<Cow<'a, str>>>>,
    /// By the address of a constraint, and a text.
    pub(super) near_misses: Memo<(usize, String), Option<NearMiss>>,
    reached: RefCell<part_of::Reached>,
}

impl<'a> Evaluation<'a> {
    pub fn new(plan: &'a Plan<'a>, model: &'a Model) -> Self {
        Self {
            plan,
            model,
            units: Units::of(model),
            objects: Objects::new(model),
            properties: Properties::new(model),
            classifications: Classifications::new(model),
            materials: Materials::new(model),
            wholes: Wholes::new(model),
            entities_in_model: model
                .schema()
                .entities()
                .filter(|&it| model.count_of(it) > 0)
                .collect(),
            has_unsure_text: model.decoding().is_some_and(|it| it.text.may_be_misread()),
        }
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(shared: &'a Evaluation<'a>) -> Self {
        Self {
            shared,
            model: shared.model,
            sets_of_types: Memo::default(),
            members: Memo::default(),
            surveys: Memo::default(),
            references: Memo::default(),
            material_names: Memo::default(),
            near_misses: Memo::default(),
            reached: RefCell::default(),
        }
    }

    /// With its cardinality taken into account.
    pub fn decide(&self, facet: &FacetPlan<'_>, subject: &Subject<'a>) -> Answer {
        let usage = facet.source.usage;
        let (required, is_absent) = match &facet.source.kind {
            FacetKind::Entity(entity) => return self.entity(&facet.targets, entity, subject),
            FacetKind::Property(property) => {
                return self.survey(facet, property, subject).answer(usage, property);
            }
            FacetKind::Attribute { value, .. } => self.attribute(facet, value.as_ref(), subject),
            FacetKind::Classification { system, value } => {
                self.classification(system.as_ref(), value.as_ref(), subject)
            }
            FacetKind::Material { value } => self.material(value.as_ref(), subject),
            FacetKind::PartOf { relation, .. } => self.part_of(facet, *relation, subject),
        };
        match usage {
            Usage::Optional if is_absent => Answer { outcome: Outcome::Met, ..required },
            Usage::Required | Usage::Optional => required,
            Usage::Prohibited => required.inverted(),
        }
    }

    /// Whether the applicability selects an instance. `remarks` gets what may make that wrong.
    pub fn selects(
        &self,
        specification: &SpecificationPlan<'_>,
        subject: &Subject<'a>,
        remarks: &mut Vec<Remark>,
    ) -> Outcome {
        let before = remarks.len();
        let mut selects = Outcome::Met;
        // Once it is surely not selected, the other facets can only show that a note is idle.
        let mut is_sure = false;
        for facet in &specification.applicability {
            let answer = self.decide(facet, subject);
            match answer.caveat {
                None if answer.outcome == Outcome::Unmet => {
                    remarks.truncate(before);
                    return Outcome::Unmet;
                }
                Some(Caveat::Slip(slip))
                    if answer.outcome == Outcome::Unmet && !slip.is_misfit() =>
                {
                    remarks.truncate(before);
                    remarks.push(Remark::new(Caveat::Slip(slip), facet, subject, true));
                    is_sure = true;
                }
                Some(caveat) if !is_sure => remarks.push(Remark::new(caveat, facet, subject, true)),
                _ => {}
            }
            selects = answer::both(selects, answer.outcome);
        }
        selects
    }

    /// `None` if the specification does not select the instance.
    pub fn outcome(
        &self,
        specification: &SpecificationPlan<'_>,
        subject: &Subject<'a>,
        remarks: &mut Vec<Remark>,
    ) -> Option<Outcome> {
        match self.selects(specification, subject, remarks) {
            Outcome::Unmet => return None,
            Outcome::Met if !specification.is_invalid => {}
            _ => return Some(Outcome::Undetermined),
        }
        // All are decided: a finding names each facet that fails, so a doubt of any one matters.
        let mut outcome = Outcome::Met;
        for facet in &specification.requirements {
            let answer = self.decide(facet, subject);
            if let Some(caveat) = answer.caveat {
                remarks.push(Remark::new(caveat, facet, subject, answer.is_met()));
            }
            outcome = answer::both(outcome, answer.outcome);
        }
        Some(outcome)
    }
}
