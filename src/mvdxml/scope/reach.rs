//! The entities that a view reaches. docs/certify.md states the rule.

use crate::mvdxml::plan::{AccessSource, AttributeId, Matches, Plan, TemplateShape, underlying};
use crate::mvdxml::view::{Demand, Rule};
use crate::schema::{Attribute, Base, EntityId, Named, Schema};

/// By entity, whether it is in scope.
pub(super) fn reach(plan: &Plan<'_>) -> Vec<bool> {
    let schema = &*plan.schema;
    let roots: Vec<_> = plan.roots.iter().filter_map(|root| root.entity).collect();
    let in_rules: Vec<_> = named_in_rules(plan).collect();
    let entities = in_rules.iter().filter_map(|named| named.entity());
    let mut is_specialised = vec![false; schema.entities().len()];
    let mut is_named = is_specialised.clone();
    for named in roots.iter().copied().chain(entities) {
        is_named[named.index()] = true;
        let parent = |&id: &EntityId| schema.entity(id).supertype;
        std::iter::successors(parent(&named), parent)
            .for_each(|id| is_specialised[id.index()] = true);
    }
    let mut reach = Reach {
        schema,
        in_scope: vec![false; is_specialised.len()],
        is_named,
        is_specialised,
        unfollowed: Vec::new(),
    };
    roots.iter().for_each(|&root| reach.admit(root, Depth::Direct));
    in_rules.iter().for_each(|&named| reach.admit_any(&entities_of(schema, named)));

    let mut narrowed = Vec::new();
    for (owner, rule) in attribute_rules(plan) {
        let source = plan[plan[rule].read].access(owner).map(|access| access.source);
        match (source, plan[rule].entity_rules.is_empty()) {
            (Some(AccessSource::Explicit(position)), false) => narrowed.push((owner, position)),
            (Some(AccessSource::Explicit(position)), true) => {
                reach.follow(&schema.entity(owner).attributes[position]);
            }
            (Some(AccessSource::Inverse(inverse, _)), true) => {
                reach.admit(plan.inverses[inverse.index()].0, Depth::Any);
            }
            _ => {}
        }
    }
    while let Some(entity) = reach.unfollowed.pop() {
        for (position, attribute) in schema.entity(entity).attributes.iter().enumerate() {
            let is_narrowed = |&(owner, at): &_| at == position && schema.is_subtype(entity, owner);
            if !attribute.optional && !attribute.derived && !narrowed.iter().any(is_narrowed) {
                reach.follow(attribute);
            }
        }
    }
    reach.in_scope
}

/// How far down an abstract entity stands for its subtypes.
#[derive(Clone, Copy, PartialEq)]
enum Depth {
    Direct,
    Any,
}

struct Reach<'s> {
    schema: &'s Schema,
    is_named: Vec<bool>,
    /// Whether the view names a proper subtype, and so says itself which ones it means.
    is_specialised: Vec<bool>,
    in_scope: Vec<bool>,
    /// In scope, with their mandatory attributes yet to be followed.
    unfollowed: Vec<EntityId>,
}

impl Reach<'_> {
    fn admit(&mut self, named: EntityId, depth: Depth) {
        let schema = self.schema;
        if !schema.entity(named).is_abstract {
            self.add(named);
        } else if !self.is_specialised[named.index()] {
            let is_meant =
                |&id: &EntityId| depth == Depth::Any || schema.entity(id).supertype == Some(named);
            schema.subtypes(named).filter(is_meant).for_each(|id| self.add(id));
        }
    }

    fn add(&mut self, entity: EntityId) {
        if !self.schema.entity(entity).is_abstract && !self.in_scope[entity.index()] {
            self.in_scope[entity.index()] = true;
            self.unfollowed.push(entity);
        }
    }

    fn follow(&mut self, attribute: &Attribute) {
        self.admit_any(&targets(self.schema, attribute));
    }

    /// One entity, or those of a select. Where the view has chosen among these, an abstract one
    /// that it does not name brings nothing.
    fn admit_any(&mut self, choices: &[EntityId]) {
        let is_chosen =
            |id: &EntityId| self.is_named[id.index()] || self.is_specialised[id.index()];
        let has_chosen = choices.iter().any(is_chosen);
        for &id in choices {
            if has_chosen && !self.is_named[id.index()] {
                self.add(id)
            } else {
                self.admit(id, Depth::Any)
            }
        }
    }
}

/// The entities that an attribute is declared to refer to.
pub(super) fn targets(schema: &Schema, attribute: &Attribute) -> Vec<EntityId> {
    match underlying(schema, &attribute.declared).last().map(|declared| declared.base) {
        Some(Base::Named(named)) => entities_of(schema, named),
        _ => Vec::new(),
    }
}

/// An entity itself, or those in a select.
fn entities_of(schema: &Schema, named: Named) -> Vec<EntityId> {
    match named {
        Named::Entity(entity) => vec![entity],
        Named::Type(id) => schema.members(id).iter().filter_map(|member| member.entity()).collect(),
    }
}

/// In entity rules, and after `=` in parameters, whichever concepts are selected.
fn named_in_rules<'p>(plan: &'p Plan<'_>) -> impl Iterator<Item = Named> + 'p {
    let in_templates = plan.entity_rules.iter().filter_map(|rule| match rule.matches {
        Matches::Named(named) => Some(named),
        _ => None,
    });
    let concepts = plan.roots.iter().flat_map(|root| &root.source.concepts);
    let rules = concepts.map(|&id| &plan.views[id].demand).flat_map(Demand::rules);
    let parsed = rules.filter_map(Rule::expression).flat_map(|expression| &expression.parsed);
    let in_parameters = parsed
        .flat_map(|parsed| parsed.expr.comparisons())
        .filter(|comparison| comparison.is_equality())
        .filter_map(|comparison| plan.schema.lookup(comparison.literal()?));
    in_templates.chain(in_parameters)
}

/// Each attribute rule, with each entity that it is written for.
fn attribute_rules(plan: &Plan<'_>) -> Vec<(EntityId, AttributeId)> {
    let mut found = Vec::new();
    let mut add = |owner: Named, rules: &[AttributeId]| {
        found.extend(
            owner.entity().iter().flat_map(|&id| rules.iter().map(move |&rule| (id, rule))),
        );
    };
    for TemplateShape { applies_to, rules, .. } in &plan.templates {
        applies_to.iter().flatten().for_each(|&owner| add(owner, rules));
    }
    for rule in &plan.entity_rules {
        if let Matches::Named(owner) = rule.matches {
            add(owner, &rule.rules);
        }
    }
    found
}
