//! The entities, predefined types and attributes that a specification names.

use super::Auditor;
use crate::document::Code;
use crate::ids::constraint::{Constraint, Literal};
use crate::ids::document::{EntityFacet, Facet};
use crate::ids::entities::attribute_positions;
use crate::ids::fault::{Effect, Fault};
use crate::ids::kinds::ValueKind;
use crate::ifc::predefined::USER_DEFINED;
use crate::near_miss::did_you_mean;
use crate::schema::EntityId;
use crate::words::{listed, quoted};

/// Past this many faults of one specification, no more hints are looked for.
const MOST_HINTS: usize = 20;

/// The other alternatives of an enumeration can still be checked.
pub(super) fn effect_beside(has_valid_alternative: bool) -> Effect {
    if has_valid_alternative { Effect::Doubt } else { Effect::Invalid }
}

impl<'a> Auditor<'a> {
    pub(super) fn hint<'c>(
        &self,
        name: &str,
        known: impl IntoIterator<Item = &'c str>,
    ) -> Option<String> {
        let is_wanted = self.gives_hints && self.faults.len() < MOST_HINTS;
        if is_wanted { did_you_mean(name, known) } else { None }
    }

    /// Gives the entities that it names.
    pub(super) fn entity(&mut self, facet: &EntityFacet) -> Vec<EntityId> {
        let name = &facet.name;
        let entities = self.names.targets(name, self.is_standard).entities();
        let before = self.faults.len();
        for literal in &name.literals {
            if self.names.called(&literal.text).next().is_none() {
                let message =
                    format!("{} has no entity {}", self.schema.name(), quoted(&literal.text));
                let fault = Fault::new(Code::UnknownEntity, &literal.at, message)
                    .with_hint(self.hint(&literal.text, self.names.all()));
                self.add(fault.with_effect(effect_beside(!entities.is_empty())));
            }
        }
        if entities.is_empty() && self.faults.len() == before {
            let message = format!("no entity of {} has a name like this", self.schema.name());
            let fault = Fault::new(Code::UnknownEntity, &name.at, message);
            self.add(fault.with_help("it is compared with the whole name, in upper case"));
        }
        if let Some(predefined_type) = &facet.predefined_type {
            self.predefined_type(predefined_type, &entities);
        }
        entities
    }

    fn predefined_type(&mut self, constraint: &Constraint, entities: &[EntityId]) {
        let object = self.schema.entity_named("IfcObject");
        let mut items: Vec<&str> = Vec::new();
        // An object may have any from its type, and `USERDEFINED` allows any name.
        let mut is_open = entities.is_empty();
        for &entity in entities {
            is_open |= object.is_some_and(|object| self.schema.is_subtype(entity, object));
            if let Some(position) = self.schema.position(entity, "PredefinedType")
                && let ValueKind::Enumeration(own) = self.kind_of(entity, position)
            {
                items.extend(own.iter().map(String::as_str));
            }
        }
        if is_open || items.contains(&USER_DEFINED) {
            for literal in &constraint.literals {
                self.item_in_another_case(literal, &items);
            }
        } else if items.is_empty() {
            let message = format!("{} has no predefined type", self.listed(entities));
            self.add(
                Fault::new(Code::UnknownEnumValue, &constraint.at, message)
                    .with_effect(Effect::Doubt),
            );
        } else {
            self.items(
                constraint,
                &items,
                &format!("the predefined type of {}", self.listed(entities)),
            );
        }
    }

    fn item_in_another_case(&mut self, literal: &Literal, items: &[&str]) {
        let upper_case = literal.text.to_ascii_uppercase();
        if upper_case != literal.text && items.contains(&&*upper_case) {
            let message =
                format!("{} matches only a user-defined type of that name", quoted(&literal.text));
            let fault = Fault::new(Code::SuspectValue, &literal.at, message);
            self.add(fault.with_help(format!("the standard one is {upper_case}")));
        }
    }

    /// What a facet passes over, although its author may well have meant it.
    pub(super) fn selection(&mut self, facet: &Facet) {
        let Some(EntityFacet { name, .. }) = facet.kind.entity() else { return };
        if !self.gives_hints {
            return;
        }
        let schema = self.schema;
        for literal in &name.literals {
            let Some(entity) = schema.entity_named(&literal.text) else { continue };
            let is_abstract = schema.entity(entity).is_abstract;
            let mut missing = Vec::new();
            for subtype in schema.subtypes(entity).map(|it| schema.entity(it)) {
                let is_likely_meant = is_abstract || subtype.name.ends_with("Case");
                let upper_case = subtype.name.to_ascii_uppercase();
                if is_likely_meant && !subtype.is_abstract && !name.has_literal(&upper_case) {
                    missing.push(upper_case);
                }
            }
            if !missing.is_empty() {
                let lack = if is_abstract { "is abstract, and " } else { "" };
                let message = format!("{} {lack}does not select its subtypes", literal.text);
                let help = format!("name {} too, in an enumeration", listed(&missing, "and", 3));
                self.add(Fault::new(Code::ExactType, &literal.at, message).with_help(help));
            }
        }
    }

    /// `able` are the entities that have such an attribute.
    pub(super) fn attribute(
        &mut self,
        name: &Constraint,
        value: Option<&Constraint>,
        able: &[EntityId],
    ) {
        if self.entities.is_empty() {
            return;
        }
        let before = self.faults.len();
        for literal in &name.literals {
            self.attribute_name(literal, !able.is_empty());
        }
        if able.is_empty() && self.faults.len() == before {
            let message = format!("{} has no attribute with a name like this", self.subject());
            self.add(Fault::new(Code::UnknownAttribute, &name.at, message));
        }
        let Some(value) = value else { return };
        let mut kinds = Vec::new();
        for &entity in able {
            for position in attribute_positions(self.schema, entity, name) {
                let kind = self.kind_of(entity, position.into());
                if !kinds.contains(&kind) {
                    kinds.push(kind);
                }
            }
        }
        self.value(value, &kinds, name.only_text().unwrap_or("the attribute"));
    }

    fn attribute_name(&mut self, literal: &Literal, has_valid_alternative: bool) {
        let (schema, text) = (self.schema, &literal.text);
        let entities = || self.entities.iter().map(|&entity| schema.entity(entity));
        let explicit = || entities().flat_map(|entity| &entity.attributes);
        if let Some(known) = explicit().find(|it| !it.derived && it.name.eq_ignore_ascii_case(text))
        {
            if known.name != *text {
                let message =
                    format!("the schema writes {} as {}", quoted(text), quoted(&known.name));
                let effect = Effect::Noted("attributes in another case");
                self.add(
                    Fault::new(Code::NonstandardXml, &literal.at, message).with_effect(effect),
                );
            }
            return;
        }
        let is_derived = explicit().any(|it| it.name.eq_ignore_ascii_case(text))
            || entities().flat_map(|it| &it.derived).any(|it| it.eq_ignore_ascii_case(text));
        let is_inverse = self.entities.iter().any(|&entity| schema.inverse(entity, text).is_some());
        let fault = if is_derived || is_inverse {
            let kind = if is_derived { "a derived" } else { "an inverse" };
            let message = format!("{text} is {kind} attribute, and IDS checks only explicit ones");
            Fault::new(Code::UnknownAttribute, &literal.at, message)
        } else {
            let message = format!("{} has no attribute {}", self.subject(), quoted(text));
            let hint = self.hint(text, explicit().map(|attribute| attribute.name.as_str()));
            Fault::new(Code::UnknownAttribute, &literal.at, message).with_hint(hint)
        };
        self.add(fault.with_effect(effect_beside(has_valid_alternative)));
    }

    fn subject(&self) -> String {
        if self.entities.len() == self.schema.entities().len() {
            self.schema.name().to_owned()
        } else {
            self.listed(&self.entities)
        }
    }

    fn kind_of(&self, entity: EntityId, position: usize) -> ValueKind<'a> {
        ValueKind::of(self.schema, &self.schema.entity(entity).attributes[position].declared)
    }
}
