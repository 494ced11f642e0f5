use super::shapes::shapes_of;
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};

pub(super) const RULE: Rule = Rule {
    code: "ALS008",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "Shape of a cant layout",
    demand: "Each shape of an IfcAlignmentCant has the identifier 'Axis' and the type 'Curve3D', \
        and its items are IfcSegmentedReferenceCurve.",
    mend: "Label the shape 'Axis' and 'Curve3D', and put in it only the \
        IfcSegmentedReferenceCurve.",
    check,
};

const SUBJECT: &str = "the shape of a cant layout";

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    for shape in shapes_of(model.nodes_of("IfcAlignmentCant")) {
        shape.require_axis(SUBJECT, "Curve3D", &["IfcSegmentedReferenceCurve"], breaches);
    }
}
