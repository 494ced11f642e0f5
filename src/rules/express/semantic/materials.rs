//! Materials, and what they may be given to.

use super::checks::{DROP_THE_SIGN, members_of, negative, several};
use super::measures::outside;
use crate::model::Node;
use crate::rules::express::checks::{members_other_than, some_of};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{FROM_IFC4, IFC2X3, IFC4, IFC4X3};

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[
            ("IfcWall.WR1", IFC2X3),
            ("IfcBuildingElement.MaxOneMaterialAssociation", IFC4),
            ("IfcBuiltElement.MaxOneMaterialAssociation", IFC4X3),
        ],
        demand: "a building element must have at most one material association",
        mend: "Keep one IfcRelAssociatesMaterial. Several materials go into one set of layers or constituents.",
        check: Check::Entity(|element| several(element, "HasAssociations", ASSOCIATION)),
    },
    WhereRule {
        codes: &[
            ("IfcWallStandardCase.HasMaterialLayerSetUsage", FROM_IFC4),
            ("IfcWallStandardCase.WR1", IFC2X3),
            ("IfcPlateStandardCase.HasMaterialLayerSetUsage", IFC4),
            ("IfcSlabStandardCase.HasMaterialLayerSetusage", IFC4),
        ],
        demand: "a standard wall, slab or plate must have exactly one IfcMaterialLayerSetUsage",
        mend: "Associate one usage of a layer set with the element itself, or write it as a plain IfcWall, IfcSlab or IfcPlate.",
        check: Check::Entity(|element| not_one_usage(element, "IfcMaterialLayerSetUsage")),
    },
    WhereRule {
        codes: &[
            ("IfcBeamStandardCase.HasMaterialProfileSetUsage", IFC4),
            ("IfcColumnStandardCase.HasMaterialProfileSetUsage", IFC4),
            ("IfcMemberStandardCase.HasMaterialProfileSetUsage", IFC4),
        ],
        demand: "a standard beam, column or member must have exactly one IfcMaterialProfileSetUsage",
        mend: "Associate one usage of a profile set with the element itself, or write it as a plain IfcBeam, IfcColumn or IfcMember.",
        check: Check::Entity(|element| not_one_usage(element, "IfcMaterialProfileSetUsage")),
    },
    WhereRule {
        codes: &[
            ("IfcRelAssociatesMaterial.NoVoidElement", FROM_IFC4),
            ("IfcRelAssociatesMaterial.WR21", IFC2X3),
        ],
        demand: "an opening or a virtual element must not have a material",
        mend: TAKE_THEM_OUT,
        check: Check::Entity(|relation| members_of(relation, "RelatedObjects", &VOIDS)),
    },
    WhereRule {
        codes: &[("IfcRelAssociatesMaterial.WR22", IFC2X3)],
        demand: "only products and their types may have a material",
        mend: TAKE_THEM_OUT,
        check: Check::Entity(|relation| {
            members_other_than(relation, "RelatedObjects", &["IfcProduct", "IfcTypeProduct"])
        }),
    },
    WhereRule {
        codes: &[("IfcRelAssociatesMaterial.AllowedElements", FROM_IFC4)],
        demand: "only elements, their types, structural members and ports may have a material",
        mend: TAKE_THEM_OUT,
        check: Check::Entity(|relation| {
            members_other_than(relation, "RelatedObjects", &MADE_OF_MATERIAL)
        }),
    },
    WhereRule {
        codes: &[
            ("IfcMaterialLayer.NormalizedPriority", FROM_IFC4),
            ("IfcMaterialProfile.NormalizedPriority", FROM_IFC4),
        ],
        demand: "the Priority of a layer or profile must be from 0 to 100",
        mend: "Scale the priorities to that range.",
        check: Check::Entity(|layer| {
            Some(format!("it is {}", outside(layer.value("Priority"), 0.0..=100.0)?))
        }),
    },
    WhereRule {
        codes: &[("IfcMechanicalMaterialProperties.WR21", IFC2X3)],
        demand: "YoungModulus must not be negative",
        mend: DROP_THE_SIGN,
        check: Check::Entity(|properties| negative(properties, "YoungModulus")),
    },
    WhereRule {
        codes: &[("IfcMechanicalMaterialProperties.WR22", IFC2X3)],
        demand: "ShearModulus must not be negative",
        mend: DROP_THE_SIGN,
        check: Check::Entity(|properties| negative(properties, "ShearModulus")),
    },
    WhereRule {
        codes: &[("IfcMechanicalSteelMaterialProperties.WR31", IFC2X3)],
        demand: "YieldStress must not be negative",
        mend: DROP_THE_SIGN,
        check: Check::Entity(|properties| negative(properties, "YieldStress")),
    },
    WhereRule {
        codes: &[("IfcMechanicalSteelMaterialProperties.WR32", IFC2X3)],
        demand: "UltimateStress must not be negative",
        mend: DROP_THE_SIGN,
        check: Check::Entity(|properties| negative(properties, "UltimateStress")),
    },
    WhereRule {
        codes: &[("IfcMechanicalSteelMaterialProperties.WR33", IFC2X3)],
        demand: "HardeningModule must not be negative",
        mend: DROP_THE_SIGN,
        check: Check::Entity(|properties| negative(properties, "HardeningModule")),
    },
    WhereRule {
        codes: &[("IfcMechanicalSteelMaterialProperties.WR34", IFC2X3)],
        demand: "ProportionalStress must not be negative",
        mend: DROP_THE_SIGN,
        check: Check::Entity(|properties| negative(properties, "ProportionalStress")),
    },
];

const TAKE_THEM_OUT: &str = "Take these objects out of the IfcRelAssociatesMaterial.";

const ASSOCIATION: &str = "IfcRelAssociatesMaterial";
const VOIDS: [&str; 2] = ["IfcFeatureElementSubtraction", "IfcVirtualElement"];
const MADE_OF_MATERIAL: [&str; 6] = [
    "IfcElement",
    "IfcElementType",
    "IfcDoorStyle",
    "IfcWindowStyle",
    "IfcStructuralMember",
    "IfcPort",
];

fn not_one_usage(element: Node, usage: &str) -> Option<String> {
    let materials = || {
        element.inverse("HasAssociations").filter_map(|relation| relation.node("RelatingMaterial"))
    };
    if materials().filter(|material| material.is(usage)).count() == 1 {
        return None;
    }
    Some(format!("it has {}", some_of(materials()).as_deref().unwrap_or("no material")))
}
