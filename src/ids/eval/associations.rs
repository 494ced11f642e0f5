//! The classification facet and the material facet.

use super::{Answer, Caveat, Evaluator, Subject};
use crate::ids::constraint::Constraint;
use crate::ifc::classifications::Classification;

impl<'a> Evaluator<'a> {
    /// As a required facet, and whether the system is absent. One without a name may be any.
    pub(super) fn classification(
        &self,
        system: Option<&Constraint>,
        value: Option<&Constraint>,
        subject: &Subject<'a>,
    ) -> (Answer, bool) {
        let all = self.classifications(subject);
        let mut answer = Answer::UNMET;
        let mut is_absent = true;
        for classification in all.found.iter().map(|read| &read.found) {
            let in_system = self.is_in_system(system, classification);
            is_absent &= !in_system.is_met() && classification.system.is_some();
            answer = answer.or(if classification.is_endless {
                Answer::undetermined(Caveat::Endless(classification.instance))
            } else if in_system.is_met() {
                in_system.and(self.has_code(value, classification))
            } else {
                in_system
            });
        }
        (answer.with_dangling(all.dangling), is_absent)
    }

    pub fn is_in_system(
        &self,
        system: Option<&Constraint>,
        classification: &Classification<'_>,
    ) -> Answer {
        system
            .map_or(Answer::MET, |system| self.test_texts(system, classification.system.as_deref()))
    }

    pub fn has_code(
        &self,
        value: Option<&Constraint>,
        classification: &Classification<'_>,
    ) -> Answer {
        let codes = classification.codes.iter().map(|code| &**code);
        value.map_or(Answer::MET, |value| self.test_texts(value, codes))
    }

    /// As a required facet, and whether it has no material.
    pub(super) fn material(
        &self,
        value: Option<&Constraint>,
        subject: &Subject<'a>,
    ) -> (Answer, bool) {
        let materials = self.materials(subject);
        let is_absent = materials.found.is_empty();
        let Some(value) = value else {
            return (Answer::of(!is_absent).with_dangling(materials.dangling), is_absent);
        };
        let mut answer = Answer::UNMET;
        for &material in &materials.found {
            let names = self.names_in(material);
            let own = self.test_texts(value, names.found.iter().map(|name| &**name));
            answer = answer.or(if own.is_met() { own } else { own.with_dangling(names.dangling) });
        }
        (answer.with_dangling(materials.dangling), is_absent)
    }
}
