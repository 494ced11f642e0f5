//! Takes each rule of a root to the lints, with the templates and the entity that it speaks of.

use std::rc::Rc;

use super::kinds::{Candidates, Kinds};
use super::{Linter, Question};
use crate::mvdxml::plan::demand::{Context, plain_expression};
use crate::mvdxml::rule::{Comparison, Connective, Operand};
use crate::mvdxml::view::{Applicability, Code, Diagnostic, Root, Rule, RuleBody, TemplateRef};
use crate::schema::Named;

/// The equalities that a rule's condition asks for, if that is one conjunction.
fn guard_of(rule: &Rule) -> Vec<&Comparison> {
    let rules =
        rule.condition.as_ref().map(|condition| condition.demand.rules()).unwrap_or_default();
    let expressions: Vec<_> = rules.into_iter().filter_map(plain_expression).collect();
    match expressions[..] {
        [(_, only)] if only.is_conjunction() => {
            only.comparisons().into_iter().filter(|each| each.is_equality()).collect()
        }
        _ => Vec::new(),
    }
}

impl<'v> Linter<'v, '_> {
    pub(super) fn root(&mut self, root: &'v Root) {
        let (name, span) = (&root.entity.text, root.entity.span);
        let unusable = |message: String| Some(Diagnostic::new(Code::UnknownEntity, span, message));
        let (entity, fault) = match self.look_up(name, span) {
            _ if name.is_empty() => (
                None,
                unusable("this root selects nothing: it has no applicableRootEntity".to_owned()),
            ),
            (Some(Named::Type(_)), _) => {
                (None, unusable(format!("`{name}` is a type, and a root needs an entity")))
            }
            (named, fault) => (named.and_then(Named::entity), fault),
        };
        self.judge(Question::Name(0), span, fault);
        if entity.is_none() {
            return;
        }
        if let Some(applicability) = &root.applicability {
            self.condition(applicability, Context::new(&[], entity, applicability.span));
        }
        let views = self.compiler.plan.views;
        for concept in root.concepts.iter().map(|&id| &views[id]) {
            let context = Context::of_concept(views, concept, entity);
            self.templates_apply(&concept.demand.templates, context);
            concept.demand.rule.iter().for_each(|rule| self.rule(rule, context));
        }
    }

    fn templates_apply(&mut self, templates: &[TemplateRef], context: Context<'v>) {
        let subjects = Kinds::of_entity(self.schema, context.entity);
        templates.iter().for_each(|template| self.applicability(template, &subjects));
    }

    fn condition(&mut self, condition: &'v Applicability, outer: Context<'v>) {
        let own = &condition.demand.templates[..];
        let templates = if own.is_empty() { outer.templates } else { own };
        // With no parameters it selects everything, whatever template it names.
        if let Some(rule) = condition.demand.rule.as_ref().filter(|rule| rule.has_parameters()) {
            self.templates_apply(own, outer);
            self.rule(rule, Context { templates, is_in_applicability: true, ..outer });
        }
    }

    fn rule(&mut self, rule: &'v Rule, context: Context<'v>) {
        rule.condition.iter().for_each(|condition| self.condition(condition, context));
        let outer_guards = self.guards.len();
        self.guards.extend(guard_of(rule));
        match &rule.body {
            RuleBody::Group { operator, children } => {
                if *operator == Connective::And {
                    self.contradicting_rules(rule, children, context);
                }
                children.iter().for_each(|child| self.rule(child, context));
            }
            RuleBody::Leaf { expression, nested } => {
                if let Some((expression, Ok(parsed))) = expression.as_ref().map(|e| (e, &e.parsed))
                {
                    let mut asked = Vec::new();
                    for comparison in parsed.expr.comparisons() {
                        let candidates = self.candidates_of(&comparison.left, context);
                        self.on_properties.note(comparison, &candidates);
                        asked.push((comparison, candidates));
                    }
                    for (comparison, candidates) in asked {
                        self.comparison(expression, comparison, &candidates.kinds);
                    }
                    self.contradicting_terms(expression, &parsed.expr, context);
                }
                for concept in nested {
                    let context = Context::new(&concept.demand.templates, None, concept.name.span);
                    concept
                        .demand
                        .rule
                        .iter()
                        .for_each(|rule| self.rule(rule, Context { is_nested: true, ..context }));
                }
            }
            RuleBody::Invalid(_) => {}
        }
        self.guards.truncate(outer_guards);
    }

    pub(super) fn candidates_of(
        &mut self,
        operand: &Operand,
        context: Context<'v>,
    ) -> Rc<Candidates> {
        if operand.is_self() {
            return Rc::new(Candidates {
                kinds: Kinds::of_entity(self.schema, context.entity),
                ..Candidates::default()
            });
        }
        self.candidates(context.templates, &operand.name, context.entity)
    }
}
