//! The WHERE rules that `ifc-basics` has too.
//!
//! Where both find one fault, the concept's finding is the only one, since baselines know it.

use rustc_hash::FxHashSet;

use super::breaches::Breaches;
use super::express::binding::{self, Bound};
use super::express::{self, WhereRule};
use crate::model::{Model, Node};
use crate::result::{ConceptResult, Outcome, Section, Severity};

const BASICS: &str = "IFC basics";

/// How the name of a concept begins, and how a code of each rule that it restates does.
const SAME_FAULTS: [(&str, &str); 8] = [
    ("Geometry: ", "IfcShapeRepresentation.CorrectItemsForType"),
    ("Material: ", "IfcBuiltElement.MaxOneMaterialAssociation"),
    ("Object Typing: ", "*.CorrectTypeAssigned"),
    ("Placement: ", "IfcProduct."),
    ("Predefined Type: USERDEFINED ", "*.CorrectPredefinedType"),
    ("Predefined Type: a USERDEFINED ", "*.CorrectPredefinedType"),
    ("Proxy: has a name", "IfcBuildingElementProxy.HasObjectName"),
    ("Spatial Structure: ", "IfcRelContainedInSpatialStructure.WR31"),
];

pub(super) fn drop_reported(model: &Model, code: &str, breaches: &mut Breaches, section: &Section) {
    let mut of_schema = binding::of_schema(model.schema()).iter();
    let Some(&Bound { rule, .. }) = of_schema.find(|bound| bound.code == code) else { return };
    let mut reported = FxHashSet::default();
    for concept in section.concepts.iter().filter(|concept| restates(concept, rule)) {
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

/// Whether `ifc-basics` has a concept for the rule with this code, which may be in any case.
pub(super) fn has_concept(code: &str) -> bool {
    let Some((_, name)) = code.split_once('.') else { return false };
    let is_named = |&(own, _): &(&str, _)| {
        own.eq_ignore_ascii_case(code)
            || own.strip_prefix("*.").is_some_and(|it| it.eq_ignore_ascii_case(name))
    };
    let mut rules = express::all().filter(|rule| rule.codes.iter().any(is_named));
    rules.any(|rule| SAME_FAULTS.iter().any(|(_, start)| has_code_from(rule, start)))
}

fn has_code_from(rule: &WhereRule, start: &str) -> bool {
    rule.codes.iter().any(|(code, _)| code.starts_with(start))
}

fn restates(concept: &ConceptResult, rule: &WhereRule) -> bool {
    if concept.view != BASICS
        || concept.consequences().severity_of(Outcome::Unmet) != Some(Severity::Error)
    {
        return false;
    }
    let mut of_concept = SAME_FAULTS.iter().filter(|(start, _)| concept.name.starts_with(start));
    of_concept.any(|(_, start)| has_code_from(rule, start))
}

fn shapes_of(product: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    product.nodes("Representation").flat_map(|shape| shape.nodes("Representations"))
}
