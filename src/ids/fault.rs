//! A fault of an IDS file, and what it does to a check.

use super::document::{Document, Place};
use crate::ViewFault;
use crate::document::Code;

#[derive(Debug, Clone)]
pub(super) struct Fault {
    pub code: Code,
    pub at: Place,
    pub message: String,
    pub help: Option<String>,
    pub effect: Effect,
    /// The offset of its facet, for one that the audit found.
    pub facet: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    /// Only `lint` shows it.
    None,
    /// The meaning is plain, or the standard's. A report's notes name it by these words.
    Noted(&'static str),
    /// As `Noted`, and it shows that the file is a draft.
    Draft(&'static str),
    /// An entity in mixed case: noted in a draft, and a doubt in IDS 1.0.
    LetterCase,
    /// The specification is checked as it stands, and cannot pass.
    Doubt,
    /// The specification is undetermined.
    Invalid,
}

impl Fault {
    /// An error makes its specification invalid, and a warning does nothing.
    pub fn new(code: Code, at: &Place, message: impl Into<String>) -> Self {
        let effect = if code.is_error() { Effect::Invalid } else { Effect::None };
        Self { code, at: at.clone(), message: message.into(), help: None, effect, facet: None }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn with_hint(self, help: Option<String>) -> Self {
        Self { help, ..self }
    }

    pub fn with_effect(self, effect: Effect) -> Self {
        Self { effect, ..self }
    }

    pub fn is_doubt(&self) -> bool {
        matches!(self.effect, Effect::Doubt | Effect::Invalid)
    }

    pub fn shown_in(&self, document: &Document) -> ViewFault {
        document.file.fault(self.code, self.at.clone(), &self.message, self.help.as_deref())
    }
}
