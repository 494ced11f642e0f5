use super::joints::{Joint, check_joints};
use crate::ifc::alignment::Layer;
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};
use crate::words::real_in_words;

pub(super) const RULE: Rule = Rule {
    code: "ALS016",
    kind: Kind::Practice,
    releases: IFC4X3,
    title: "Horizontal segments join up",
    demand: "In an alignment's curve in plan, a segment should begin where the one before it \
        ends, within the Precision of the context. If that one's Transition is CONTSAMEGRADIENT or \
        CONTSAMEGRADIENTSAMECURVATURE, it should also keep its direction, within an angle of the \
        Precision over that one's length.",
    mend: "Work out each segment's placement from the end of the segment before it, and write it \
        with all its digits. Where a kink is meant, give the segment before it the Transition \
        CONTINUOUS.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    check_joints(model, "Curve2D", Layer::Horizontal, check_joint, breaches);
}

fn check_joint(joint: &Joint, breaches: &mut Breaches) {
    joint.check_gap("a horizontal segment should begin where the one before it ends", breaches);

    let (arriving, leaving) = (joint.end.tangent, joint.start.x);
    let angle = arriving.cross(leaving).length().atan2(arriving.dot(leaving));
    let allowed = joint.precision.atan2(joint.length_before);
    if angle > allowed && joint.should_be_smooth() {
        let cause =
            "a horizontal segment should keep the direction in which the one before it ends";
        let found = format!(
            "it turns by {}° from the end of {}, and the precision allows {}°",
            real_in_words(angle.to_degrees()),
            joint.before,
            real_in_words(allowed.to_degrees())
        );
        breaches.add(joint.after, cause, &found);
    }
}
