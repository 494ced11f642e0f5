//! Comparisons of values.

use std::borrow::Cow;
use std::cmp::Ordering;

use smallvec::SmallVec;

use super::measures::Leeway;
use super::{Evaluation, Item};
use crate::model::Value;
use crate::mvdxml::plan::{
    Check, Compare, Literal, Numbers, Predicate, Slot, Target, any_true, includes_subtypes,
    truth_word,
};
use crate::mvdxml::rule::{Metric, Number, Operator};
use crate::schema::{Named, TypeKind};

/// A value under a RuleID.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Binding<'m> {
    pub slot: Slot,
    pub item: Item<'m>,
    /// The `[Size]` at its place; 0 unless something asks for it.
    pub size: usize,
}

/// A value as comparisons see it.
#[derive(Debug, Clone)]
pub(crate) enum Scalar<'m> {
    /// With how far from it another may be, and still be equal.
    Number(Number, Leeway),
    /// A measure whose unit cannot be converted to that of the view.
    Unconvertible,
    Text(Cow<'m, str>),
    /// An enumeration or truth value: any case, no order.
    Word(&'m str),
    Type(Option<Named>),
}

impl<'a> Evaluation<'a> {
    /// The item's `[Value]`.
    pub fn scalar(&self, item: &Item<'a>, numbers: Numbers) -> Scalar<'a> {
        match item.value {
            Value::Text(text) => Scalar::Text(text.decode()),
            Value::Binary(digits) => Scalar::Text(digits.into()),
            Value::Integer(whole) => self.number(whole.into(), item, numbers),
            Value::Real(real) => self.number(real.into(), item, numbers),
            Value::Enumeration(word) => {
                let is_enumeration = matches!(item.kind, Some(Named::Type(id))
                    if matches!(self.plan.schema.type_def(id).kind, TypeKind::Enumeration(_)));
                Scalar::Word(truth_word(word).filter(|_| !is_enumeration).unwrap_or(word))
            }
            _ => Scalar::Type(item.kind),
        }
    }

    /// `None` if that depends on a unit that cannot be converted.
    pub fn passes(&self, predicate: &Predicate, item: &Item<'a>) -> Option<bool> {
        let operator = predicate.operator;
        let scalar = || {
            if predicate.is_on_type {
                Scalar::Type(item.kind)
            } else if predicate.converts() {
                self.scalar(item, predicate.numbers)
            } else {
                self.scalar(item, Numbers { units_of: None, ..predicate.numbers })
            }
        };
        match &predicate.target {
            Target::Anything => Some(operator == Operator::Equal),
            Target::Pattern(pattern) => {
                let is_covered = match scalar() {
                    Scalar::Text(text) => pattern.covers(&text),
                    Scalar::Word(word) => pattern.covers_in_any_case(word),
                    Scalar::Type(kind) => kind
                        .is_some_and(|k| pattern.covers_in_any_case(self.plan.schema.name_of(k))),
                    Scalar::Unconvertible => return None,
                    // A whole real has two spellings.
                    Scalar::Number(value, _) => {
                        pattern.covers(&value.to_string())
                            || (matches!(item.value, Value::Real(_))
                                && pattern.covers(&format!("{:?}", value.real)))
                    }
                };
                Some(is_covered == (operator == Operator::Equal))
            }
            Target::Literal(literal) => {
                let is_of_named_type = || {
                    let types = item.kind.zip(literal.named);
                    types.is_some_and(|(actual, (named, _))| self.plan.schema.is_a(actual, named))
                };
                if !predicate.is_on_type && !operator.is_ordering() && is_of_named_type() {
                    return Some(operator == Operator::Equal);
                }
                self.against_literal(&scalar(), operator, literal)
            }
        }
    }

    fn against_literal(
        &self,
        value: &Scalar<'_>,
        operator: Operator,
        literal: &Literal,
    ) -> Option<bool> {
        Some(match (value, literal.number) {
            (Scalar::Unconvertible, _) => return None,
            (Scalar::Number(value, leeway), number) => {
                operator.accepts(number.and_then(|n| leeway.order(*value, n)))
            }
            (Scalar::Text(text), Some(bare)) if !literal.is_quoted => {
                operator.accepts(Number::parse(text).and_then(|value| value.order(bare)))
            }
            (Scalar::Text(text), _) => operator.accepts(Some((**text).cmp(&literal.text))),
            (Scalar::Word(word), _) => words_compare(word, operator, literal.word()),
            (Scalar::Type(kind), _) => self.types_compare(*kind, operator, literal.named),
        })
    }

    fn types_compare(
        &self,
        actual: Option<Named>,
        operator: Operator,
        wanted: Option<(Named, bool)>,
    ) -> bool {
        let (Some(actual), Some((wanted, with_subtypes))) = (actual, wanted) else {
            return operator.accepts(None);
        };
        let schema = &self.plan.schema;
        let order = if actual == wanted {
            Some(Ordering::Equal)
        } else if schema.is_a(actual, wanted) {
            Some(if with_subtypes && !operator.is_ordering() {
                Ordering::Equal
            } else {
                Ordering::Greater
            })
        } else {
            schema.is_a(wanted, actual).then_some(Ordering::Less)
        };
        operator.accepts(order)
    }

    /// Decides a comparison from the values of a row; `None` as for `passes`. `[Unique]` needs the
    /// other instances too, so here it is true of any value.
    pub(super) fn truth_of(&self, compare: &Compare<'_>, bindings: &[Binding<'a>]) -> Option<bool> {
        let mut values = values_at(bindings, compare.slot).peekable();
        match compare.check {
            Check::Passes(ref predicate) => {
                any_true(values.map(|value| self.passes(predicate, &value.item)))
            }
            Check::Exists(wanted) => Some(values.any(|value| !value.item.is_blank()) == wanted),
            Check::Size(operator, size) if values.peek().is_none() => {
                Some(operator.accepts(0f64.partial_cmp(&size)))
            }
            Check::Size(operator, size) => {
                Some(values.any(|value| operator.accepts((value.size as f64).partial_cmp(&size))))
            }
            Check::Unique(..) => Some(values.peek().is_some()),
            Check::Against(slot, metric, numbers) => {
                let operator = compare.source.operator;
                let lefts =
                    self.scalars(bindings, compare.slot, compare.source.left.metric, numbers);
                let rights = self.scalars(bindings, slot, metric, numbers);
                let pairs =
                    lefts.iter().flat_map(|left| rights.iter().map(move |right| (left, right)));
                any_true(pairs.map(|(left, right)| self.against(left, operator, right)))
            }
        }
    }

    fn scalars(
        &self,
        bindings: &[Binding<'a>],
        slot: Slot,
        metric: Metric,
        numbers: Numbers,
    ) -> SmallVec<[Scalar<'a>; 2]> {
        let mut values = values_at(bindings, slot).peekable();
        let size = |size: usize| Scalar::Number((size as i64).into(), Leeway::default());
        match metric {
            Metric::Value | Metric::Unique => {
                values.map(|value| self.scalar(&value.item, numbers)).collect()
            }
            Metric::Type => values.map(|value| Scalar::Type(value.item.kind)).collect(),
            Metric::Size if values.peek().is_none() => [size(0)].into_iter().collect(),
            Metric::Size => values.map(|value| size(value.size)).collect(),
            Metric::Exists => {
                let exists = values.any(|value| !value.item.is_blank());
                [Scalar::Word(if exists { "TRUE" } else { "FALSE" })].into_iter().collect()
            }
        }
    }

    fn against(&self, left: &Scalar<'_>, operator: Operator, right: &Scalar<'_>) -> Option<bool> {
        let schema = &self.plan.schema;
        let typed = |named: Named| (named, includes_subtypes(schema, named));
        let literal = match right {
            Scalar::Word(right) if let Scalar::Text(left) = left => {
                return Some(words_compare(left, operator, right));
            }
            Scalar::Unconvertible => return None,
            Scalar::Number(value, _) => {
                Literal { text: String::new(), is_quoted: false, number: Some(*value), named: None }
            }
            Scalar::Word(word) => {
                Literal { text: (*word).to_owned(), is_quoted: true, number: None, named: None }
            }
            Scalar::Text(text) => Literal {
                text: text.to_string(),
                is_quoted: true,
                number: Number::parse(text),
                named: schema.lookup(text).map(typed),
            },
            Scalar::Type(kind) => {
                let text = kind.map_or("", |kind| schema.name_of(kind)).to_owned();
                Literal { text, is_quoted: true, number: None, named: kind.map(typed) }
            }
        };
        self.against_literal(left, operator, &literal)
    }
}

/// The values that a row binds to a RuleID.
pub(crate) fn values_at<'b, 'm>(
    bindings: &'b [Binding<'m>],
    slot: Slot,
) -> impl Iterator<Item = &'b Binding<'m>> {
    bindings.iter().filter(move |binding| binding.slot == slot && !binding.item.is_unset())
}

fn words_compare(left: &str, operator: Operator, right: &str) -> bool {
    !operator.is_ordering() && left.eq_ignore_ascii_case(right) == (operator == Operator::Equal)
}
