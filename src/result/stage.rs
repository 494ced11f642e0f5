//! The stages of a certification, of which `check --validate` and `check --rules` also have one each.

use serde::{Deserialize, Serialize};

use super::model_report::is_zero;
use crate::words::{counted, grouped};

/// One of the steps that a certification takes each file through.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stage {
    /// The spelling of the file, and its header.
    Syntax,
    /// Each instance against the schema and its WHERE rules.
    Schema,
    /// Whether the view reaches each entity.
    Scope,
    /// The concepts of the built-in `ifc-basics`.
    IfcBasics,
    /// The concepts of the view that is certified.
    View,
    /// buildingSMART's agreements and the header policy. Only a run that asks for some has this
    /// stage, after the schema.
    Rules,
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
    /// How many more are waived.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub waived: usize,
    /// Whether the WHERE rules were checked, in the stage of the schema. The first release did not.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_where_rules: bool,
    /// Empty where the outcome and the counts say all.
    pub reason: String,
}

impl Stage {
    /// In the order in which they are run.
    pub(crate) const ALL: [Self; 6] =
        [Self::Syntax, Self::Schema, Self::Rules, Self::Scope, Self::IfcBasics, Self::View];

    pub(crate) fn word(self) -> &'static str {
        ["syntax", "schema", "scope", "ifc-basics", "the view", "rules"][self as usize]
    }

    pub(crate) fn title(self) -> &'static str {
        ["Syntax", "Schema", "Scope", "ifc-basics", "View", "Rules"][self as usize]
    }

    /// Format 1 names a validation's findings so, and BCF topics take their GUIDs from it.
    pub(crate) fn title_of(self, code: &str) -> String {
        format!("{}: {code}", self.title())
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
            StageOutcome::Passed if self.waived > 0 => format!("{} waived", grouped(self.waived)),
            outcome => outcome.word().to_owned(),
        }
    }
}
