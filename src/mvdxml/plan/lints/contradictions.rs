//! `impossible-and` and `and-read-as-or`

use super::{Linter, Question};
use crate::mvdxml::plan::demand::Context;
use crate::mvdxml::plan::names::Leniencies;
use crate::mvdxml::plan::table::row_of;
use crate::mvdxml::rule::{Comparison, Connective, Expr, Metric, Operator, Right, number};
use crate::mvdxml::view::{Code, Diagnostic, Expression, Rule, same_name};

/// Each term of a conjunction is tried against this many before it.
const MAX_COMPARED_TERMS: usize = 64;

impl<'v> Linter<'v, '_> {
    /// The children of an `and` group.
    pub(super) fn contradicting_rules(
        &mut self,
        group: &Rule,
        children: &'v [Rule],
        context: Context<'v>,
    ) {
        if children.len() < 2 || context.is_nested {
            return;
        }
        let rows: Vec<_> = children.iter().filter_map(row_of).collect();
        let is_table = self.compiler.is_table(children, context, &mut Leniencies::new());
        let fault = if self.compiler.rows_exclude_each_other(&rows, context) {
            let message = "this `and` can never be true: its rules ask for different values where there is only one";
            let help = if is_table {
                "write operator=\"or\"; it is read so here, but not with --strict or by other checkers"
            } else {
                "put the alternatives in a group with operator=\"or\""
            };
            Some(Diagnostic::new(Code::ImpossibleAnd, group.span, message).with_help(Some(help)))
        } else {
            is_table.then(|| {
                let message = "this `and` is read as `or`, as the tables of the IFC documentation are";
                let help = "give the concept a Requirement to have it read as `and`, or write operator=\"or\"";
                Diagnostic::new(Code::AndReadAsOr, group.span, message).with_help(Some(help))
            })
        };
        self.judge(Question::Contradiction, group.span, fault);
    }

    /// The comparisons that `AND` joins in one expression, which all speak of one row.
    pub(super) fn contradicting_terms(
        &mut self,
        expression: &Expression,
        expr: &Expr,
        context: Context<'v>,
    ) {
        let (first, rest) = match expr {
            Expr::Compare(_) => return,
            Expr::Not(inner) | Expr::Parentheses(inner) => {
                return self.contradicting_terms(expression, inner, context);
            }
            Expr::Chain(first, rest) => (first, rest),
        };
        let is_and = rest.iter().all(|(by, _)| *by == Connective::And);
        let mut comparisons = Vec::new();
        for term in std::iter::once(&**first).chain(rest.iter().map(|(_, term)| term)) {
            if is_and && term.is_conjunction() {
                comparisons.extend(term.comparisons());
            } else {
                self.contradicting_terms(expression, term, context);
            }
        }
        for (index, later) in comparisons.iter().enumerate() {
            let earlier = comparisons[index.saturating_sub(MAX_COMPARED_TERMS)..index].iter().find(
                |earlier| {
                    same_name(&earlier.left.name, &later.left.name)
                        && self.exclude_each_other(earlier, later)
                },
            );
            let Some(earlier) = earlier else { continue };
            let candidates = self.candidates_of(&later.left, context);
            if candidates.kinds.is_empty() {
                continue;
            }
            let range = later.left.range.start..later.right_range.end;
            let span = self.compiler.plan.views.place_in(expression, &range);
            let message = format!(
                "this AND can never be true: one value cannot be `{earlier}` and `{later}`"
            );
            let help = "write OR, or ask for two values with two TemplateRules in an `and` group";
            let fault = Diagnostic::new(Code::ImpossibleAnd, span, message).with_help(Some(help));
            self.judge(
                Question::Contradiction,
                span,
                Some(fault).filter(|_| !candidates.may_repeat),
            );
        }
    }

    fn exclude_each_other(&self, a: &Comparison, b: &Comparison) -> bool {
        let is_same_metric = a.left.metric == b.left.metric;
        let is_opposite = is_same_metric
            && a.literal().is_some()
            && a.literal() == b.literal()
            && matches!(
                (a.operator, b.operator),
                (Operator::Equal, Operator::NotEqual) | (Operator::NotEqual, Operator::Equal)
            );
        is_opposite
            || (a.is_equality()
                && b.is_equality()
                && is_same_metric
                && self.compiler.demands_conflict(a, b))
            || (is_same_metric && (is_wholly_above(a, b) || is_wholly_above(b, a)))
            || (wants_absent(a) && wants_present(b))
            || (wants_absent(b) && wants_present(a))
    }
}

/// Whether every number that `high` admits is greater than every one that `low` admits.
fn is_wholly_above(high: &Comparison, low: &Comparison) -> bool {
    use Operator::*;
    let bound = |comparison: &Comparison| match &comparison.right {
        Right::Bare(text) => number(text),
        _ => None,
    };
    match (high.operator, bound(high), low.operator, bound(low)) {
        (Equal | GreaterOrEqual, Some(floor), Equal | LessOrEqual, Some(ceiling)) => {
            floor > ceiling
        }
        (
            Equal | GreaterOrEqual | Greater,
            Some(floor),
            Equal | LessOrEqual | Less,
            Some(ceiling),
        ) => floor >= ceiling,
        _ => false,
    }
}

fn asks_existence(comparison: &Comparison, word: &str) -> bool {
    (comparison.left.metric, comparison.operator) == (Metric::Exists, Operator::Equal)
        && comparison.literal().is_some_and(|literal| literal.eq_ignore_ascii_case(word))
}

fn wants_absent(comparison: &Comparison) -> bool {
    asks_existence(comparison, "FALSE")
}

fn wants_present(comparison: &Comparison) -> bool {
    let is_a_value =
        |literal: &str| !literal.trim().is_empty() && literal != "*" && !literal.starts_with("Ifc");
    asks_existence(comparison, "TRUE")
        || (comparison.is_equality() && comparison.literal().is_some_and(is_a_value))
}
