//! `ambiguous-value`: a value that is read as text, where a number or a comparison was surely meant.

use super::read::Reader;
use super::{Code, Diagnostic, Expression};
use crate::mvdxml::rule::{Comparison, Metric, Right, number};

impl Reader<'_> {
    pub fn note_ambiguous_values(&mut self, expression: &Expression) {
        let Ok(parsed) = &expression.parsed else { return };
        for comparison in parsed.expr.comparisons() {
            if let Some(help) = slip_in(comparison) {
                let place = expression.span.narrowed(self.text, &comparison.right_range);
                let message =
                    format!("`{}` is read as text", comparison.literal().unwrap_or_default());
                self.record(
                    Diagnostic::new(Code::AmbiguousValue, place, message).with_help(Some(help)),
                );
            }
        }
    }
}

/// How to mend it, if there is one.
fn slip_in(comparison: &Comparison) -> Option<&'static str> {
    let text = comparison.literal()?.trim();
    if comparison.left.metric != Metric::Value || number(text).is_some() {
        return None;
    }
    let is_bare = matches!(comparison.right, Right::Bare(_));
    let is_ordering = comparison.operator.is_ordering();
    if is_bare && text.starts_with(['<', '>', '=', '!']) && !is_in_angle_brackets(text) {
        Some("the operators are =, !=, <, <=, > and >=; text goes in single quotes")
    } else if is_bare && text.contains(['<', '>', '=']) && !is_in_angle_brackets(text) {
        Some("is an AND or OR missing? Text goes in single quotes")
    } else if (is_bare || is_ordering) && is_number_with_separators(text, is_ordering) {
        Some("a number has a decimal point, and no comma or space")
    } else if is_bare && has_stray_quote(text) {
        Some("text goes between two plain single quotes, and a pattern is reg'…'")
    } else if is_bare && is_mistyped_number(text, is_ordering) {
        Some("a number has digits, one decimal point and a plain minus; text goes in single quotes")
    } else if is_ordering && is_number_with_unit(text) && (is_bare || ends_in_unit(text)) {
        Some("write the number alone, and its unit in DefaultSettings; text goes in single quotes")
    } else {
        None
    }
}

/// `<none>`, as tables write a placeholder.
fn is_in_angle_brackets(text: &str) -> bool {
    let inner = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    inner.is_some_and(|inner| !inner.contains(['<', '>', '=']))
}

/// `0,24`, `1.000,5` or, where only a number makes sense, `1 000`. Codes such as `23 11 00` are text.
fn is_number_with_separators(text: &str, is_ordering: bool) -> bool {
    let has_separator =
        text.matches(',').count() == 1 || (is_ordering && text.contains([',', ' ']));
    has_separator && number(&text.replace([',', '.', ' '], "")).is_some()
}

/// `900mm`, `0.9 m` or `30%`
fn is_number_with_unit(text: &str) -> bool {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || "+-., ".contains(c));
    let amount = &text[..text.len() - unit.len()];
    number(&amount.replace(',', ".")).is_some()
        && unit.starts_with(|c: char| c.is_alphabetic() || "%°".contains(c))
}

/// `Wall'`, `` `Wall` `` or `regex'W.*'`, but not the `6'` and `12"` of feet and inches.
fn has_stray_quote(text: &str) -> bool {
    const QUOTES: [char; 6] = ['\'', '"', '`', '´', '’', '”'];
    let is_closed = text.strip_suffix(QUOTES).is_some_and(|rest| {
        !rest.ends_with(|c: char| c.is_ascii_digit()) || rest.starts_with(char::is_alphabetic)
    });
    is_closed || text.starts_with(QUOTES)
}

/// `−5` with a typographer's minus or, where only a number makes sense, `0..1` and `O.1`.
fn is_mistyped_number(text: &str, is_ordering: bool) -> bool {
    let is_nearly_digits = text.chars().all(|c| c.is_ascii_digit() || ".Ool".contains(c));
    number(&text.replace(['−', '–'], "-")).is_some()
        || (is_ordering && is_nearly_digits && text.contains(|c: char| c.is_ascii_digit()))
}

/// In quotes, `'2A'` may well be a name to sort by.
fn ends_in_unit(text: &str) -> bool {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || "+-., ".contains(c));
    ["mm", "cm", "m", "m2", "m²", "m3", "m³", "kg", "%", "°", "°C"].contains(&unit)
}
