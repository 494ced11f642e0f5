//! Serializes a [`ModelReport`] as a derive would, but with its packed findings among the others.

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::{FindingRef, ModelReport};

struct AllFindings<'r>(&'r ModelReport);

impl Serialize for AllFindings<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.all_findings().map(FindingRef::facts))
    }
}

struct AllWaived<'r>(&'r ModelReport);

impl Serialize for AllWaived<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.all_waived().map(FindingRef::facts))
    }
}

impl Serialize for ModelReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.serialize_with(&AllFindings(self), serializer)
    }
}

impl ModelReport {
    /// With `findings` in the place of its own, for a writer that has a quicker way to them.
    pub(crate) fn serialize_with<S: Serializer>(
        &self,
        findings: &impl Serialize,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        const ALWAYS_WRITTEN: usize = 21;
        // With no `..`, so that a new field cannot be forgotten.
        let Self {
            path,
            schema,
            instances,
            time_stamp,
            guessed_encoding,
            project,
            only_entity,
            verdict,
            reason,
            errors,
            warnings,
            waived,
            views,
            view_results,
            exchanges,
            stages,
            rules,
            concepts,
            findings: _,
            waived_findings: _,
            idle_concepts,
            doubts,
            is_incomplete,
            model_faults,
            view_faults,
            notes,
            baseline,
            element_ids: _,
            packed: _,
            packed_waived: _,
            waiver_uses: _,
        } = self;
        let lists_waived = self.all_waived().next().is_some();
        let count = ALWAYS_WRITTEN
            + usize::from(guessed_encoding.is_some())
            + usize::from(!stages.is_empty())
            + usize::from(*waived > 0)
            + usize::from(!rules.is_empty())
            + usize::from(lists_waived)
            + usize::from(baseline.is_some());
        let mut fields = serializer.serialize_struct("ModelReport", count)?;
        fields.serialize_field("path", path)?;
        fields.serialize_field("schema", schema)?;
        fields.serialize_field("instances", instances)?;
        fields.serialize_field("time_stamp", time_stamp)?;
        if guessed_encoding.is_some() {
            fields.serialize_field("guessed_encoding", guessed_encoding)?;
        }
        fields.serialize_field("project", project)?;
        fields.serialize_field("only_entity", only_entity)?;
        fields.serialize_field("verdict", verdict)?;
        fields.serialize_field("reason", reason)?;
        fields.serialize_field("errors", errors)?;
        fields.serialize_field("warnings", warnings)?;
        if *waived > 0 {
            fields.serialize_field("waived", waived)?;
        }
        fields.serialize_field("views", views)?;
        fields.serialize_field("view_results", view_results)?;
        fields.serialize_field("exchanges", exchanges)?;
        if !stages.is_empty() {
            fields.serialize_field("stages", stages)?;
        }
        if !rules.is_empty() {
            fields.serialize_field("rules", rules)?;
        }
        fields.serialize_field("concepts", concepts)?;
        fields.serialize_field("findings", findings)?;
        if lists_waived {
            fields.serialize_field("waived_findings", &AllWaived(self))?;
        }

        fields.serialize_field("idle_concepts", idle_concepts)?;
        fields.serialize_field("doubts", doubts)?;
        fields.serialize_field("is_incomplete", is_incomplete)?;
        fields.serialize_field("model_faults", model_faults)?;
        fields.serialize_field("view_faults", view_faults)?;
        fields.serialize_field("notes", notes)?;
        if baseline.is_some() {
            fields.serialize_field("baseline", baseline)?;
        }
        fields.end()
    }
}
