use super::shapes::shapes_of;
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};

pub(super) const RULE: Rule = Rule {
    code: "ALS006",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "Shape of a horizontal layout",
    demand: "Each shape of an IfcAlignmentHorizontal has the identifier 'Axis' and the type \
        'Curve2D', and its items are IfcCompositeCurve, IfcIndexedPolyCurve or IfcPolyline.",
    mend: "Label the shape 'Axis' and 'Curve2D', and put in it only the curve in plan.",
    check,
};

const SUBJECT: &str = "the shape of a horizontal layout";

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    for shape in shapes_of(model.nodes_of("IfcAlignmentHorizontal")) {
        shape.require_axis(
            SUBJECT,
            "Curve2D",
            &["IfcCompositeCurve", "IfcIndexedPolyCurve", "IfcPolyline"],
            breaches,
        );
    }
}
