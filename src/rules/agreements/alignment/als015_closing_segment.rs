use rustc_hash::FxHashSet;

use super::shapes::shapes_of_alignments;
use crate::ifc::alignment::{Curves, Layer};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};
use crate::words::{quoted, real_in_words};

pub(super) const RULE: Rule = Rule {
    code: "ALS015",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "Curves close with an empty segment",
    demand: "The last segment of an alignment's curve has the length 0 and the Transition \
        DISCONTINUOUS.",
    mend: "Close the curve with an IfcCurveSegment of the length 0, placed at the curve's end, \
        and give it alone the Transition DISCONTINUOUS.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let mut curves = Curves::of(model);
    let mut seen = FxHashSet::default();
    for shape in shapes_of_alignments(model) {
        for curve in shape.representation.nodes("Items") {
            if Layer::of_curve(curve).is_some()
                && seen.insert(curve.instance)
                && let Some(last) = curve.nodes("Segments").last()
            {
                check_length(curve, last, &mut curves, breaches);
                check_transition(curve, last, breaches);
            }
        }
    }
}

fn check_length(curve: Node, last: Node, curves: &mut Curves, breaches: &mut Breaches) {
    // An IfcCompositeCurveSegment is as long as its parent.
    let length = match (last.real("SegmentLength"), last.node("ParentCurve")) {
        (Some(length), _) => Ok(length),
        (None, Some(parent)) if !last.is("IfcCurveSegment") => curves.length(parent),
        _ => return,
    };
    match length {
        Ok(0.0) => {}
        Ok(length) => {
            let cause = "the curve of an alignment must end with a segment of the length 0";
            let found = format!("it ends with {last}, of the length {}", real_in_words(length));
            breaches.add(curve, cause, &found);
        }
        Err(reason) => breaches.leave_unchecked(last, reason),
    }
}

fn check_transition(curve: Node, last: Node, breaches: &mut Breaches) {
    if let Some(transition) = last.word("Transition")
        && transition != "DISCONTINUOUS"
    {
        let cause = "the curve of an alignment must end with the Transition DISCONTINUOUS";
        breaches.add(
            curve,
            cause,
            &format!("it ends with {last}, which has {}", quoted(&transition)),
        );
    }
}
