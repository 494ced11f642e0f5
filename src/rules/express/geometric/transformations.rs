//! The operators that move, turn and scale mapped items and derived profiles.

use super::checks::dimension;
use crate::ifc::derived::geometry::scale;
use crate::model::Node;
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{FROM_IFC4, IFC2X3};
use crate::words::real_in_words;

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[
            ("IfcCartesianTransformationOperator.ScaleGreaterZero", FROM_IFC4),
            ("IfcCartesianTransformationOperator.WR1", IFC2X3),
        ],
        demand: "the Scale of a transformation must be greater than 0",
        mend: "Use a positive scale. To mirror, reverse one of the axes.",
        check: Check::Entity(|operator| scale_not_positive(operator, "Scale")),
    },
    WhereRule {
        codes: &[
            ("IfcCartesianTransformationOperator2DnonUniform.Scale2GreaterZero", FROM_IFC4),
            ("IfcCartesianTransformationOperator2DnonUniform.WR1", IFC2X3),
            ("IfcCartesianTransformationOperator3DnonUniform.Scale2GreaterZero", FROM_IFC4),
            ("IfcCartesianTransformationOperator3DnonUniform.WR1", IFC2X3),
        ],
        demand: "the scale of a transformation along its second axis must be greater than 0",
        mend: "Use a positive Scale2. To mirror, reverse Axis2.",
        check: Check::Entity(|operator| scale_not_positive(operator, "Scale2")),
    },
    WhereRule {
        codes: &[
            ("IfcCartesianTransformationOperator3DnonUniform.Scale3GreaterZero", FROM_IFC4),
            ("IfcCartesianTransformationOperator3DnonUniform.WR2", IFC2X3),
        ],
        demand: "the scale of a transformation along its third axis must be greater than 0",
        mend: "Use a positive Scale3. To mirror, reverse Axis3.",
        check: Check::Entity(|operator| scale_not_positive(operator, "Scale3")),
    },
    WhereRule {
        codes: &[
            ("IfcCartesianTransformationOperator2D.DimEqual2", FROM_IFC4),
            ("IfcCartesianTransformationOperator2D.WR1", IFC2X3),
        ],
        demand: "the LocalOrigin of a 2D transformation must be 2D",
        mend: "Use a point with two coordinates.",
        check: Check::Entity(|operator| dimension(operator, "LocalOrigin", 2)),
    },
    WhereRule {
        codes: &[
            ("IfcCartesianTransformationOperator2D.Axis1Is2D", FROM_IFC4),
            ("IfcCartesianTransformationOperator2D.WR2", IFC2X3),
        ],
        demand: "Axis1 of a 2D transformation must be 2D",
        mend: "Use a direction with two ratios.",
        check: Check::Entity(|operator| dimension(operator, "Axis1", 2)),
    },
    WhereRule {
        codes: &[
            ("IfcCartesianTransformationOperator2D.Axis2Is2D", FROM_IFC4),
            ("IfcCartesianTransformationOperator2D.WR3", IFC2X3),
        ],
        demand: "Axis2 of a 2D transformation must be 2D",
        mend: "Use a direction with two ratios.",
        check: Check::Entity(|operator| dimension(operator, "Axis2", 2)),
    },
    WhereRule {
        codes: &[
            ("IfcCartesianTransformationOperator3D.DimIs3D", FROM_IFC4),
            ("IfcCartesianTransformationOperator3D.WR1", IFC2X3),
        ],
        demand: "the LocalOrigin of a 3D transformation must be 3D",
        mend: "Use a point with three coordinates.",
        check: Check::Entity(|operator| dimension(operator, "LocalOrigin", 3)),
    },
    WhereRule {
        codes: &[
            ("IfcCartesianTransformationOperator3D.Axis1Is3D", FROM_IFC4),
            ("IfcCartesianTransformationOperator3D.WR2", IFC2X3),
        ],
        demand: "Axis1 of a 3D transformation must be 3D",
        mend: "Use a direction with three ratios.",
        check: Check::Entity(|operator| dimension(operator, "Axis1", 3)),
    },
    WhereRule {
        codes: &[
            ("IfcCartesianTransformationOperator3D.Axis2Is3D", FROM_IFC4),
            ("IfcCartesianTransformationOperator3D.WR3", IFC2X3),
        ],
        demand: "Axis2 of a 3D transformation must be 3D",
        mend: "Use a direction with three ratios.",
        check: Check::Entity(|operator| dimension(operator, "Axis2", 3)),
    },
    WhereRule {
        codes: &[
            ("IfcCartesianTransformationOperator3D.Axis3Is3D", FROM_IFC4),
            ("IfcCartesianTransformationOperator3D.WR4", IFC2X3),
        ],
        demand: "Axis3 of a 3D transformation must be 3D",
        mend: "Use a direction with three ratios.",
        check: Check::Entity(|operator| dimension(operator, "Axis3", 3)),
    },
];

fn scale_not_positive(operator: Node, attribute: &str) -> Option<String> {
    let factor = scale(operator, attribute).filter(|&factor| factor <= 0.0)?;
    let factor = real_in_words(factor);
    if operator.has(attribute) {
        Some(format!("{attribute} is {factor}"))
    } else {
        Some(format!("{attribute} is unset, so Scale counts, which is {factor}"))
    }
}
