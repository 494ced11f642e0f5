//! `exact-type`

use super::kinds::Kinds;
use super::{Linter, Question};
use crate::mvdxml::plan::Literal;
use crate::mvdxml::rule::{Comparison, Metric, Operator};
use crate::mvdxml::view::{Code, Diagnostic, Span};
use crate::schema::Named;
use crate::words::listed;

impl Linter<'_, '_> {
    pub(super) fn exact_type(
        &mut self,
        comparison: &Comparison,
        literal: &Literal,
        kinds: &Kinds,
        span: Span,
    ) {
        let (Metric::Type, Operator::Equal, Some((Named::Entity(entity), false))) =
            (comparison.left.metric, comparison.operator, literal.named)
        else {
            return;
        };
        let schema = self.schema;
        let left_out =
            schema.subtypes(entity).filter(|sub| *sub != entity && kinds.entities.contains(sub));
        let left_out: Vec<_> = left_out.map(|sub| &schema.entity(sub).name).collect();
        // Subtypes in any one release matter, so a release without them does not find the place sound.
        if !left_out.is_empty() {
            let name = &schema.entity(entity).name;
            let message = format!("[Type]='{name}' leaves out {}", listed(&left_out, "and", 3));
            let help = format!("write [Type]>='{name}' to include its subtypes");
            self.judge(
                Question::Subtypes,
                span,
                Some(Diagnostic::new(Code::ExactType, span, message).with_help(Some(help))),
            );
        }
    }
}
