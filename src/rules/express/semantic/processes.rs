//! Tasks, events, schedules and the resources of construction.

use super::checks::{not_one_object, on_both_sides, several};
use crate::model::Node;
use crate::rules::express::checks::{members_other_than, other_than, some_of, unnamed_choice};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{FROM_IFC4, IFC2X3};

pub(super) const RULES: &[WhereRule] = &[
    // The name of the first rule is that of the rules on types, but its demand is not.
    WhereRule {
        codes: &[
            ("IfcEvent.CorrectTypeAssigned", FROM_IFC4),
            ("IfcEventType.CorrectEventTriggerType", FROM_IFC4),
        ],
        demand: "an EventTriggerType of USERDEFINED must come with a UserDefinedEventTriggerType",
        mend: "Name the trigger in UserDefinedEventTriggerType, or choose a standard one.",
        check: Check::Entity(|event| {
            unnamed_choice(event, "EventTriggerType", "UserDefinedEventTriggerType")
        }),
    },
    WhereRule {
        codes: &[
            ("IfcRelSequence.AvoidInconsistentSequence", FROM_IFC4),
            ("IfcRelSequence.WR1", IFC2X3),
        ],
        demand: "a process must not follow itself",
        mend: "Relate two different processes, or remove the relationship.",
        check: Check::Entity(|sequence| {
            on_both_sides(sequence, "RelatingProcess", "RelatedProcess")
        }),
    },
    WhereRule {
        codes: &[("IfcRelSequence.CorrectSequenceType", FROM_IFC4)],
        demand: "a SequenceType of USERDEFINED must come with a UserDefinedSequenceType",
        mend: "Name it in UserDefinedSequenceType, or choose a standard SequenceType.",
        check: Check::Entity(|node| {
            unnamed_choice(node, "SequenceType", "UserDefinedSequenceType")
        }),
    },
    WhereRule {
        codes: &[("IfcProcedure.WR4", IFC2X3)],
        demand: "a ProcedureType of USERDEFINED must come with a UserDefinedProcedureType",
        mend: "Name it in UserDefinedProcedureType, or choose a standard ProcedureType.",
        check: Check::Entity(|node| {
            unnamed_choice(node, "ProcedureType", "UserDefinedProcedureType")
        }),
    },
    WhereRule {
        codes: &[("IfcWorkControl.WR1", IFC2X3)],
        demand: "a WorkControlType of USERDEFINED must come with a UserDefinedControlType",
        mend: "Name it in UserDefinedControlType, or choose a standard WorkControlType.",
        check: Check::Entity(|node| {
            unnamed_choice(node, "WorkControlType", "UserDefinedControlType")
        }),
    },
    WhereRule {
        codes: &[("IfcTimeSeriesSchedule.WR41", IFC2X3)],
        demand: "a TimeSeriesScheduleType of USERDEFINED must come with an ObjectType",
        mend: "Name it in ObjectType, or choose a standard TimeSeriesScheduleType.",
        check: Check::Entity(|node| unnamed_choice(node, "TimeSeriesScheduleType", "ObjectType")),
    },
    WhereRule {
        codes: &[("IfcTask.WR1", IFC2X3), ("IfcProcedure.WR1", IFC2X3)],
        demand: "a task or procedure must be a part only by nesting",
        mend: NEST_THEM,
        check: Check::Entity(|process| not_nested(process, "Decomposes")),
    },
    WhereRule {
        codes: &[("IfcTask.WR2", IFC2X3), ("IfcProcedure.WR2", IFC2X3)],
        demand: "a task or procedure must have parts only by nesting",
        mend: NEST_THEM,
        check: Check::Entity(|process| not_nested(process, "IsDecomposedBy")),
    },
    WhereRule {
        codes: &[("IfcMove.WR1", IFC2X3)],
        demand: "a move must operate on something",
        mend: ASSIGN_WHAT_MOVES,
        check: Check::Entity(idle_move),
    },
    WhereRule {
        codes: &[("IfcMove.WR2", IFC2X3)],
        demand: "a move must operate on an actor, a piece of equipment or a furnishing element",
        mend: ASSIGN_WHAT_MOVES,
        check: Check::Entity(nothing_movable),
    },
    WhereRule {
        codes: &[("IfcRelAssignsTasks.WR1", IFC2X3)],
        demand: "an IfcRelAssignsTasks must assign exactly one object",
        mend: "Write one relationship for each task.",
        check: Check::Entity(not_one_object),
    },
    WhereRule {
        codes: &[("IfcRelAssignsTasks.WR2", IFC2X3)],
        demand: "the object of an IfcRelAssignsTasks must be a task",
        mend: "Use an IfcRelAssignsToControl for other objects.",
        check: Check::Entity(|relation| {
            members_other_than(relation, "RelatedObjects", &["IfcTask"])
        }),
    },
    WhereRule {
        codes: &[("IfcRelAssignsTasks.WR3", IFC2X3)],
        demand: "the RelatingControl of an IfcRelAssignsTasks must be a work plan or a work schedule",
        mend: "Use an IfcRelAssignsToControl for other controls.",
        check: Check::Entity(|relation| {
            other_than(relation, "RelatingControl", &["IfcWorkControl"])
        }),
    },
    WhereRule {
        codes: &[("IfcRelSchedulesCostItems.WR11", IFC2X3)],
        demand: "the objects of an IfcRelSchedulesCostItems must be cost items",
        mend: "Use an IfcRelAssignsToControl for other objects.",
        check: Check::Entity(|relation| {
            members_other_than(relation, "RelatedObjects", &["IfcCostItem"])
        }),
    },
    WhereRule {
        codes: &[("IfcRelSchedulesCostItems.WR12", IFC2X3)],
        demand: "the RelatingControl of an IfcRelSchedulesCostItems must be a cost schedule",
        mend: "Use an IfcRelAssignsToControl for other controls.",
        check: Check::Entity(|relation| {
            other_than(relation, "RelatingControl", &["IfcCostSchedule"])
        }),
    },
    WhereRule {
        codes: &[
            ("IfcConstructionMaterialResource.WR1", IFC2X3),
            ("IfcConstructionProductResource.WR1", IFC2X3),
        ],
        demand: "a material or product resource must have at most one assignment",
        mend: "Put all its products in one IfcRelAssignsToResource.",
        check: Check::Entity(|resource| several(resource, "ResourceOf", "IfcRelAssignsToResource")),
    },
    WhereRule {
        codes: &[
            ("IfcConstructionMaterialResource.WR2", IFC2X3),
            ("IfcConstructionProductResource.WR2", IFC2X3),
        ],
        demand: "the assignment to a material or product resource must be one of products",
        mend: "Assign products, and set RelatedObjectsType to PRODUCT.",
        check: Check::Entity(assignment_of_other_kind),
    },
];

