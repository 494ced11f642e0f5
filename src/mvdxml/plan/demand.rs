//! Compiles the rules of a concept or an applicability into a tree of tests.

use super::Compiler;
use super::cut::{CutId, sorted_names};
use super::formula::Formula;
use super::names::Leniencies;
use super::shape::TemplateIssues;
use super::test_tree::{Condition, Test, TestKind};
use super::walk::RuleRef;
use crate::mvdxml::rule::{Connective, Expr};
use crate::mvdxml::view::Name;
use crate::mvdxml::view::{
    Applicability, Code, Diagnostic, Expression, NestedConcept, Rule, RuleBody, Span, TemplateId,
    TemplateRef, missing,
};
use crate::mvdxml::view::{Concept, ViewSet};
use crate::schema::EntityId;

/// An `or` of more rules than this becomes one rule, so that its equalities become one look-up.
const MAX_UNFOLDED_RULES: usize = 128;

/// Where a rule stands.
#[derive(Clone, Copy)]
pub(super) struct Context<'v> {
    pub templates: &'v [TemplateRef],
    pub entity: Option<EntityId>,
    /// The element that a missing template is reported at.
    pub owner: Span,
    /// In a concept that has no `Requirement`.
    pub is_unrated: bool,
    pub is_in_applicability: bool,
    /// In a nested concept, whose rules each look for a value of their own.
    pub picks_values: bool,
    pub is_nested: bool,
}

impl<'v> Context<'v> {
    pub fn new(templates: &'v [TemplateRef], entity: Option<EntityId>, owner: Span) -> Self {
        Self {
            templates,
            entity,
            owner,
            is_unrated: false,
            is_in_applicability: false,
            picks_values: false,
            is_nested: false,
        }
    }

    pub fn of_concept(views: &'v ViewSet, concept: &'v Concept, entity: Option<EntityId>) -> Self {
        let context = Self::new(views.templates_of(concept), entity, concept.identity.span);
        Self { is_unrated: concept.requirements.is_empty(), ..context }
    }

    fn targets(&self) -> Vec<TemplateId> {
        self.templates.iter().filter_map(|template| template.link.target).collect()
    }
}

