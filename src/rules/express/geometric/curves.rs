//! Lines, polylines, and composite, trimmed, offset and polynomial curves.

use super::checks::{dimension, never, numbers, one_dimension, other_dimension, same_dimension};
use crate::ifc::derived::dimension::Dimension;
use crate::model::{Node, Value};
use crate::rules::express::checks::{other_than, some_of};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{FROM_IFC4, IFC2X3, IFC4X3};
use crate::words::real_in_words;

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcLine.SameDim", FROM_IFC4), ("IfcLine.WR1", IFC2X3)],
        demand: "the point and the direction of a line must have the same dimension",
        mend: "Make both 2D or both 3D.",
        check: Check::Entity(|line| same_dimension(line, "Pnt", "Dir")),
    },
    WhereRule {
        codes: &[("IfcPolyline.SameDim", FROM_IFC4), ("IfcPolyline.WR41", IFC2X3)],
        demand: "all points of a polyline must have the same dimension",
        mend: "Give all points two coordinates, or all three.",
        check: Check::Entity(|polyline| one_dimension(polyline, "Points")),
    },
    WhereRule {
        codes: &[("IfcIndexedPolyCurve.Consecutive", FROM_IFC4)],
        demand: "each segment of an indexed curve must begin with the index that the one before ends with",
        mend: "Repeat the last index of each segment as the first of the next.",
        check: Check::Entity(gap_between_segments),
    },
    WhereRule {
        codes: &[
            ("IfcCompositeCurve.CurveContinuous", FROM_IFC4),
            ("IfcCompositeCurve.WR41", IFC2X3),
        ],
        demand: "only the last segment of a composite curve may be DISCONTINUOUS",
        mend: "Set the Transition of the other segments to CONTINUOUS or smoother. The last one is DISCONTINUOUS if the curve is open.",
        check: Check::Entity(early_discontinuity),
    },
    WhereRule {
        codes: &[("IfcCompositeCurve.SameDim", FROM_IFC4), ("IfcCompositeCurve.WR42", IFC2X3)],
        demand: "all segments of a composite curve must have the same dimension",
        mend: "Make all parent curves 2D, or all 3D.",
        check: Check::Entity(|curve| one_dimension(curve, "Segments")),
    },
    WhereRule {
        codes: &[("Ifc2DCompositeCurve.WR1", IFC2X3), ("IfcBoundaryCurve.IsClosed", FROM_IFC4)],
        demand: "this kind of composite curve must be closed",
        mend: "Let the last segment end where the first begins, and set its Transition to CONTINUOUS or smoother.",
        check: Check::Entity(open_end),
    },
    WhereRule {
        codes: &[("Ifc2DCompositeCurve.WR2", IFC2X3)],
        demand: "an Ifc2DCompositeCurve must be 2D",
        mend: "Make all parent curves 2D, or use an IfcCompositeCurve.",
        check: Check::Entity(|curve| other_dimension(curve, 2)),
    },
    WhereRule {
        codes: &[
            ("IfcCompositeCurveSegment.ParentIsBoundedCurve", FROM_IFC4),
            ("IfcCompositeCurveSegment.WR1", IFC2X3),
        ],
        demand: "the ParentCurve of a composite curve's segment must be a bounded curve",
        mend: "Use a polyline, or cut the curve to length with an IfcTrimmedCurve.",
        check: Check::Entity(|segment| other_than(segment, "ParentCurve", &["IfcBoundedCurve"])),
    },
    WhereRule {
        codes: &[("IfcReparametrisedCompositeCurveSegment.PositiveLengthParameter", FROM_IFC4)],
        demand: "the ParamLength of a segment must be greater than 0",
        mend: "Write the length of the segment's range of parameters. To reverse the segment, use SameSense.",
        check: Check::Entity(|segment| numbers(segment, ["ParamLength"], |[length]| length > 0.0)),
    },
    WhereRule {
        codes: &[
            ("IfcTrimmedCurve.Trim1ValuesConsistent", FROM_IFC4),
            ("IfcTrimmedCurve.WR41", IFC2X3),
        ],
        demand: "two values in Trim1 must be one point and one parameter",
        mend: "Keep one value of each kind at most. The other end of the curve belongs in Trim2.",
        check: Check::Entity(|curve| trims_of_one_kind(curve, "Trim1")),
    },
    WhereRule {
        codes: &[
            ("IfcTrimmedCurve.Trim2ValuesConsistent", FROM_IFC4),
            ("IfcTrimmedCurve.WR42", IFC2X3),
        ],
        demand: "two values in Trim2 must be one point and one parameter",
        mend: "Keep one value of each kind at most. The other end of the curve belongs in Trim1.",
        check: Check::Entity(|curve| trims_of_one_kind(curve, "Trim2")),
    },
    WhereRule {
        codes: &[
            ("IfcTrimmedCurve.NoTrimOfBoundedCurves", FROM_IFC4),
            ("IfcTrimmedCurve.WR43", IFC2X3),
        ],
        demand: "the BasisCurve of a trimmed curve must not be bounded already",
        mend: "Trim the underlying line or conic, or write the shorter curve itself.",
        check: Check::Entity(|curve| never(curve, "BasisCurve", "IfcBoundedCurve")),
    },
    WhereRule {
        codes: &[("IfcOffsetCurve2D.DimIs2D", FROM_IFC4), ("IfcOffsetCurve2D.WR1", IFC2X3)],
        demand: "the BasisCurve of a 2D offset curve must be 2D",
        mend: "Use a 2D curve, or an IfcOffsetCurve3D.",
        check: Check::Entity(|curve| dimension(curve, "BasisCurve", 2)),
    },
    WhereRule {
        codes: &[("IfcOffsetCurve3D.DimIs2D", FROM_IFC4), ("IfcOffsetCurve3D.WR1", IFC2X3)],
        demand: "the BasisCurve of a 3D offset curve must be 3D",
        mend: "Use a 3D curve, or an IfcOffsetCurve2D.",
        check: Check::Entity(|curve| dimension(curve, "BasisCurve", 3)),
    },
    WhereRule {
        codes: &[("IfcPolynomialCurve.CorrectPositionDim", IFC4X3)],
        demand: "the Position of a polynomial curve must be 3D, or 2D if it has no CoefficientsZ",
        mend: "Use a 3D placement, or leave CoefficientsZ unset.",
        check: Check::Entity(position_too_flat),
    },
    WhereRule {
        codes: &[("IfcPolynomialCurve.ValidCoefficients", IFC4X3)],
        demand: "a polynomial curve must have coefficients for at least two of x, y and z",
        mend: "Write the missing coefficients. For a coordinate that equals the parameter they are (0., 1.).",
        check: Check::Entity(too_few_coefficients),
    },
];

