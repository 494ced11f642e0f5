//! Building elements, their openings and their parts.

use super::checks::{lacks_beside, related_by};
use crate::model::Node;
use crate::rules::express::checks::{some_of, unnamed_choice};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{FROM_IFC4, IFC2X3, IFC4, IFC4X3};

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcFeatureElement.NotContained", IFC4X3)],
        demand: "an opening or other feature must not be contained in a spatial structure",
        mend: "Take it out of the containment. It lies where the element that it modifies lies.",
        check: Check::Entity(|feature| related_by(feature, "ContainedInStructure")),
    },
    WhereRule {
        codes: &[("IfcFeatureElementSubtraction.HasNoSubtraction", FROM_IFC4)],
        demand: "an opening must not have openings of its own",
        mend: "Let each opening void the building element itself.",
        check: Check::Entity(|opening| related_by(opening, "HasOpenings")),
    },
    WhereRule {
        codes: &[("IfcFeatureElementSubtraction.IsNotFilling", FROM_IFC4)],
        demand: "an opening must not fill another opening",
        mend: "Name the door, window or other element as the RelatedBuildingElement.",
        check: Check::Entity(|opening| related_by(opening, "FillsVoids")),
    },
    WhereRule {
        codes: &[("IfcStair.WR1", IFC2X3), ("IfcRamp.WR1", IFC2X3), ("IfcRoof.WR1", IFC2X3)],
        demand: "a stair, ramp or roof with parts must have them in one relationship, and no Representation of its own",
        mend: "Put all the parts in one IfcRelAggregates, and leave the geometry to them.",
        check: Check::Entity(shape_beside_parts),
    },
    WhereRule {
        codes: &[
            ("IfcWallElementedCase.HasDecomposition", IFC4),
            ("IfcSlabElementedCase.HasDecomposition", IFC4),
        ],
        demand: "an elemented wall or slab must have parts",
        mend: "Aggregate its parts into it, or write it as a plain IfcWall or IfcSlab.",
        check: Check::Entity(no_parts),
    },
    WhereRule {
        codes: &[("IfcReinforcingBar.WR1", IFC2X3)],
        demand: "a bar whose BarRole is USERDEFINED must have an ObjectType",
        mend: "Name the role in ObjectType, or choose a standard one.",
        check: Check::Entity(|bar| unnamed_choice(bar, "BarRole", "ObjectType")),
    },
    WhereRule {
        codes: &[
            ("IfcReinforcingBarType.BendingShapeCodeProvided", FROM_IFC4),
            ("IfcReinforcingMeshType.BendingShapeCodeProvided", FROM_IFC4),
        ],
        demand: "BendingParameters must come with a BendingShapeCode",
        mend: "Give the code of the shape that the parameters belong to.",
        check: Check::Entity(|bar| lacks_beside(bar, "BendingParameters", "BendingShapeCode")),
    },
    WhereRule {
        codes: &[("IfcElectricDistributionPoint.WR31", IFC2X3)],
        demand: "a distribution point whose function is USERDEFINED must have a UserDefinedFunction",
        mend: "Name the function in UserDefinedFunction, or choose a standard one.",
        check: Check::Entity(|point| {
            unnamed_choice(point, "DistributionPointFunction", "UserDefinedFunction")
        }),
    },
];

fn shape_beside_parts(whole: Node) -> Option<String> {
    let mut relations = whole.inverse("IsDecomposedBy");
    let relation = relations.next()?;
    if relations.next().is_some() {
        return Some(format!("it has parts in {}", some_of(whole.inverse("IsDecomposedBy"))?));
    }
    let shape = whole.node("Representation")?;
    Some(format!("it has {shape}, and parts in {relation}"))
}

fn no_parts(whole: Node) -> Option<String> {
    if whole.inverse("IsDecomposedBy").next().is_some() {
        None
    } else {
        Some("it has none".to_owned())
    }
}
