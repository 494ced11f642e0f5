use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::quoted;

pub(super) const RULE: Rule = Rule {
    code: "GEM051",
    kind: Kind::Practice,
    releases: EVERY_RELEASE,
    title: "The project has a geometric context",
    demand: "A project or project library lists at least one representation context. All that it \
        lists are geometric, and have the ContextType Model, Plan or NotDefined.",
    mend: "List an IfcGeometricRepresentationContext with the ContextType 'Model' in \
        RepresentationContexts, and one with 'Plan' if there are drawings.",
    check,
};

const CONTEXT_TYPES: [&str; 3] = ["Model", "Plan", "NotDefined"];

fn check(model: &Model, release: Release, breaches: &mut Breaches) {
    let owner = if release == Release::Ifc2x3 { "IfcProject" } else { "IfcContext" };
    breaches.check_each(model, owner, check_project);
    breaches.check_each(model, "IfcRepresentationContext", |context, breaches| {
        if let Some(project) = context.used_in(owner, "RepresentationContexts").next() {
            check_context(context, project, breaches);
        }
    });
}

fn check_project(project: Node, breaches: &mut Breaches) {
    if project.value("RepresentationContexts").members().next().is_none() {
        let cause = "a project or library should have a geometric context";
        breaches.add(project, cause, "it lists no RepresentationContexts");
    }
}

fn check_context(context: Node, project: Node, breaches: &mut Breaches) {
    if !context.is("IfcGeometricRepresentationContext") {
        let cause = "the contexts of a project or library should be geometric";
        breaches.add(project, cause, &format!("it lists {context}"));
        return;
    }
    let found = match context.text("ContextType") {
        Some(word) if CONTEXT_TYPES.contains(&&*word) => return,
        Some(word) => format!("it has {}", quoted(&word)),
        None => "it has none".to_owned(),
    };
    let cause = "a context should have the ContextType Model, Plan or NotDefined";
    let mend = "Set ContextType to 'Model' for the building's geometry, or to 'Plan' for drawings. \
        Finer purposes belong in subcontexts.";
    breaches.add_with_mend(context, cause, &found, mend);
}
