//! What has become of an earlier finding that a report no longer has.

use rustc_hash::FxHashSet;

use super::global_id;
use crate::model::FaultKind;
use crate::result::{Doubt, Finding, ModelReport, Stage};
use crate::schema::Schema;

pub(super) enum Fate {
    Fixed,
    Removed,
    NotRechecked,
}

pub(super) struct Fates<'r> {
    model: &'r ModelReport,
    /// Whether each concept of the baseline was checked again.
    has_all_concepts: bool,
    is_wholly_read: bool,
    /// By concept: whether every finding that it has is known for sure, and listed.
    is_settled: Vec<bool>,
    /// By concept: whether it applies to fewer instances than in the baseline.
    has_shrunk: Vec<bool>,
    ids_with_findings: FxHashSet<(&'r str, Option<usize>)>,
}

impl<'r> Fates<'r> {
    /// `current_of` gives each of the earlier concepts its index in `model`.
    pub fn new(
        model: &'r ModelReport,
        earlier: &ModelReport,
        current_of: &[Option<usize>],
    ) -> Self {
        let has_all_concepts = current_of.iter().all(Option::is_some);
        let mut has_shrunk = vec![false; model.concepts.len()];
        for (before, current) in earlier.concepts.iter().zip(current_of) {
            if let &Some(index) = current {
                has_shrunk[index] = model.concepts[index].applied() < before.applied();
            }
        }
        let mut ids_with_findings = FxHashSet::default();
        for finding in &model.findings {
            ids_with_findings.extend(global_id(finding).map(|id| (id, finding.concept_index)));
        }
        let mut listed = vec![0; model.concepts.len()];
        for index in model.findings.iter().filter_map(|finding| finding.concept_index) {
            if let Some(count) = listed.get_mut(index) {
                *count += 1;
            }
        }
        let mut is_settled = Vec::new();
        for (index, concept) in model.concepts.iter().enumerate() {
            is_settled.push(
                concept.undetermined.is_empty()
                    && listed[index] == concept.errors + concept.warnings
                    && !model.doubts.iter().any(|doubt| doubt.touches(index)),
            );
        }
        let is_wholly_read = !model.model_faults.iter().any(|fault| fault.loses_data)
            && !model.findings.iter().any(tells_of_lost_data);
        Self { model, has_all_concepts, is_wholly_read, is_settled, has_shrunk, ids_with_findings }
    }

    /// The finding's `concept_index` is that of the current report.
    pub fn of(&self, finding: &Finding) -> Fate {
        if !self.is_wholly_read
            || !self.would_be_found(finding)
            || !is_in_scope(finding, self.model)
        {
            Fate::NotRechecked
        } else if self.is_removed(finding) {
            Fate::Removed
        } else {
            Fate::Fixed
        }
    }

    /// Whether this run would still give the finding, if its element had not changed.
    fn would_be_found(&self, finding: &Finding) -> bool {
        match (finding.concept_index, finding.stage) {
            (Some(index), _) => {
                let consequences = self.model.concepts[index].consequences();
                self.is_settled[index]
                    && consequences.severity_of(finding.facts().outcome()).is_some()
            }
            (None, Some(Stage::Rules)) => {
                self.model.rules.contains(&finding.code) && self.has_decided(Stage::Rules, finding)
            }
            (None, Some(stage @ (Stage::Syntax | Stage::Schema | Stage::Scope))) => {
                self.has_decided(stage, finding)
            }
            (None, _) => self.has_all_concepts && !self.model.is_undecided(),
        }
    }

    fn has_decided(&self, stage: Stage, finding: &Finding) -> bool {
        self.model.stages.iter().any(|run| run.stage == stage && run.outcome.is_decided())
            && !self.model.doubts.iter().any(|doubt| match &doubt.rule {
                Some(code) => *code == finding.code,
                None => stage == Stage::Rules && doubt.code == Doubt::UNCHECKED_RULE,
            })
    }

    /// Where the GlobalId cannot tell, an instance counts as removed if its concept applies to fewer now.
    fn is_removed(&self, finding: &Finding) -> bool {
        if let (Some(owner), Some(ids)) = (&finding.owner_global_id, &self.model.element_ids) {
            return !ids.contains(owner);
        }
        if let (Some(id), Some(ids)) = (global_id(finding), &self.model.element_ids) {
            let is_there = ids.contains(id);
            // An element that became another entity may have left the concept unmended. And where
            // another finding of the concept has the id, several elements share it.
            let is_same = finding.entity.as_ref().is_some_and(|entity| ids.contains_as(id, entity));
            if is_same && !self.ids_with_findings.contains(&(id, finding.concept_index)) {
                return false;
            }
            // To mend a GlobalId is to change it.
            if !is_there && is_well_formed(id) && finding.attribute.as_deref() != Some("GlobalId") {
                return true;
            }
        }
        finding.instance.is_some()
            && finding.concept_index.is_some_and(|index| self.has_shrunk[index])
    }
}

fn is_well_formed(global_id: &str) -> bool {
    crate::ifc::objects::has_global_id_characters(global_id)
        && global_id.starts_with(['0', '1', '2', '3'])
}

/// With stages, a fault of the model's file is a finding.
fn tells_of_lost_data(finding: &Finding) -> bool {
    finding.stage.is_some()
        && FaultKind::ALL.iter().any(|kind| kind.loses_data() && kind.code() == finding.code)
}

fn is_in_scope(finding: &Finding, model: &ModelReport) -> bool {
    let Some(only) = &model.only_entity else { return true };
    let is_subtype = || {
        let schema = Schema::built_in(&model.schema)?;
        let entity = schema.entity_named(finding.entity.as_ref()?)?;
        Some(schema.is_subtype(entity, schema.entity_named(only)?))
    };
    is_subtype() == Some(true)
}
