//! Boolean results, half spaces and geometric sets.

use super::checks::{at_most, dimension, never, one_dimension, same_dimension, word};
use crate::model::Node;
use crate::rules::express::checks::other_than;
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{FROM_IFC4, IFC2X3};

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcBooleanResult.SameDim", FROM_IFC4), ("IfcBooleanResult.WR1", IFC2X3)],
        demand: "the operands of a Boolean operation must have the same dimension",
        mend: "Use two solids, neither of which depends on the result.",
        check: Check::Entity(|result| same_dimension(result, "FirstOperand", "SecondOperand")),
    },
    WhereRule {
        codes: &[("IfcBooleanResult.FirstOperandClosed", FROM_IFC4)],
        demand: "a face set that is the FirstOperand of a Boolean operation must be closed",
        mend: "Use a face set that encloses a volume, and set its Closed to true.",
        check: Check::Entity(|result| open_operand(result, "FirstOperand")),
    },
    WhereRule {
        codes: &[("IfcBooleanResult.SecondOperandClosed", FROM_IFC4)],
        demand: "a face set that is the SecondOperand of a Boolean operation must be closed",
        mend: "Use a face set that encloses a volume, and set its Closed to true.",
        check: Check::Entity(|result| open_operand(result, "SecondOperand")),
    },
    WhereRule {
        codes: &[("IfcBooleanClippingResult.WR1", IFC2X3)],
        demand: "the FirstOperand of a clipping must be a swept area solid or another clipping",
        mend: "To cut any other solid, use an IfcBooleanResult in a representation of the type 'CSG'.",
        check: Check::Entity(|result| {
            other_than(result, "FirstOperand", &["IfcSweptAreaSolid", "IfcBooleanClippingResult"])
        }),
    },
    // The schemas misspell IfcSweptDiskSolid, which they mean to allow.
    WhereRule {
        codes: &[("IfcBooleanClippingResult.FirstOperandType", FROM_IFC4)],
        demand: "the FirstOperand of a clipping must be a swept area solid, a swept disk or another clipping",
        mend: "To cut any other solid, use an IfcBooleanResult in a representation of the type 'CSG'.",
        check: Check::Entity(|result| {
            other_than(
                result,
                "FirstOperand",
                &["IfcSweptAreaSolid", "IfcSweptDiskSolid", "IfcBooleanClippingResult"],
            )
        }),
    },
    WhereRule {
        codes: &[
            ("IfcBooleanClippingResult.SecondOperandType", FROM_IFC4),
            ("IfcBooleanClippingResult.WR2", IFC2X3),
        ],
        demand: "the SecondOperand of a clipping must be a half space",
        mend: "To cut with any other solid, use an IfcBooleanResult in a representation of the type 'CSG'.",
        check: Check::Entity(|result| other_than(result, "SecondOperand", &["IfcHalfSpaceSolid"])),
    },
    WhereRule {
        codes: &[
            ("IfcBooleanClippingResult.OperatorType", FROM_IFC4),
            ("IfcBooleanClippingResult.WR3", IFC2X3),
        ],
        demand: "the Operator of a clipping must be DIFFERENCE",
        mend: "For a union or an intersection, use an IfcBooleanResult.",
        check: Check::Entity(|result| word(result, "Operator", "DIFFERENCE")),
    },
    WhereRule {
        codes: &[
            ("IfcBoxedHalfSpace.UnboundedSurface", FROM_IFC4),
            ("IfcBoxedHalfSpace.WR1", IFC2X3),
        ],
        demand: "the BaseSurface of a boxed half space must not be a bounded plane",
        mend: "Use the IfcPlane itself.",
        check: Check::Entity(|space| never(space, "BaseSurface", "IfcCurveBoundedPlane")),
    },
    WhereRule {
        codes: &[
            ("IfcPolygonalBoundedHalfSpace.BoundaryDim", FROM_IFC4),
            ("IfcPolygonalBoundedHalfSpace.WR41", IFC2X3),
        ],
        demand: "the PolygonalBoundary of a half space must be 2D",
        mend: "Draw the boundary with 2D points, in the plane of the half space's Position.",
        check: Check::Entity(|space| dimension(space, "PolygonalBoundary", 2)),
    },
    // IFC4 forgets the indexed curve, which it introduces. IFC4X3 adds it.
    WhereRule {
        codes: &[
            ("IfcPolygonalBoundedHalfSpace.BoundaryType", FROM_IFC4),
            ("IfcPolygonalBoundedHalfSpace.WR42", IFC2X3),
        ],
        demand: "the PolygonalBoundary of a half space must be a polyline, a composite curve or, from IFC4 on, an indexed curve",
        mend: "Write the boundary as a closed IfcPolyline or IfcCompositeCurve.",
        check: Check::Entity(|space| {
            other_than(
                space,
                "PolygonalBoundary",
                &["IfcPolyline", "IfcCompositeCurve", "IfcIndexedPolyCurve"],
            )
        }),
    },
    WhereRule {
        codes: &[("IfcGeometricSet.ConsistentDim", FROM_IFC4), ("IfcGeometricSet.WR21", IFC2X3)],
        demand: "all elements of a geometric set must have the same dimension",
        mend: "Put the 2D and the 3D elements into sets of their own.",
        check: Check::Entity(|set| one_dimension(set, "Elements")),
    },
    WhereRule {
        codes: &[
            ("IfcGeometricCurveSet.NoSurfaces", FROM_IFC4),
            ("IfcGeometricCurveSet.WR1", IFC2X3),
        ],
        demand: "a curve set must hold no surface",
        mend: "Use an IfcGeometricSet, or take the surfaces out.",
        check: Check::Entity(|set| at_most(set, "Elements", 0, "IfcSurface")),
    },
];

fn open_operand(result: Node, attribute: &str) -> Option<String> {
    let operand = result.node(attribute).filter(|operand| operand.is("IfcTessellatedFaceSet"))?;
    match operand.value("Closed").boolean() {
        Some(true) => None,
        Some(false) => Some(format!("Closed of {operand} is false")),
        None => Some(format!("Closed of {operand} is unset")),
    }
}
