//! What an instance is.

use super::Found;
use crate::ids::compare::Scalar;
use crate::ids::constraint::Constraint;
use crate::ids::document::EntityFacet;
use crate::ids::eval::{Evaluator, Subject};
use crate::ids::plan::FacetPlan;
use crate::ifc::predefined::{USER_DEFINED, own_name};
use crate::words::quoted;

impl<'a> Evaluator<'a> {
    pub(super) fn found_entity(
        &self,
        facet: &FacetPlan<'_>,
        wanted: &EntityFacet,
        subject: &Subject<'a>,
    ) -> Found {
        if let Some(predefined_type) = &wanted.predefined_type
            && self.is_named(&facet.targets, subject).is_met()
        {
            return self.found_predefined_type(predefined_type, subject);
        }
        let mut found = Found::alike(format!("it is an {}", self.entity_of(subject.instance)));
        let targets = facet.targets.of(subject.entity);
        if targets.first().is_some_and(|target| target.typed_by.is_some()) {
            match self.type_of(subject).found {
                Some(its_type) => found.push(&format!(" typed by an {}", self.entity_of(its_type))),
                None => found.push(" without a type"),
            }
        } else if self.is_of_subtype(facet, subject) {
            found.push(", and IDS matches no subtypes");
        }
        found
    }

    /// Whether its entity is not named, but lies beneath one that is.
    pub(super) fn is_of_subtype(&self, facet: &FacetPlan<'_>, subject: &Subject<'a>) -> bool {
        let schema = self.model.schema();
        facet.targets.of(subject.entity).is_empty()
            && facet.targets.all().iter().any(|it| schema.is_subtype(subject.entity, it.entity))
    }

    pub(super) fn found_predefined_type(
        &self,
        wanted: &Constraint,
        subject: &Subject<'a>,
    ) -> Found {
        let own = self.predefined_type(subject);
        let mut found = match own {
            None => Found::alike("it has no predefined type"),
            Some(own) => {
                let name = own.own_name.as_ref().map(|name| format!(" {}", quoted(name)));
                let mut found = Found::alike(format!(
                    "its predefined type is {}{}",
                    own.item,
                    name.unwrap_or_default()
                ));
                if own.holder != subject.instance {
                    found.push_labelled(", from its type", &self.model.label(own.holder), "");
                }
                found
            }
        };
        if own.is_some_and(|own| own.names().any(|name| wanted.accepts_text(name))) {
            return found;
        }
        if let Some(name) = own.and_then(|own| own.names().last()) {
            self.add_slip_of(&mut found, &Scalar::Text(name.into()), wanted);
        }
        let holders = [self.type_of(subject).found, Some(subject.instance)].into_iter().flatten();
        let mut texts = holders.filter_map(|holder| own_name(self.model, holder));
        if own.is_none_or(|own| own.item != USER_DEFINED)
            && let Some(text) = texts.find(|text| wanted.accepts_text(text))
        {
            found
                .push(&format!(", and the name {} counts only with {USER_DEFINED}", quoted(&text)));
            found.is_near = true;
        }
        found
    }
}
