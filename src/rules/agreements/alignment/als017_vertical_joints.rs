use super::joints::{Joint, check_joints};
use crate::ifc::alignment::Layer;
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};
use crate::words::{real_in_words, real_to_within};

pub(super) const RULE: Rule = Rule {
    code: "ALS017",
    kind: Kind::Practice,
    releases: IFC4X3,
    title: "Vertical segments join up",
    demand: "In an alignment's IfcGradientCurve, a segment should begin where the one before it \
        ends. If that one's Transition is CONTSAMEGRADIENT or CONTSAMEGRADIENTSAMECURVATURE, it \
        should also keep its gradient. Both hold within the Precision of the context.",
    mend: "Work out each segment's placement from the end of the segment before it; \
        SegmentLength is measured along the slope, not in plan. Where a break of gradient is meant, \
        give the segment before it the Transition CONTINUOUS.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    check_joints(model, "Curve3D", Layer::Vertical, check_joint, breaches);
}

fn check_joint(joint: &Joint, breaches: &mut Breaches) {
    joint.check_gap("a vertical segment should begin where the one before it ends", breaches);

    let arriving = joint.end.tangent.y / joint.end.tangent.x;
    let leaving = joint.start.x.y / joint.start.x.x;
    if (leaving - arriving).abs() > joint.precision && joint.should_be_smooth() {
        let cause = "a vertical segment should keep the gradient at which the one before it ends";
        let found = format!(
            "it begins with the gradient {}, and {} ends with {}; the precision is {}",
            real_to_within(leaving, joint.precision),
            joint.before,
            real_to_within(arriving, joint.precision),
            real_in_words(joint.precision)
        );
        breaches.add(joint.after, cause, &found);
    }
}
