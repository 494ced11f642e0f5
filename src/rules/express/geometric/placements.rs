//! Points, directions, placements and grid axes.

use super::checks::{dimension, numbers, used_once};
use crate::ifc::derived::dimension::Dimension;
use crate::ifc::space::Vector;
use crate::model::{Node, Value};
use crate::rules::express::checks::other_than;
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3, IFC4X3};
use crate::words::counted;

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcCartesianPoint.CP2Dor3D", FROM_IFC4), ("IfcCartesianPoint.WR1", IFC2X3)],
        demand: "a point must have two or three coordinates",
        mend: "Write x and y, and z too for a point in space.",
        check: Check::Entity(too_few_coordinates),
    },
    WhereRule {
        codes: &[("IfcDirection.MagnitudeGreaterZero", FROM_IFC4)],
        demand: "a direction must have a ratio that is not 0",
        mend: "Write the direction that is meant, or leave the attribute that refers to it unset if that is optional.",
        check: Check::Entity(zero_direction),
    },
    WhereRule {
        codes: &[("IfcVector.MagGreaterOrEqualZero", FROM_IFC4), ("IfcVector.WR1", IFC2X3)],
        demand: "the Magnitude of a vector must not be negative",
        mend: "Reverse the Orientation, and make the Magnitude positive.",
        check: Check::Entity(|vector| {
            numbers(vector, ["Magnitude"], |[magnitude]| magnitude >= 0.0)
        }),
    },
    WhereRule {
        codes: &[
            ("IfcAxis1Placement.AxisIs3D", FROM_IFC4),
            ("IfcAxis1Placement.WR1", IFC2X3),
            ("IfcAxis2Placement3D.AxisIs3D", FROM_IFC4),
            ("IfcAxis2Placement3D.WR2", IFC2X3),
        ],
        demand: "the Axis of a placement must be 3D",
        mend: "Give the direction three ratios.",
        check: Check::Entity(|placement| dimension(placement, "Axis", 3)),
    },
    WhereRule {
        codes: &[
            ("IfcAxis1Placement.LocationIs3D", FROM_IFC4),
            ("IfcAxis1Placement.WR2", IFC2X3),
            ("IfcAxis2Placement3D.LocationIs3D", FROM_IFC4),
            ("IfcAxis2Placement3D.WR1", IFC2X3),
        ],
        demand: "the Location of a placement in space must be 3D",
        mend: "Use a point with three coordinates.",
        check: Check::Entity(|placement| dimension(placement, "Location", 3)),
    },
    WhereRule {
        codes: &[
            ("IfcAxis1Placement.LocationIsCP", IFC4X3),
            ("IfcAxis2Placement2D.LocationIsCP", IFC4X3),
            ("IfcAxis2Placement3D.LocationIsCP", IFC4X3),
        ],
        demand: "the Location of this kind of placement must be an IfcCartesianPoint",
        mend: "Use a point with coordinates. To place something along a curve, use an IfcAxis2PlacementLinear.",
        check: Check::Entity(|placement| other_than(placement, "Location", &["IfcCartesianPoint"])),
    },
    WhereRule {
        codes: &[
            ("IfcAxis2Placement2D.LocationIs2D", FROM_IFC4),
            ("IfcAxis2Placement2D.WR2", IFC2X3),
        ],
        demand: "the Location of a 2D placement must be 2D",
        mend: "Use a point with two coordinates, or an IfcAxis2Placement3D.",
        check: Check::Entity(|placement| dimension(placement, "Location", 2)),
    },
    WhereRule {
        codes: &[
            ("IfcAxis2Placement2D.RefDirIs2D", FROM_IFC4),
            ("IfcAxis2Placement2D.WR1", IFC2X3),
        ],
        demand: "the RefDirection of a 2D placement must be 2D",
        mend: "Use a direction with two ratios.",
        check: Check::Entity(|placement| dimension(placement, "RefDirection", 2)),
    },
    WhereRule {
        codes: &[
            ("IfcAxis2Placement3D.RefDirIs3D", FROM_IFC4),
            ("IfcAxis2Placement3D.WR3", IFC2X3),
        ],
        demand: "the RefDirection of a 3D placement must be 3D",
        mend: "Use a direction with three ratios.",
        check: Check::Entity(|placement| dimension(placement, "RefDirection", 3)),
    },
    WhereRule {
        codes: &[
            ("IfcAxis2Placement3D.AxisToRefDirPosition", FROM_IFC4),
            ("IfcAxis2Placement3D.WR4", IFC2X3),
            ("IfcAxis2PlacementLinear.WR2", IFC4X3),
        ],
        demand: "the Axis and RefDirection of a placement must span a plane, and so not be parallel",
        mend: "Let Axis point along the local z axis, and RefDirection along the local x axis.",
        check: Check::Entity(parallel_axes),
    },
    WhereRule {
        codes: &[
            ("IfcAxis2Placement3D.AxisAndRefDirProvision", FROM_IFC4),
            ("IfcAxis2Placement3D.WR5", IFC2X3),
        ],
        demand: "a 3D placement must have both Axis and RefDirection, or neither",
        mend: "Write the missing direction. The defaults are (0, 0, 1) for Axis and (1, 0, 0) for RefDirection.",
        check: Check::Entity(lone_axis),
    },
    WhereRule {
        codes: &[("IfcAxis2PlacementLinear.WR1", IFC4X3)],
        demand: "the Location of a linear placement must be an IfcPointByDistanceExpression",
        mend: "State the location as a distance along a curve, or use an IfcAxis2Placement3D.",
        check: Check::Entity(|placement| {
            other_than(placement, "Location", &["IfcPointByDistanceExpression"])
        }),
    },
    WhereRule {
        codes: &[("IfcLocalPlacement.WR21", EVERY_RELEASE)],
        demand: "a 3D local placement must not be relative to a 2D one",
        mend: "Give the placement in PlacementRelTo an IfcAxis2Placement3D with a 3D location.",
        check: Check::Entity(flat_parent),
    },
    WhereRule {
        codes: &[("IfcGridAxis.WR1", EVERY_RELEASE)],
        demand: "the AxisCurve of a grid axis must be 2D",
        mend: "Draw the curve with 2D points, in the plane of the grid.",
        check: Check::Entity(|axis| dimension(axis, "AxisCurve", 2)),
    },
    WhereRule {
        codes: &[("IfcGridAxis.WR2", EVERY_RELEASE)],
        demand: "a grid axis must be in exactly one of the UAxes, VAxes and WAxes of a grid",
        mend: "List the axis once, in one grid. Remove it if no grid needs it.",
        check: Check::Entity(|axis| used_once(axis, ["PartOfU", "PartOfV", "PartOfW"])),
    },
];

