//! The stages of a certification, of which `check --validate` also has one.

use serde::{Deserialize, Serialize};

use crate::words::counted;

/// One of the steps that a certification takes each file through.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stage {
    /// The spelling of the file, and its header.
    Syntax,
    /// Each instance against the schema.
    Schema,
    /// Whether the view reaches each entity.
    Scope,
    /// The concepts of the built-in `ifc-basics`.
    IfcBasics,
    /// The concepts of the view that is certified.
    View,
}

/// How a stage came out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StageOutcome {
    /// No error and no doubt.
    Passed,
    /// There is an error.
    Failed,
    /// No error, but not all could be checked.
    Inconclusive,
    /// No rated concept applied.
    Unrated,
    /// It was not run.
    Skipped,
}

/// The result of one stage on one model.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct StageResult {
    /// Which one.
    pub stage: Stage,
    /// How it came out.
    pub outcome: StageOutcome,
    /// How many of its findings are errors.
    pub errors: usize,
    /// How many are warnings.
    pub warnings: usize,
    /// Empty where the outcome and the counts say all.
    pub reason: String,
}

impl Stage {
    pub(crate) const ALL: [Self; 5] =
        [Self::Syntax, Self::Schema, Self::Scope, Self::IfcBasics, Self::View];

    pub(crate) fn word(self) -> &'static str {
        ["syntax", "schema", "scope", "ifc-basics", "the view"][self as usize]
    }

    pub(crate) fn title(self) -> &'static str {
        ["Syntax", "Schema", "Scope", "ifc-basics", "View"][self as usize]
    }
}

impl StageOutcome {
    pub(crate) fn word(self) -> &'static str {
        ["passed", "failed", "inconclusive", "unrated", "skipped"][self as usize]
    }

    pub(crate) fn is_decided(self) -> bool {
        matches!(self, Self::Passed | Self::Failed)
    }
}

impl StageResult {
    /// For a cell of a table.
    pub(crate) fn brief(&self) -> String {
        match self.outcome {
            StageOutcome::Failed => counted(self.errors, "error"),
            StageOutcome::Passed if self.warnings > 0 => counted(self.warnings, "warning"),
            outcome => outcome.word().to_owned(),
        }
    }
}
