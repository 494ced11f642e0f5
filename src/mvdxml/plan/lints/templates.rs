//! The names in a template: `unknown-entity`, `unknown-attribute`, `derived-attribute`,
//! `impossible-entity-rule` and `release-fallback`.

use rustc_hash::FxHashSet;

use super::kinds::Kinds;
use super::{Linter, Question};
use crate::mvdxml::plan::names::Leniencies;
use crate::mvdxml::plan::{AttributeId, ConstraintCheck, ConstraintShape, EntityRuleId, Matches};
use crate::mvdxml::view::{Code, Diagnostic, Name, Span, TemplateId, did_you_mean, nearest};
use crate::schema::{EntityId, Named, Schema};
use crate::words::listed;

/// IfcDoc names these in the entity rules of attributes that have no defined type.
const EXPRESS_TYPES: [&str; 7] =
    ["BINARY", "BOOLEAN", "INTEGER", "LOGICAL", "NUMBER", "REAL", "STRING"];

const FALLBACK_HELP: &str = "--strict and other checkers find nothing here";

impl Linter<'_, '_> {
    pub(super) fn template(&mut self, id: TemplateId) {
        let template = &self.compiler.plan.views[id];
        for (position, entity) in template.entities.iter().enumerate() {
            let (_, fault) = self.look_up(&entity.text, entity.span);
            self.judge(Question::Name(position), entity.span, fault);
        }
        let owners = self.applicable_kinds(id);
        for attribute in self.compiler.plan[id].rules.clone() {
            self.attribute_rule(attribute, &owners);
        }
    }

    /// An entity or type, and the fault if the schema has it only by a fall-back or not at all.
    pub(super) fn look_up(&self, name: &str, span: Span) -> (Option<Named>, Option<Diagnostic>) {
        let mut used = Leniencies::new();
        let named = self.compiler.names.type_named(name, &mut used);
        let fault = match named {
            Some(_) => used.pop_first().map(|reading| fallback(span, reading)),
            None => {
                let help = if self.gives_help { self.type_meant_by(name) } else { None };
                let message = format!("there is no entity or type `{name}`");
                Some(Diagnostic::new(Code::UnknownEntity, span, message).with_help(help))
            }
        };
        (named, fault)
    }

    /// The help for a name that the schema lacks, if another is near it or another release has it.
    pub(super) fn type_meant_by(&self, name: &str) -> Option<String> {
        let schema = self.schema;
        let entities = schema.entities().map(|entity| schema.name_of(Named::Entity(entity)));
        let all = schema.entities().map(Named::Entity).chain(schema.types().map(Named::Type));
        elsewhere(schema, |other| other.lookup(name).is_some())
            .or_else(|| did_you_mean(name, all.map(|named| schema.name_of(named))))
            .or_else(|| did_you_mean(&format!("Ifc{name}"), entities))
    }

    /// With no owners, the rule above is at fault already, and only what needs none is asked.
    fn attribute_rule(&mut self, id: AttributeId, owners: &Kinds) {
        let values = self.values_of(id, owners);
        let name = &self.compiler.plan[id].source.attribute;
        if !owners.entities.is_empty() {
            let fault = self.attribute_fault(id, owners, &values);
            self.judge(Question::Name(0), name.span, fault);
        }
        self.constraints(|plan| &plan[id].constraints, &values);
        for rule in self.compiler.plan[id].entity_rules.clone() {
            self.entity_rule(rule, id, owners, &values);
        }
    }

    fn attribute_fault(
        &self,
        id: AttributeId,
        owners: &Kinds,
        values: &Kinds,
    ) -> Option<Diagnostic> {
        let (schema, shape) = (self.schema, &self.compiler.plan[id]);
        let Name { text: name, span } = &shape.source.attribute;
        if owners.entities.iter().any(|&owner| has_attribute(schema, owner, name)) {
            return Some(derived(name, *span))
                .filter(|_| shape.is_derived && shape.source.rule_id.is_some());
        }
        if !values.is_empty() {
            return self.compiler.names.reads[shape.read.index()]
                .leniency
                .clone()
                .map(|reading| fallback(*span, reading));
        }
        let entities = || owners.entities.iter().map(|&owner| schema.entity(owner));
        if entities()
            .flat_map(|entity| &entity.derived)
            .any(|derived| derived.eq_ignore_ascii_case(name))
        {
            return Some(derived(name, *span));
        }
        let message = if owners.entities.len() == schema.entities().len() {
            format!("no entity has an attribute `{name}`")
        } else {
            format!("{} has no attribute `{name}`", owners.describe(schema))
        };
        let fault = Diagnostic::new(Code::UnknownAttribute, *span, message);
        if !self.gives_help {
            return Some(fault);
        }
        let explicit = entities().flat_map(|entity| &entity.attributes).map(|a| a.name.as_str());
        let inverse = entities().flat_map(|entity| &entity.inverses).map(|i| i.name.as_str());
        let on_owner = |other: &Schema| {
            entities()
                .filter_map(|e| other.entity_named(&e.name))
                .any(|e| has_attribute(other, e, name))
        };
        let help = elsewhere(schema, on_owner)
            .or_else(|| did_you_mean(name, explicit.chain(inverse).collect::<FxHashSet<_>>()))
            .or_else(|| {
                let entities =
                    schema.entities().filter(|&e| has_attribute(schema, e, name)).collect();
                let holders = Kinds { entities, ..Kinds::default() };
                (!holders.is_empty())
                    .then(|| format!("it is an attribute of {}", holders.describe(schema)))
            });
        Some(fault.with_help(help))
    }

