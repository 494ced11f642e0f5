//! The parts of IFC that show in the representations of products.

use super::has_any;
use crate::model::{Model, Node};

pub(super) fn has_alignment_geometry(model: &Model) -> bool {
    has_representation(model, "IfcAlignment", |shape| shape.nodes("Items").next().is_some())
}

pub(super) fn has_annotation_geometry(model: &Model) -> bool {
    has_representation(model, "IfcAnnotation", |shape| has_identifier(shape, "Annotation"))
}

pub(super) fn has_axis(model: &Model) -> bool {
    has_representation(model, "IfcProduct", |shape| has_identifier(shape, "Axis"))
}

pub(super) fn has_bounding_box(model: &Model) -> bool {
    has_representation(model, "IfcProduct", |shape| {
        shape.text("RepresentationType").is_some_and(|kind| kind == "BoundingBox")
    })
}

pub(super) fn has_layer(model: &Model) -> bool {
    has_any(model, "IfcPresentationLayerAssignment")
        && has_representation(model, "IfcProduct", |shape| {
            is_on_layer(shape) || shape.nodes("Items").any(is_on_layer)
        })
}

/// It starts from the representations, so that one that many products share is read once.
fn has_representation(model: &Model, product: &str, is_wanted: fn(Node) -> bool) -> bool {
    has_any(model, product)
        && model
            .nodes_of("IfcRepresentation")
            .any(|shape| is_wanted(shape) && belongs_to(shape, product))
}

fn belongs_to(shape: Node, product: &str) -> bool {
    shape
        .inverse("OfProductRepresentation")
        .any(|definition| definition.used_in(product, "Representation").next().is_some())
}

fn has_identifier(shape: Node, wanted: &str) -> bool {
    shape.text("RepresentationIdentifier").is_some_and(|identifier| identifier == wanted)
}

fn is_on_layer(node: Node) -> bool {
    node.used_in("IfcPresentationLayerAssignment", "AssignedItems").next().is_some()
}
