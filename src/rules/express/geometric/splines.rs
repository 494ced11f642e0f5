//! B-spline curves and surfaces.

use super::checks::one_dimension;
use crate::ifc::derived::geometry::length;
use crate::model::{Node, Value};
use crate::rules::express::checks::unequal_lengths;
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{FROM_IFC4, IFC2X3};
use crate::words::{counted, real_in_words};

const MEND_KNOTS: &str = "List each knot once, in rising order. Give it a multiplicity from 1 to the \
    degree, or one more at either end, so that the sum is the degree plus the number of control points plus 1.";

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcBSplineCurve.SameDim", FROM_IFC4), ("IfcBSplineCurve.WR41", IFC2X3)],
        demand: "all control points of a B-spline curve must have the same dimension",
        mend: "Give all points two coordinates, or all three.",
        check: Check::Entity(|curve| one_dimension(curve, "ControlPointsList")),
    },
    WhereRule {
        codes: &[("IfcBSplineCurveWithKnots.ConsistentBSpline", FROM_IFC4)],
        demand: "the degree, knots and control points of a B-spline curve must fit together",
        mend: MEND_KNOTS,
        check: Check::Entity(|curve| {
            unfit_knots(
                curve,
                ["Degree", "KnotMultiplicities", "Knots"],
                curve.value("ControlPointsList"),
            )
        }),
    },
    WhereRule {
        codes: &[("IfcBSplineCurveWithKnots.CorrespondingKnotLists", FROM_IFC4)],
        demand: "a B-spline curve must have one multiplicity for each knot",
        mend: "List each distinct knot once, and how often it counts at the same place in KnotMultiplicities.",
        check: Check::Entity(|curve| unequal_lengths(curve, "KnotMultiplicities", "Knots")),
    },
    WhereRule {
        codes: &[
            ("IfcRationalBSplineCurveWithKnots.SameNumOfWeightsAndPoints", FROM_IFC4),
            ("IfcRationalBezierCurve.WR1", IFC2X3),
        ],
        demand: "a rational curve must have one weight for each control point",
        mend: "Write the weights in the order of the control points.",
        check: Check::Entity(|curve| unequal_lengths(curve, "WeightsData", "ControlPointsList")),
    },
    WhereRule {
        codes: &[
            ("IfcRationalBSplineCurveWithKnots.WeightsGreaterZero", FROM_IFC4),
            ("IfcRationalBSplineSurfaceWithKnots.WeightValuesGreaterZero", FROM_IFC4),
            ("IfcRationalBezierCurve.WR2", IFC2X3),
        ],
        demand: "each weight of a control point must be greater than 0",
        mend: "Use positive weights. An arc of 180 degrees or more needs several spans for that.",
        check: Check::Entity(weight_not_positive),
    },
    WhereRule {
        codes: &[("IfcBSplineSurfaceWithKnots.UDirectionConstraints", FROM_IFC4)],
        demand: "the degree, knots and control points of a B-spline surface must fit together along u",
        mend: MEND_KNOTS,
        check: Check::Entity(|surface| {
            unfit_knots(
                surface,
                ["UDegree", "UMultiplicities", "UKnots"],
                surface.value("ControlPointsList"),
            )
        }),
    },
    WhereRule {
        codes: &[("IfcBSplineSurfaceWithKnots.VDirectionConstraints", FROM_IFC4)],
        demand: "the degree, knots and control points of a B-spline surface must fit together along v",
        mend: MEND_KNOTS,
        check: Check::Entity(|surface| {
            unfit_knots(
                surface,
                ["VDegree", "VMultiplicities", "VKnots"],
                surface.value("ControlPointsList").members().next()?,
            )
        }),
    },
    WhereRule {
        codes: &[("IfcBSplineSurfaceWithKnots.CorrespondingULists", FROM_IFC4)],
        demand: "a B-spline surface must have one multiplicity for each knot along u",
        mend: "List each distinct knot once, and how often it counts at the same place in UMultiplicities.",
        check: Check::Entity(|surface| unequal_lengths(surface, "UMultiplicities", "UKnots")),
    },
    WhereRule {
        codes: &[("IfcBSplineSurfaceWithKnots.CorrespondingVLists", FROM_IFC4)],
        demand: "a B-spline surface must have one multiplicity for each knot along v",
        mend: "List each distinct knot once, and how often it counts at the same place in VMultiplicities.",
        check: Check::Entity(|surface| unequal_lengths(surface, "VMultiplicities", "VKnots")),
    },
    WhereRule {
        codes: &[("IfcRationalBSplineSurfaceWithKnots.CorrespondingWeightsDataLists", FROM_IFC4)],
        demand: "a rational surface must have one weight for each control point",
        mend: "Write the weights in the same rows and columns as the control points.",
        check: Check::Entity(unfit_weights),
    },
];

