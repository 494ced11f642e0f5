//! What stands in an attribute.

use super::Found;
use crate::ids::constraint::Constraint;
use crate::ids::eval::{Evaluator, Subject};
use crate::ids::plan::FacetPlan;
use crate::ifc::properties::Datum;
use crate::model::Value;

impl<'a> Evaluator<'a> {
    pub(super) fn found_attribute(
        &self,
        facet: &FacetPlan<'_>,
        name: &Constraint,
        wanted: Option<&Constraint>,
        subject: &Subject<'a>,
    ) -> Found {
        let all: Vec<_> = self.attributes(facet, subject).collect();
        let mut filled = all.clone();
        filled.retain(|datum| !self.is_empty(datum));
        let is_met = |datum: &&Datum<'a>| wanted.is_none_or(|it| self.test(it, datum).is_met());
        let Some(datum) = filled.iter().find(is_met).or(filled.first()) else {
            return self.found_no_attribute(&all, name, subject);
        };
        let attributes = &self.model.schema().entity(subject.entity).attributes;
        let noun = match name.only_text() {
            Some(_) => "it",
            None => &attributes[usize::from(datum.place.position)].name,
        };
        let mut found = Found::only_specific(format!("{noun} is {}", self.shown(datum, wanted)));
        if let Some(wanted) = wanted {
            self.add_slip(&mut found, &[*datum], wanted);
        }
        found
    }

    fn found_no_attribute(
        &self,
        all: &[Datum<'a>],
        name: &Constraint,
        subject: &Subject<'a>,
    ) -> Found {
        let set = all.iter().find(|datum| !matches!(datum.value, Value::Unset | Value::Derived));
        let mut found = match set.map(|datum| datum.value) {
            _ if all.is_empty() => Found::alike(format!(
                "an {} has no such attribute in {}",
                self.entity_of(subject.instance),
                self.model.schema_name()
            )),
            None => Found::alike("it has none"),
            Some(Value::Enumeration(_)) => Found::alike("it is UNKNOWN, which counts as empty"),
            Some(_) => Found::alike("it is empty"),
        };
        if let (Some(its_type), Some(name)) = (self.type_of(subject).found, name.only_text())
            && let Some(entity) = self.model.entity(its_type)
            && let Some(position) = self.model.schema().position(entity, name)
            && !self.is_empty(&Datum::in_attribute(self.model, its_type, position))
        {
            found.push_labelled(
                ", and that of its type",
                &self.model.label(its_type),
                " does not count",
            );
        }
        found
    }
}
