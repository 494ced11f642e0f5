//! `unknown-enum-value` and `impossible-comparison`: a literal that no value of the type can match.

use super::kinds::{Domain, Kinds, domain};
use super::{Linter, Question};
use crate::mvdxml::plan::Literal;
use crate::mvdxml::plan::names::Leniencies;
use crate::mvdxml::rule::{Comparison, Metric, Right};
use crate::mvdxml::view::{Code, Diagnostic, Expression, Span, did_you_mean};
use crate::words::listed;

const TRUTH_VALUES: [&str; 3] = ["TRUE", "FALSE", "UNKNOWN"];

impl Linter<'_, '_> {
    /// `kinds` is what the left side may hold; it is empty where a fault further up hides that.
    pub(super) fn comparison(
        &mut self,
        expression: &Expression,
        comparison: &Comparison,
        kinds: &Kinds,
    ) {
        let Some(text) = comparison.literal().filter(|text| *text != "*") else { return };
        if kinds.is_empty() || !matches!(comparison.left.metric, Metric::Value | Metric::Type) {
            return;
        }
        self.measure(expression, comparison, kinds);
        let is_quoted = matches!(comparison.right, Right::Quoted(_));
        let literal = self.compiler.literal(text, is_quoted, &mut Leniencies::new());
        let span = self.compiler.plan.views.place_in(expression, &comparison.right_range);
        let is_on_type = comparison.left.metric == Metric::Type;
        let fault = if is_on_type || (kinds.simple().next().is_none() && text.starts_with("Ifc")) {
            let (_, fault) = self.look_up(text, span);
            self.judge(Question::Name(0), span, fault);
            if literal.named.is_none() {
                return;
            }
            self.exact_type(comparison, &literal, kinds, span);
            (!self.may_be_of_type(comparison, &literal, kinds))
                .then(|| self.impossible(comparison, kinds, span))
        } else {
            if self.may_name_type(text, kinds) {
                // With no name near it, it is text.
                let (named, fault) = self.look_up(text, span);
                let fault = fault.filter(|fault| {
                    fault.help.is_some() || (named.is_none() && self.type_meant_by(text).is_some())
                });
                self.judge(Question::Name(0), span, fault);
            }
            self.value_fault(comparison, &literal, kinds, span)
        };
        self.judge(Question::Fit, span, fault);
    }

    /// `Value=IfcLengthMeasure`. Where only text can stand, as in `Name=IfcGUID`, it is text.
    fn may_name_type(&self, text: &str, kinds: &Kinds) -> bool {
        text.starts_with("Ifc")
            && text.chars().all(char::is_alphanumeric)
            && kinds.simple().any(|base| matches!(domain(self.schema, base), Domain::Number))
    }

    fn may_be_of_type(&self, comparison: &Comparison, literal: &Literal, kinds: &Kinds) -> bool {
        literal.named.is_some_and(|(named, _)| {
            kinds.named().any(|kind| {
                self.schema.is_a(kind, named)
                    || (comparison.operator.is_ordering() && self.schema.is_a(named, kind))
            })
        })
    }

    fn value_fault(
        &self,
        comparison: &Comparison,
        literal: &Literal,
        kinds: &Kinds,
        span: Span,
    ) -> Option<Diagnostic> {
        let is_ordering = comparison.operator.is_ordering();
        let is_word = |word: &str| !is_ordering && word.eq_ignore_ascii_case(literal.word());
        let domains: Vec<_> = kinds.simple().map(|base| domain(self.schema, base)).collect();
        let is_possible = domains.iter().any(|domain| match domain {
            Domain::Text => true,
            Domain::Number => literal.number.is_some(),
            Domain::Truth => TRUTH_VALUES.into_iter().any(is_word),
            Domain::Enumeration(_, values) => values.iter().any(|value| is_word(value)),
        });
        if is_possible || self.may_be_of_type(comparison, literal, kinds) {
            return None;
        }
        let (mut names, mut values) = (Vec::new(), Vec::new());
        for domain in &domains {
            if let Domain::Enumeration(name, own) = domain {
                names.push(*name);
                values.extend(own.iter().map(String::as_str));
            }
        }
        if names.is_empty() || is_ordering {
            let help = match domains.first() {
                Some(Domain::Number) => "compare it with a number",
                Some(_) if is_ordering => "its values have no order; use = or !=",
                Some(_) => "compare it with TRUE or FALSE",
                None => {
                    "an instance compares with the name of an entity; give one of its attributes a RuleID to compare that"
                }
            };
            return Some(self.impossible(comparison, kinds, span).with_help(Some(help)));
        }
        let help = did_you_mean(literal.word(), values.iter().copied()).or_else(|| {
            (names.len() == 1).then(|| format!("its values are {}", listed(&values, "and", 12)))
        });
        let message = match names[..] {
            [only] => format!("{only} has no value `{}`", literal.word()),
            _ => format!("`{}` is no value of {}", literal.word(), listed(&names, "or", 2)),
        };
        Some(Diagnostic::new(Code::UnknownEnumValue, span, message).with_help(help))
    }

    fn impossible(&self, comparison: &Comparison, kinds: &Kinds, span: Span) -> Diagnostic {
        let subject = match comparison.left.name.as_str() {
            "" => "the value here".to_owned(),
            name => format!("`{name}`"),
        };
        let never = if comparison.operator.is_ordering() {
            comparison.operator.to_string() + " "
        } else {
            String::new()
        };
        let message = format!(
            "{subject} is {}, and never {never}{}",
            kinds.describe(self.schema),
            comparison.right
        );
        Diagnostic::new(Code::ImpossibleComparison, span, message)
    }
}
