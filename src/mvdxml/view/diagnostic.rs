//! Faults of a view, each with a stable code and its place in the file.

use super::Span;
use crate::Severity;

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

/// Declares each code once, with its name and whether it is an error.
macro_rules! codes {
    (errors: $($error:ident $error_name:literal),*; warnings: $($warning:ident $warning_name:literal),*;) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) enum Code {
            $($error,)*
            $($warning,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$error,)* $(Self::$warning,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$error => $error_name,)*
                    $(Self::$warning => $warning_name,)*
                }
            }

            pub fn is_error(self) -> bool {
                matches!(self, $(Self::$error)|*)
            }
        }
    };
}

codes! {
    errors:
        XmlSyntax "xml-syntax",
        ExpressionSyntax "expression-syntax",
        InvalidValue "invalid-value",
        AmbiguousValue "ambiguous-value",
        SkippedContent "skipped-content",
        MissingTemplate "missing-template",
        MissingExchange "missing-exchange",
        MissingBaseConcept "missing-base-concept",
        MissingRoot "missing-root",
        MissingView "missing-view",
        UnknownRuleId "unknown-rule-id",
        UnknownEntity "unknown-entity",
        UnknownAttribute "unknown-attribute",
        ImpossibleEntityRule "impossible-entity-rule",
        InapplicableTemplate "inapplicable-template",
        UnknownEnumValue "unknown-enum-value",
        ImpossibleComparison "impossible-comparison",
        InvalidComparison "invalid-comparison",
        InvalidPattern "invalid-pattern";
    warnings:
        ReleaseFallback "release-fallback",
        DerivedAttribute "derived-attribute",
        UnknownSchema "unknown-schema",
        ImpossibleAnd "impossible-and",
        AndReadAsOr "and-read-as-or",
        MixedOperators "mixed-operators",
        ExactType "exact-type",
        NoUnit "no-unit",
        UnratedConcept "unrated-concept",
        UnusedTemplate "unused-template",
        RepeatedUuid "repeated-uuid",
        MalformedUuid "malformed-uuid",
        NonstandardExpression "nonstandard-expression",
        NonstandardXml "nonstandard-xml",
        UnknownContent "unknown-content";
}

/// The candidate that `name` is most likely a slip for.
pub(crate) fn nearest<'c>(
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    let name = name.to_lowercase();
    let allowed = name.chars().count().div_ceil(4).clamp(1, 4);
    let letters = letters_of(&name);
    candidates
        .into_iter()
        .filter(|candidate| {
            candidate.len().abs_diff(name.len()) <= 2 * allowed && name.len() <= 256
        })
        .filter(|candidate| unshared_letters(&name, letters, candidate) <= allowed)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// How often each letter occurs. The low five bits are the same in both cases.
fn letters_of(name: &str) -> [u8; 32] {
    let mut counts = [0u8; 32];
    for byte in name.bytes() {
        let count = &mut counts[usize::from(byte % 32)];
        *count = count.saturating_add(1);
    }
    counts
}

/// A lower bound of the edit distance that is far quicker to find: a schema has a thousand names.
fn unshared_letters(a: &str, mut spare: [u8; 32], b: &str) -> usize {
    if !a.is_ascii() || !b.is_ascii() {
        return 0;
    }
    let mut shared = 0;
    for byte in b.bytes() {
        let count = &mut spare[usize::from(byte % 32)];
        if *count > 0 {
            *count -= 1;
            shared += 1;
        }
    }
    a.len().max(b.len()) - shared
}

pub(crate) fn did_you_mean<'c>(
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<String> {
    nearest(name, candidates).map(|meant| format!("did you mean `{meant}`?"))
}
