//! Structural loads, the actions that apply them, and their groups.

use crate::ifc::predefined::USER_DEFINED;
use crate::model::Node;
use crate::rules::express::checks::{other_than, some_of, unequal_lengths, unnamed_choice};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{FROM_IFC4, IFC2X3};

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[
            ("IfcStructuralPointAction.SuitableLoadType", FROM_IFC4),
            ("IfcStructuralPointAction.WR61", IFC2X3),
            ("IfcStructuralPointReaction.SuitableLoadType", FROM_IFC4),
            ("IfcStructuralPointReaction.WR61", IFC2X3),
        ],
        demand: "the load at a point must be a single force or a single displacement",
        mend: MATCH_THE_LOAD,
        check: Check::Entity(|action| other_than(action, "AppliedLoad", &POINT_LOADS)),
    },
    WhereRule {
        codes: &[
            ("IfcStructuralLinearAction.SuitableLoadType", FROM_IFC4),
            ("IfcStructuralLinearAction.WR61", IFC2X3),
        ],
        demand: "the load of a linear action must be a linear force or a temperature",
        mend: MATCH_THE_LOAD,
        check: Check::Entity(|action| other_than(action, "AppliedLoad", &LINEAR_LOADS)),
    },
    WhereRule {
        codes: &[
            ("IfcStructuralPlanarAction.SuitableLoadType", FROM_IFC4),
            ("IfcStructuralPlanarAction.WR61", IFC2X3),
        ],
        demand: "the load of a planar action must be a planar force or a temperature",
        mend: MATCH_THE_LOAD,
        check: Check::Entity(|action| other_than(action, "AppliedLoad", &PLANAR_LOADS)),
    },
    WhereRule {
        codes: &[
            ("IfcStructuralLinearAction.ConstPredefinedType", FROM_IFC4),
            ("IfcStructuralPlanarAction.ConstPredefinedType", FROM_IFC4),
        ],
        demand: "the PredefinedType of a linear or planar action must be CONST",
        mend: "Write a load that varies as an IfcStructuralCurveAction or IfcStructuralSurfaceAction.",
        check: Check::Entity(|action| predefined_type_where(action, |item| item != "CONST")),
    },
    WhereRule {
        codes: &[("IfcStructuralCurveAction.SuitablePredefinedType", FROM_IFC4)],
        demand: "the PredefinedType of a curve action must not be EQUIDISTANT",
        mend: "Use POLYGONAL or DISCRETE, with the location of each load.",
        check: Check::Entity(|action| predefined_type_where(action, |item| item == "EQUIDISTANT")),
    },
    WhereRule {
        codes: &[("IfcStructuralCurveReaction.SuitablePredefinedType", FROM_IFC4)],
        demand: "the PredefinedType of a curve reaction must not be SINUS or PARABOLA",
        mend: "Give the reaction as values along the curve, such as with EQUIDISTANT.",
        check: Check::Entity(|reaction| {
            predefined_type_where(reaction, |item| item == "SINUS" || item == "PARABOLA")
        }),
    },
    WhereRule {
        codes: &[
            ("IfcStructuralCurveAction.ProjectedIsGlobal", FROM_IFC4),
            ("IfcStructuralSurfaceAction.ProjectedIsGlobal", FROM_IFC4),
        ],
        demand: "a load by projected length must be in global coordinates",
        mend: "Give the load in GLOBAL_COORDS, or by TRUE_LENGTH.",
        check: Check::Entity(projected_in_local_coordinates),
    },
    WhereRule {
        codes: &[("IfcStructuralLoadCase.IsLoadCasePredefinedType", FROM_IFC4)],
        demand: "the PredefinedType of a load case must be LOAD_CASE",
        mend: "Set it to LOAD_CASE, or write an IfcStructuralLoadGroup.",
        check: Check::Entity(|case| predefined_type_where(case, |item| item != "LOAD_CASE")),
    },
    WhereRule {
        codes: &[("IfcStructuralLoadGroup.HasObjectType", FROM_IFC4)],
        demand: "a load group with a type or source that is USERDEFINED must have an ObjectType",
        mend: "Name it in ObjectType, or choose a standard one.",
        check: Check::Entity(unnamed_load_group),
    },
    WhereRule {
        codes: &[("IfcStructuralResultGroup.HasObjectType", FROM_IFC4)],
        demand: "a TheoryType of USERDEFINED must come with an ObjectType",
        mend: "Name it in ObjectType, or choose a standard TheoryType.",
        check: Check::Entity(|node| unnamed_choice(node, "TheoryType", "ObjectType")),
    },
    WhereRule {
        codes: &[("IfcStructuralLoadConfiguration.ValidListSize", FROM_IFC4)],
        demand: "a load configuration must have as many Locations as Values",
        mend: "Give one location for each load.",
        check: Check::Entity(|loads| unequal_lengths(loads, "Values", "Locations")),
    },
];

const MATCH_THE_LOAD: &str = "Apply such a load, or use the entity that suits this one.";

const POINT_LOADS: [&str; 2] =
    ["IfcStructuralLoadSingleForce", "IfcStructuralLoadSingleDisplacement"];
const LINEAR_LOADS: [&str; 2] = ["IfcStructuralLoadLinearForce", "IfcStructuralLoadTemperature"];
const PLANAR_LOADS: [&str; 2] = ["IfcStructuralLoadPlanarForce", "IfcStructuralLoadTemperature"];

fn predefined_type_where(object: Node, is_wrong: fn(&str) -> bool) -> Option<String> {
    let item = object.word("PredefinedType").filter(|item| is_wrong(item))?;
    Some(format!("it is {item}"))
}

fn projected_in_local_coordinates(action: Node) -> Option<String> {
    if action.has_word("ProjectedOrTrue", "PROJECTED_LENGTH")
        && action.has_word("GlobalOrLocal", "LOCAL_COORDS")
    {
        return Some("it is in LOCAL_COORDS".to_owned());
    }
    None
}

fn unnamed_load_group(group: Node) -> Option<String> {
    if group.has("ObjectType") {
        return None;
    }
    let choices = ["PredefinedType", "ActionType", "ActionSource"];
    let own = some_of(choices.iter().filter(|choice| group.has_word(choice, USER_DEFINED)))?;
    Some(format!("it has none, and USERDEFINED as its {own}"))
}
