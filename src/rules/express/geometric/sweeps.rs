//! Solids that are extruded, revolved, swept along a curve or stretched between cross sections.

use super::checks::{dimension, numbers, one_profile_type, profile_type, unlike_members};
use super::placements::spatial_direction;
use super::surfaces::offset_positions;
use crate::ifc::space::Vector;
use crate::model::Node;
use crate::rules::express::checks::{other_than, unequal_lengths};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{FROM_IFC4, IFC2X3, IFC4, IFC4X3};

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[
            ("IfcSweptAreaSolid.SweptAreaType", FROM_IFC4),
            ("IfcSweptAreaSolid.WR22", IFC2X3),
        ],
        demand: "the profile of a swept solid must have the ProfileType AREA",
        mend: "Use a closed profile of the type AREA. One of the type CURVE sweeps a surface.",
        check: Check::Entity(|solid| profile_type(solid, "SweptArea", "AREA")),
    },
    WhereRule {
        codes: &[
            ("IfcExtrudedAreaSolid.ValidExtrusionDirection", FROM_IFC4),
            ("IfcExtrudedAreaSolid.WR31", IFC2X3),
        ],
        demand: "the direction of an extrusion must not lie in the plane of its profile",
        mend: "Give ExtrudedDirection a z ratio that is not 0. It is relative to the solid's Position, so turn that to extrude sideways.",
        check: Check::Entity(flat_extrusion),
    },
    WhereRule {
        codes: &[
            ("IfcExtrudedAreaSolidTapered.CorrectProfileAssignment", FROM_IFC4),
            ("IfcRevolvedAreaSolidTapered.CorrectProfileAssignment", FROM_IFC4),
        ],
        demand: "the end profile of a tapered solid must be derived from its start profile, or be a parameterized profile of the same entity",
        mend: "Use an IfcDerivedProfileDef whose ParentProfile is the SweptArea, or two parameterized profiles of one entity.",
        check: Check::Entity(unrelated_profiles),
    },
    WhereRule {
        codes: &[
            ("IfcRevolvedAreaSolid.AxisStartInXY", FROM_IFC4),
            ("IfcRevolvedAreaSolid.WR31", IFC2X3),
        ],
        demand: "the axis of a revolved solid must start at a Cartesian point in the plane of its profile",
        mend: "Give the axis a Location with z = 0. It is relative to the solid's Position.",
        check: Check::Entity(axis_starts_off_plane),
    },
    WhereRule {
        codes: &[
            ("IfcRevolvedAreaSolid.AxisDirectionInXY", FROM_IFC4),
            ("IfcRevolvedAreaSolid.WR32", IFC2X3),
        ],
        demand: "the axis of a revolved solid must run in the plane of its profile",
        mend: "Give the axis a direction with z = 0. It is relative to the solid's Position.",
        check: Check::Entity(axis_leaves_plane),
    },
    WhereRule {
        codes: &[
            ("IfcDirectrixCurveSweptAreaSolid.DirectrixBounded", IFC4X3),
            ("IfcFixedReferenceSweptAreaSolid.DirectrixBounded", IFC4),
            ("IfcSurfaceCurveSweptAreaSolid.DirectrixBounded", IFC4),
            ("IfcSweptDiskSolid.DirectrixBounded", FROM_IFC4),
        ],
        demand: "a sweep must have a bounded or conic Directrix, or else both StartParam and EndParam",
        mend: "Write both parameters, or trim the directrix.",
        check: Check::Entity(endless_directrix),
    },
    WhereRule {
        codes: &[
            ("IfcSectionedSolid.DirectrixIs3D", IFC4X3),
            ("IfcSectionedSurface.DirectrixIs3D", IFC4X3),
            ("IfcSweptDiskSolid.DirectrixDim", FROM_IFC4),
            ("IfcSweptDiskSolid.WR1", IFC2X3),
        ],
        demand: "the Directrix must be 3D",
        mend: "Draw the curve with 3D points and placements.",
        check: Check::Entity(|item| dimension(item, "Directrix", 3)),
    },
    WhereRule {
        codes: &[
            ("IfcSweptDiskSolid.InnerRadiusSize", FROM_IFC4),
            ("IfcSweptDiskSolid.WR2", IFC2X3),
        ],
        demand: "the InnerRadius of a swept disk must be less than its Radius",
        mend: "Check that the radii are not swapped. Leave InnerRadius unset for a full disk.",
        check: Check::Entity(|solid| {
            numbers(solid, ["InnerRadius", "Radius"], |[inner, outer]| inner < outer)
        }),
    },
    WhereRule {
        codes: &[("IfcSweptDiskSolidPolygonal.CorrectRadii", FROM_IFC4)],
        demand: "the FilletRadius of a swept disk must be at least its Radius",
        mend: "Widen the bends, or leave FilletRadius unset for sharp ones.",
        check: Check::Entity(|solid| {
            numbers(solid, ["FilletRadius", "Radius"], |[fillet, radius]| fillet >= radius)
        }),
    },
    WhereRule {
        codes: &[("IfcSweptDiskSolidPolygonal.DirectrixIsPolyline", FROM_IFC4)],
        demand: "the Directrix of a polygonal swept disk must be a polyline, or an indexed curve without Segments",
        mend: "Give the corner points alone, or use an IfcSweptDiskSolid.",
        check: Check::Entity(directrix_not_polygonal),
    },
    WhereRule {
        codes: &[
            ("IfcSectionedSolidHorizontal.CorrespondingSectionPositions", IFC4X3),
            ("IfcSectionedSpine.CorrespondingSectionPositions", FROM_IFC4),
            ("IfcSectionedSpine.WR1", IFC2X3),
            ("IfcSectionedSurface.CorrespondingSectionPositions", IFC4X3),
        ],
        demand: "there must be one position for each cross section",
        mend: "Write the positions in the order of the cross sections. Repeat a profile that is used twice.",
        check: Check::Entity(|item| {
            unequal_lengths(item, "CrossSections", "CrossSectionPositions")
        }),
    },
    WhereRule {
        codes: &[
            ("IfcSectionedSolid.ConsistentProfileTypes", IFC4X3),
            ("IfcSectionedSpine.ConsistentProfileTypes", FROM_IFC4),
            ("IfcSectionedSpine.WR2", IFC2X3),
        ],
        demand: "all cross sections must have the same ProfileType",
        mend: "Make all of them AREA for a solid, or all CURVE for a surface.",
        check: Check::Entity(|item| one_profile_type(item, "CrossSections")),
    },
    WhereRule {
        codes: &[("IfcSectionedSpine.SpineCurveDim", FROM_IFC4), ("IfcSectionedSpine.WR3", IFC2X3)],
        demand: "the SpineCurve must be 3D",
        mend: "Draw the curve with 3D points and placements.",
        check: Check::Entity(|spine| dimension(spine, "SpineCurve", 3)),
    },
    WhereRule {
        codes: &[
            ("IfcSectionedSolid.SectionsSameType", IFC4X3),
            ("IfcSectionedSurface.SectionsSameType", IFC4X3),
        ],
        demand: "all cross sections must be of the same entity",
        mend: "Use one kind of profile throughout, or split the shape where the kind changes.",
        check: Check::Entity(unlike_sections),
    },
    WhereRule {
        codes: &[("IfcSectionedSolidHorizontal.NoLongitudinalOffsets", IFC4X3)],
        demand: "the positions of a sectioned solid's cross sections must have no OffsetLongitudinal",
        mend: "Leave the offset unset, also where it is 0, and add it to DistanceAlong.",
        check: Check::Entity(|solid| offset_positions(solid, &["OffsetLongitudinal"])),
    },
];

