//! `unrated-concept`

use crate::view::{Code, Diagnostic, Views};

pub(super) fn check(views: &Views, found: &mut Vec<Diagnostic>) {
    for concept in views.concepts.iter().filter(|concept| concept.requirements.is_empty()) {
        // With a base and no rules, it only takes the base away.
        let has_rules = concept.demand.rule.as_ref().is_some_and(|rule| rule.has_parameters());
        if has_rules || concept.base.is_none() {
            let message = "this concept has no Requirement, so no model can fail it";
            let help = "add <Requirements><Requirement requirement=\"mandatory\"/></Requirements>, or check with --unrated";
            found.push(
                Diagnostic::new(Code::UnratedConcept, concept.identity.span, message)
                    .with_help(Some(help)),
            );
        }
    }
}
