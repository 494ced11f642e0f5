//! What one source found in one model, before it is judged.

use super::{ConceptResult, Doubt, PackedFinding, Severity, Stage, ViewFault};

/// The concepts, findings and doubts of one source. Indexes of concepts count within it.
#[derive(Default)]
pub(crate) struct Section {
    /// Set where the report shows it as a stage.
    pub stage: Option<Stage>,
    pub kind: SectionKind,
    pub views: Vec<String>,
    /// The name and the id of each.
    pub exchanges: Vec<(String, String)>,
    /// The judge counts their errors and warnings.
    pub concepts: Vec<ConceptResult>,
    /// Of a concept they may be only the first few; the others are all there.
    pub findings: Vec<PackedFinding>,
    /// The findings that a waiver excuses.
    pub waived: Vec<PackedFinding>,
    /// The codes of the agreements that were checked.
    pub rules: Vec<String>,
    pub has_where_rules: bool,
    /// The judge gives one that names concepts the severity of their levels.
    pub doubts: Vec<Doubt>,
    /// The concepts that are undetermined only where another section has the very same fault.
    pub restated_concepts: Vec<usize>,
    pub view_faults: Vec<ViewFault>,
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum SectionKind {
    /// It asks the same of every model.
    #[default]
    Validation,
    /// It asks what its rated concepts ask, which may be nothing.
    Concepts,
    /// It was not run, for this reason.
    Skipped(&'static str),
}

impl Section {
    pub fn of_stage(stage: Stage) -> Self {
        Self { stage: Some(stage), ..Self::default() }
    }

    /// Takes in the results of another source, which are then judged as one with its own.
    pub fn append(&mut self, mut other: Self) {
        other.shift_concepts(self.concepts.len());
        self.views.append(&mut other.views);
        self.exchanges.append(&mut other.exchanges);
        self.concepts.append(&mut other.concepts);
        append_findings(&mut self.findings, other.findings);
        append_findings(&mut self.waived, other.waived);
        self.rules.append(&mut other.rules);
        self.has_where_rules |= other.has_where_rules;
        self.doubts.append(&mut other.doubts);
        self.restated_concepts.append(&mut other.restated_concepts);
        self.view_faults.append(&mut other.view_faults);
        self.notes.append(&mut other.notes);
    }

    /// For when so many other concepts come before its own.
    pub(super) fn shift_concepts(&mut self, first: usize) {
        let findings = self.findings.iter_mut().chain(&mut self.waived);
        let of_findings = findings.filter_map(|it| it.concept_index.as_mut());
        let of_doubts = self.doubts.iter_mut().flat_map(|doubt| &mut doubt.concept_indexes);
        for index in of_findings.chain(of_doubts).chain(&mut self.restated_concepts) {
            *index += first;
        }
    }

    pub(super) fn has_errors_of_no_concept(&self) -> bool {
        let mut findings = self.findings.iter();
        findings.any(|it| it.concept_index.is_none() && it.cause.severity == Severity::Error)
    }

    pub fn skipped(stage: Stage, reason: &'static str) -> Self {
        Self { kind: SectionKind::Skipped(reason), ..Self::of_stage(stage) }
    }
}

/// The first list is not copied: there may be millions.
pub(super) fn append_findings(findings: &mut Vec<PackedFinding>, mut more: Vec<PackedFinding>) {
    if findings.is_empty() {
        *findings = more;
    } else {
        findings.append(&mut more);
    }
}
