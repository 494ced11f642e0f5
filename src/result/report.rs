//! The result of a run over any number of models.

use serde::{Deserialize, Serialize};

use super::{Doubt, ModelReport, Waiver};
use crate::Error;

/// The version of the JSON report. Fields may be added within one version, never changed.
pub(crate) const FORMAT: u32 = 1;

pub(crate) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// One run, over any number of models. It serializes as the JSON report.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Report {
    /// The version of this format. Fields may be added within one version, never changed.
    #[cfg_attr(test, schemars(extend("const" = FORMAT)))]
    pub format: u32,
    /// The version of mvdcheck that wrote it.
    #[serde(default)]
    pub version: String,
    /// The models that could be read, in the order given.
    pub models: Vec<ModelReport>,
    /// Those that could not.
    #[serde(default)]
    pub unreadable: Vec<Unreadable>,
    /// The doubts of no one model, such as a file of a folder that was passed over.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub doubts: Vec<Doubt>,
    /// The models of the baseline that this run does not have.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub absent_models: Vec<AbsentModel>,
    /// The waivers that the models were checked with.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub waivers: Vec<Waiver>,
}

/// A model of the baseline that a run does not have.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct AbsentModel {
    /// Its path in the baseline.
    pub path: String,
    /// How many findings it had.
    pub not_rechecked: usize,
}

/// A model that could not be checked at all.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Unreadable {
    /// Its path or name.
    pub path: String,
    /// The line at fault, counted from 1.
    pub line: Option<u64>,
    /// What is wrong.
    pub message: String,
}

impl Report {
    /// A run with no model yet.
    pub fn new() -> Self {
        Self {
            format: FORMAT,
            version: VERSION.to_owned(),
            models: Vec::new(),
            unreadable: Vec::new(),
            doubts: Vec::new(),
            absent_models: Vec::new(),
            waivers: Vec::new(),
        }
    }

    /// Adds the result for the model at `path`, or the error that stands in its place.
    pub fn add(&mut self, path: &str, checked: Result<ModelReport, Error>) {
        match checked {
            Ok(model) => self.add_model(model),
            Err(error) => self.unreadable.push(Unreadable::new(path, &error)),
        }
    }

    pub(crate) fn add_model(&mut self, model: ModelReport) {
        self.count_waivers(&model.waiver_uses);
        self.models.push(model);
    }
}

impl Default for Report {
    fn default() -> Self {
        Self::new()
    }
}

impl From<ModelReport> for Report {
    fn from(model: ModelReport) -> Self {
        let mut report = Self::new();
        report.add_model(model);
        report
    }
}

impl Unreadable {
    pub(crate) fn new(path: &str, error: &Error) -> Self {
        Self { path: path.to_owned(), line: error.line(), message: error.cause().to_owned() }
    }
}
