//! Faults of a view, each with a stable code and its place in the file.

use super::Span;
use crate::Severity;
use crate::document::Code;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Diagnostic {
    pub code: Code,
    pub message: String,
    pub help: Option<String>,
    pub span: Span,
    pub reach: Reach,
}

/// Which results a fault may change, and so puts in doubt.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Reach {
    /// None at all.
    Nothing,
    /// Those of the concept or root that it stands in; in a template, of the rules that read that place.
    Place,
    /// Those of the template that it stands in, whichever branch is read. Outside one, any.
    Template,
    /// A lost branch or template: those of the concepts that name one of these, or read all branches.
    Names { rule_ids: Vec<String>, template_ids: Vec<String> },
    /// Those that compare numbers in its file.
    Numbers,
    /// A root's bounds, which need no concept to be an error. In a concept, as `Place`.
    Bounds,
    /// A concept's level in some exchange, which may be this grave.
    Level(Severity),
    /// A lost rule or requirement: any, unless its concept was not asked for.
    Rule,
    /// A lost concept, root or view: any.
    Concept,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), help: None, span, reach: Reach::Place }
    }

    pub fn reaching(self, reach: Reach) -> Self {
        Self { reach, ..self }
    }

    pub fn with_help(self, help: Option<impl Into<String>>) -> Self {
        Self { help: help.map(Into::into), ..self }
    }
}
