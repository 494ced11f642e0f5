//! Pairs each layout with the curves that draw it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::layouts::{LAYOUTS, Layouts, parent_of};
use super::shapes::{layers_of, shapes_of_each};
use crate::ifc::alignment::Layer;
use crate::model::{Model, Node};
use crate::rules::breaches::Breaches;

/// Each layout with its curves: those in its own shape, and those of its layer in the shape of its
/// alignment or of that alignment's children.
pub(super) fn drawn_layouts<'m>(
    model: &'m Model,
    breaches: &mut Breaches,
) -> Vec<(Node<'m>, Vec<Node<'m>>)> {
    let mut pairs = pairs_through_alignments(model, breaches);
    for (layer, entity, _) in LAYOUTS {
        for shape in shapes_of_each(model, entity, breaches) {
            for (own, curve) in shape.representation.nodes("Items").flat_map(layers_of) {
                if own == layer {
                    pairs.push((shape.product, curve));
                }
            }
        }
    }
    let mut seen = FxHashSet::default();
    pairs.retain(|&(layout, curve)| seen.insert((layout.instance, curve.instance)));
    pairs.sort_by_key(|(layout, _)| layout.instance);

    let mut drawn = Vec::new();
    for of_layout in pairs.chunk_by(|first, second| first.0 == second.0) {
        drawn.push((of_layout[0].0, of_layout.iter().map(|&(_, curve)| curve).collect()));
    }
    drawn
}

fn pairs_through_alignments<'m>(
    model: &'m Model,
    breaches: &mut Breaches,
) -> Vec<(Node<'m>, Node<'m>)> {
    let alignments = model.nodes_of("IfcAlignment");
    let layouts: FxHashMap<_, _> = alignments.map(|it| (it.instance, Layouts::of(it))).collect();
    let mut pairs = Vec::new();
    for shape in shapes_of_each(model, "IfcAlignment", breaches) {
        let own = &layouts[&shape.product.instance];
        let of_parent = parent_of(shape.product).and_then(|parent| layouts.get(&parent.instance));
        for (layer, curve) in shape.representation.nodes("Items").flat_map(layers_of) {
            let candidates = match of_parent {
                Some(parent) if layer == Layer::Horizontal && own.all(layer).is_empty() => parent,
                _ => own,
            };
            // Of several layouts none can be told to be meant. ALB031 and ALB032 report those.
            if let &[layout] = candidates.all(layer) {
                pairs.push((layout, curve));
            }
        }
    }
    pairs
}