fn too_few_coordinates(point: Node) -> Option<String> {
    let Value::List(coordinates) = point.value("Coordinates") else { return None };
    let count = coordinates.count_up_to(2);
    (count < 2).then(|| format!("it has {}", counted(count, "coordinate")))
}

fn zero_direction(direction: Node) -> Option<String> {
    let Value::List(ratios) = direction.value("DirectionRatios") else { return None };
    ratios.iter().all(|ratio| ratio.real() == Some(0.0)).then(|| "all are 0".to_owned())
}

/// The ratios of a direction, if it is 3D.
pub(super) fn spatial_direction(direction: Node) -> Option<Vector> {
    if Dimension::of(direction).known()? != 3 {
        return None;
    }
    Vector::of_direction(direction)
}

fn parallel_axes(placement: Node) -> Option<String> {
    let axis = spatial_direction(placement.node("Axis")?)?;
    let reference = spatial_direction(placement.node("RefDirection")?)?;
    let normal = scaled_to_one(axis).cross(scaled_to_one(reference));
    (normal == Vector::default()).then(|| format!("Axis is {axis} and RefDirection is {reference}"))
}

/// With 1 as its largest ratio. Unlike a division by the length, this rounds parallel directions alike,
/// and neither overflows nor underflows.
fn scaled_to_one(direction: Vector) -> Vector {
    let Vector { x, y, z } = direction;
    let largest = x.abs().max(y.abs()).max(z.abs());
    if largest == 0.0 { direction } else { Vector::new(x / largest, y / largest, z / largest) }
}

fn lone_axis(placement: Node) -> Option<String> {
    match (placement.has("Axis"), placement.has("RefDirection")) {
        (true, false) => Some("it has only Axis".to_owned()),
        (false, true) => Some("it has only RefDirection".to_owned()),
        _ => None,
    }
}

fn flat_parent(placement: Node) -> Option<String> {
    let parent = placement.node("PlacementRelTo")?;
    if !parent.is("IfcLocalPlacement")
        || !placement.node("RelativePlacement")?.is("IfcAxis2Placement3D")
    {
        return None;
    }
    let found = dimension(parent, "RelativePlacement", 3)?;
    Some(format!("it is relative to {parent}, whose {found}"))
}
