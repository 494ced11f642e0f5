//! The report as data. Its JSON form is these types, field for field.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Stage, StageResult};
use crate::mvdxml::view::Level;

/// The version of the JSON report. Fields may be added within one version, never changed.
pub(crate) const FORMAT: u32 = 1;

/// One run, over any number of models.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Report {
    pub format: u32,
    /// The version of mvdcheck that wrote it.
    #[serde(default)]
    pub version: String,
    pub models: Vec<ModelReport>,
    #[serde(default)]
    pub unreadable: Vec<Unreadable>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub absent_models: Vec<AbsentModel>,
}

/// A model of the baseline that this run does not have.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct AbsentModel {
    pub path: String,
    /// How many findings it had.
    pub not_rechecked: usize,
}

/// A model that could not be checked at all.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Unreadable {
    pub path: String,
    pub line: Option<u64>,
    pub message: String,
}

impl Unreadable {
    pub(crate) fn new(path: &std::path::Path, error: &crate::Error) -> Self {
        Self {
            path: path.display().to_string(),
            line: error.line(),
            message: error.cause().to_owned(),
        }
    }
}

/// The result of checking one model. It serializes as one entry of the JSON report's `models`.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ModelReport {
    /// The path or name that the model was opened with.
    pub path: String,
    /// The schema that it was read with.
    pub schema: String,
    /// How many records it has.
    pub instances: usize,
    /// The time stamp in its header, as written.
    #[serde(default)]
    pub time_stamp: String,
    /// The `GlobalId` of its `IfcProject`.
    pub project: Option<String>,
    /// The entity that the check was limited to, with its subtypes.
    pub only_entity: Option<String>,
    /// The verdict over all the exchanges that were checked.
    pub verdict: Verdict,
    /// The reason for the verdict, in a few words.
    #[serde(default)]
    pub reason: String,
    /// How many findings are errors.
    #[serde(default)]
    pub errors: usize,
    /// How many findings are warnings.
    #[serde(default)]
    pub warnings: usize,
    /// The names of the model views that were checked.
    #[serde(default)]
    pub views: Vec<String>,
    /// A verdict for each exchange.
    #[serde(default)]
    pub exchanges: Vec<ExchangeResult>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) stages: Vec<StageResult>,
    /// Every concept that was checked, in the order of the view, even if it applied to nothing.
    pub concepts: Vec<ConceptResult>,
    /// What to fix: those of the whole model, then by concept, then in the order of the model.
    pub findings: Vec<Finding>,
    /// Whether a required concept could not be decided, or a part of the file could not be read.
    /// A model that fails may have more errors, then, than were found.
    #[serde(default)]
    pub is_incomplete: bool,
    /// What was wrong with the file as it was read.
    #[serde(default)]
    pub model_faults: Vec<ModelFault>,
    /// What is wrong with the view. None of it is the model's fault.
    #[serde(default)]
    pub view_faults: Vec<ViewFault>,
    /// How the files were read, where that was not to the letter.
    #[serde(default)]
    pub notes: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) baseline: Option<Changes>,
}

/// What has changed in one model since an earlier report.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Changes {
    /// The model's path in that report; `None` if it is not there.
    pub path: Option<String>,
    pub new_errors: usize,
    pub new_warnings: usize,
    /// How many findings are in both reports.
    pub known: usize,
    /// The earlier findings that are gone, as they were reported then.
    pub fixed: Vec<Finding>,
    /// How many earlier findings this run can neither confirm nor clear.
    pub not_rechecked: usize,
}

/// Whether a model meets a view.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// There is an error.
    Fails,
    /// No error, but a mandatory or excluded concept is undetermined, or a record could not be read.
    Inconclusive,
    /// No rated concept applied to any instance, so nothing was required.
    Unrated,
    /// Rated concepts applied, and there is no error.
    Conforms,
}

/// The verdict for one exchange requirement.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ExchangeResult {
    /// Its name in the view.
    pub name: String,
    /// Its id, as written.
    pub uuid: String,
    /// The verdict from the concepts that it rates.
    pub verdict: Verdict,
    /// How many errors its levels make.
    pub errors: usize,
    /// How many warnings its levels make.
    pub warnings: usize,
}

