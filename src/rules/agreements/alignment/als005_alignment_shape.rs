use super::shapes::{Shape, shapes_of_alignments};
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};

pub(super) const RULE: Rule = Rule {
    code: "ALS005",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "Shape of an alignment",
    demand: "Each shape of an alignment is an 'Axis', or a 'FootPrint' of the type 'Curve2D'. An \
        axis holds IfcCompositeCurve if its type is 'Curve2D', and IfcGradientCurve or \
        IfcSegmentedReferenceCurve if it is 'Curve3D'. Any shape may hold IfcPolyline, \
        IfcIndexedPolyCurve and IfcOffsetCurveByDistances.",
    mend: "Label a curve with heights 'Axis' and 'Curve3D', and a curve in plan 'Curve2D'. Give \
        all other geometry to an element of its own.",
    check,
};

const IN_PLAN: [&str; 1] = ["IfcCompositeCurve"];
const IN_SPACE: [&str; 2] = ["IfcGradientCurve", "IfcSegmentedReferenceCurve"];
const IN_EITHER: [&str; 3] = ["IfcIndexedPolyCurve", "IfcPolyline", "IfcOffsetCurveByDistances"];

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    for shape in shapes_of_alignments(model) {
        check_labels(shape, breaches);
        check_items(shape, breaches);
    }
}

fn check_labels(shape: Shape, breaches: &mut Breaches) {
    if shape.has_label("RepresentationIdentifier", "FootPrint") {
        let subject = "the footprint of an alignment";
        shape.require_label(subject, "RepresentationType", &["Curve2D"], breaches);
    } else {
        let subject = "the shape of an alignment";
        shape.require_label(subject, "RepresentationIdentifier", &["Axis", "FootPrint"], breaches);
    }
}

fn check_items(shape: Shape, breaches: &mut Breaches) {
    let is_axis = shape.has_label("RepresentationIdentifier", "Axis");
    if is_axis && shape.has_label("RepresentationType", "Curve2D") {
        let allowed = [&IN_PLAN[..], &IN_EITHER].concat();
        shape.require_items("an alignment's axis of the type 'Curve2D'", &allowed, breaches);
    } else if is_axis && shape.has_label("RepresentationType", "Curve3D") {
        let allowed = [&IN_SPACE[..], &IN_EITHER].concat();
        shape.require_items("an alignment's axis of the type 'Curve3D'", &allowed, breaches);
    } else {
        let allowed = [&IN_PLAN[..], &IN_SPACE, &IN_EITHER].concat();
        shape.require_items("the shape of an alignment", &allowed, breaches);
    }
}
