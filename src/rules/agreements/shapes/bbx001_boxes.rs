use super::products::product_of_shape;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::quoted;

pub(super) const RULE: Rule = Rule {
    code: "BBX001",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Bounding boxes are named as such",
    demand: "In the representations of a product, the identifier Box and the type BoundingBox only \
        occur together.",
    mend: "For a bounding box, set RepresentationIdentifier to 'Box' and RepresentationType to \
        'BoundingBox'. For any other shape, use neither.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcRepresentation", check_shape);
}

fn check_shape(shape: Node, breaches: &mut Breaches) {
    let identifier = shape.text("RepresentationIdentifier");
    let shape_type = shape.text("RepresentationType");
    let is_identified_as_box = identifier.as_deref() == Some("Box");
    let is_of_box_type = shape_type.as_deref() == Some("BoundingBox");
    let (cause, instead) = match (is_identified_as_box, is_of_box_type) {
        (true, false) => ("a Box representation must have the type BoundingBox", shape_type),
        (false, true) => ("a BoundingBox representation must have the identifier Box", identifier),
        _ => return,
    };
    if let Some(product) = product_of_shape(shape) {
        let instead = instead.map_or("none".to_owned(), |word| quoted(&word));
        breaches.add(shape, cause, &format!("this one of {product} has {instead}"));
    }
}