impl<'v> Compiler<'v, '_> {
    pub(super) fn demand(
        &mut self,
        rule: Option<&'v Rule>,
        context: Context<'v>,
        used: &mut Leniencies,
    ) -> Test<'v> {
        let mut issues = self.issues_of_all(context.templates);
        used.append(&mut issues.leniencies);
        match (issues.faults.into_iter().next(), rule) {
            (Some(fault), _) => Test::broken(fault),
            (None, Some(rule)) => self.rule(rule, context, used),
            (None, None) => picking_values(alone(context), context),
        }
    }

    /// With no parameters it selects everything, unless its template has constraints.
    pub(super) fn applicability(
        &mut self,
        source: &'v Applicability,
        outer: Context<'v>,
        used: &mut Leniencies,
    ) -> Test<'v> {
        let own = &source.demand.templates[..];
        let templates = if own.is_empty() { outer.templates } else { own };
        let context = Context { templates, owner: source.span, is_in_applicability: true, ..outer };
        match source.demand.rule.as_ref().filter(|rule| rule.has_parameters()) {
            Some(rule) => self.demand(Some(rule), context, used),
            None if self.issues_of_all(own).has_constraint => self.demand(None, context, used),
            None => TestKind::Always.into(),
        }
    }

    fn issues_of_all(&mut self, templates: &[TemplateRef]) -> TemplateIssues {
        let mut issues = TemplateIssues::default();
        for template in templates {
            match (template.link.target, &template.attach_at) {
                (None, _) => {
                    issues.faults.push(missing(Code::MissingTemplate, "template", &template.link))
                }
                (Some(_), Some(rule_id)) => issues.faults.push(match &template.attach_to {
                    Some(base) if base.target.is_none() => {
                        missing(Code::MissingTemplate, "template", base)
                    }
                    _ => self.unknown_rule_id(&rule_id.text, rule_id.span, templates),
                }),
                (Some(target), None) => issues.add(&self.issues_of(target)),
            }
        }
        issues
    }

    fn rule(&mut self, rule: &'v Rule, context: Context<'v>, used: &mut Leniencies) -> Test<'v> {
        // A condition speaks of one value, so that value is picked outside it.
        let picks_here = context.picks_values
            && (rule.condition.is_some() || !matches!(rule.body, RuleBody::Group { .. }));
        let inner = Context { picks_values: context.picks_values && !picks_here, ..context };
        let mut test = match &rule.body {
            RuleBody::Invalid(fault) => TestKind::Broken(fault.clone()).into(),
            RuleBody::Group { operator, children } => self.group(*operator, children, inner, used),
            RuleBody::Leaf { expression, nested } => {
                let own =
                    expression.as_ref().map(|expression| self.leaf(expression, rule, inner, used));
                match own {
                    Some(own) if nested.is_empty() => own,
                    None if nested.is_empty() => alone(inner),
                    own => self.with_nested(own, nested, inner, used),
                }
            }
        };
        test.is_negated ^= rule.is_negated;
        test.condition =
            rule.condition.as_ref().map(|condition| self.condition(condition, inner, used).into());
        if picks_here {
            let is_negated = test.condition.is_none() && std::mem::take(&mut test.is_negated);
            test = Test { is_negated, ..picking_values(test, context) };
        }
        Test { is_optional: rule.is_optional, source: Some(rule), ..test }
    }

    fn group(
        &mut self,
        written: Connective,
        rules: &'v [Rule],
        context: Context<'v>,
        used: &mut Leniencies,
    ) -> Test<'v> {
        let is_table = written == Connective::And && self.is_table(rules, context, used);
        let operator = if is_table { Connective::Or } else { written };
        if matches!(operator, Connective::Or | Connective::Nor)
            && rules.len() > MAX_UNFOLDED_RULES
            && !context.is_nested
        {
            let folded = self.fold(rules, context, used);
            if let Some(rule) = folded {
                return Test { is_negated: operator.inverts(), ..TestKind::Rows(rule).into() };
            }
        }
        let children = rules.iter().map(|rule| self.rule(rule, context, used)).collect();
        TestKind::Group { operator, children, is_table }.into()
    }

    /// "Some row satisfies A, or some row satisfies B" is one rule where both have the same rows.
    fn fold(
        &mut self,
        rules: &'v [Rule],
        context: Context<'v>,
        used: &mut Leniencies,
    ) -> Option<RuleRef> {
        let names = sorted_names(plain_expression(rules.first()?)?.1.operands());
        let alternatives = rules.iter().map(|rule| {
            let (expression, expr) = plain_expression(rule)?;
            let RuleBody::Leaf { nested, .. } = &rule.body else { return None };
            let is_alike =
                nested.is_empty() && !rule.is_optional && sorted_names(expr.operands()) == names;
            let is_foldable = is_alike
                && !expr.without_outer_not().1
                && expr
                    .operands()
                    .all(|operand| operand.metric != crate::mvdxml::rule::Metric::Unique);
            is_foldable
                .then(|| self.formula(expression, expr, &names, rule.precision, used).ok())?
        });
        let formula = Formula::Any(alternatives.collect::<Option<_>>()?);
        let (expression, expr) = plain_expression(rules.first()?)?;
        let cut = self.checked_cut(expression, expr, context).ok()?;
        Some(self.add_to_walk(cut, formula))
    }

    fn leaf(
        &mut self,
        expression: &'v Expression,
        rule: &Rule,
        context: Context<'v>,
        used: &mut Leniencies,
    ) -> Test<'v> {
        let mut compile = || {
            let (expr, is_negated) =
                expression.parsed.as_ref().map_err(Clone::clone)?.expr.without_outer_not();
            let cut = self.checked_cut(expression, expr, context)?;
            let names = self.plan[cut].names.clone();
            let formula = self.formula(expression, expr, &names, rule.precision, used)?;
            Ok(Test { is_negated, ..TestKind::Rows(self.add_to_walk(cut, formula)).into() })
        };
        compile().unwrap_or_else(|fault| TestKind::Broken(fault).into())
    }

    /// The cut for an expression's RuleIDs, if the templates have them all and are sound there.
    fn checked_cut(
        &mut self,
        expression: &Expression,
        expr: &Expr,
        context: Context<'v>,
    ) -> Result<CutId, Box<Diagnostic>> {
        let cut = self.cut(context.templates, sorted_names(expr.operands()));
        if self.sound_cuts.contains(&cut) {
            return Ok(cut);
        }
        if let Some(unknown) =
            expr.operands().find(|o| !o.is_self() && !self.defines(context.templates, &o.name))
        {
            let place = self.plan.views.place_in(expression, &unknown.range);
            return Err(self.unknown_rule_id(&unknown.name, place, context.templates).into());
        }
        let stand_ins: Vec<_> = self.plan[cut].calls.iter().map(|call| call.template).collect();
        if let Some(fault) =
            stand_ins.into_iter().find_map(|t| self.issues_of(t).faults.first().cloned())
        {
            return Err(fault.into());
        }
        if let Some(step) =
            self.plan[cut].steps().iter().find(|step| self.plan[step.attribute].is_derived)
        {
            let Name { text, span } = &self.plan[step.attribute].source.attribute;
            let message = format!(
                "`{text}` is derived and is not worked out, so this rule cannot be decided"
            );
            let fault = Diagnostic::new(Code::DerivedAttribute, *span, message);
            return Err(fault
                .with_help(Some("ask for the attributes that it is worked out from"))
                .into());
        }
        self.sound_cuts.insert(cut);
        Ok(cut)
    }

    fn defines(&self, templates: &[TemplateRef], name: &str) -> bool {
        templates.iter().any(|template| self.plan.search().in_reference(template, name))
    }

    fn unknown_rule_id(
        &mut self,
        name: &str,
        place: Span,
        templates: &[TemplateRef],
    ) -> Diagnostic {
        let views = self.plan.views;
        let help = self.rule_id_help.get(views, templates, name);
        let message = match templates
            .iter()
            .filter_map(|template| template.link.target)
            .collect::<Vec<_>>()[..]
        {
            [] => format!("`{name}` names a RuleID, but no Template is given"),
            [only] => {
                format!("the template '{}' has no RuleID `{name}`", views[only].identity.name)
            }
            _ => format!("none of the templates has the RuleID `{name}`"),
        };
        Diagnostic::new(Code::UnknownRuleId, place, message).with_help(help)
    }

    fn condition(
        &mut self,
        source: &'v Applicability,
        context: Context<'v>,
        used: &mut Leniencies,
    ) -> Condition<'v> {
        let test = self.applicability(source, context, used);
        let mut names: Vec<String> = Vec::new();
        for part in test.parts() {
            if let TestKind::Rows(rule) = part.kind {
                names.extend_from_slice(&self.plan[self.plan[rule.walk].cut].names);
            }
        }
        names.sort_unstable();
        names.dedup();
        let cut = source.demand.templates.is_empty().then(|| self.cut(context.templates, names));
        let scope = cut.and_then(|cut| Some((cut, self.plan[cut].common_step()?)));
        let scope = scope.filter(|&(cut, step)| !self.is_one_own_value(cut, step));
        let implies = test
            .plain_rule()
            .filter(|&rule| scope.is_some() && self.plan.formula(rule).is_monotone());
        Condition { source, test, scope, implies, occurrences: source.occurrences }
    }

    fn with_nested(
        &mut self,
        own: Option<Test<'v>>,
        concepts: &'v [NestedConcept],
        context: Context<'v>,
        used: &mut Leniencies,
    ) -> Test<'v> {
        if let Some(unknown) =
            concepts.iter().find(|concept| !self.defines(context.templates, &concept.name.text))
        {
            return Test::broken(self.unknown_rule_id(
                &unknown.name.text,
                unknown.name.span,
                context.templates,
            ));
        }
        let mut names: Vec<_> =
            concepts.iter().map(|concept| concept.name.text.to_lowercase()).collect();
        names.sort_unstable();
        names.dedup();
        // Each attribute gets one owner; the rule's own expression sees only rows through them all.
        names.into_iter().fold(own.unwrap_or(TestKind::Always.into()), |within, name| {
            let mut children = vec![within];
            for concept in
                concepts.iter().filter(|concept| concept.name.text.to_lowercase() == name)
            {
                let nested = Context::new(&concept.demand.templates, None, concept.name.span);
                let nested = Context { picks_values: true, is_nested: true, ..nested };
                children.push(self.demand(concept.demand.rule.as_ref(), nested, used));
            }
            let test = Box::new(
                TestKind::Group { operator: Connective::And, children, is_table: false }.into(),
            );
            TestKind::SomeOwner { cut: self.cut(context.templates, vec![name]), test }.into()
        })
    }
}

fn alone<'v>(context: Context<'v>) -> Test<'v> {
    if context.templates.is_empty() {
        return Test::broken(Diagnostic::new(
            Code::MissingTemplate,
            context.owner,
            "no Template is given to check",
        ));
    }
    TestKind::Alone(context.targets()).into()
}

fn picking_values<'v>(test: Test<'v>, context: Context<'v>) -> Test<'v> {
    if !context.picks_values {
        return test;
    }
    TestKind::SomeValue { templates: context.targets(), test: test.into() }.into()
}

/// The expression of a `TemplateRule` that parses and has no negation or condition.
pub(super) fn plain_expression(rule: &Rule) -> Option<(&Expression, &Expr)> {
    match &rule.body {
        RuleBody::Leaf { expression: Some(expression), .. }
            if !rule.is_negated && rule.condition.is_none() =>
        {
            Some((expression, &expression.parsed.as_ref().ok()?.expr))
        }
        _ => None,
    }
}
