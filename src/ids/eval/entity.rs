//! The entity facet.

use super::{Answer, Evaluator, Subject};
use crate::ids::document::EntityFacet;
use crate::ids::entities::Targets;

impl<'a> Evaluator<'a> {
    pub fn entity(&self, targets: &Targets, facet: &EntityFacet, subject: &Subject<'a>) -> Answer {
        let named = self.is_named(targets, subject);
        let Some(wanted) = facet.predefined_type.as_ref().filter(|_| named.is_met()) else {
            return named;
        };
        let names = self.predefined_type(subject).into_iter().flat_map(|own| own.names());
        self.test_texts(wanted, names).with_dangling(self.type_of(subject).dangling)
    }

    /// By its entity, and in IFC2X3 by that of its type.
    pub fn is_named(&self, targets: &Targets, subject: &Subject<'a>) -> Answer {
        let targets = targets.of(subject.entity);
        match targets.first() {
            None => Answer::UNMET,
            Some(first) if first.typed_by.is_none() => Answer::MET,
            Some(_) => {
                let its_type = self.type_of(subject);
                let typed_by = its_type.found.and_then(|its_type| self.model.entity(its_type));
                let is_met = targets.iter().any(|target| target.typed_by == typed_by);
                Answer::of(is_met).with_dangling(its_type.dangling)
            }
        }
    }
}
