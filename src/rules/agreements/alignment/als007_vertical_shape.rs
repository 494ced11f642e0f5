use super::shapes::shapes_of;
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};

pub(super) const RULE: Rule = Rule {
    code: "ALS007",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "Shape of a vertical layout",
    demand: "Each shape of an IfcAlignmentVertical has the identifier 'Axis' and the type \
        'Curve3D', and its items are IfcGradientCurve.",
    mend: "Label the shape 'Axis' and 'Curve3D', and put in it only the IfcGradientCurve.",
    check,
};

const SUBJECT: &str = "the shape of a vertical layout";

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    for shape in shapes_of(model.nodes_of("IfcAlignmentVertical")) {
        shape.require_axis(SUBJECT, "Curve3D", &["IfcGradientCurve"], breaches);
    }
}
