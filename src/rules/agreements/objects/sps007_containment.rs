use super::relations::{containment_of, end_in_words, wholes_of};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};

pub(super) const RULE: Rule = Rule {
    code: "SPS007",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Spatial containment",
    demand: "A site, facility, storey, space or other level of the spatial structure contains \
        each grid, each annotation that is not nested in another, and each element that is \
        neither a part nor a feature such as an opening. The parts of an element are not \
        contained, and neither are alignments and referents.",
    mend: "Add it to the IfcRelContainedInSpatialStructure of the storey, space, site or \
        facility that it lies in.",
    check,
};

fn check(model: &Model, release: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcGrid", |grid, breaches| {
        require_container(grid, "a grid must be contained in the spatial structure", breaches);
    });
    breaches.check_each(model, "IfcAnnotation", check_annotation);
    breaches.check_each(model, "IfcElement", check_element);
    // Of the other products, only these have a ContainedInStructure. IFC4X1 and IFC4X2 mean their
    // alignments to be contained.
    if release == Release::Ifc4x3 {
        breaches.check_each(model, "IfcPositioningElement", check_positioning_element);
    }
}

fn check_annotation(annotation: Node, breaches: &mut Breaches) {
    let mut hosts = annotation
        .used_in("IfcRelNests", "RelatedObjects")
        .filter_map(|nesting| nesting.node("RelatingObject"));
    if !hosts.any(|host| host.is("IfcAnnotation")) {
        let cause =
            "an annotation must be contained in the spatial structure, or nested in another";
        require_container(annotation, cause, breaches);
    }
}

fn check_element(element: Node, breaches: &mut Breaches) {
    if element.inverse("Decomposes").next().is_none() {
        if !element.is("IfcFeatureElement") {
            let cause = "an element that is not a part must be contained in the spatial structure";
            require_container(element, cause, breaches);
        }
    } else if let Some(containment) = containment_of(element)
        && let Some(whole) = wholes_of(element).find(|whole| whole.is("IfcElement"))
    {
        let cause = "a part of an element must not be contained in the spatial structure";
        let container = end_in_words(containment, "RelatingStructure");
        let found = format!("it is a part of {whole}, and is contained in {container}");
        let mend = "Take the part out of that relationship, and contain the whole.";
        breaches.add_with_mend(element, cause, &found, mend);
    }
}

fn check_positioning_element(product: Node, breaches: &mut Breaches) {
    if !product.is("IfcGrid")
        && let Some(containment) = containment_of(product)
    {
        let cause =
            "only elements, grids and annotations may be contained in the spatial structure";
        let found =
            format!("it is contained in {}", end_in_words(containment, "RelatingStructure"));
        let mend = "Take it out of that relationship. An IfcRelReferencedInSpatialStructure can tie \
            it to the spatial structure.";
        breaches.add_with_mend(product, cause, &found, mend);
    }
}

fn require_container(product: Node, cause: &str, breaches: &mut Breaches) {
    if containment_of(product).is_none() {
        breaches.add(product, cause, "it has no container");
        return;
    }
    let containers = || {
        product
            .inverse("ContainedInStructure")
            .filter_map(|containment| containment.node("RelatingStructure"))
    };
    if !containers().any(|container| container.is("IfcSpatialStructureElement"))
        && let Some(other) = containers().next()
    {
        let found = format!("its container is {other}, which is no IfcSpatialStructureElement");
        breaches.add(product, cause, &found);
    }
}
