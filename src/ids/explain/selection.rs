//! What a specification passes over, where a user would have expected it to be selected or to fail.

use rustc_hash::FxHashMap;

use super::Found;
use crate::Outcome;
use crate::ids::document::{FacetKind, Usage};
use crate::ids::eval::{Evaluator, Subject};
use crate::ids::plan::{FacetPlan, SpecificationPlan};
use crate::ids::wording::{FEW, Mood};
use crate::model::Instance;
use crate::schema::EntityId;
use crate::words::{grouped, listed};

/// How many instances are looked at to find a slip.
const SAMPLE: usize = 40;

/// Instances of the subtypes of an entity that a specification names.
pub(crate) struct PassedOver {
    pub named: EntityId,
    /// Each with its number, the most frequent first.
    pub subtypes: Vec<(EntityId, usize)>,
}

/// Why one instance is not selected.
pub(crate) struct Rejection {
    pub words: String,
    pub is_near: bool,
}

/// Some instances of each list of entities, spread over the model.
#[derive(Default)]
pub(crate) struct Samples<'p>(FxHashMap<&'p [EntityId], Vec<Instance>>);

impl<'a> Evaluator<'a> {
    pub fn passed_over(&self, specification: &SpecificationPlan<'_>) -> Vec<PassedOver> {
        let (plan, schema) = (self.shared.plan, self.model.schema());
        let mut all: Vec<PassedOver> = Vec::new();
        let Some(facet) = specification.applicability.first() else { return all };
        let FacetKind::Entity(_) = facet.source.kind else { return all };
        let is_named =
            |entity: &EntityId| facet.targets.of(*entity).iter().any(|it| it.typed_by.is_none());
        for &entity in &self.shared.entities_in_model {
            if !facet.targets.of(entity).is_empty() || !plan.covers(entity) {
                continue;
            }
            let mut above = std::iter::successors(Some(entity), |&it| schema.entity(it).supertype);
            let Some(named) = above.find(is_named) else { continue };
            let subtype = (entity, self.model.count_of(entity));
            match all.iter_mut().find(|known| known.named == named) {
                Some(known) => known.subtypes.push(subtype),
                None => all.push(PassedOver { named, subtypes: vec![subtype] }),
            }
        }
        for one in &mut all {
            one.subtypes.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        }
        all
    }

    /// `56 IfcWallStandardCase and 2 IfcWallElementedCase`
    pub fn counted_entities(&self, counts: &[(EntityId, usize)]) -> String {
        let mut words = Vec::new();
        for &(entity, count) in counts {
            words.push(format!("{} {}", grouped(count), self.model.schema().entity(entity).name));
        }
        listed(&words, "and", 3)
    }

    /// For a specification that selects nothing: the instance that came nearest.
    pub fn nearest_rejected<'p>(
        &self,
        specification: &'p SpecificationPlan<'_>,
        samples: &mut Samples<'p>,
    ) -> Option<Rejection> {
        let candidates = &specification.candidates[..];
        let sample = samples.0.entry(candidates).or_insert_with(|| self.sample(candidates));
        let mut best: Option<((bool, usize), Instance, &FacetPlan<'_>, Found)> = None;
        for subject in sample.iter().filter_map(|&instance| self.subject(instance)) {
            let Some((position, facet)) = self.rejecting_facet(specification, &subject) else {
                continue;
            };
            // In IFC2X3 a type of another kind makes it another thing.
            let is_entity = matches!(facet.source.kind, FacetKind::Entity(_));
            if is_entity
                && !self.is_named(&facet.targets, &subject).is_met()
                && self.type_of(&subject).found.is_some()
            {
                continue;
            }
            let found = self.found(facet, &subject);
            let nearness = (found.is_near, position);
            if best.as_ref().is_none_or(|(nearest, ..)| nearness > *nearest) {
                best = Some((nearness, subject.instance, facet, found));
            }
        }
        let (_, instance, facet, found) = best?;
        let instance = self.named_instance(instance);
        let words = match specification.applicability.len() {
            1 => format!("the nearest is {instance}, but {}", found.specific),
            _ => format!(
                "the nearest, {instance}, fails the condition that {}: {}",
                facet.sentence(Mood::Condition, FEW),
                found.specific
            ),
        };
        Some(Rejection { words, is_near: found.is_near })
    }

    /// An optional or a prohibited facet that one of these instances meets only by a likely slip.
    pub fn lucky_pass(
        &self,
        specification: &SpecificationPlan<'_>,
        selected: &[Instance],
    ) -> Option<String> {
        for subject in spread(selected).filter_map(|instance| self.subject(instance)) {
            for facet in
                specification.requirements.iter().filter(|it| it.source.usage != Usage::Required)
            {
                let answer = self.decide(facet, &subject);
                // A caveat has a note or a doubt of its own.
                if !answer.is_met() || answer.caveat.is_some() {
                    continue;
                }
                let found = self.found(facet, &subject);
                if found.is_near {
                    let (instance, demand) =
                        (self.named_instance(subject.instance), facet.sentence(Mood::Demand, FEW));
                    return Some(format!(
                        "{instance} passes, perhaps by a slip: {demand}; {}",
                        found.specific
                    ));
                }
            }
        }
        None
    }

    pub fn rejecting_facet<'s, 'd>(
        &self,
        specification: &'s SpecificationPlan<'d>,
        subject: &Subject<'a>,
    ) -> Option<(usize, &'s FacetPlan<'d>)> {
        let mut facets = specification.applicability.iter().enumerate();
        facets.find(|(_, facet)| self.decide(facet, subject).outcome == Outcome::Unmet)
    }

    fn sample(&self, entities: &[EntityId]) -> Vec<Instance> {
        let mut wanted = vec![false; self.model.schema().entities().len()];
        for &entity in entities {
            wanted[entity.index()] = self.shared.plan.covers(entity);
        }
        spread(&self.model.instances_where(&wanted)).collect()
    }
}

fn spread(instances: &[Instance]) -> impl Iterator<Item = Instance> {
    instances.iter().step_by(instances.len().div_ceil(SAMPLE).max(1)).copied()
}
