//! From a representation to the product that has it.
//!
//! Products may share their representations, so the rules check each representation once, and ask for
//! a product only when they have found a fault.

use crate::model::Node;

/// The first product that has this IfcProductRepresentation.
pub(super) fn product_of_definition(definition: Node) -> Option<Node> {
    definition.used_in("IfcProduct", "Representation").next()
}

/// The first product that has this IfcRepresentation itself, and not by way of a map or an aspect.
pub(super) fn product_of_shape(shape: Node) -> Option<Node> {
    shape.inverse("OfProductRepresentation").find_map(product_of_definition)
}
