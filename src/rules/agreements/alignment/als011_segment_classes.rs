use super::segment_classes;
use super::shapes::shapes_of_alignments;
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};

pub(super) const RULE: Rule = Rule {
    code: "ALS011",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "One class of segment in an alignment's curve",
    demand: "IfcCurveSegment and IfcCompositeCurveSegment are not mixed in a curve of an \
        alignment. An IfcGradientCurve or an IfcSegmentedReferenceCurve has only IfcCurveSegment.",
    mend: segment_classes::MEND,
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    segment_classes::check_shapes(&shapes_of_alignments(model), breaches);
}
