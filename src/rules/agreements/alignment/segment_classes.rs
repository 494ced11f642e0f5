//! The classes of the segments in a curve, for ALS011 and GEM011.

use rustc_hash::FxHashSet;

use super::shapes::{MOST_LISTED, Shape, layers_of};
use crate::ifc::alignment::Layer;
use crate::model::Node;
use crate::rules::breaches::Breaches;
use crate::words::listed;

pub(super) const MEND: &str = "Write all the segments of the curve as IfcCurveSegment.";

pub(super) fn check_shapes(shapes: &[Shape], breaches: &mut Breaches) {
    let mut seen = FxHashSet::default();
    for shape in shapes {
        for (layer, curve) in shape.representation.nodes("Items").flat_map(layers_of) {
            if seen.insert(curve.instance) {
                check_curve(curve, layer, shape.product, breaches);
            }
        }
    }
}

fn check_curve(curve: Node, layer: Layer, product: Node, breaches: &mut Breaches) {
    let Some(first) = curve.nodes("Segments").next() else { return };
    let segments = curve.nodes("Segments");
    if layer != Layer::Horizontal {
        let others: Vec<_> = segments.filter(|segment| !segment.is("IfcCurveSegment")).collect();
        if !others.is_empty() {
            let cause =
                "a gradient curve or a segmented reference curve must be made of IfcCurveSegment";
            let others = listed(&others, "and", MOST_LISTED);
            breaches.add(curve, cause, &format!("this curve of {product} has {others}"));
        }
        return;
    }
    let others: Vec<_> = segments.filter(|segment| segment.entity != first.entity).collect();
    if !others.is_empty() {
        let others = listed(&others, "and", MOST_LISTED);
        let found = format!("this curve of {product} begins with {first}, and also has {others}");
        breaches.add(curve, "the segments of a curve must all be of one class", &found);
    }
}
