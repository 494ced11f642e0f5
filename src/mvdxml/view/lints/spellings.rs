//! `nonstandard-expression`

use crate::mvdxml::rule::{Dialect, Parsed, number};
use crate::mvdxml::view::{Code, Diagnostic, Expression, ViewSet};

pub(super) fn check(
    views: &ViewSet,
    expression: &Expression,
    parsed: &Parsed,
    found: &mut Vec<Diagnostic>,
) {
    let mut seen = Vec::new();
    for (dialect, range) in &parsed.dialects {
        let (what, help) = match dialect {
            Dialect::TrailingSemicolon => ("a `;` at the end", "remove it"),
            Dialect::DoubledSymbol => ("a doubled symbol", "write =, AND or OR"),
            Dialect::AngleBrackets => ("`<>`", "write !="),
            Dialect::DoubleQuotes => ("a value in double quotes", "use single ones: 'text'"),
            Dialect::TypographicQuotes => {
                ("a value in typographic quotes", "use straight ones: 'text'")
            }
            Dialect::UnusualRuleId => (
                "this spelling of a RuleID",
                "use only letters, digits and _, here and in the template",
            ),
            Dialect::LoneRuleId => ("a RuleID with no comparison", "add [Exists]=TRUE"),
            Dialect::BareValue if range.is_empty() => {
                ("a comparison with no value", "it asks nothing; remove it")
            }
            Dialect::BareValue => {
                ("a value without quotes", help_for_bare(&expression.text[range.clone()]))
            }
        };
        if seen.contains(&help) {
            continue;
        }
        seen.push(help);
        let message =
            format!("{what} is outside the mvdXML grammar, and other checkers may refuse it");
        let span = views.place_in(expression, range);
        found.push(
            Diagnostic::new(Code::NonstandardExpression, span, message).with_help(Some(help)),
        );
    }
}

/// Quotes would only hide a slip that gave a number its unit.
fn help_for_bare(value: &str) -> &'static str {
    if value.split_once(' ').is_some_and(|(first, _)| number(first).is_some()) {
        "this is read as text; write a number alone, with no unit, or text in single quotes"
    } else {
        "put it in single quotes, or write TRUE or FALSE"
    }
}
