//! `unrated-concept`

use crate::mvdxml::view::{Code, Diagnostic, ViewSet};

pub(super) fn check(views: &ViewSet, found: &mut Vec<Diagnostic>) {
    for concept in views.concepts.iter().filter(|concept| concept.requirements.is_empty()) {
        if !concept.only_overrides() {
            let message = "this concept has no Requirement, so no model can fail it";
            let help = "add <Requirements><Requirement requirement=\"mandatory\"/></Requirements>, or check with --unrated";
            found.push(
                Diagnostic::new(Code::UnratedConcept, concept.identity.span, message)
                    .with_help(Some(help)),
            );
        }
    }
}