const NEST_THEM: &str = "Use an IfcRelNests in place of the IfcRelAggregates.";
const ASSIGN_WHAT_MOVES: &str = "Assign what is moved to it, in an IfcRelAssignsToProcess.";

const MOVABLE: [&str; 3] = ["IfcActor", "IfcEquipmentElement", "IfcFurnishingElement"];

fn not_nested(process: Node, inverse: &str) -> Option<String> {
    let others = process.inverse(inverse).filter(|relation| !relation.is("IfcRelNests"));
    Some(format!("it is in {}", some_of(others)?))
}

fn idle_move(process: Node) -> Option<String> {
    if process.inverse("OperatesOn").next().is_some() {
        None
    } else {
        Some("nothing is assigned to it".to_owned())
    }
}

fn nothing_movable(process: Node) -> Option<String> {
    let objects =
        || process.inverse("OperatesOn").flat_map(|relation| relation.nodes("RelatedObjects"));
    if objects().any(|object| object.is_any(&MOVABLE)) {
        return None;
    }
    Some(format!("it operates on {}", some_of(objects()).as_deref().unwrap_or("nothing")))
}

fn assignment_of_other_kind(resource: Node) -> Option<String> {
    for relation in resource.inverse("ResourceOf") {
        if let Some(kind) = relation.word("RelatedObjectsType").filter(|kind| kind != "PRODUCT") {
            return Some(format!("{relation} has the RelatedObjectsType {kind}"));
        }
    }
    None
}
