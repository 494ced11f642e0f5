//! Templates with their names resolved in a schema.

use std::rc::Rc;

use super::cut::Call;
use super::formula::Formula;
use super::names::{Leniencies, ReadId};
use super::walk::RuleRef;
use super::{Compiler, Plan};
use crate::mvdxml::view::graph::{Edge, Node};
use crate::mvdxml::view::{
    AttributeRule, Cardinality, Code, Constraint, Diagnostic, EntityRule, TemplateId, index_types,
    missing,
};
use crate::schema::{EntityId, Named, Schema};

index_types!(AttributeId, EntityRuleId);

#[derive(Default)]
pub(crate) struct TemplateShape {
    pub rules: Vec<AttributeId>,
    /// `None` where the template names no entity, and so fits any.
    pub applies_to: Option<Vec<Named>>,
    /// Whether a constraint or cardinality lies in it, or in a template that it leads to.
    pub is_constrained: bool,
    pub is_recursive: bool,
    /// Whether it leads to a constraint on RuleIDs beneath it, where those may lead back to it.
    pub has_circular_constraint: bool,
}

pub(crate) struct AttributeShape<'v> {
    pub source: &'v AttributeRule,
    pub read: ReadId,
    pub entity_rules: Vec<EntityRuleId>,
    pub constraints: Vec<ConstraintShape<'v>>,
    pub cardinality: Option<Cardinality>,
    /// Whether EXPRESS works it out, on an entity that it may be read on.
    pub is_derived: bool,
    /// Whether a constraint or cardinality lies on it or beneath it.
    pub is_constrained: bool,
    /// Whether a constraint on it, or on its entity rule for a simple value, asks for a value.
    pub demands_value: bool,
    /// `None` where it has no entity rules, and the attribute's declared type decides.
    pub leads_to_entities: Option<bool>,
}

pub(crate) struct EntityRuleShape<'v> {
    pub source: &'v EntityRule,
    pub matches: Matches,
    pub rules: Vec<AttributeId>,
    pub references: Vec<TemplateId>,
    pub constraints: Vec<ConstraintShape<'v>>,
    pub is_constrained: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Matches {
    Named(Named),
    AnyInstance,
    /// The schema lacks the name.
    Unknown,
}

pub(crate) struct ConstraintShape<'v> {
    pub source: &'v Constraint,
    pub check: ConstraintCheck<'v>,
}

pub(crate) enum ConstraintCheck<'v> {
    /// Speaks of the value at hand.
    Direct(Formula<'v>),
    /// Names RuleIDs beneath its entity rule.
    Beneath(RuleRef),
}

/// What using a template brings with it.
#[derive(Default, Clone)]
pub(super) struct TemplateIssues {
    pub faults: Vec<Diagnostic>,
    pub leniencies: Leniencies,
    pub has_constraint: bool,
}

impl TemplateIssues {
    pub fn add(&mut self, other: &Self) {
        self.faults.extend_from_slice(&other.faults);
        self.leniencies.extend(other.leniencies.iter().cloned());
        self.has_constraint |= other.has_constraint;
    }
}

impl TemplateShape {
    pub fn fits(&self, schema: &Schema, entity: EntityId) -> bool {
        self.applies_to
            .as_ref()
            .is_none_or(|named| named.iter().any(|&n| schema.is_a(Named::Entity(entity), n)))
    }
}

impl EntityRuleShape<'_> {
    pub fn names_entity(&self) -> bool {
        matches!(self.matches, Matches::Named(Named::Entity(_)) | Matches::AnyInstance)
    }

    pub fn is_only_a_reference(&self) -> bool {
        !self.references.is_empty() && self.rules.is_empty() && self.constraints.is_empty()
    }
}

impl Plan<'_> {
    /// The templates whose rules come into play when this one is used, itself included.
    pub(super) fn entered_from(&self, start: TemplateId) -> Vec<TemplateId> {
        let mut found = vec![start];
        let mut seen = rustc_hash::FxHashSet::from_iter([start]);
        let mut next = 0;
        while let Some(&id) = found.get(next) {
            next += 1;
            let is_heading = self.stands_for(id).is_some();
            let edges = self.views.graph.successors(Node::Template(id));
            let entered = edges.filter(|(edge, _)| *edge == Edge::References || is_heading);
            found.extend(
                entered.filter_map(|(_, node)| node.template()).filter(|&id| seen.insert(id)),
            );
        }
        found
    }

    /// Whether an entity rule, or one beneath it, references a template that references itself.
    fn references_recursion(&self, rule: EntityRuleId) -> bool {
        let mut beneath = self[rule].rules.iter().flat_map(|&rule| &self[rule].entity_rules);
        self[rule].references.iter().any(|&template| self[template].is_recursive)
            || beneath.any(|&rule| self.references_recursion(rule))
    }

    pub(super) fn leads_to_circular_constraint(&self, calls: &[Call]) -> bool {
        calls.iter().any(|call| self[call.template].has_circular_constraint)
    }

    /// The sub-templates that a template without rules stands for; `None` for any other template.
    pub fn stands_for(&self, template: TemplateId) -> Option<&[TemplateId]> {
        let template = &self.views[template];
        (template.rules.is_empty() && !template.sub_templates.is_empty())
            .then_some(&template.sub_templates)
    }
}

