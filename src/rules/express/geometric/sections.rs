//! The measures of parameterized profiles: I, L, T, U, C and Z shapes, rectangles and circles.

use super::checks::numbers;
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3};

const MEND_THICKNESS: &str = "Check that the measures are in the right order and in the same unit.";
const MEND_RADIUS: &str = "Use a smaller radius, or leave it unset for sharp corners.";

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[
            ("IfcIShapeProfileDef.ValidFlangeThickness", FROM_IFC4),
            ("IfcIShapeProfileDef.WR1", IFC2X3),
        ],
        demand: "the two flanges of an I shape must together be thinner than its OverallDepth",
        mend: MEND_THICKNESS,
        check: Check::Entity(|shape| {
            numbers(shape, ["FlangeThickness", "OverallDepth"], |[flange, depth]| {
                2.0 * flange < depth
            })
        }),
    },
    WhereRule {
        codes: &[
            ("IfcIShapeProfileDef.ValidWebThickness", FROM_IFC4),
            ("IfcIShapeProfileDef.WR2", IFC2X3),
        ],
        demand: "the web of an I shape must be thinner than its OverallWidth",
        mend: MEND_THICKNESS,
        check: Check::Entity(|shape| {
            numbers(shape, ["WebThickness", "OverallWidth"], |[web, width]| web < width)
        }),
    },
    WhereRule {
        codes: &[
            ("IfcIShapeProfileDef.ValidFilletRadius", FROM_IFC4),
            ("IfcIShapeProfileDef.WR3", IFC2X3),
        ],
        demand: "the fillets of an I shape must fit beside its web and between its flanges",
        mend: MEND_RADIUS,
        check: Check::Entity(|shape| {
            numbers(
                shape,
                ["FilletRadius", "OverallWidth", "WebThickness", "OverallDepth", "FlangeThickness"],
                |[radius, width, web, depth, flange]| {
                    radius <= (width - web) / 2.0 && radius <= (depth - 2.0 * flange) / 2.0
                },
            )
        }),
    },
    WhereRule {
        codes: &[("IfcAsymmetricIShapeProfileDef.ValidFlangeThickness", FROM_IFC4)],
        demand: "the two flanges of an asymmetric I shape must together be thinner than its OverallDepth",
        mend: MEND_THICKNESS,
        check: Check::Entity(|shape| {
            numbers(
                shape,
                ["BottomFlangeThickness", "TopFlangeThickness", "OverallDepth"],
                |[bottom, top, depth]| bottom + top < depth,
            )
        }),
    },
    WhereRule {
        codes: &[("IfcAsymmetricIShapeProfileDef.ValidWebThickness", FROM_IFC4)],
        demand: "the web of an asymmetric I shape must be thinner than either flange is wide",
        mend: MEND_THICKNESS,
        check: Check::Entity(|shape| {
            numbers(
                shape,
                ["WebThickness", "BottomFlangeWidth", "TopFlangeWidth"],
                |[web, bottom, top]| web < bottom && web < top,
            )
        }),
    },
    WhereRule {
        codes: &[("IfcAsymmetricIShapeProfileDef.ValidBottomFilletRadius", FROM_IFC4)],
        demand: "the bottom fillets of an asymmetric I shape must fit beside its web",
        mend: MEND_RADIUS,
        check: Check::Entity(|shape| {
            numbers(
                shape,
                ["BottomFlangeFilletRadius", "BottomFlangeWidth", "WebThickness"],
                fits_beside_web,
            )
        }),
    },
    WhereRule {
        codes: &[("IfcAsymmetricIShapeProfileDef.ValidTopFilletRadius", FROM_IFC4)],
        demand: "the top fillets of an asymmetric I shape must fit beside its web",
        mend: MEND_RADIUS,
        check: Check::Entity(|shape| {
            numbers(
                shape,
                ["TopFlangeFilletRadius", "TopFlangeWidth", "WebThickness"],
                fits_beside_web,
            )
        }),
    },
    WhereRule {
        codes: &[("IfcLShapeProfileDef.WR21", IFC2X3)],
        demand: "the Thickness of an L shape must be less than its Depth",
        mend: MEND_THICKNESS,
        check: Check::Entity(|shape| numbers(shape, ["Thickness", "Depth"], is_less)),
    },
    WhereRule {
        codes: &[("IfcLShapeProfileDef.WR22", IFC2X3)],
        demand: "the Thickness of an L shape must be less than its Width",
        mend: MEND_THICKNESS,
        check: Check::Entity(|shape| numbers(shape, ["Thickness", "Width"], is_less)),
    },
    WhereRule {
        codes: &[("IfcLShapeProfileDef.ValidThickness", FROM_IFC4)],
        demand: "the Thickness of an L shape must be less than its Depth and its Width",
        mend: MEND_THICKNESS,
        check: Check::Entity(|shape| {
            numbers(shape, ["Thickness", "Depth"], is_less)
                .or_else(|| numbers(shape, ["Thickness", "Width"], is_less))
        }),
    },
    WhereRule {
        codes: &[
            ("IfcTShapeProfileDef.ValidFlangeThickness", FROM_IFC4),
            ("IfcTShapeProfileDef.WR1", IFC2X3),
        ],
        demand: "the flange of a T shape must be thinner than its Depth",
        mend: MEND_THICKNESS,
        check: Check::Entity(|shape| numbers(shape, ["FlangeThickness", "Depth"], is_less)),
    },
    WhereRule {
        codes: &[
            ("IfcTShapeProfileDef.ValidWebThickness", FROM_IFC4),
            ("IfcTShapeProfileDef.WR2", IFC2X3),
            ("IfcUShapeProfileDef.ValidWebThickness", FROM_IFC4),
            ("IfcUShapeProfileDef.WR22", IFC2X3),
        ],
        demand: "the web of a T or U shape must be thinner than its FlangeWidth",
        mend: MEND_THICKNESS,
        check: Check::Entity(|shape| numbers(shape, ["WebThickness", "FlangeWidth"], is_less)),
    },
    WhereRule {
        codes: &[
            ("IfcUShapeProfileDef.ValidFlangeThickness", FROM_IFC4),
            ("IfcUShapeProfileDef.WR21", IFC2X3),
            ("IfcZShapeProfileDef.ValidFlangeThickness", FROM_IFC4),
            ("IfcZShapeProfileDef.WR21", IFC2X3),
        ],
        demand: "the two flanges of a U or Z shape must together be thinner than its Depth",
        mend: MEND_THICKNESS,
        check: Check::Entity(|shape| {
            numbers(shape, ["FlangeThickness", "Depth"], is_less_than_half)
        }),
    },
    WhereRule {
        codes: &[
            ("IfcCShapeProfileDef.ValidGirth", FROM_IFC4),
            ("IfcCShapeProfileDef.WR1", IFC2X3),
        ],
        demand: "the Girth of a C shape must be less than half its Depth",
        mend: "Shorten the lips, so that they do not meet.",
        check: Check::Entity(|shape| numbers(shape, ["Girth", "Depth"], is_less_than_half)),
    },
    WhereRule {
        codes: &[("IfcCShapeProfileDef.WR2", IFC2X3)],
        demand: "the InternalFilletRadius of a C shape must be at most half its Width and half its Depth",
        mend: MEND_RADIUS,
        check: Check::Entity(|shape| {
            numbers(shape, ["InternalFilletRadius", "Width", "Depth"], fits_outer_corners)
        }),
    },
    WhereRule {
        codes: &[("IfcCShapeProfileDef.ValidInternalFilletRadius", FROM_IFC4)],
        demand: "the fillets of a C shape must fit between its walls",
        mend: MEND_RADIUS,
        check: Check::Entity(|shape| {
            numbers(
                shape,
                ["InternalFilletRadius", "Width", "Depth", "WallThickness"],
                fits_inner_corners,
            )
        }),
    },
    WhereRule {
        codes: &[
            ("IfcCShapeProfileDef.ValidWallThickness", FROM_IFC4),
            ("IfcCShapeProfileDef.WR3", IFC2X3),
        ],
        demand: "the WallThickness of a C shape must be less than half its Width and half its Depth",
        mend: MEND_THICKNESS,
        check: Check::Entity(|shape| {
            numbers(shape, ["WallThickness", "Width", "Depth"], leaves_a_hollow)
        }),
    },
    WhereRule {
        codes: &[
            ("IfcRectangleHollowProfileDef.ValidWallThickness", FROM_IFC4),
            ("IfcRectangleHollowProfileDef.WR31", IFC2X3),
        ],
        demand: "the WallThickness of a hollow rectangle must be less than half of either side",
        mend: "Use a thinner wall, or an IfcRectangleProfileDef for a full section.",
        check: Check::Entity(|shape| {
            numbers(shape, ["WallThickness", "XDim", "YDim"], leaves_a_hollow)
        }),
    },
    WhereRule {
        codes: &[
            ("IfcRectangleHollowProfileDef.ValidOuterRadius", FROM_IFC4),
            ("IfcRectangleHollowProfileDef.WR32", IFC2X3),
        ],
        demand: "the OuterFilletRadius of a hollow rectangle must be at most half of either side",
        mend: MEND_RADIUS,
        check: Check::Entity(|shape| {
            numbers(shape, ["OuterFilletRadius", "XDim", "YDim"], fits_outer_corners)
        }),
    },
    WhereRule {
        codes: &[
            ("IfcRectangleHollowProfileDef.ValidInnerRadius", FROM_IFC4),
            ("IfcRectangleHollowProfileDef.WR33", IFC2X3),
        ],
        demand: "the inner fillets of a hollow rectangle must fit between its walls",
        mend: MEND_RADIUS,
        check: Check::Entity(|shape| {
            numbers(
                shape,
                ["InnerFilletRadius", "XDim", "YDim", "WallThickness"],
                fits_inner_corners,
            )
        }),
    },
    WhereRule {
        codes: &[
            ("IfcRoundedRectangleProfileDef.ValidRadius", FROM_IFC4),
            ("IfcRoundedRectangleProfileDef.WR31", IFC2X3),
        ],
        demand: "the RoundingRadius of a rectangle must be at most half of either side",
        mend: "Use a smaller radius. XDim and YDim are the whole sides, corners included.",
        check: Check::Entity(|shape| {
            numbers(shape, ["RoundingRadius", "XDim", "YDim"], fits_outer_corners)
        }),
    },
    WhereRule {
        codes: &[("IfcCircleHollowProfileDef.WR1", EVERY_RELEASE)],
        demand: "the WallThickness of a hollow circle must be less than its Radius",
        mend: "Use a thinner wall, or an IfcCircleProfileDef for a full section.",
        check: Check::Entity(|shape| numbers(shape, ["WallThickness", "Radius"], is_less)),
    },
];

fn is_less([part, whole]: [f64; 2]) -> bool {
    part < whole
}

fn is_less_than_half([part, whole]: [f64; 2]) -> bool {
    part < whole / 2.0
}

fn leaves_a_hollow([wall, width, depth]: [f64; 3]) -> bool {
    wall < width / 2.0 && wall < depth / 2.0
}

fn fits_beside_web([radius, width, web]: [f64; 3]) -> bool {
    radius <= (width - web) / 2.0
}

fn fits_outer_corners([radius, width, depth]: [f64; 3]) -> bool {
    radius <= width / 2.0 && radius <= depth / 2.0
}

fn fits_inner_corners([radius, width, depth, wall]: [f64; 4]) -> bool {
    radius <= width / 2.0 - wall && radius <= depth / 2.0 - wall
}
