//! The design of an alignment: its layouts, their segments, and its parent and children.

use crate::ifc::alignment::Layer;
use crate::model::Node;
use crate::words::counted;

/// Each layer with the entities of its layout and of that layout's design parameters.
pub(super) const LAYOUTS: [(Layer, &str, &str); 3] = [
    (Layer::Horizontal, "IfcAlignmentHorizontal", "IfcAlignmentHorizontalSegment"),
    (Layer::Vertical, "IfcAlignmentVertical", "IfcAlignmentVerticalSegment"),
    (Layer::Cant, "IfcAlignmentCant", "IfcAlignmentCantSegment"),
];

pub(super) fn layer_of_layout(layout: Node) -> Option<Layer> {
    LAYOUTS.iter().find(|(_, entity, _)| layout.is(entity)).map(|&(layer, ..)| layer)
}

pub(super) fn nested(whole: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    whole.inverse("IsNestedBy").flat_map(|relation| relation.nodes("RelatedObjects"))
}

pub(super) fn parts(whole: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    whole.inverse("IsDecomposedBy").flat_map(|relation| relation.nodes("RelatedObjects"))
}

pub(super) fn wholes(part: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    part.inverse("Decomposes").filter_map(|relation| relation.node("RelatingObject"))
}

pub(super) fn parent_of(alignment: Node<'_>) -> Option<Node<'_>> {
    wholes(alignment).find(|whole| whole.is("IfcAlignment"))
}

pub(super) fn first_child_of(alignment: Node<'_>) -> Option<Node<'_>> {
    parts(alignment).find(|part| part.is("IfcAlignment"))
}

/// The design parameters of an IfcAlignmentSegment, which IFC4X3_RC2 calls GeometricParameters.
pub(super) fn design_of(segment: Node<'_>) -> Option<Node<'_>> {
    let design = segment.node("DesignParameters");
    design.or_else(|| segment.follow(segment.model.get(segment.instance, "GeometricParameters")))
}

/// The design parameters of a layout's segments, in order. IFC4X3_RC2 lists them in an attribute.
pub(super) fn designs_in(layout: Node<'_>) -> Vec<Node<'_>> {
    if layout.has("Segments") {
        return layout.nodes("Segments").collect();
    }
    nested(layout).filter_map(design_of).collect()
}

/// A Helmert curve is drawn in two halves.
pub(super) fn curve_segments_for(design: Node) -> usize {
    if design.has_word("PredefinedType", "HELMERTCURVE") { 2 } else { 1 }
}

/// The layouts that one alignment nests.
#[derive(Default)]
pub(super) struct Layouts<'m>([Vec<Node<'m>>; 3]);

impl<'m> Layouts<'m> {
    pub fn of(alignment: Node<'m>) -> Self {
        let mut layouts = Self::default();
        for member in nested(alignment) {
            if let Some(layer) = layer_of_layout(member) {
                layouts.0[layer as usize].push(member);
            }
        }
        layouts
    }

    pub fn all(&self, layer: Layer) -> &[Node<'m>] {
        &self.0[layer as usize]
    }

    /// Horizontal, vertical and cant.
    pub fn counts(&self) -> [usize; 3] {
        self.0.each_ref().map(Vec::len)
    }

    pub fn counts_in_words(&self) -> String {
        let [horizontal, vertical, cant] = self.counts();
        let cant = counted(cant, "cant layout");
        format!("{horizontal} horizontal, {vertical} vertical and {cant}")
    }
}
