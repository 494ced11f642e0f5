use super::layouts::Layouts;
use super::shapes::{Shape, shapes_of_each};
use crate::ifc::alignment::Layer;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};

pub(super) const RULE: Rule = Rule {
    code: "ALB021",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "The curve suits the layouts",
    demand: "Where an alignment has layouts and a shape, both tell the same. An \
        IfcSegmentedReferenceCurve goes with a cant layout, an IfcGradientCurve with a vertical \
        layout and no cant, and an IfcCompositeCurve as the 'Axis' with neither.",
    mend: "Add the layout that is missing, or give the alignment the curve for all its layouts. \
        The curve in plan of an alignment with a vertical layout is its 'FootPrint'.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let shapes = shapes_of_each(model, "IfcAlignment", breaches);
    for of_alignment in shapes.chunk_by(|first, second| first.product == second.product) {
        let alignment = of_alignment[0].product;
        let layouts = Layouts::of(alignment);
        if layouts.counts() == [0, 0, 0] {
            continue;
        }
        if let Some((cause, curve)) = of_alignment.iter().find_map(|&it| misfit(it, &layouts)) {
            let found = format!("it has {curve}, and nests {}", layouts.counts_in_words());
            breaches.add(alignment, cause, &found);
        }
    }
}

/// The first curve that does not suit the layouts, with what it requires.
fn misfit<'m>(shape: Shape<'m>, layouts: &Layouts) -> Option<(&'static str, Node<'m>)> {
    let [_, has_vertical, has_cant] = layouts.counts().map(|count| count > 0);
    let is_axis = shape.has_label("RepresentationIdentifier", "Axis");
    for curve in shape.representation.nodes("Items") {
        let cause = match Layer::of_curve(curve) {
            Some(Layer::Cant) if !has_cant => {
                "an alignment with an IfcSegmentedReferenceCurve must have a cant layout"
            }
            Some(Layer::Vertical) if !has_vertical => {
                "an alignment with an IfcGradientCurve must have a vertical layout"
            }
            Some(Layer::Vertical) if has_cant => {
                "an alignment with an IfcGradientCurve must have no cant layout"
            }
            Some(Layer::Horizontal) if is_axis && (has_vertical || has_cant) => {
                "an alignment whose axis is an IfcCompositeCurve must have no vertical or cant layout"
            }
            _ => continue,
        };
        return Some((cause, curve));
    }
    None
}
