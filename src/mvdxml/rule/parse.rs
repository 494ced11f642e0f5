//! Builds the syntax tree from the pairs of `grammar/rule.pest`.

use std::iter::Peekable;
use std::ops::Range;
use std::str::Chars;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::{Pair, Pairs};

use super::{
    Comparison, Connective, Dialect, Expr, MAX_NESTING, Metric, Operand, Operator, Parsed, Right,
    SyntaxError, number,
};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/rule.pest"]
struct Grammar;

pub(crate) fn parse(text: &str) -> Result<Parsed, SyntaxError> {
    let pairs = Grammar::parse(Rule::expression, text).map_err(|error| describe(text, &error))?;
    let mut builder = Builder::default();
    let expr = builder.terms(pairs, 0).ok_or_else(|| too_deep(text))?;
    for comparison in expr.comparisons() {
        if matches!(comparison.right, Right::Nothing) && comparison.operator != Operator::Equal {
            return Err(SyntaxError {
                message: format!("a value is missing after `{}`", comparison.operator),
                help: Some("empty text is written ''"),
                range: comparison.left.range.start..comparison.right_range.end,
            });
        }
    }
    Ok(Parsed { expr, dialects: builder.dialects })
}

#[derive(Default)]
struct Builder {
    dialects: Vec<(Dialect, Range<usize>)>,
}

impl Builder {
    /// `None` where the nesting limit is passed.
    fn terms(&mut self, pairs: Pairs<'_, Rule>, depth: usize) -> Option<Expr> {
        let mut terms = Vec::new();
        let mut joined_by = Connective::And;
        let mut negations = 0;
        for pair in pairs {
            let term = match pair.as_rule() {
                Rule::not => {
                    negations += 1;
                    None
                }
                Rule::connective => {
                    joined_by = self.connective(&pair);
                    None
                }
                Rule::trailing_semicolon => {
                    self.note(Dialect::TrailingSemicolon, &pair);
                    None
                }
                _ if depth + negations > MAX_NESTING => return None,
                Rule::group => {
                    let inner = self.terms(pair.into_inner(), depth + negations + 1)?;
                    Some(Expr::Parentheses(Box::new(inner)))
                }
                Rule::comparison => Some(Expr::Compare(self.comparison(pair))),
                _ => None,
            };
            if let Some(term) = term {
                let negated = (0..negations).fold(term, |term, _| Expr::Not(Box::new(term)));
                terms.push((joined_by, negated));
                negations = 0;
            }
        }
        group_by_precedence(&mut terms.into_iter().peekable(), 0).map(|(_, expr)| expr)
    }

    fn connective(&mut self, pair: &Pair<'_, Rule>) -> Connective {
        let text = pair.as_str();
        if matches!(text, "&&" | "||") {
            self.note(Dialect::DoubledSymbol, pair);
        }
        let symbol = if text.starts_with('|') { Connective::Or } else { Connective::And };
        Connective::from_word(text).unwrap_or(symbol)
    }

    fn comparison(&mut self, pair: Pair<'_, Rule>) -> Comparison {
        let whole = range(&pair);
        let mut parts = pair.into_inner().peekable();
        let (mut left, has_metric) = self.operand(&mut parts, whole.start);
        let (Some(operator), Some(right)) = (parts.next(), parts.next()) else {
            self.dialects.push((Dialect::LoneRuleId, left.range.clone()));
            if !has_metric || left.metric != Metric::Unique {
                left.metric = Metric::Exists;
            }
            let right_range = left.range.clone();
            let right = Right::Bare("TRUE".to_owned());
            return Comparison { left, operator: Operator::Equal, right, right_range };
        };
        let mut right_range = range(&right);
        right_range.end = right_range.start + right.as_str().trim_end().len();
        Comparison {
            left,
            operator: self.operator(&operator),
            right: self.right(right),
            right_range,
        }
    }