/// The instances that one concept applied to, by their STEP instance numbers.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ConceptResult {
    /// Its id, as written. Real views repeat ids.
    pub uuid: String,
    /// Its name in the view.
    pub name: String,
    /// The entity of its root.
    pub entity: String,
    /// The name of its model view.
    #[serde(default)]
    pub view: String,
    /// Its strictest level; `None` if it is unrated.
    pub level: Option<Level>,
    /// Its level in each exchange that rates it.
    #[serde(default)]
    pub requirements: Vec<Requirement>,
    /// How many of its findings are errors.
    #[serde(default)]
    pub errors: usize,
    /// How many of its findings are warnings.
    #[serde(default)]
    pub warnings: usize,
    /// The instances of which the concept is true.
    pub met: Vec<u64>,
    /// The instances of which it is false.
    pub unmet: Vec<u64>,
    /// The instances for which it depends on a broken rule.
    pub undetermined: Vec<u64>,
    /// For an unrated table of alternatives, how much each row is used.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rows: Vec<RowUse>,
}

/// A concept's level in one exchange.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Requirement {
    /// The exchange's name; `None` where the view declares no exchange.
    pub exchange: Option<String>,
    /// The level there.
    pub level: Level,
}

/// One row of a table of alternatives.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RowUse {
    /// The row's expression.
    pub rule: String,
    /// What tells it from the other rows, such as the name of a property set.
    pub label: String,
    /// How many instances meet it.
    pub instances: usize,
}

/// Whether a finding makes the model fail.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// One thing to fix in the model.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The worst over the exchanges that were checked.
    pub severity: Severity,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) stage: Option<Stage>,
    /// Its kind: `unmet`, `excluded` for a concept that is met and should not be, or
    /// `occurrences` for too few or too many instances.
    #[serde(default)]
    pub code: String,
    /// The STEP instance number; `None` for a finding of the model as a whole.
    pub instance: Option<u64>,
    /// What the file calls the instance: `#12`, or its XML id.
    pub label: Option<String>,
    /// The instance's entity.
    pub entity: Option<String>,
    /// The instance's `GlobalId`.
    pub global_id: Option<String>,
    /// The instance's `Name`.
    pub name: Option<String>,
    /// The line in the model, counted from 1.
    pub line: Option<u64>,
    /// The name of the storey that the instance is on.
    pub storey: Option<String>,
    /// The origin of the instance's placement, in metres in the project's coordinates.
    pub position: Option<[f64; 3]>,
    /// The id of the concept, or of the root whose bounds are broken.
    pub concept: Option<String>,
    /// Its name.
    pub concept_name: Option<String>,
    /// The concept's position in [`ModelReport::concepts`].
    pub concept_index: Option<usize>,
    /// The exchanges in which this is a finding.
    #[serde(default)]
    pub exchanges: Vec<String>,
    /// What was expected and what was found, as one sentence.
    pub message: String,
    /// What was found in this instance.
    #[serde(default)]
    pub found: String,
    /// The message without the details of this instance: the same for findings with one cause.
    #[serde(default)]
    pub cause: String,
    /// The view's own `RuleMessage` or `Definition`, as plain text.
    pub advice: Option<String>,
    /// Whether the baseline lacks it; `None` without a baseline.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) is_new: Option<bool>,
}

/// Something wrong with the model's file.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ModelFault {
    /// A stable name for the kind of fault.
    pub code: String,
    /// The line in the model, counted from 1.
    pub line: u64,
    /// The STEP instance number, if the fault is in a record.
    pub instance: Option<u64>,
    /// What the file calls that instance.
    pub label: Option<String>,
    /// What is wrong.
    pub message: String,
    /// Whether something was left unread, so that the model cannot be said to conform.
    pub loses_data: bool,
}

/// Something wrong with the view.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ViewFault {
    /// A stable name for the kind of fault.
    pub code: String,
    /// The mvdXML file.
    pub file: String,
    /// The line, counted from 1.
    pub line: u64,
    /// The column in characters, counted from 1.
    pub column: usize,
    /// What is wrong.
    pub message: String,
    /// How to mend it.
    pub help: Option<String>,
    /// Whether it touches this model's result, and not only concepts that apply to nothing here.
    pub affects_result: bool,
    #[serde(skip)]
    pub(crate) excerpt: crate::report::view_fault::Excerpt,
}

impl Report {
    pub fn new(models: Vec<ModelReport>, unreadable: Vec<Unreadable>) -> Self {
        let version = env!("CARGO_PKG_VERSION").to_owned();
        Self { format: FORMAT, version, models, unreadable, absent_models: Vec::new() }
    }
}

impl ConceptResult {
    pub(crate) fn applied(&self) -> usize {
        self.met.len() + self.unmet.len() + self.undetermined.len()
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Fails => "fails",
            Self::Inconclusive => "inconclusive",
            Self::Unrated => "unrated",
            Self::Conforms => "conforms",
        })
    }
}

impl Severity {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}
