//! All that a verdict rests on, counted for one section or a part of it.

use super::{
    ConceptResult, Consequences, Doubt, PackedFinding, Section, SectionKind, Severity, Stage,
    Verdict,
};
use crate::words::counted;

/// The part of a section that is counted.
#[derive(Clone, Copy)]
pub(super) enum Part<'s> {
    Whole,
    Exchange(&'s str),
    View(&'s str),
}

impl Part<'_> {
    fn consequences_of(self, concept: &ConceptResult) -> Consequences {
        match self {
            Self::Exchange(exchange) => concept.consequences_in(exchange),
            Self::View(view) if concept.view != view => Consequences::of([]),
            Self::Whole | Self::View(_) => concept.consequences(),
        }
    }

    /// For a finding of no concept.
    fn includes(self, finding: &PackedFinding) -> bool {
        match (self, &finding.cause.view) {
            (Self::View(view), Some(own)) => view == own,
            _ => true,
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Counts {
    pub errors: usize,
    pub warnings: usize,
    /// Of the whole section.
    pub waived: usize,
    /// These two count rated concepts on instances.
    pub passed: usize,
    pub undetermined: usize,
    kind: SectionKind,
    rated_concepts: usize,
    applied_concepts: usize,
    undetermined_concepts: usize,
    unread_parts: usize,
    /// Those that neither of the two counts before stands for.
    other_doubts: usize,
    has_doubts_of_its_own: bool,
}

impl Counts {
    /// `of_model` are the doubts of the model's file.
    pub fn of(section: &Section, part: Part<'_>, of_model: &[Doubt], fail_on: Severity) -> Self {
        let mut counts = Self { kind: section.kind, ..Self::default() };
        let mut is_required = Vec::with_capacity(section.concepts.len());
        counts.has_doubts_of_its_own = !section.doubts.is_empty();
        for finding in section.waived.iter().filter(|finding| finding.concept_index.is_none()) {
            counts.waived += finding.cause.count.unwrap_or(1);
        }
        for concept in &section.concepts {
            counts.waived += concept.waived_count();
            let consequences = part.consequences_of(concept);
            counts.errors += concept.count(consequences, Severity::Error);
            counts.warnings += concept.count(consequences, Severity::Warning);
            if consequences.at_stake().is_some() {
                counts.passed += concept.passed(consequences);
                counts.undetermined += concept.undetermined.len();
                counts.rated_concepts += 1;
                counts.applied_concepts += usize::from(concept.has_result());
            }
            is_required.push(consequences.is_required(fail_on));
            if consequences.is_required(fail_on) && !concept.undetermined.is_empty() {
                counts.undetermined_concepts += 1;
            }
        }
        for finding in &section.findings {
            if finding.concept_index.is_none() && part.includes(finding) {
                let count = finding.cause.count.unwrap_or(1);
                match finding.cause.severity {
                    Severity::Error => counts.errors += count,
                    Severity::Warning => counts.warnings += count,
                }
            }
        }
        // What could not be read is the very subject of the syntax stage.
        let of_model = if section.stage == Some(Stage::Syntax) { &[] } else { of_model };
        for doubt in
            of_model.iter().chain(&section.doubts).filter(|doubt| doubt.severity <= fail_on)
        {
            let mut concepts = doubt.concept_indexes.iter();
            if let Some(count) = doubt.count {
                counts.unread_parts += count;
            } else if doubt.concept_indexes.is_empty()
                || concepts.any(|&index| {
                    is_required[index] && section.concepts[index].undetermined.is_empty()
                })
            {
                counts.other_doubts += 1;
            }
        }
        counts
    }

    pub fn verdict(&self) -> Verdict {
        if self.errors > 0 {
            Verdict::Fails
        } else if self.undetermined_concepts + self.unread_parts + self.other_doubts > 0 {
            Verdict::Inconclusive
        } else if self.kind == SectionKind::Concepts && self.applied_concepts == 0 {
            Verdict::Unrated
        } else {
            Verdict::Conforms
        }
    }

    /// Of a validation, only what its outcome and its counts do not say.
    pub fn reason(&self) -> String {
        match self.kind {
            SectionKind::Concepts => self.reason_of_concepts(),
            SectionKind::Skipped(reason) => reason.to_owned(),
            SectionKind::Validation if self.has_doubts_of_its_own && self.other_doubts > 0 => {
                "not every rule could be decided".to_owned()
            }
            SectionKind::Validation if self.unread_parts + self.other_doubts > 0 => {
                "a part of the file could not be read".to_owned()
            }
            SectionKind::Validation => String::new(),
        }
    }

    /// Whether it is in doubt for a reason that the other sections do not share.
    pub fn is_undecided_alone(&self) -> bool {
        self.has_doubts_of_its_own && self.verdict() == Verdict::Inconclusive
    }

    fn reason_of_concepts(&self) -> String {
        let mut parts = Vec::new();
        match self.verdict() {
            Verdict::Unrated if self.rated_concepts == 0 => parts.push(
                "no concept that was checked has a requirement, so nothing can pass or fail"
                    .to_owned(),
            ),
            Verdict::Unrated => parts.push(format!(
                "the model has no instance that a rated concept applies to ({} tried)",
                self.rated_concepts
            )),
            Verdict::Conforms => parts
                .push(format!("no errors in {}", counted(self.applied_concepts, "rated concept"))),
            Verdict::Fails => parts.push(counted(self.errors, "error")),
            Verdict::Inconclusive => {}
        }
        if self.warnings > 0 {
            parts.push(counted(self.warnings, "warning"));
        }
        if self.undetermined_concepts > 0 {
            let concepts = counted(self.undetermined_concepts, "required concept");
            parts.push(format!("{concepts} could not be decided"));
        }
        if self.unread_parts > 0 {
            parts.push(format!(
                "{} of the file could not be read",
                counted(self.unread_parts, "part")
            ));
        }
        if self.other_doubts > 0 {
            parts.push(format!("{} may hide findings", counted(self.other_doubts, "doubt")));
        }
        parts.join(", ")
    }
}
