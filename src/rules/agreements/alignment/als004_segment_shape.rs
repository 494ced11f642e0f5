use super::shapes::shapes_of;
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};

pub(super) const RULE: Rule = Rule {
    code: "ALS004",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "Shape of an alignment segment",
    demand: "Each shape of an IfcAlignmentSegment has the identifier 'Axis' and the type \
        'Segment', and its items are IfcCurveSegment.",
    mend: "Label the shape 'Axis' and 'Segment', and put in it the IfcCurveSegment that draws \
        the segment.",
    check,
};

const SUBJECT: &str = "the shape of an alignment segment";

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    for shape in shapes_of(model.nodes_of("IfcAlignmentSegment")) {
        shape.require_axis(SUBJECT, "Segment", &["IfcCurveSegment"], breaches);
    }
}
