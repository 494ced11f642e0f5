use super::layouts::{curve_segments_for, design_of};
use super::shapes::shapes_of_each;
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
    for shape in shapes_of_each(model, "IfcAlignmentSegment", breaches) {
        let count = shape.representation.value("Items").members().count();
        let cause = match design_of(shape.product).map(curve_segments_for) {
            Some(1) if count != 1 => "the shape of an alignment segment must have one item",
            Some(2) if count != 2 => "the shape of a Helmert curve must have two items",
            _ => continue,
        };
        let found = format!("{} has {}", shape.representation, counted(count, "item"));
        breaches.add(shape.product, cause, &found);
    }
}
