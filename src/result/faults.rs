//! What is wrong with the files themselves.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Something wrong with the model's file.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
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
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct ViewFault {
    /// A stable name for the kind of fault.
    pub code: String,
    /// The mvdXML or IDS file.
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
    pub(crate) excerpt: Excerpt,
}

/// A line of source, in three parts.
#[derive(Debug, Clone, Default)]
pub(crate) struct Excerpt {
    pub before: String,
    pub marked: String,
    pub after: String,
}

impl fmt::Display for ViewFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}: {}", self.file, self.line, self.column, self.message)?;
        match &self.help {
            Some(help) => write!(f, "; {help}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for ViewFault {}
