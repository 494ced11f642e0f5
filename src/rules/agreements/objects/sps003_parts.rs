use super::relations::{containment_of, end_in_words};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};

pub(super) const RULE: Rule = Rule {
    code: "SPS003",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Parts are not contained",
    demand: "An element that is aggregated into anything has no spatial container of its own: it \
        is where its whole is. In IFC2X3 the same holds for a nested element.",
    mend: "Take the part out of the IfcRelContainedInSpatialStructure, and contain the whole.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcElement", check_element);
}

fn check_element(element: Node, breaches: &mut Breaches) {
    if let Some(decomposition) = element.inverse("Decomposes").next()
        && let Some(containment) = containment_of(element)
    {
        let found = format!(
            "it is a part of {}, and is contained in {}",
            end_in_words(decomposition, "RelatingObject"),
            end_in_words(containment, "RelatingStructure")
        );
        breaches.add(
            element,
            "an element that is a part must not have a spatial container",
            &found,
        );
    }
}
