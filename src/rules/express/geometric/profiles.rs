//! Profiles that are drawn with curves, or made of other profiles.

use super::checks::{
    at_most, dimension, never, one_profile_type, other_dimension, profile_type, word,
};
use crate::ifc::derived::geometry::length;
use crate::model::Node;
use crate::rules::express::checks::unequal_lengths;
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3, IFC4X3};
use crate::words::counted;

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcArbitraryClosedProfileDef.WR1", EVERY_RELEASE)],
        demand: "the OuterCurve of a profile must be 2D",
        mend: "Draw the curve with 2D points and placements.",
        check: Check::Entity(|profile| dimension(profile, "OuterCurve", 2)),
    },
    WhereRule {
        codes: &[("IfcArbitraryClosedProfileDef.WR2", EVERY_RELEASE)],
        demand: "the OuterCurve of a profile must not be a line",
        mend: "Use a closed curve.",
        check: Check::Entity(|profile| never(profile, "OuterCurve", "IfcLine")),
    },
    WhereRule {
        codes: &[("IfcArbitraryClosedProfileDef.WR3", EVERY_RELEASE)],
        demand: "the OuterCurve of a profile must not be an offset curve",
        mend: "Write the resulting outline as a curve of its own.",
        check: Check::Entity(|profile| never(profile, "OuterCurve", "IfcOffsetCurve2D")),
    },
    WhereRule {
        codes: &[("IfcArbitraryProfileDefWithVoids.WR1", EVERY_RELEASE)],
        demand: "the ProfileType of a profile with voids must be AREA",
        mend: "Set ProfileType to AREA.",
        check: Check::Entity(|profile| word(profile, "ProfileType", "AREA")),
    },
    WhereRule {
        codes: &[("IfcArbitraryProfileDefWithVoids.WR2", EVERY_RELEASE)],
        demand: "the InnerCurves of a profile must be 2D",
        mend: "Draw the curves with 2D points and placements.",
        check: Check::Entity(|profile| {
            profile.nodes("InnerCurves").find_map(|curve| other_dimension(curve, 2))
        }),
    },
    WhereRule {
        codes: &[("IfcArbitraryProfileDefWithVoids.WR3", EVERY_RELEASE)],
        demand: "the InnerCurves of a profile must not be lines",
        mend: "Use a closed curve for each void.",
        check: Check::Entity(|profile| at_most(profile, "InnerCurves", 0, "IfcLine")),
    },
    WhereRule {
        codes: &[
            ("IfcArbitraryOpenProfileDef.WR11", EVERY_RELEASE),
            ("IfcOpenCrossProfileDef.CorrectProfileType", IFC4X3),
        ],
        demand: "the ProfileType of an open profile must be CURVE",
        mend: "Set ProfileType to CURVE. For an area, use a closed profile or an IfcCenterLineProfileDef.",
        check: Check::Entity(open_area),
    },
    WhereRule {
        codes: &[("IfcArbitraryOpenProfileDef.WR12", EVERY_RELEASE)],
        demand: "the Curve of an open profile must be 2D",
        mend: "Draw the curve with 2D points and placements.",
        check: Check::Entity(|profile| dimension(profile, "Curve", 2)),
    },
    WhereRule {
        codes: &[("IfcOpenCrossProfileDef.CorrespondingSlopeWidths", IFC4X3)],
        demand: "an open cross profile must have one slope for each width",
        mend: "Write a width and a slope for each stretch.",
        check: Check::Entity(|profile| unequal_lengths(profile, "Slopes", "Widths")),
    },
    WhereRule {
        codes: &[("IfcOpenCrossProfileDef.CorrespondingTags", IFC4X3)],
        demand: "an open cross profile with Tags must have one more of them than slopes",
        mend: "Write a tag for each point, both ends included, or leave Tags unset.",
        check: Check::Entity(unfit_tags),
    },
    WhereRule {
        codes: &[
            ("IfcCompositeProfileDef.InvariantProfileType", FROM_IFC4),
            ("IfcCompositeProfileDef.WR1", IFC2X3),
        ],
        demand: "all parts of a composite profile must have the same ProfileType",
        mend: "Make all of them AREA, or all CURVE.",
        check: Check::Entity(|profile| one_profile_type(profile, "Profiles")),
    },
    WhereRule {
        codes: &[
            ("IfcCompositeProfileDef.NoRecursion", FROM_IFC4),
            ("IfcCompositeProfileDef.WR2", IFC2X3),
        ],
        demand: "a composite profile must not hold another composite profile",
        mend: "List the parts of the inner profile in the outer one.",
        check: Check::Entity(|profile| at_most(profile, "Profiles", 0, "IfcCompositeProfileDef")),
    },
    WhereRule {
        codes: &[
            ("IfcDerivedProfileDef.InvariantProfileType", FROM_IFC4),
            ("IfcDerivedProfileDef.WR1", IFC2X3),
        ],
        demand: "a derived profile must have the ProfileType of its parent",
        mend: "Copy the ProfileType from the ParentProfile.",
        check: Check::Entity(type_unlike_parent),
    },
];

fn open_area(profile: Node) -> Option<String> {
    // Its thickness gives it an area.
    if profile.is("IfcCenterLineProfileDef") {
        return None;
    }
    word(profile, "ProfileType", "CURVE")
}

fn unfit_tags(profile: Node) -> Option<String> {
    let tags = length(profile.value("Tags"))?;
    let slopes = length(profile.value("Slopes"))?;
    (tags != slopes + 1)
        .then(|| format!("it has {} and {}", counted(tags, "tag"), counted(slopes, "slope")))
}

fn type_unlike_parent(profile: Node) -> Option<String> {
    let own = profile.word("ProfileType")?;
    let of_parent = profile_type(profile, "ParentProfile", &own)?;
    Some(format!("it has {own}, but {of_parent}"))
}