fn flat_extrusion(solid: Node) -> Option<String> {
    let direction = spatial_direction(solid.node("ExtrudedDirection")?)?;
    // The angle of a direction without length is unknown.
    (direction.z == 0.0 && direction != Vector::default()).then(|| format!("it is {direction}"))
}

fn unrelated_profiles(solid: Node) -> Option<String> {
    let start = solid.node("SweptArea")?;
    let end = solid.node("EndSweptArea")?;
    if end.is("IfcDerivedProfileDef") {
        let parent = end.node("ParentProfile")?;
        return (parent != start)
            .then(|| format!("it starts with {start}, but {end} is derived from {parent}"));
    }
    let are_alike = start.is("IfcParameterizedProfileDef") && start.entity == end.entity;
    (!are_alike).then(|| format!("it starts with {start} and ends with {end}"))
}

fn axis_starts_off_plane(solid: Node) -> Option<String> {
    let location = solid.node("Axis")?.node("Location")?;
    if !location.is("IfcCartesianPoint") {
        return Some(format!("it starts at {location}"));
    }
    let point = Vector::of_point(location)?;
    (point.z != 0.0).then(|| format!("it starts at {point}"))
}

fn axis_leaves_plane(solid: Node) -> Option<String> {
    let axis = solid.node("Axis")?;
    if axis.has("Axis") {
        let direction = Vector::of_direction(axis.node("Axis")?)?;
        if direction != Vector::default() {
            return (direction.z != 0.0).then(|| format!("it runs along {direction}"));
        }
    }
    Some(format!("{axis} gives no direction, so it runs along {}", Vector::Z))
}

fn endless_directrix(solid: Node) -> Option<String> {
    let missing = ["StartParam", "EndParam"].into_iter().find(|limit| !solid.has(limit))?;
    let directrix = solid.node("Directrix")?;
    let is_finite = directrix.is("IfcBoundedCurve") || directrix.is("IfcConic");
    (!is_finite).then(|| format!("it follows {directrix}, and has no {missing}"))
}

fn directrix_not_polygonal(solid: Node) -> Option<String> {
    let directrix = solid.node("Directrix")?;
    if directrix.is("IfcIndexedPolyCurve") {
        return directrix.has("Segments").then(|| format!("{directrix} has Segments"));
    }
    other_than(solid, "Directrix", &["IfcPolyline"])
}

fn unlike_sections(item: Node) -> Option<String> {
    let [(first, _), (other, _)] =
        unlike_members(item, "CrossSections", |profile| Some(profile.entity))?;
    Some(format!("it has {first} and {other}"))
}
