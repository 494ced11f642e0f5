//! Anything that may have hidden a finding.

use serde::{Deserialize, Serialize};

use super::{Severity, ViewFault};
use crate::encoding::legacy::title;
use crate::model::{FaultKind, Model};

/// A reason why something that was required may not have been checked.
///
/// It leaves `met` and `unmet` as they are, and keeps the verdict from `conforms` and `unrated`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Doubt {
    /// A stable name for its kind: the code of a lint or of a fault of the model, or one of
    /// `undetermined`, `withheld`, `limit`, `unconvertible-unit`, `guessed-encoding`, `file-changed`,
    /// `passed-over` and `unchecked-rule`.
    pub code: String,
    /// The worst finding that it may have hidden.
    pub severity: Severity,
    /// False if it can only have hidden what the run does not fail on.
    pub affects_verdict: bool,
    /// The file to mend: a view or a model.
    pub file: String,
    /// The line, counted from 1.
    pub line: Option<u64>,
    /// The column in characters, counted from 1. Only a place in a view has one.
    pub column: Option<usize>,
    /// What is wrong.
    pub message: String,
    /// How to mend it.
    pub help: String,
    /// The concepts in doubt, by their positions in `concepts`. None means the whole check.
    pub concept_indexes: Vec<usize>,
    /// How many parts of the file could not be read, if it stands for such.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub count: Option<usize>,
    /// The code of the rule that could not be decided, if it is about one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
}

impl Doubt {
    pub(crate) const UNCHECKED_RULE: &str = "unchecked-rule";

    /// A doubt of the whole check, which may hide an error.
    pub(crate) fn new(code: &str, file: &str, message: String, help: &str) -> Self {
        Self {
            code: code.to_owned(),
            severity: Severity::Error,
            affects_verdict: true,
            file: file.to_owned(),
            line: None,
            column: None,
            message,
            help: help.to_owned(),
            concept_indexes: Vec::new(),
            count: None,
            rule: None,
        }
    }

    pub(crate) fn of_view(fault: &ViewFault) -> Self {
        let help =
            fault.help.as_deref().unwrap_or("mend the view here; `mvdcheck lint` lists its faults");
        let doubt = Self::new(&fault.code, &fault.file, fault.message.clone(), help);
        Self { line: Some(fault.line), column: Some(fault.column), ..doubt }
    }

    /// Something in a folder or an archive that looks like a model, and was not checked.
    pub(crate) fn of_passed_over(file: &str, message: String) -> Self {
        Self::new(
            "passed-over",
            file,
            message,
            "check it as a file of its own, or take it out of the delivery",
        )
    }

    pub(crate) fn of_dangling(model: &Model, line: u64, message: String) -> Self {
        let code = FaultKind::DanglingReference.code();
        Self {
            line: Some(line),
            ..Self::new(code, model.name(), message, "export the model again, whole")
        }
    }

    pub(crate) fn of_unconvertible(model: &Model, message: String) -> Self {
        let help = "give the measure, or the project, one SI or conversion-based unit of its kind";
        Self::new("unconvertible-unit", model.name(), message, help)
    }

    /// For the concepts that depend on the encoding of a model's text. `None` if it is all ASCII or UTF-8.
    pub(crate) fn of_encoding(model: &Model) -> Option<Self> {
        let decoding = model.decoding()?;
        let name = title(decoding.text.encoding);
        let (message, help) = if decoding.text.is_guessed {
            (
                format!(
                    "the encoding of the text was guessed to be {name}, and a rule may come out otherwise in another"
                ),
                "name the encoding with --encoding, or convert the file to UTF-8",
            )
        } else {
            (
                format!(
                    "not all of the text is in {name}, and a rule may come out otherwise in its true encoding"
                ),
                "give another --encoding, or export the file again with its text escaped",
            )
        };
        Some(Self {
            line: Some(decoding.line),
            ..Self::new("guessed-encoding", model.name(), message, help)
        })
    }

    pub(crate) fn is_of_view(&self) -> bool {
        self.column.is_some()
    }

    pub(crate) fn is_about(&self, fault: &ViewFault) -> bool {
        (self.line, self.column) == (Some(fault.line), Some(fault.column))
            && (&self.code, &self.file) == (&fault.code, &fault.file)
    }

    pub(crate) fn touches(&self, concept: usize) -> bool {
        (self.concept_indexes.is_empty() && self.rule.is_none())
            || self.concept_indexes.contains(&concept)
    }
}
