//! Trimmed, swept, sectioned and toroidal surfaces, and terrains.

use super::checks::{never, numbers, profile_type};
use crate::model::Node;
use crate::rules::express::checks::some_of;
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{FROM_IFC4, IFC2X3, IFC4X3};
use crate::words::real_in_words;

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[
            ("IfcRectangularTrimmedSurface.U1AndU2Different", FROM_IFC4),
            ("IfcRectangularTrimmedSurface.WR1", IFC2X3),
        ],
        demand: "U1 and U2 of a trimmed surface must differ",
        mend: "Write the two ends of the range along u.",
        check: Check::Entity(|surface| {
            numbers(surface, ["U1", "U2"], |[first, second]| first != second)
        }),
    },
    WhereRule {
        codes: &[
            ("IfcRectangularTrimmedSurface.V1AndV2Different", FROM_IFC4),
            ("IfcRectangularTrimmedSurface.WR2", IFC2X3),
        ],
        demand: "V1 and V2 of a trimmed surface must differ",
        mend: "Write the two ends of the range along v.",
        check: Check::Entity(|surface| {
            numbers(surface, ["V1", "V2"], |[first, second]| first != second)
        }),
    },
    WhereRule {
        codes: &[
            ("IfcRectangularTrimmedSurface.UsenseCompatible", FROM_IFC4),
            ("IfcRectangularTrimmedSurface.WR3", IFC2X3),
        ],
        demand: "Usense must tell whether U2 is greater than U1, unless the surface is closed along u",
        mend: "Reverse Usense, or swap U1 and U2.",
        check: Check::Entity(wrong_sense_along_u),
    },
    WhereRule {
        codes: &[
            ("IfcRectangularTrimmedSurface.VsenseCompatible", FROM_IFC4),
            ("IfcRectangularTrimmedSurface.WR4", IFC2X3),
        ],
        demand: "Vsense must tell whether V2 is greater than V1",
        mend: "Reverse Vsense, or swap V1 and V2.",
        check: Check::Entity(|surface| wrong_sense(surface, ["Vsense", "V1", "V2"])),
    },
    WhereRule {
        codes: &[("IfcSweptSurface.WR1", IFC2X3)],
        demand: "the SweptCurve of a swept surface must not be a derived profile",
        mend: "Write the transformed curve as a profile of its own.",
        check: Check::Entity(|surface| never(surface, "SweptCurve", "IfcDerivedProfileDef")),
    },
    WhereRule {
        codes: &[("IfcSweptSurface.SweptCurveType", FROM_IFC4), ("IfcSweptSurface.WR2", IFC2X3)],
        demand: "the profile of a swept surface must have the ProfileType CURVE",
        mend: "Use a profile of the type CURVE. One of the type AREA sweeps a solid.",
        check: Check::Entity(|surface| profile_type(surface, "SweptCurve", "CURVE")),
    },
    WhereRule {
        codes: &[
            ("IfcSurfaceOfLinearExtrusion.DepthGreaterZero", FROM_IFC4),
            ("IfcSurfaceOfLinearExtrusion.WR41", IFC2X3),
        ],
        demand: "the Depth of an extruded surface must be greater than 0",
        mend: "Use a positive depth. To extrude the other way, reverse ExtrudedDirection.",
        check: Check::Entity(|surface| numbers(surface, ["Depth"], |[depth]| depth > 0.0)),
    },
    WhereRule {
        codes: &[("IfcToroidalSurface.MajorLargerMinor", FROM_IFC4)],
        demand: "the MinorRadius of a torus must be less than its MajorRadius",
        mend: "Check that the radii are not swapped. For a tube that meets itself, use an IfcSurfaceOfRevolution.",
        check: Check::Entity(|torus| {
            numbers(torus, ["MinorRadius", "MajorRadius"], |[minor, major]| minor < major)
        }),
    },
    WhereRule {
        codes: &[("IfcSectionedSurface.AreaProfileTypes", IFC4X3)],
        demand: "a sectioned surface must have a cross section with the ProfileType CURVE",
        mend: "Use open profiles, such as IfcOpenCrossProfileDef. Areas make an IfcSectionedSolidHorizontal.",
        check: Check::Entity(no_curve_profile),
    },
    WhereRule {
        codes: &[("IfcSectionedSurface.NoOffsets", IFC4X3)],
        demand: "the positions of a sectioned surface's cross sections must have no offsets",
        mend: "Leave the three offsets unset, also where they are 0, and shift the profiles instead.",
        check: Check::Entity(|surface| {
            offset_positions(surface, &["OffsetLateral", "OffsetVertical", "OffsetLongitudinal"])
        }),
    },
    WhereRule {
        codes: &[("IfcTriangulatedIrregularNetwork.NotClosed", IFC4X3)],
        demand: "a triangulated irregular network must not be closed",
        mend: "Set Closed to false. For a closed body, use an IfcTriangulatedFaceSet.",
        check: Check::Entity(|network| {
            network.value("Closed").boolean()?.then(|| "Closed is true".to_owned())
        }),
    },
];

fn wrong_sense_along_u(surface: Node) -> Option<String> {
    let basis = surface.node("BasisSurface")?;
    let is_round = basis.is("IfcElementarySurface") && !basis.is("IfcPlane");
    if is_round || basis.is("IfcSurfaceOfRevolution") {
        return None;
    }
    wrong_sense(surface, ["Usense", "U1", "U2"])
}

fn wrong_sense(surface: Node, [sense, from, to]: [&str; 3]) -> Option<String> {
    let is_forward = surface.value(sense).boolean()?;
    let start = surface.real(from)?;
    let end = surface.real(to)?;
    (is_forward != (end > start)).then(|| {
        let [start, end] = [start, end].map(real_in_words);
        format!("{sense} is {is_forward}, but {from} is {start} and {to} is {end}")
    })
}

fn no_curve_profile(surface: Node) -> Option<String> {
    if surface.nodes("CrossSections").any(|profile| profile.has_word("ProfileType", "CURVE")) {
        return None;
    }
    Some(format!("it has only {}", some_of(surface.nodes("CrossSections"))?))
}

/// The first position of a cross section that has one of these offsets.
pub(super) fn offset_positions(item: Node, offsets: &[&str]) -> Option<String> {
    for position in item.nodes("CrossSectionPositions") {
        if let Some(location) = position.node("Location")
            && let Some(offset) = offsets.iter().find(|offset| location.has(offset))
        {
            return Some(format!("{position} lies at {location}, which has an {offset}"));
        }
    }
    None
}
