use smallvec::SmallVec;

use super::products::product_of_definition;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::{listed, quoted};

pub(super) const RULE: Rule = Rule {
    code: "GEM003",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "One representation for each identifier",
    demand: "The representations of a product all differ in their RepresentationIdentifier, so that \
        a reader knows which one is the Body or the Axis.",
    mend: "Put the items into one representation, or give each representation the identifier that \
        fits it.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcProductRepresentation", check_definition);
}

fn check_definition(definition: Node, breaches: &mut Breaches) {
    let mut shapes = SmallVec::<[_; 4]>::new();
    for shape in definition.nodes("Representations") {
        if let Some(identifier) = shape.text("RepresentationIdentifier") {
            shapes.push((identifier, shape));
        }
    }
    shapes.sort_by(|a, b| a.0.cmp(&b.0));
    for alike in shapes.chunk_by(|a, b| a.0 == b.0) {
        if let [(identifier, _), _, ..] = alike
            && let Some(product) = product_of_definition(definition)
        {
            let nodes: Vec<_> = alike.iter().map(|(_, shape)| shape).collect();
            let found =
                format!("{product} has {} on {}", quoted(identifier), listed(&nodes, "and", 3));
            let cause = "the representations of a product must have different identifiers";
            breaches.add(definition, cause, &found);
        }
    }
}
