//! Applies the waivers to the findings of one model, before they are judged.
//!
//! A waived finding moves to its section's list of those. So does its instance in its concept, which
//! takes it out of every count. A doubt of a concept or of the file is never waived.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::listing::keep_fair_shares;
use super::waiver::WaiverUses;
use super::{
    CauseFacts, ConceptResult, Finding, Outcome, PackedFinding, Section, Stage, Waiver, Waivers,
};
use crate::model::{Instance, Model};

pub(crate) struct Waiving<'m> {
    model: &'m Model,
    waivers: Arc<Vec<Waiver>>,
    /// How many findings each has matched.
    counts: Vec<usize>,
    /// By its id, so that a file with a row for each of many elements costs one look-up.
    with_global_id: FxHashMap<String, Vec<usize>>,
    without_global_id: Vec<usize>,
    /// By a cause's address and a waiver. The first of the pair keeps that address in use.
    waived_causes: FxHashMap<(usize, usize), (Arc<CauseFacts>, Arc<CauseFacts>)>,
}

/// What a waiver is held against.
#[derive(Clone, Copy)]
pub(crate) struct Target<'t> {
    pub code: &'t str,
    /// The name and the id.
    pub concept: [Option<&'t str>; 2],
    pub instance: Option<Instance>,
    /// The element that the instance is a part of.
    pub owner: Option<Instance>,
    /// Of a finding on no instance.
    pub entity: Option<&'t str>,
}

impl<'t> Target<'t> {
    pub fn of_code(code: &'t str, instance: Option<Instance>) -> Self {
        Self { code, concept: [None; 2], instance, owner: None, entity: None }
    }

    fn of_concept(concept: &'t ConceptResult, code: &'t str, instance: Option<Instance>) -> Self {
        let names = [Some(concept.name.as_str()), Some(concept.uuid.as_str())];
        Self { code, concept: names, instance, owner: None, entity: Some(&concept.entity) }
    }
}

impl<'m> Waiving<'m> {
    pub fn new(model: &'m Model, waivers: &Waivers) -> Self {
        let mut with_global_id: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let mut without_global_id = Vec::new();
        for (index, waiver) in waivers.list.iter().enumerate() {
            match &waiver.global_id {
                Some(id) => with_global_id.entry(id.clone()).or_default().push(index),
                None => without_global_id.push(index),
            }
        }
        let (waivers, waived_causes) = (waivers.list.clone(), FxHashMap::default());
        let counts = vec![0; waivers.len()];
        Self { model, waivers, counts, with_global_id, without_global_id, waived_causes }
    }

    /// Counts so many findings for each waiver that matches, and gives the one whose reason is shown.
    pub fn credit(&mut self, target: Target, findings: usize) -> Option<usize> {
        let matching = self.matching(target);
        for &index in &matching {
            self.counts[index] += findings;
        }
        self.most_specific(&matching)
    }

    pub fn matches(&self, target: Target) -> bool {
        !self.matching(target).is_empty()
    }

    /// The finding with the reason of a waiver.
    pub fn marked(&mut self, mut finding: PackedFinding, waiver: usize) -> PackedFinding {
        let key = (Arc::as_ptr(&finding.cause).addr(), waiver);
        let (_, waived) = self.waived_causes.entry(key).or_insert_with(|| {
            let reason = Some(self.waivers[waiver].reason.as_str().into());
            let waived = CauseFacts { waiver: reason, ..CauseFacts::clone(&finding.cause) };
            (finding.cause.clone(), Arc::new(waived))
        });
        finding.cause = waived.clone();
        finding
    }

    /// Waives what the sources have not, and gives the waivers with their counts. Where one bears on
    /// concepts, the sources have listed all of their findings, and about `most` are kept now.
    pub(super) fn finish(mut self, sections: &mut [Section], most: Option<usize>) -> WaiverUses {
        if self.waivers.is_empty() {
            return WaiverUses::default();
        }
        for section in sections.iter_mut() {
            for concept in &mut section.concepts {
                self.waive_instances(concept);
            }
            self.waive_findings(section);
            keep_fair_shares(&mut section.findings, section.concepts.len(), most);
            keep_fair_shares(&mut section.waived, section.concepts.len(), most);
        }
        waive_restatements(sections);
        let counts = self.counts.into_iter().enumerate().filter(|&(_, count)| count > 0);
        WaiverUses { waivers: self.waivers, counts: counts.collect() }
    }

