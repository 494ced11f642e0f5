//! Faults of a view, each with a stable code and its place in the file.

use super::Span;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Diagnostic {
    pub code: Code,
    pub message: String,
    pub help: Option<String>,
    pub span: Span,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), help: None, span }
    }

    pub fn with_help(self, help: Option<impl Into<String>>) -> Self {
        Self { help: help.map(Into::into), ..self }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Code {
    ExpressionSyntax,
    InvalidValue,
    MissingTemplate,
    MissingExchange,
    MissingBaseConcept,
    MissingRoot,
    MissingView,
    UnknownRuleId,
    UnknownEntity,
    InvalidComparison,
    InvalidPattern,
    UnknownContent,
}

impl Code {
    pub fn name(self) -> &'static str {
        match self {
            Self::ExpressionSyntax => "expression-syntax",
            Self::InvalidValue => "invalid-value",
            Self::MissingTemplate => "missing-template",
            Self::MissingExchange => "missing-exchange",
            Self::MissingBaseConcept => "missing-base-concept",
            Self::MissingRoot => "missing-root",
            Self::MissingView => "missing-view",
            Self::UnknownRuleId => "unknown-rule-id",
            Self::UnknownEntity => "unknown-entity",
            Self::InvalidComparison => "invalid-comparison",
            Self::InvalidPattern => "invalid-pattern",
            Self::UnknownContent => "unknown-content",
        }
    }
}

/// The candidate that `name` is most likely a slip for.
pub(crate) fn nearest<'c>(
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    let name = name.to_lowercase();
    let allowed = name.chars().count().div_ceil(4).clamp(1, 4);
    candidates
        .into_iter()
        .filter(|candidate| {
            candidate.len().abs_diff(name.len()) <= 2 * allowed && name.len() <= 256
        })
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

pub(crate) fn did_you_mean<'c>(
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<String> {
    nearest(name, candidates).map(|meant| format!("did you mean `{meant}`?"))
}
