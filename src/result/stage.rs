//! The stages of a certification, of which `check --validate` also has one.

use serde::{Deserialize, Serialize};

use crate::words::counted;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Stage {
    Syntax,
    Schema,
    Scope,
    IfcBasics,
    View,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum StageOutcome {
    Passed,
    Failed,
    /// No error, but not all could be checked.
    Inconclusive,
    /// No rated concept applied.
    Unrated,
    Skipped,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct StageResult {
    pub stage: Stage,
    pub outcome: StageOutcome,
    pub errors: usize,
    pub warnings: usize,
    /// Empty where the outcome and the counts say all.
    pub reason: String,
}

impl Stage {
    pub const ALL: [Self; 5] =
        [Self::Syntax, Self::Schema, Self::Scope, Self::IfcBasics, Self::View];

    pub fn word(self) -> &'static str {
        ["syntax", "schema", "scope", "ifc-basics", "the view"][self as usize]
    }

    pub fn title(self) -> &'static str {
        ["Syntax", "Schema", "Scope", "ifc-basics", "View"][self as usize]
    }
}

impl StageOutcome {
    pub fn word(self) -> &'static str {
        ["passed", "failed", "inconclusive", "unrated", "skipped"][self as usize]
    }

    pub fn is_decided(self) -> bool {
        matches!(self, Self::Passed | Self::Failed)
    }
}

impl StageResult {
    /// For a cell of a table.
    pub fn brief(&self) -> String {
        match self.outcome {
            StageOutcome::Failed => counted(self.errors, "error"),
            StageOutcome::Passed if self.warnings > 0 => counted(self.warnings, "warning"),
            outcome => outcome.word().to_owned(),
        }
    }
}
