//! Tells when an `and` group is a table of alternatives, as the IFC documentation writes them.

use std::collections::BTreeMap;

use super::Compiler;
use super::demand::{Context, plain_expression};
use super::formula::Literal;
use super::names::Leniencies;
use crate::mvdxml::rule::{Comparison, Right};
use crate::mvdxml::view::Rule;
use crate::schema::{Named, Schema};

/// What one row asks a RuleID to be.
enum Demanded {
    Type(Named),
    Value(Literal),
}

impl<'v> Compiler<'v, '_> {
    pub(super) fn is_table(
        &mut self,
        rules: &'v [Rule],
        context: Context<'v>,
        used: &mut Leniencies,
    ) -> bool {
        if self.options.strict || context.is_nested {
            return false;
        }
        let Some(rows) = rules.iter().map(row_of).collect::<Option<Vec<_>>>() else { return false };
        let is_documentation = context.is_unrated
            && !self.plan.views.settings_of(rules[0].span.file).declares_exchanges
            && self.options.unrated.is_none()
            && !context.is_in_applicability;
        let is_table = (is_documentation
            && rows.iter().flatten().all(|comparison| comparison.is_equality()))
            || self.rows_exclude_each_other(&rows, context);
        if is_table && rules.len() > 1 {
            used.insert("an `and` that lists alternatives is read as `or`".to_owned());
        }
        is_table
    }

    pub(super) fn rows_exclude_each_other(
        &mut self,
        rows: &[Vec<&Comparison>],
        context: Context<'v>,
    ) -> bool {
        if rows.len() < 2 {
            return false;
        }
        let mut by_rule_id: BTreeMap<String, Vec<(usize, &Comparison)>> = BTreeMap::new();
        for (row, comparisons) in rows.iter().enumerate() {
            for comparison in comparisons.iter().filter(|comparison| comparison.is_equality()) {
                by_rule_id
                    .entry(comparison.left.name.to_lowercase())
                    .or_default()
                    .push((row, comparison));
            }
        }
        by_rule_id.into_iter().filter(|(_, comparisons)| comparisons.len() > 1).any(
            |(name, comparisons)| {
                if !comparisons[0].1.left.is_self() {
                    let is_known = context
                        .templates
                        .iter()
                        .any(|t| self.plan.views.search().in_reference(t, &name));
                    let cut = self.cut(context.templates, vec![name]);
                    if !is_known || self.may_have_several_values(cut, context.entity) {
                        return false;
                    }
                }
                let demands: Vec<_> = comparisons
                    .iter()
                    .filter_map(|(row, c)| Some((row, self.demanded(c)?)))
                    .collect();
                demands.iter().enumerate().any(|(index, (row, demand))| {
                    demands[..index].iter().any(|(other_row, other)| {
                        row != other_row && conflict(&self.plan.schema, demand, other)
                    })
                })
            },
        )
    }

    /// Whether no one value can pass both of two equalities.
    pub(super) fn demands_conflict(&self, a: &Comparison, b: &Comparison) -> bool {
        self.demanded(a)
            .zip(self.demanded(b))
            .is_some_and(|(a, b)| conflict(&self.plan.schema, &a, &b))
    }

    fn demanded(&self, comparison: &Comparison) -> Option<Demanded> {
        let text = comparison.literal().filter(|text| *text != "*")?;
        let literal = self.literal(
            text,
            matches!(comparison.right, Right::Quoted(_)),
            &mut Leniencies::new(),
        );
        match literal.named {
            Some((named, _)) => {
                entities_of(&self.plan.schema, named).next().map(|_| Demanded::Type(named))
            }
            None => Some(Demanded::Value(literal)),
        }
    }
}

/// The comparisons of a rule that asks for all of them and nothing else.
pub(super) fn row_of(rule: &Rule) -> Option<Vec<&Comparison>> {
    let (_, expr) = plain_expression(rule)?;
    expr.is_conjunction().then(|| expr.comparisons())
}

fn entities_of(schema: &Schema, named: Named) -> impl Iterator<Item = Named> {
    schema.entities().map(Named::Entity).filter(move |&entity| schema.is_a(entity, named))
}

fn conflict(schema: &Schema, a: &Demanded, b: &Demanded) -> bool {
    match (a, b) {
        (Demanded::Type(a), Demanded::Type(b)) => {
            a != b && !entities_of(schema, *a).any(|e| schema.is_a(e, *b))
        }
        (Demanded::Value(a), Demanded::Value(b)) => match (a.number, b.number) {
            (Some(a), Some(b)) => a.order(b) != Some(std::cmp::Ordering::Equal),
            // An enumeration would satisfy both spellings, so case alone is no conflict.
            _ => !a.word().eq_ignore_ascii_case(b.word()),
        },
        _ => true,
    }
}
