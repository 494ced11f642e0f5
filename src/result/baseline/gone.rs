//! What has become of an earlier finding that a report no longer has.

use super::global_id;
use crate::model::FaultKind;
use crate::result::{Finding, ModelReport, Stage};
use crate::schema::Schema;

pub(super) enum Fate {
    Fixed,
    Removed,
    NotRechecked,
}

pub(super) struct Fates<'r> {
    model: &'r ModelReport,
    has_all_concepts: bool,
    is_wholly_read: bool,
    /// By concept: whether every finding that it has is known for sure, and listed.
    is_settled: Vec<bool>,
}

impl<'r> Fates<'r> {
    /// `has_all_concepts` says that each concept of the baseline was checked again.
    pub fn new(model: &'r ModelReport, has_all_concepts: bool) -> Self {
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
        Self { model, has_all_concepts, is_wholly_read, is_settled }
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
                self.is_settled[index] && consequences.severity_of(finding.outcome()).is_some()
            }
            (None, Some(stage @ (Stage::Syntax | Stage::Schema | Stage::Scope))) => {
                self.model.stages.iter().any(|run| run.stage == stage && run.outcome.is_decided())
            }
            (None, _) => self.has_all_concepts && !self.model.is_undecided(),
        }
    }

    /// Where the GlobalId cannot tell, an instance is removed if its concept applies to none now.
    fn is_removed(&self, finding: &Finding) -> bool {
        // To mend a GlobalId is to change it.
        let id = global_id(finding)
            .filter(|id| is_well_formed(id) && finding.attribute.as_deref() != Some("GlobalId"));
        match (id, &self.model.element_ids, finding.concept_index) {
            (Some(id), Some(ids), _) => !ids.contains(id),
            (_, _, Some(index)) => self.model.concepts[index].applied() == 0,
            _ => false,
        }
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
