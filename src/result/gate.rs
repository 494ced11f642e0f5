//! Whether a run passes.

use super::{ModelReport, Report, Severity, Stage, StageOutcome, Verdict};

/// What fails a run. By default an error does, and nothing else.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gate {
    /// The least severity of a finding that fails it. A doubt that may hide such a finding makes it
    /// inconclusive.
    pub fail_on: Severity,
    /// Whether a model of which nothing was required fails it.
    pub fail_on_unrated: bool,
}

/// How a run ends, in rising precedence: a run of several models has the greatest of theirs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Status {
    /// Nothing failed it, and there is no doubt.
    Passed,
    /// Nothing failed it, but not all that was required was checked.
    Inconclusive,
    /// Something failed it.
    Failed,
    /// A file could not be read at all.
    Unusable,
}

impl Default for Gate {
    fn default() -> Self {
        Self { fail_on: Severity::Error, fail_on_unrated: false }
    }
}

impl Status {
    /// The exit code of the command: 0, 3, 1 and 2, in the order of the variants.
    pub fn exit_code(self) -> u8 {
        match self {
            Self::Passed => 0,
            Self::Failed => 1,
            Self::Unusable => 2,
            Self::Inconclusive => 3,
        }
    }
}

impl ModelReport {
    /// How a run of this model alone ends. A baseline excuses known findings, but never a doubt.
    pub fn status(&self, gate: Gate) -> Status {
        let (errors, warnings) = match &self.baseline {
            Some(changes) => (changes.new_errors, changes.new_warnings),
            None => (self.errors, self.warnings),
        };
        let has_findings = errors > 0 || (gate.fail_on == Severity::Warning && warnings > 0);
        if has_findings || self.fails_as_unrated(gate) {
            Status::Failed
        } else if self.is_undecided()
            || self.doubts.iter().any(|doubt| doubt.severity <= gate.fail_on)
            || (gate.fail_on == Severity::Warning && self.may_hide_warnings())
        {
            Status::Inconclusive
        } else {
            Status::Passed
        }
    }

    /// Known faults of the schema give the verdict `fails`, and must not hide that nothing was required.
    pub(crate) fn fails_as_unrated(&self, gate: Gate) -> bool {
        let is_excused = self.verdict == Verdict::Fails && self.baseline.is_some();
        gate.fail_on_unrated
            && (self.verdict == Verdict::Unrated || (is_excused && !self.has_required_something()))
    }

    /// Of a certified model, the last stage counts: `ifc-basics` requires something of any model.
    fn has_required_something(&self) -> bool {
        match self.stages.iter().rfind(|stage| stage.outcome != StageOutcome::Skipped) {
            Some(last) if matches!(last.stage, Stage::IfcBasics | Stage::View) => {
                last.outcome != StageOutcome::Unrated
            }
            _ => self.concepts.iter().any(|concept| concept.is_rated() && concept.has_result()),
        }
    }

    /// Reports of the first release have no doubts, and their verdicts speak only of errors.
    fn may_hide_warnings(&self) -> bool {
        self.concepts.iter().any(|concept| {
            !concept.undetermined.is_empty()
                && concept.consequences().at_stake() == Some(Severity::Warning)
        })
    }
}

impl Report {
    /// How the run ends.
    pub fn status(&self, gate: Gate) -> Status {
        let of_run = if !self.unreadable.is_empty() {
            Status::Unusable
        } else if self.doubts.is_empty() {
            Status::Passed
        } else {
            Status::Inconclusive
        };
        self.models.iter().map(|model| model.status(gate)).fold(of_run, Status::max)
    }
}
