//! What stands at the other end of an object's relationships.

use crate::model::Node;

/// How many instances a finding names.
pub(super) const MOST_NAMED: usize = 5;

/// What it is aggregated into: one object at most, in a valid file.
pub(super) fn wholes_of<'m>(part: Node<'m>) -> impl Iterator<Item = Node<'m>> {
    part.used_in("IfcRelAggregates", "RelatedObjects")
        .filter_map(|aggregation| aggregation.node("RelatingObject"))
}

pub(super) fn parts_of<'m>(whole: Node<'m>) -> impl Iterator<Item = Node<'m>> {
    whole
        .used_in("IfcRelAggregates", "RelatingObject")
        .flat_map(|aggregation| aggregation.nodes("RelatedObjects"))
}

/// Only for the classes that the schema gives a `ContainedInStructure`.
pub(super) fn containment_of(product: Node) -> Option<Node> {
    product.inverse("ContainedInStructure").next()
}

/// `IfcSite #3 (by IfcRelAggregates #9)`, or the relationship alone if its other end is lost.
pub(super) fn end_in_words(relation: Node, attribute: &str) -> String {
    match relation.node(attribute) {
        Some(end) => format!("{end} (by {relation})"),
        None => relation.to_string(),
    }
}
