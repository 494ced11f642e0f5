//! `Dim`: in how many dimensions a piece of geometry lies.
//!
//! Most geometry takes it from a part, as a trimmed curve from its circle, the circle from its placement
//! and the placement from its point.

use crate::model::{Node, Value};

/// A valid point or direction has at most three numbers. The bound keeps a huge one cheap to share.
const MOST_COUNTED: usize = 100;

const TWO_DIMENSIONAL: &[&str] =
    &["IfcCartesianPointList2D", "IfcOffsetCurve2D", "IfcCurveSegment2D"];

const THREE_DIMENSIONAL: &[&str] = &[
    "IfcSolidModel",
    "IfcHalfSpaceSolid",
    "IfcTessellatedFaceSet",
    "IfcCartesianPointList3D",
    "IfcCsgPrimitive3D",
    "IfcBoundingBox",
    "IfcFaceBasedSurfaceModel",
    "IfcShellBasedSurfaceModel",
    "IfcSectionedSpine",
    "IfcOffsetCurve3D",
    "IfcOffsetCurveByDistances",
    "IfcAlignmentCurve",
    "IfcGradientCurve",
    "IfcSegmentedReferenceCurve",
    "IfcPcurve",
    // The schemas forget this one, though they require its Curve3D to be 3D.
    "IfcSurfaceCurve",
];

/// Each entity with the attribute whose dimension it has; of a list, that of the first member.
const PARTS: &[(&str, &str)] = &[
    ("IfcPolyline", "Points"),
    ("IfcPlacement", "Location"),
    ("IfcCompositeCurveSegment", "ParentCurve"),
    ("IfcTrimmedCurve", "BasisCurve"),
    ("IfcConic", "Position"),
    ("IfcIndexedPolyCurve", "Points"),
    ("IfcBooleanResult", "FirstOperand"),
    ("IfcCartesianTransformationOperator", "LocalOrigin"),
    ("IfcLine", "Pnt"),
    ("IfcVector", "Orientation"),
    ("IfcBSplineCurve", "ControlPointsList"),
    ("IfcCurveSegment", "ParentCurve"),
    ("IfcSpiral", "Position"),
    ("IfcGeometricSet", "Elements"),
    ("IfcPointOnCurve", "BasisCurve"),
    ("IfcPointByDistanceExpression", "BasisCurve"),
    ("IfcPointOnSurface", "BasisSurface"),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dimension {
    Known(usize),
    /// It has none, or a part that would tell is missing.
    Unknown,
    /// It is defined by way of a part that is defined by itself.
    Circular,
}

impl Dimension {
    #[inline]
    pub fn of(item: Node) -> Self {
        // Most questions are about points, which need no walk.
        let source = if item.is("IfcCartesianPoint") {
            Some(item)
        } else {
            item.end_of_chain("Dim", deciding_part)
        };
        match source {
            Some(source) => own_dimension(source).map_or(Self::Unknown, Self::Known),
            None => Self::Circular,
        }
    }

    #[inline]
    pub fn known(self) -> Option<usize> {
        if let Self::Known(count) = self { Some(count) } else { None }
    }
}

fn deciding_part(item: Node) -> Option<Node> {
    let value = item.value(attribute_of_deciding_part(item)?);
    item.follow(value.members().next().unwrap_or(value))
}

fn attribute_of_deciding_part(item: Node) -> Option<&'static str> {
    if item.is("IfcCartesianPoint") || item.is("IfcDirection") {
        None
    } else if item.is("IfcCompositeCurve") {
        let is_lifted = item.is("IfcGradientCurve") || item.is("IfcSegmentedReferenceCurve");
        (!is_lifted).then_some("Segments")
    } else if item.is("IfcPolynomialCurve") {
        (!item.has("CoefficientsZ")).then_some("Position")
    } else if item.is("IfcSurface") {
        let is_placed = item.is("IfcElementarySurface") || item.is("IfcSweptSurface");
        surfaces_may_be_2d(item).then_some(if is_placed { "Position" } else { "BasisSurface" })
    } else {
        PARTS.iter().find(|(entity, _)| item.is(entity)).map(|&(_, attribute)| attribute)
    }
}

fn surfaces_may_be_2d(item: Node) -> bool {
    item.model.schema().release() == "IFC2X3"
}

#[inline]
fn own_dimension(item: Node) -> Option<usize> {
    if item.is("IfcCartesianPoint") {
        count_of_numbers(item.value("Coordinates"))
    } else if item.is("IfcDirection") {
        count_of_numbers(item.value("DirectionRatios"))
    } else if item.is("IfcPolynomialCurve") {
        item.has("CoefficientsZ").then_some(3)
    } else if item.is("IfcSurface") {
        (!surfaces_may_be_2d(item)).then_some(3)
    } else if item.is_any(TWO_DIMENSIONAL) {
        Some(2)
    } else {
        item.is_any(THREE_DIMENSIONAL).then_some(3)
    }
}

#[inline]
fn count_of_numbers(numbers: Value) -> Option<usize> {
    let Value::List(numbers) = numbers else { return None };
    Some(numbers.count_up_to(MOST_COUNTED))
}
