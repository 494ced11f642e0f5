//! `mixed-operators`

use crate::mvdxml::rule::Expr;
use crate::mvdxml::view::{Code, Diagnostic, Expression, ViewSet};

/// The standard's grammar has no precedence, so a checker may as well group from the left.
pub(super) fn check(
    views: &ViewSet,
    expression: &Expression,
    expr: &Expr,
    found: &mut Vec<Diagnostic>,
) {
    match expr {
        Expr::Compare(_) => {}
        Expr::Not(inner) | Expr::Parentheses(inner) => check(views, expression, inner, found),
        Expr::Chain(first, rest) => {
            let mut terms = std::iter::once(&**first).chain(rest.iter().map(|(_, term)| term));
            terms.clone().for_each(|term| check(views, expression, term, found));
            let Some(tighter @ Expr::Chain(_, inner)) =
                terms.find(|term| matches!(term, Expr::Chain(..)))
            else {
                return;
            };
            let comparisons = tighter.comparisons();
            let range =
                comparisons[0].left.range.start..comparisons[comparisons.len() - 1].right_range.end;
            let (inner, outer) = (inner[0].0.word(), rest[0].0.word());
            let message = format!("{inner} is mixed with {outer} without parentheses");
            let help = format!(
                "{inner} binds tighter here, but not in every checker; put the marked part in parentheses"
            );
            found.push(
                Diagnostic::new(Code::MixedOperators, views.place_in(expression, &range), message)
                    .with_help(Some(help)),
            );
        }
    }
}