    fn entity_rule(
        &mut self,
        id: EntityRuleId,
        attribute: AttributeId,
        owners: &Kinds,
        values: &Kinds,
    ) {
        let (source, matches) = (self.compiler.plan[id].source, self.compiler.plan[id].matches);
        let Name { text: name, span } = &source.entity;
        if !name.is_empty() && !EXPRESS_TYPES.iter().any(|known| known.eq_ignore_ascii_case(name)) {
            let (_, fault) = self.look_up(name, *span);
            self.judge(Question::Name(0), *span, fault);
        }
        let mut matched = values.matching(self.schema, matches);
        if let Matches::Named(named) = matches {
            if !values.is_empty() {
                let fault = self.match_fault(attribute, owners, values, named, *span);
                self.judge(Question::Fit, *span, fault);
            }
            // The rules beneath are held to the entity as it is named, which may say more than the attribute.
            if matched.is_empty() || named.entity().is_some() {
                matched = Kinds::of_named(self.schema, [named]);
            }
        }
        self.constraints(|plan| &plan[id].constraints, &matched);
        source.references.iter().for_each(|reference| self.applicability(reference, &matched));
        for rule in self.compiler.plan[id].rules.clone() {
            self.attribute_rule(rule, &matched);
        }
    }

    fn match_fault(
        &self,
        attribute: AttributeId,
        owners: &Kinds,
        values: &Kinds,
        named: Named,
        span: Span,
    ) -> Option<Diagnostic> {
        let schema = self.schema;
        let (name, wanted) =
            (&self.compiler.plan[attribute].source.attribute.text, schema.name_of(named));
        if values.matching(schema, Matches::Named(named)).is_empty() {
            let message = format!("`{name}` holds {}, and never {wanted}", values.describe(schema));
            let meant = nearest(wanted, values.named().map(|named| schema.name_of(named)));
            let help = meant.map(|meant| format!("did you mean `{meant}`?"));
            return Some(
                Diagnostic::new(Code::ImpossibleEntityRule, span, message).with_help(help),
            );
        }
        let is_typing = name.eq_ignore_ascii_case("IsDefinedBy") && wanted == "IfcRelDefinesByType";
        (is_typing
            && owners.entities.iter().any(|&owner| schema.inverse(owner, "IsTypedBy").is_some()))
        .then(|| {
            let reading = format!("`{name}` never holds {wanted}, so IsTypedBy is read as well");
            fallback(span, reading).with_help(Some(format!("write IsTypedBy; {FALLBACK_HELP}")))
        })
    }
}

impl<'v> Linter<'v, '_> {
    fn constraints(
        &mut self,
        of: impl for<'p> Fn(&'p crate::mvdxml::plan::Plan<'v>) -> &'p [ConstraintShape<'v>],
        values: &Kinds,
    ) {
        let plan = &self.compiler.plan;
        let mut asked = Vec::new();
        for constraint in of(plan) {
            let (formula, cut) = match &constraint.check {
                ConstraintCheck::Direct(formula) => (formula, None),
                ConstraintCheck::Beneath(rule) => {
                    (plan.formula(*rule), Some(&plan[plan[rule.walk].cut]))
                }
            };
            for compare in formula.compares() {
                let beneath = cut.filter(|cut| compare.slot != cut.self_slot());
                let kinds = match beneath {
                    Some(cut) => {
                        let candidates = self.candidates_in(cut, compare.slot, values);
                        self.on_properties.note(compare.source, &candidates);
                        candidates.kinds
                    }
                    None => values.clone(),
                };
                asked.push((&constraint.source.expression, compare.source, kinds));
            }
        }
        for (expression, comparison, kinds) in asked {
            self.comparison(expression, comparison, &kinds);
        }
    }
}

fn has_attribute(schema: &Schema, entity: EntityId, name: &str) -> bool {
    schema.position(entity, name).is_some() || schema.inverse(entity, name).is_some()
}

fn derived(name: &str, span: Span) -> Diagnostic {
    let message =
        format!("`{name}` is derived and is not worked out, so a rule on it is undetermined");
    Diagnostic::new(Code::DerivedAttribute, span, message)
}

fn fallback(span: Span, reading: String) -> Diagnostic {
    Diagnostic::new(Code::ReleaseFallback, span, reading).with_help(Some(FALLBACK_HELP))
}

/// Names the other releases that have something.
fn elsewhere(schema: &Schema, has_it: impl Fn(&Schema) -> bool) -> Option<String> {
    let others = super::releases::RELEASES.into_iter().filter(|&name| name != schema.release());
    let having: Vec<_> =
        others.filter(|name| Schema::built_in(name).is_some_and(|other| has_it(&other))).collect();
    (!having.is_empty()).then(|| format!("it exists in {}", listed(&having, "and", 4)))
}