    fn waive_instances(&mut self, concept: &mut ConceptResult) {
        let consequences = concept.consequences();
        if concept.is_count_met == Some(false)
            && self.credit(Target::of_concept(concept, Finding::OF_COUNT, None), 1).is_some()
        {
            concept.is_count_waived = true;
        }
        for outcome in Outcome::DECIDED {
            if consequences.severity_of(outcome).is_none() {
                continue;
            }
            let (mut kept, mut waived) = (Vec::new(), Vec::new());
            for &number in concept.instances(outcome) {
                let instance = self.model.by_number(number);
                let target = Target::of_concept(concept, Finding::code_of(outcome), instance);
                match self.credit(target, 1) {
                    Some(_) => waived.push(number),
                    None => kept.push(number),
                }
            }
            concept.waived.append(&mut waived);
            if outcome == Outcome::Met { concept.met = kept } else { concept.unmet = kept }
        }
    }

    fn waive_findings(&mut self, section: &mut Section) {
        for finding in std::mem::take(&mut section.findings) {
            let (cause, element) = (&*finding.cause, &*finding.element);
            let instance = element.instance.and_then(|number| self.model.by_number(number));
            let waiver = match finding.concept_index {
                // It has been counted with its concept.
                Some(index) => {
                    let target =
                        Target::of_concept(&section.concepts[index], &cause.code, instance);
                    self.most_specific(&self.matching(target))
                }
                None => {
                    let of_root = cause.concept.as_ref().and(cause.concept_name.as_deref());
                    let concept = [of_root, cause.concept.as_deref()];
                    let entity = element.entity.as_deref();
                    // A finding of the scope shows one instance, and stands for all of its entity.
                    let instance = instance.filter(|_| section.stage != Some(Stage::Scope));
                    let target =
                        Target { code: &cause.code, concept, instance, owner: None, entity };
                    self.credit(target, cause.count.unwrap_or(1))
                }
            };
            match waiver {
                Some(waiver) => section.waived.push(self.marked(finding, waiver)),
                None => section.findings.push(finding),
            }
        }
    }

    fn matching(&self, target: Target) -> SmallVec<[usize; 8]> {
        let mut matching = SmallVec::from_slice(&self.without_global_id);
        if !self.with_global_id.is_empty() {
            for instance in target.instance.into_iter().chain(target.owner) {
                let id = self.model.text(instance, "GlobalId");
                matching.extend(
                    id.and_then(|id| self.with_global_id.get(&*id)).into_iter().flatten().copied(),
                );
            }
        }
        matching.retain(|&mut index| self.fits(&self.waivers[index], target));
        matching
    }

    fn most_specific(&self, matching: &[usize]) -> Option<usize> {
        matching.iter().copied().max_by_key(|&index| {
            let waiver = &self.waivers[index];
            (
                waiver.global_id.is_some(),
                waiver.entity.is_some(),
                waiver.file.is_some(),
                Reverse(index),
            )
        })
    }

    fn fits(&self, waiver: &Waiver, target: Target) -> bool {
        if waiver.code.as_ref().is_some_and(|code| !code.eq_ignore_ascii_case(target.code)) {
            return false;
        }
        if let Some(wanted) = &waiver.concept
            && !target
                .concept
                .into_iter()
                .flatten()
                .any(|own| own.trim().eq_ignore_ascii_case(wanted))
        {
            return false;
        }
        // Elements of other entities may share the part, so an entity alone does not go by its owner.
        let target =
            Target { owner: target.owner.filter(|_| waiver.global_id.is_some()), ..target };
        waiver.entity.as_ref().is_none_or(|wanted| self.is_of_entity(target, wanted))
    }

    fn is_of_entity(&self, target: Target, wanted: &str) -> bool {
        let schema = self.model.schema();
        let Some(wanted) = schema.entity_named(wanted) else { return false };
        let own = match target.instance {
            Some(instance) => self.model.entity(instance),
            None => target.entity.and_then(|name| schema.entity_named(name)),
        };
        let of_owner = target.owner.and_then(|owner| self.model.entity(owner));
        own.into_iter().chain(of_owner).any(|entity| schema.is_subtype(entity, wanted))
    }
}

/// A result that only restates a fault of the schema is undetermined while that fault fails the
/// run. Once all such faults are waived, so is the result.
fn waive_restatements(sections: &mut [Section]) {
    let mut of_validation = sections
        .iter()
        .filter(|section| matches!(section.stage, Some(Stage::Syntax | Stage::Schema)));
    if of_validation.any(Section::has_errors_of_no_concept) {
        return;
    }
    for section in sections {
        for index in std::mem::take(&mut section.restated_concepts) {
            let concept = &mut section.concepts[index];
            concept.waived.append(&mut concept.undetermined);
        }
    }
}