/// Of one direction of a spline, by the names of its degree, multiplicities and knots.
fn unfit_knots(spline: Node, attributes: [&str; 3], control_points: Value) -> Option<String> {
    let [degree, multiplicities, knots] = attributes.map(|attribute| spline.value(attribute));
    // Wide enough for any sum of a file's integers.
    let degree = i128::from(degree.integer()?);
    let point_count = length(control_points)?;
    let knot_count = length(knots)?;
    if degree < 1 {
        return Some(format!("the degree is {degree}, and must be at least 1"));
    }
    if knot_count < 2 {
        return Some(format!("it has {}, and needs at least 2", counted(knot_count, "knot")));
    }
    if point_count as i128 <= degree {
        let points = counted(point_count, "control point");
        return Some(format!("it has {points}, and the degree {degree} needs {}", degree + 1));
    }
    let multiplicities: Option<Vec<i128>> =
        multiplicities.members().take(knot_count).map(|it| it.integer().map(i128::from)).collect();
    let multiplicities = multiplicities?;
    let sum: i128 = multiplicities.iter().sum();
    let wanted_sum = degree + point_count as i128 + 1;
    if multiplicities.len() == knot_count && sum != wanted_sum {
        return Some(format!(
            "the multiplicities add up to {sum}, but the degree {degree} with {point_count} control points needs {wanted_sum}"
        ));
    }
    unfit_multiplicity(&multiplicities, knot_count, degree).or_else(|| falling_knot(knots))
}

fn unfit_multiplicity(multiplicities: &[i128], knot_count: usize, degree: i128) -> Option<String> {
    for (number, &multiplicity) in (1..).zip(multiplicities) {
        let is_at_an_end = number == 1 || number == knot_count;
        let most = if is_at_an_end { degree + 1 } else { degree };
        if !(1..=most).contains(&multiplicity) {
            return Some(format!(
                "knot {number} has the multiplicity {multiplicity}, which must be from 1 to {most}"
            ));
        }
    }
    None
}

fn falling_knot(knots: Value) -> Option<String> {
    let mut previous = None;
    for (index, knot) in knots.members().enumerate() {
        if let (Some(previous), Some(knot)) = (previous, knot.real())
            && knot <= previous
        {
            return Some(format!(
                "knot {} is {}, and must be greater than the {} before it",
                index + 1,
                real_in_words(knot),
                real_in_words(previous)
            ));
        }
        previous = knot.real();
    }
    None
}

/// The schemas look at the weights only if there is one for each point. A wrong count excuses none here.
fn weight_not_positive(spline: Node) -> Option<String> {
    let mut first = None;
    spline.value("WeightsData").for_each_leaf(&mut |weight| {
        first = first.or(weight.real().filter(|&weight| weight <= 0.0));
    });
    Some(format!("WeightsData holds {}", real_in_words(first?)))
}

fn unfit_weights(surface: Node) -> Option<String> {
    let weights = rows_and_columns(surface.value("WeightsData"))?;
    let points = rows_and_columns(surface.value("ControlPointsList"))?;
    (weights != points).then(|| {
        format!(
            "it has {} by {} weights for {} by {} points",
            weights.0, weights.1, points.0, points.1
        )
    })
}

fn rows_and_columns(grid: Value) -> Option<(usize, usize)> {
    Some((length(grid)?, length(grid.members().next()?)?))
}
