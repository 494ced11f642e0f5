//! The attribute facet.

use super::{Answer, Caveat, Evaluator, Subject};
use crate::ids::constraint::Constraint;
use crate::ids::plan::FacetPlan;
use crate::ifc::links::Dangling;
use crate::ifc::properties::Datum;
use crate::model::Value;

impl<'a> Evaluator<'a> {
    /// What stands in each attribute that the facet names.
    pub fn attributes(
        &self,
        facet: &FacetPlan<'_>,
        subject: &Subject<'a>,
    ) -> impl Iterator<Item = Datum<'a>> {
        let (model, instance) = (self.model, subject.instance);
        let positions = facet.positions.get(&subject.entity).into_iter().flatten();
        positions.map(move |&position| Datum::in_attribute(model, instance, position.into()))
    }

    /// As a required facet, and whether all the attributes are unset. Of several, one is enough.
    pub(super) fn attribute(
        &self,
        facet: &FacetPlan<'_>,
        value: Option<&Constraint>,
        subject: &Subject<'a>,
    ) -> (Answer, bool) {
        let mut answer = Answer::UNMET;
        let mut is_absent = true;
        for datum in self.attributes(facet, subject) {
            is_absent &= matches!(datum.value, Value::Unset | Value::Derived);
            if self.is_empty(&datum) {
                continue;
            }
            answer = answer.or(match (value, datum.value) {
                (None, Value::Dangling(number)) => {
                    let dangling = Dangling { owner: subject.instance, number };
                    Answer::MET.with(Some(Caveat::Dangling(dangling)))
                }
                (None, _) => Answer::MET,
                (Some(value), _) => self.test(value, &datum),
            });
        }
        (answer, is_absent)
    }
}
