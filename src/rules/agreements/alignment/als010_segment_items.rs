use super::layouts::{curve_segments_for, design_of};
use super::shapes::shapes_of;
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};
use crate::words::counted;

pub(super) const RULE: Rule = Rule {
    code: "ALS010",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "Number of items in a segment's shape",
    demand: "Each shape of an IfcAlignmentSegment holds a single item. A HELMERTCURVE is drawn \
        in halves, and has two.",
    mend: "Put in the shape only the curve segment that draws this segment, or both halves of a \
        Helmert curve.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    // Segments of different kinds may share a shape, so each kind is looked at on its own.
    check_segments(model, 1, "the shape of an alignment segment must have one item", breaches);
    check_segments(model, 2, "the shape of a Helmert curve must have two items", breaches);
}

fn check_segments(model: &Model, wanted: usize, cause: &str, breaches: &mut Breaches) {
    let segments = model.nodes_of("IfcAlignmentSegment");
    let of_kind = segments.filter(|&it| design_of(it).map(curve_segments_for) == Some(wanted));
    for shape in shapes_of(of_kind) {
        let count = shape.representation.value("Items").members().count();
        if count != wanted {
            let found = format!("{} has {}", shape.representation, counted(count, "item"));
            breaches.add(shape.product, cause, &found);
        }
    }
}