fn holds_constraint(rules: &[AttributeRule]) -> bool {
    rules.iter().any(|rule| {
        rule.cardinality.is_some()
            || !rule.constraints.is_empty()
            || rule
                .entity_rules
                .iter()
                .any(|rule| !rule.constraints.is_empty() || holds_constraint(&rule.rules))
    })
}

impl<'v> Compiler<'v, '_> {
    /// Resolves the given templates, which must include all that they lead to.
    pub(super) fn shape_templates(&mut self, templates: &[TemplateId]) {
        let views = self.plan.views;
        let constrained =
            templates.iter().copied().filter(|&id| holds_constraint(&views[id].rules));
        let constrained = views.graph.templates_leading_to(constrained.collect(), |from, edge| {
            edge == Edge::References || self.plan.stands_for(from).is_some()
        });
        for id in constrained {
            self.plan.templates[id.index()].is_constrained = true;
        }
        let mut extents = Vec::new();
        for &id in templates {
            let start = (self.plan.attributes.len(), self.plan.entity_rules.len());
            let mut leniencies = Leniencies::new();

            let entities = &views[id].entities;
            let named: Vec<_> = entities
                .iter()
                .filter_map(|e| self.names.type_named(&e.text, &mut Leniencies::new()))
                .collect();
            let rules = self.shape_rules(&views[id].rules, &named, &mut leniencies);
            let shape = &mut self.plan.templates[id.index()];
            shape.rules = rules;
            shape.applies_to = (!entities.is_empty()).then_some(named);
            shape.is_recursive = views.is_recursive[id.index()];
            self.plan.has_recursion |= views.is_recursive[id.index()];
            self.own_issues[id.index()].leniencies = leniencies;
            extents.push((
                id,
                start.0..self.plan.attributes.len(),
                start.1..self.plan.entity_rules.len(),
            ));
        }
        // Constraints come second, since one may walk the shapes beneath it.
        let mut circular = Vec::new();
        for (id, attributes, entity_rules) in extents {
            let mut issues = std::mem::take(&mut self.own_issues[id.index()]);
            for rule in entity_rules.map(EntityRuleId::new) {
                let first_cut = self.plan.cuts.len();
                self.constrain_entity_rule(rule, &mut issues);
                let has_cuts = first_cut < self.plan.cuts.len();
                if has_cuts && self.plan[id].is_recursive && self.plan.references_recursion(rule) {
                    circular.push(id);
                    for cut in &mut self.plan.cuts[first_cut..] {
                        cut.has_circular_constraint = true;
                    }
                }
            }
            attributes
                .for_each(|rule| self.constrain_attribute(AttributeId::new(rule), &mut issues));
            self.own_issues[id.index()] = issues;
        }
        for id in views.graph.templates_leading_to(circular, |_, _| true) {
            self.plan.templates[id.index()].has_circular_constraint = true;
        }
        for index in 0..self.plan.cuts.len() {
            let leads_to_one = self.plan.leads_to_circular_constraint(&self.plan.cuts[index].calls);
            self.plan.cuts[index].has_circular_constraint |= leads_to_one;
        }
    }

    pub(super) fn issues_of(&mut self, template: TemplateId) -> Rc<TemplateIssues> {
        if let Some(known) = self.issues.get(&template) {
            return known.clone();
        }
        let mut issues = TemplateIssues::default();
        self.plan
            .entered_from(template)
            .iter()
            .for_each(|id| issues.add(&self.own_issues[id.index()]));
        self.issues.entry(template).or_insert(Rc::new(issues)).clone()
    }

    /// `owners` are the types that the rules are written for, if any are named.
    fn shape_rules(
        &mut self,
        rules: &'v [AttributeRule],
        owners: &[Named],
        used: &mut Leniencies,
    ) -> Vec<AttributeId> {
        self.plan.wide_lists.add(rules);
        rules.iter().map(|rule| self.shape_attribute(rule, owners, used)).collect()
    }

    fn shape_attribute(
        &mut self,
        source: &'v AttributeRule,
        owners: &[Named],
        used: &mut Leniencies,
    ) -> AttributeId {
        let with_types = source.attribute.text.eq_ignore_ascii_case("IsDefinedBy")
            && source
                .entity_rules
                .iter()
                .any(|rule| rule.entity.text.eq_ignore_ascii_case("IfcRelDefinesByType"));
        let read = self.names.read(&source.attribute.text, with_types);
        used.extend(self.names.reads[read.index()].leniency.clone());
        let entity_rules: Vec<_> =
            source.entity_rules.iter().map(|rule| self.shape_entity_rule(rule, used)).collect();
        let shapes = || entity_rules.iter().map(|&id| &self.plan[id]);
        let shape = AttributeShape {
            source,
            read,
            constraints: Vec::new(),
            cardinality: source.cardinality,
            is_derived: self.names.reads[read.index()].is_derived_on(&self.plan.schema, owners),
            is_constrained: source.cardinality.is_some()
                || !source.constraints.is_empty()
                || shapes().any(|rule| rule.is_constrained),
            demands_value: shapes()
                .any(|rule| !rule.names_entity() && !rule.source.constraints.is_empty()),
            leads_to_entities: (!entity_rules.is_empty())
                .then(|| shapes().any(EntityRuleShape::names_entity)),
            entity_rules,
        };
        self.plan.attributes.push(shape);
        AttributeId::new(self.plan.attributes.len() - 1)
    }

    fn shape_entity_rule(&mut self, source: &'v EntityRule, used: &mut Leniencies) -> EntityRuleId {
        let named = self.names.type_named(&source.entity.text, used);
        let rules = self.shape_rules(&source.rules, named.as_slice(), used);
        let references: Vec<_> = source.references.iter().filter_map(|r| r.link.target).collect();
        let matches = match named {
            Some(named) => Matches::Named(named),
            None if source.entity.text.is_empty() => Matches::AnyInstance,
            None => Matches::Unknown,
        };
        let is_constrained = !source.constraints.is_empty()
            || rules.iter().any(|&rule| self.plan[rule].is_constrained)
            || references.iter().any(|&template| self.plan[template].is_constrained);
        let shape = EntityRuleShape {
            source,
            matches,
            rules,
            references,
            constraints: Vec::new(),
            is_constrained,
        };
        self.plan.entity_rules.push(shape);
        EntityRuleId::new(self.plan.entity_rules.len() - 1)
    }

    fn constrain_attribute(&mut self, id: AttributeId, issues: &mut TemplateIssues) {
        let constraints = self.constraints(&self.plan[id].source.constraints, None, issues);
        let shape = &mut self.plan.attributes[id.index()];
        if !constraints.is_empty() {
            shape.demands_value = !constraints.iter().all(|constraint| match &constraint.check {
                ConstraintCheck::Direct(formula) => formula.holds_of_no_value(),
                ConstraintCheck::Beneath(_) => false,
            });
        }
        shape.constraints = constraints;
    }

    fn constrain_entity_rule(&mut self, id: EntityRuleId, issues: &mut TemplateIssues) {
        let source = self.plan[id].source;
        let unresolved =
            source.references.iter().filter(|reference| reference.link.target.is_none());
        issues
            .faults
            .extend(unresolved.map(|r| missing(Code::MissingTemplate, "template", &r.link)));
        self.plan.entity_rules[id.index()].constraints =
            self.constraints(&source.constraints, Some(id), issues);
    }

    fn constraints(
        &mut self,
        constraints: &'v [Constraint],
        on: Option<EntityRuleId>,
        issues: &mut TemplateIssues,
    ) -> Vec<ConstraintShape<'v>> {
        issues.has_constraint |= !constraints.is_empty();
        let compiled = constraints.iter().filter_map(|source| {
            match self.constraint(source, on, &mut issues.leniencies) {
                Ok(check) => Some(ConstraintShape { source, check }),
                Err(fault) => {
                    issues.faults.push(*fault);
                    None
                }
            }
        });
        compiled.collect()
    }

    fn constraint(
        &mut self,
        source: &'v Constraint,
        on: Option<EntityRuleId>,
        used: &mut Leniencies,
    ) -> Result<ConstraintCheck<'v>, Box<Diagnostic>> {
        let views = self.plan.views;
        let expr = &source.expression.parsed.as_ref().map_err(Clone::clone)?.expr;
        if let Some(unique) =
            expr.operands().find(|operand| operand.metric == crate::mvdxml::rule::Metric::Unique)
        {
            let place = views.place_in(&source.expression, &unique.range);
            let message =
                "[Unique] compares the instances of one concept, which a template does not know";
            let fault = Diagnostic::new(Code::InvalidComparison, place, message);
            return Err(fault
                .with_help(Some("give the attribute a RuleID, and ask in a TemplateRule"))
                .into());
        }
        let is_beneath =
            |name: &str| on.is_some_and(|on| views.search().beneath(self.plan[on].source, name));
        let beneath =
            super::cut::sorted_names(expr.operands().filter(|operand| is_beneath(&operand.name)));
        let formula = self.formula(&source.expression, expr, &beneath, source.precision, used)?;
        Ok(match on.filter(|_| !beneath.is_empty()) {
            Some(on) => {
                let cut = self.cut_beneath(on, beneath);
                ConstraintCheck::Beneath(self.add_to_walk(cut, formula))
            }
            None => ConstraintCheck::Direct(formula),
        })
    }
}
