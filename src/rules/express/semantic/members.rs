//! The areas and thicknesses of structural members.

use super::checks::{DROP_THE_SIGN, negative};
use super::measures::outside;
use crate::model::Node;
use crate::rules::express::checks::{lacks, lacks_all, some_of};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{FROM_IFC4, IFC2X3};
use crate::words::real_in_words;

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcGeneralProfileProperties.WR1", IFC2X3)],
        demand: "CrossSectionArea must be greater than 0",
        mend: "Give the area, or leave it unset.",
        check: Check::Entity(empty_cross_section),
    },
    WhereRule {
        codes: &[("IfcStructuralProfileProperties.WR21", IFC2X3)],
        demand: "ShearDeformationAreaY must not be negative",
        mend: DROP_THE_SIGN,
        check: Check::Entity(|properties| negative(properties, "ShearDeformationAreaY")),
    },
    WhereRule {
        codes: &[("IfcStructuralProfileProperties.WR22", IFC2X3)],
        demand: "ShearDeformationAreaZ must not be negative",
        mend: DROP_THE_SIGN,
        check: Check::Entity(|properties| negative(properties, "ShearDeformationAreaZ")),
    },
    WhereRule {
        codes: &[("IfcStructuralSteelProfileProperties.WR31", IFC2X3)],
        demand: "ShearAreaY must not be negative",
        mend: DROP_THE_SIGN,
        check: Check::Entity(|properties| negative(properties, "ShearAreaY")),
    },
    WhereRule {
        codes: &[("IfcStructuralSteelProfileProperties.WR32", IFC2X3)],
        demand: "ShearAreaZ must not be negative",
        mend: DROP_THE_SIGN,
        check: Check::Entity(|properties| negative(properties, "ShearAreaZ")),
    },
    WhereRule {
        codes: &[("IfcSurfaceReinforcementArea.SurfaceAndOrShearAreaSpecified", FROM_IFC4)],
        demand: "a reinforcement area must have a surface or a shear reinforcement",
        mend: "Give SurfaceReinforcement1, SurfaceReinforcement2 or ShearReinforcement.",
        check: Check::Entity(|area| lacks_all(area, &REINFORCEMENTS)),
    },
    WhereRule {
        codes: &[("IfcSurfaceReinforcementArea.NonnegativeArea1", FROM_IFC4)],
        demand: "the areas of SurfaceReinforcement1 must not be negative",
        mend: DROP_THE_SIGN,
        check: Check::Entity(|area| negative_areas(area, "SurfaceReinforcement1")),
    },
    WhereRule {
        codes: &[("IfcSurfaceReinforcementArea.NonnegativeArea2", FROM_IFC4)],
        demand: "the areas of SurfaceReinforcement2 must not be negative",
        mend: DROP_THE_SIGN,
        check: Check::Entity(|area| negative_areas(area, "SurfaceReinforcement2")),
    },
    WhereRule {
        codes: &[("IfcSurfaceReinforcementArea.NonnegativeArea3", FROM_IFC4)],
        demand: "ShearReinforcement must not be negative",
        mend: DROP_THE_SIGN,
        check: Check::Entity(|properties| negative(properties, "ShearReinforcement")),
    },
    WhereRule {
        codes: &[("IfcStructuralSurfaceMemberVarying.WR61", IFC2X3)],
        demand: "a surface member of varying thickness must have a Thickness",
        mend: "Give the thickness at the first location.",
        check: Check::Entity(|member| lacks(member, "Thickness")),
    },
    WhereRule {
        codes: &[("IfcStructuralSurfaceMemberVarying.WR62", IFC2X3)],
        demand: "each location of a varying thickness must have exactly one item",
        mend: "Give each location a representation of its own.",
        check: Check::Entity(location_without_one_item),
    },
    WhereRule {
        codes: &[("IfcStructuralSurfaceMemberVarying.WR63", IFC2X3)],
        demand: "each location of a varying thickness must be a point",
        mend: "Use an IfcCartesianPoint or an IfcPointOnSurface.",
        check: Check::Entity(location_without_point),
    },
];

const REINFORCEMENTS: [&str; 3] =
    ["SurfaceReinforcement1", "SurfaceReinforcement2", "ShearReinforcement"];

fn empty_cross_section(properties: Node) -> Option<String> {
    let area = properties.real("CrossSectionArea").filter(|&area| area <= 0.0)?;
    Some(format!("it is {}", real_in_words(area)))
}

/// The published rules test the first area twice, where they mean the third.
fn negative_areas(reinforcement: Node, list: &str) -> Option<String> {
    let areas = reinforcement.value(list).members();
    Some(format!("it holds {}", some_of(areas.filter_map(|area| outside(area, 0.0..)))?))
}

fn location_without_one_item(member: Node) -> Option<String> {
    let item_count = |location: Node| location.value("Items").members().take(2).count();
    let is_wrong = |location: Node| location.has("Items") && item_count(location) != 1;
    let aspect = member.node("VaryingThicknessLocation")?;
    let location = aspect.first_in("ShapeRepresentations", "not one item", is_wrong)?;
    Some(format!("{location} has {}", if item_count(location) == 0 { "none" } else { "several" }))
}

fn location_without_point(member: Node) -> Option<String> {
    let aspect = member.node("VaryingThicknessLocation")?;
    let is_wrong = |location| item_other_than_point(location).is_some();
    let location = aspect.first_in("ShapeRepresentations", "not a point", is_wrong)?;
    Some(format!("{location} holds {}", item_other_than_point(location)?))
}

fn item_other_than_point(location: Node) -> Option<Node> {
    let item = location.nodes("Items").next();
    item.filter(|item| !item.is_any(&["IfcCartesianPoint", "IfcPointOnSurface"]))
}