fn gap_between_segments(curve: Node) -> Option<String> {
    let mut previous_end = None;
    for (index, segment) in curve.value("Segments").members().enumerate() {
        let start = segment.members().next().and_then(Value::real);
        if let (Some(end), Some(start)) = (previous_end, start)
            && end != start
        {
            return Some(format!(
                "segment {index} ends with {}, but segment {} begins with {}",
                real_in_words(end),
                index + 1,
                real_in_words(start)
            ));
        }
        previous_end = segment.members().last().and_then(Value::real);
    }
    None
}

fn is_discontinuous(segment: Node) -> bool {
    segment.has_word("Transition", "DISCONTINUOUS")
}

fn early_discontinuity(curve: Node) -> Option<String> {
    let segments = curve.value("Segments");
    let before_last = segments.members().count().checked_sub(1)?;
    let early = segments.members().take(before_last).filter_map(|segment| curve.follow(segment));
    let discontinuous = some_of(early.filter(|&segment| is_discontinuous(segment)))?;
    Some(format!("before its last segment it breaks off at {discontinuous}"))
}

fn open_end(curve: Node) -> Option<String> {
    let last = curve.follow(curve.value("Segments").members().last()?)?;
    is_discontinuous(last).then(|| format!("its last segment, {last}, is DISCONTINUOUS"))
}

fn trims_of_one_kind(curve: Node, attribute: &str) -> Option<String> {
    let mut trims = curve.value(attribute).members();
    match (trims.next()?, trims.next()?) {
        (Value::Instance(_), Value::Instance(_)) => Some("it holds two points".to_owned()),
        (Value::Typed(_), Value::Typed(_)) => Some("it holds two parameters".to_owned()),
        _ => None,
    }
}

fn position_too_flat(curve: Node) -> Option<String> {
    let position = curve.node("Position")?;
    if Dimension::of(position) != Dimension::Known(2) {
        return other_dimension(position, 3);
    }
    curve.has("CoefficientsZ").then(|| format!("it has CoefficientsZ, but {position} is 2D"))
}

fn too_few_coefficients(curve: Node) -> Option<String> {
    let all = ["CoefficientsX", "CoefficientsY", "CoefficientsZ"];
    let mut given = all.into_iter().filter(|attribute| curve.has(attribute));
    match (given.next(), given.next()) {
        (None, _) => Some("it has none".to_owned()),
        (Some(one), None) => Some(format!("it has only {one}")),
        _ => None,
    }
}
