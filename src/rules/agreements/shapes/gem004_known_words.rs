use super::products::product_of_shape;
use super::vocabulary::{IDENTIFIERS, SHAPE_TYPES, TOPOLOGY_TYPES, Vocabulary};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};

pub(super) const RULE: Rule = Rule {
    code: "GEM004",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Standard identifiers and types of representations",
    demand: "Where a representation of a product has a RepresentationType, that is one which the \
        release defines for shapes or for topology. From IFC4 on the same goes for its \
        RepresentationIdentifier. Upper and lower case count.",
    mend: "Use the standard word, spelt as in the release: for instance the identifier 'Body' with \
        the type 'SweptSolid'.",
    check,
};

/// The words that one attribute of one entity may hold.
struct Choice {
    since: Release,
    entity: &'static str,
    attribute: &'static str,
    vocabulary: Vocabulary,
    cause: &'static str,
}

const CHOICES: [Choice; 3] = [
    Choice {
        since: Release::Ifc4,
        entity: "IfcRepresentation",
        attribute: "RepresentationIdentifier",
        vocabulary: IDENTIFIERS,
        cause: "the identifier of a representation must be a standard one",
    },
    Choice {
        since: Release::Ifc2x3,
        entity: "IfcShapeRepresentation",
        attribute: "RepresentationType",
        vocabulary: SHAPE_TYPES,
        cause: "the type of a shape representation must be a standard one",
    },
    Choice {
        since: Release::Ifc2x3,
        entity: "IfcTopologyRepresentation",
        attribute: "RepresentationType",
        vocabulary: TOPOLOGY_TYPES,
        cause: "the type of a topology representation must be a standard one",
    },
];

fn check(model: &Model, release: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcRepresentation", |shape, breaches| {
        check_shape(shape, release, breaches);
    });
}

fn check_shape(shape: Node, release: Release, breaches: &mut Breaches) {
    for choice in &CHOICES {
        if release >= choice.since
            && shape.is(choice.entity)
            && let Some(word) = shape.text(choice.attribute)
            && !choice.vocabulary.has(&word, release)
            && let Some(product) = product_of_shape(shape)
        {
            let word = choice.vocabulary.describe_unknown(&word, release);
            breaches.add(shape, choice.cause, &format!("this one of {product} has {word}"));
        }
    }
}