    fn operand(&mut self, parts: &mut Peekable<Pairs<'_, Rule>>, start: usize) -> (Operand, bool) {
        let mut operand =
            Operand { name: String::new(), metric: Metric::Value, range: start..start };
        if let Some(name) = parts.next_if(|part| part.as_rule() == Rule::name) {
            if !name.as_str().bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
                self.note(Dialect::UnusualRuleId, &name);
            }
            operand.name = name.as_str().to_owned();
            operand.range = range(&name);
        }
        let Some(metric) = parts.next_if(|part| part.as_rule() == Rule::metric) else {
            return (operand, false);
        };
        let initial = metric.as_str().bytes().find(u8::is_ascii_alphabetic);
        operand.metric = match initial.map(|letter| letter.to_ascii_lowercase()) {
            Some(b's') => Metric::Size,
            Some(b't') => Metric::Type,
            Some(b'u') => Metric::Unique,
            Some(b'e') => Metric::Exists,
            _ => Metric::Value,
        };
        if operand.name.is_empty() {
            operand.range = range(&metric);
        }
        (operand, true)
    }

    fn operator(&mut self, pair: &Pair<'_, Rule>) -> Operator {
        match pair.as_str() {
            "==" => self.note(Dialect::DoubledSymbol, pair),
            "<>" => self.note(Dialect::AngleBrackets, pair),
            _ => {}
        }
        match pair.as_str() {
            "!=" | "<>" => Operator::NotEqual,
            ">=" => Operator::GreaterOrEqual,
            "<=" => Operator::LessOrEqual,
            ">" => Operator::Greater,
            "<" => Operator::Less,
            _ => Operator::Equal,
        }
    }

    fn right(&mut self, pair: Pair<'_, Rule>) -> Right {
        match pair.as_rule() {
            Rule::quoted => Right::Quoted(unescape(self.unquote(&pair))),
            Rule::pattern => {
                let quoted = pair.into_inner().next();
                Right::Pattern(unescape_pattern(quoted.map_or("", |quoted| self.unquote(&quoted))))
            }
            Rule::operand => {
                let start = range(&pair).start;
                Right::Operand(self.operand(&mut pair.into_inner().peekable(), start).0)
            }
            _ => {
                let text = pair.as_str().trim();
                let is_logical =
                    ["true", "false", "unknown"].iter().any(|word| text.eq_ignore_ascii_case(word));
                if !is_logical && number(text).is_none() {
                    self.note(Dialect::BareValue, &pair);
                }
                if text.is_empty() { Right::Nothing } else { Right::Bare(text.to_owned()) }
            }
        }
    }

    fn unquote<'t>(&mut self, pair: &Pair<'t, Rule>) -> &'t str {
        let mut chars = pair.as_str().chars();
        match chars.next() {
            Some('\'') => {}
            Some('"') => self.note(Dialect::DoubleQuotes, pair),
            _ => self.note(Dialect::TypographicQuotes, pair),
        }
        chars.next_back();
        chars.as_str()
    }

    fn note(&mut self, dialect: Dialect, pair: &Pair<'_, Rule>) {
        self.dialects.push((dialect, range(pair)));
    }
}

fn range(pair: &Pair<'_, Rule>) -> Range<usize> {
    pair.as_span().start()..pair.as_span().end()
}

/// Takes the next run of terms that bind at `level` or tighter, with the connective before it.
fn group_by_precedence(
    terms: &mut Peekable<impl Iterator<Item = (Connective, Expr)>>,
    level: u8,
) -> Option<(Connective, Expr)> {
    if level > Connective::And.precedence() {
        return terms.next();
    }
    let (before, first) = group_by_precedence(terms, level + 1)?;
    let mut rest = Vec::new();
    while terms.peek().is_some_and(|(by, _)| by.precedence() == level) {
        rest.push(group_by_precedence(terms, level + 1)?);
    }
    Some((before, if rest.is_empty() { first } else { Expr::Chain(Box::new(first), rest) }))
}

