use rustc_hash::FxHashSet;

use super::shapes::{curves_within, shapes_of_alignments};
use crate::model::{Model, Node, Value};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};
use crate::schema::{Named, Schema};
use crate::words::real_in_words;

pub(super) const RULE: Rule = Rule {
    code: "ALS012",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "Curve segments are measured in lengths",
    demand: "In the curves of an alignment, SegmentStart and SegmentLength of each \
        IfcCurveSegment are an IfcLengthMeasure, not an IfcParameterValue.",
    mend: "Write both as IfcLengthMeasure, measured along the parent curve. On a circle that is \
        the angle in radians times the radius.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let mut seen = FxHashSet::default();
    for (curve, _) in curves_within(&shapes_of_alignments(model)) {
        for segment in curve.nodes("Segments") {
            if seen.insert(segment.instance) {
                check_segment(segment, breaches);
            }
        }
    }
}

fn check_segment(segment: Node, breaches: &mut Breaches) {
    let schema = segment.model.schema();
    let mut others = Vec::new();
    for attribute in ["SegmentStart", "SegmentLength"] {
        if let Value::Typed(typed) = segment.value(attribute)
            && let Some(own) = typed.type_id().map(|it| schema.name_of(Named::Type(it)))
            && let Some(number) = typed.value().real()
            && !is_allowed(schema, own, number)
        {
            others.push(format!("its {attribute} is {own}({})", real_in_words(number)));
        }
    }
    if !others.is_empty() {
        let cause = "a curve segment of an alignment must give its start and length as lengths";
        breaches.add(segment, cause, &others.join(", and "));
    }
}

/// Before IFC4X3_ADD2 the schema offers only IfcNonNegativeLengthMeasure for a length, so one that
/// is negative has to be a parameter.
fn is_allowed(schema: &Schema, type_name: &str, number: f64) -> bool {
    if schema.name() == "IFC4X3_ADD2" {
        return type_name == "IfcLengthMeasure";
    }
    type_name != "IfcParameterValue" || number < 0.0
}
