use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};

pub(super) const RULE: Rule = Rule {
    code: "SPS003",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Parts are not contained",
    demand: "An element that is aggregated into another has no spatial container of its own: it is \
        where its whole is.",
    mend: "Take the part out of the IfcRelContainedInSpatialStructure, and contain the whole.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcElement", check_element);
}

fn check_element(element: Node, breaches: &mut Breaches) {
    if let Some(relation) = element.inverse("Decomposes").next()
        && let Some(whole) = relation.node("RelatingObject")
        && let Some(containment) = element.inverse("ContainedInStructure").next()
    {
        let found = format!("it is a part of {whole}, and is in {containment}");
        breaches.add(element, "a part of an element must not have a spatial container", &found);
    }
}