fn unescape(text: &str) -> String {
    if !text.contains('\\') {
        return text.to_owned();
    }
    let mut plain = String::with_capacity(text.len());
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        let mut ahead = chars.clone();
        match (c == '\\').then(|| escaped(&mut ahead)).flatten() {
            Some(meant) => {
                plain.push(meant);
                chars = ahead;
            }
            None => plain.push(c),
        }
    }
    plain
}

/// The character that the text after a backslash stands for, if it starts an escape.
fn escaped(chars: &mut Chars<'_>) -> Option<char> {
    match chars.next()? {
        'b' => Some('\u{8}'),
        't' => Some('\t'),
        'n' => Some('\n'),
        'f' => Some('\u{c}'),
        'r' => Some('\r'),
        same @ ('"' | '\'' | '\\') => Some(same),
        'u' => {
            let first = code_unit(chars)?;
            char::from_u32(first.into()).or_else(|| {
                *chars = chars.as_str().strip_prefix("\\u")?.chars();
                char::decode_utf16([first, code_unit(chars)?]).next()?.ok()
            })
        }
        first @ '0'..='7' => {
            let mut code = first.to_digit(8)?;
            for _ in 0..if first <= '3' { 2 } else { 1 } {
                let Some(digit) = chars.clone().next().and_then(|c| c.to_digit(8)) else { break };
                code = code * 8 + digit;
                chars.next();
            }
            char::from_u32(code)
        }
        _ => None,
    }
}

fn code_unit(chars: &mut Chars<'_>) -> Option<u16> {
    (0..4).try_fold(0, |unit, _| Some(unit * 16 + chars.next()?.to_digit(16)? as u16))
}

/// Other backslashes belong to the regular expression.
fn unescape_pattern(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        plain.push(chars.next_if(|next| c == '\\' && matches!(next, '\\' | '\'')).unwrap_or(c));
    }
    plain
}

fn too_deep(text: &str) -> SyntaxError {
    SyntaxError {
        message: format!("parentheses and NOT nest deeper than the limit of {MAX_NESTING}"),
        help: None,
        range: 0..text.chars().next().map_or(0, char::len_utf8),
    }
}

fn describe(text: &str, error: &pest::error::Error<Rule>) -> SyntaxError {
    // pest reports a nearly exhausted stack as a custom error.
    let ErrorVariant::ParsingError { positives: expected, .. } = &error.variant else {
        return too_deep(text);
    };
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let found = text[at..].chars().next();
    let expects = |rule| expected.contains(&rule);
    let follows_quote = text[..at].ends_with(['\'', '"']);
    let (message, help) = match found {
        Some(c @ ('<' | '>')) => {
            (format!("misplaced `{c}`"), "the operators are =, !=, <, <=, > and >=".into())
        }
        _ if expects(Rule::quoted) => (
            "this quote is never closed".to_owned(),
            text.contains(r"\'").then_some(r"a backslash before the closing quote is written \\"),
        ),
        Some('\'' | '"') => {
            ("stray quote".to_owned(), r"a quote inside a value is written \'".into())
        }
        Some('[') => (
            "unknown metric".to_owned(),
            "the metrics are [Value], [Size], [Type], [Unique] and [Exists]".into(),
        ),
        None if expects(Rule::close) => ("a closing parenthesis is missing".to_owned(), None),
        None => ("the expression ends where a comparison is expected".to_owned(), None),
        Some(')') if expects(Rule::EOI) => ("this parenthesis closes nothing".to_owned(), None),
        Some(c) if expects(Rule::operator) => {
            (format!("expected an operator such as `=`, found `{c}`"), None)
        }
        Some(c) if expects(Rule::connective) => (
            format!("expected AND, OR or the end, found `{c}`"),
            follows_quote
                .then_some(r"the value ended at the quote before; a quote inside it is written \'"),
        ),
        Some(c) => (format!("expected a RuleID, found `{c}`"), None),
    };
    let typographic = text.contains(['‘', '’', '‚', '“', '”', '„', '´', '`']);
    let help = if typographic {
        Some("the rule holds typographic quotes; use straight ones: '")
    } else {
        help
    };
    SyntaxError { message, help, range: at..at + found.map_or(0, char::len_utf8) }
}
