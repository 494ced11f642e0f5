//! The WHERE rules that `ifc-basics` has too.
//!
//! Where both find one fault, the concept's finding is the only one, since baselines know it.

use rustc_hash::FxHashSet;

use crate::model::{Model, Node};
use crate::result::{ConceptResult, Outcome, Section, Severity};
use crate::rules::breaches::Breaches;

const BASICS: &str = "IFC basics";

/// How the names of the concepts begin, and the codes of their rules. `.Name` is any owner's.
const SAME_FAULTS: [(&str, &[&str]); 8] = [
    ("Geometry: ", &["IfcShapeRepresentation.CorrectItemsForType", "IfcShapeRepresentation.WR24"]),
    ("Material: ", &[".MaxOneMaterialAssociation", "IfcWall.WR1"]),
    ("Object Typing: ", &[".CorrectTypeAssigned", ".CorrectStyleAssigned"]),
    ("Placement: ", &["IfcProduct.PlacementForShapeRepresentation", "IfcProduct.WR1"]),
    ("Predefined Type: USERDEFINED ", USER_DEFINED),
    ("Predefined Type: a USERDEFINED ", USER_DEFINED),
    (
        "Proxy: has a name",
        &["IfcBuildingElementProxy.HasObjectName", "IfcBuildingElementProxy.WR1"],
    ),
    ("Spatial Structure: ", &["IfcRelContainedInSpatialStructure.WR31"]),
];

const USER_DEFINED: &[&str] = &[".CorrectPredefinedType", ".HasObjectType"];

pub(super) fn drop_reported(model: &Model, code: &str, breaches: &mut Breaches, section: &Section) {
    let mut reported = FxHashSet::default();
    for concept in section.concepts.iter().filter(|concept| has_rule(concept, code)) {
        reported.extend(concept.unmet.iter().filter_map(|&number| model.by_number(number)));
    }
    if reported.is_empty() {
        return;
    }
    // ifc-basics reports the fault of a product's own shape on the product.
    let products: Vec<_> = reported.iter().filter_map(|&instance| model.node(instance)).collect();
    for product in products {
        reported.extend(shapes_of(product).map(|shape| shape.instance));
    }
    breaches
        .found
        .retain(|breach| breach.place.instance().is_none_or(|it| !reported.contains(&it)));
}

fn has_rule(concept: &ConceptResult, code: &str) -> bool {
    if concept.view != BASICS
        || concept.consequences().severity_of(Outcome::Unmet) != Some(Severity::Error)
    {
        return false;
    }
    let mut of_concept = SAME_FAULTS.iter().filter(|(start, _)| concept.name.starts_with(start));
    of_concept.any(|(_, codes)| codes.iter().any(|end| code.ends_with(end)))
}

fn shapes_of(product: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    product.nodes("Representation").flat_map(|shape| shape.nodes("Representations"))
}
