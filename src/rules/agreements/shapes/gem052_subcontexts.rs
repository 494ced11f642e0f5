use super::vocabulary::IDENTIFIERS;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{FROM_IFC4, Release};

pub(super) const RULE: Rule = Rule {
    code: "GEM052",
    kind: Kind::Practice,
    releases: FROM_IFC4,
    title: "Contexts have standard subcontexts",
    demand: "A geometric context is divided into one or more subcontexts. The ContextIdentifier of \
        each is one of the standard identifiers of representations, such as Body or Axis.",
    mend: "Give the context an IfcGeometricRepresentationSubContext for each identifier that its \
        representations have, with that word as its ContextIdentifier. Leave out a context that \
        nothing uses.",
    check,
};

fn check(model: &Model, release: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcGeometricRepresentationContext", |context, breaches| {
        if context.is("IfcGeometricRepresentationSubContext") {
            check_subcontext(context, release, breaches);
        } else if context.inverse("HasSubContexts").next().is_none() {
            breaches.add(context, "a geometric context should have a subcontext", "it has none");
        }
    });
}

fn check_subcontext(subcontext: Node, release: Release, breaches: &mut Breaches) {
    let found = match subcontext.text("ContextIdentifier") {
        Some(word) if IDENTIFIERS.has(&word, release) => return,
        Some(word) => format!("it has {}", IDENTIFIERS.describe_unknown(&word, release)),
        None => "it has none".to_owned(),
    };
    let cause = "a subcontext should have a standard ContextIdentifier";
    let mend = "Set ContextIdentifier to the identifier of the representations in it, such as \
        'Body', 'Axis' or 'FootPrint'.";
    breaches.add_with_mend(subcontext, cause, &found, mend);
}
