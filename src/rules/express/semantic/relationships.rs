//! What relationships may relate.

use super::checks::{members_of, not_one_object, on_both_sides};
use super::measures::outside;
use crate::model::Node;
use crate::rules::express::checks::{members_other_than, some_of};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3, IFC4, IFC4X3, UP_TO_IFC4};

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[
            ("IfcRelAggregates.NoSelfReference", FROM_IFC4),
            ("IfcRelNests.NoSelfReference", FROM_IFC4),
            ("IfcRelDecomposes.WR31", IFC2X3),
        ],
        demand: "an object must not be a part of itself",
        mend: "Take the whole out of RelatedObjects.",
        check: Check::Entity(|relation| {
            on_both_sides(relation, "RelatingObject", "RelatedObjects")
        }),
    },
    WhereRule {
        codes: &[
            ("IfcRelAssignsToGroup.NoSelfReference", FROM_IFC4),
            ("IfcRelAssignsToGroup.WR1", IFC2X3),
            ("IfcRelAssignsToActor.NoSelfReference", FROM_IFC4),
            ("IfcRelAssignsToActor.WR1", IFC2X3),
            ("IfcRelAssignsToControl.NoSelfReference", FROM_IFC4),
            ("IfcRelAssignsToControl.WR1", IFC2X3),
            ("IfcRelAssignsToProcess.NoSelfReference", FROM_IFC4),
            ("IfcRelAssignsToProcess.WR1", IFC2X3),
            ("IfcRelAssignsToProduct.NoSelfReference", FROM_IFC4),
            ("IfcRelAssignsToProduct.WR1", IFC2X3),
            ("IfcRelAssignsToResource.NoSelfReference", FROM_IFC4),
            ("IfcRelAssignsToResource.WR1", IFC2X3),
        ],
        demand: "an object must not be assigned to itself",
        mend: "Take it out of RelatedObjects.",
        check: Check::Entity(assigned_to_itself),
    },
    WhereRule {
        codes: &[("IfcRelDeclares.NoSelfReference", FROM_IFC4)],
        demand: "a project or library must not declare itself",
        mend: "Take it out of RelatedDefinitions.",
        check: Check::Entity(|relation| {
            on_both_sides(relation, "RelatingContext", "RelatedDefinitions")
        }),
    },
    WhereRule {
        codes: &[("IfcRelPositions.NoSelfReference", IFC4X3)],
        demand: "an element must not position itself",
        mend: "Take it out of RelatedProducts.",
        check: Check::Entity(|relation| {
            on_both_sides(relation, "RelatingPositioningElement", "RelatedProducts")
        }),
    },
    WhereRule {
        codes: &[
            ("IfcRelConnectsElements.NoSelfReference", FROM_IFC4),
            ("IfcRelConnectsElements.WR31", IFC2X3),
            ("IfcRelInterferesElements.NotSelfReference", IFC4),
            ("IfcRelInterferesElements.NoSelfReference", IFC4X3),
        ],
        demand: "an element must not connect to or interfere with itself",
        mend: "Relate two different elements, or remove the relationship.",
        check: Check::Entity(|relation| {
            on_both_sides(relation, "RelatingElement", "RelatedElement")
        }),
    },
    WhereRule {
        codes: &[("IfcRelConnectsPorts.NoSelfReference", FROM_IFC4)],
        demand: "a port must not connect to itself",
        mend: "Relate two different ports, or remove the relationship.",
        check: Check::Entity(|relation| on_both_sides(relation, "RelatingPort", "RelatedPort")),
    },
    WhereRule {
        codes: &[("IfcRelAssigns.WR1", UP_TO_IFC4)],
        demand: "the RelatedObjects of an assignment must be of its RelatedObjectsType",
        mend: "Correct RelatedObjectsType, or leave it unset.",
        check: Check::Entity(not_of_stated_kind),
    },
    WhereRule {
        codes: &[("IfcRelAssociates.WR21", IFC2X3)],
        demand: "only objects, types and property definitions may have an association",
        mend: "Take the relationships out of RelatedObjects.",
        check: Check::Entity(|relation| {
            members_other_than(relation, "RelatedObjects", &DEFINITIONS)
        }),
    },
    WhereRule {
        codes: &[("IfcRelNests.WR1", IFC2X3)],
        demand: "nested objects must be of the same entity as their whole",
        mend: "Use an IfcRelAggregates for parts of another entity.",
        check: Check::Entity(nests_other_entity),
    },
    WhereRule {
        codes: &[("IfcRelConnectsPathElements.NormalizedRelatingPriorities", FROM_IFC4)],
        demand: "RelatingPriorities must be from 0 to 100",
        mend: "Scale the priorities to that range.",
        check: Check::Entity(|relation| priorities_out_of_range(relation, "RelatingPriorities")),
    },
    WhereRule {
        codes: &[("IfcRelConnectsPathElements.NormalizedRelatedPriorities", FROM_IFC4)],
        demand: "RelatedPriorities must be from 0 to 100",
        mend: "Scale the priorities to that range.",
        check: Check::Entity(|relation| priorities_out_of_range(relation, "RelatedPriorities")),
    },
    WhereRule {
        codes: &[("IfcRelContainedInSpatialStructure.WR31", EVERY_RELEASE)],
        demand: "a spatial structure element must be aggregated into another, not contained in it",
        mend: "Take the site, building, storey or space out of RelatedElements, and relate it by an IfcRelAggregates.",
        check: Check::Entity(|relation| members_of(relation, "RelatedElements", &[SPATIAL])),
    },
    WhereRule {
        codes: &[("IfcRelReferencedInSpatialStructure.WR31", IFC2X3)],
        demand: "a spatial structure element must not be referenced in another",
        mend: "Relate sites, buildings, storeys and spaces by IfcRelAggregates.",
        check: Check::Entity(|relation| members_of(relation, "RelatedElements", &[SPATIAL])),
    },
    WhereRule {
        codes: &[("IfcRelReferencedInSpatialStructure.AllowedRelatedElements", FROM_IFC4)],
        demand: "a spatial structure element other than a space must not be referenced in another",
        mend: "Relate sites, buildings and storeys by IfcRelAggregates.",
        check: Check::Entity(referenced_structure),
    },
    WhereRule {
        codes: &[("IfcRelDefinesByProperties.NoRelatedTypeObject", FROM_IFC4)],
        demand: "a type must not get its properties from an IfcRelDefinesByProperties",
        mend: "List the set in the HasPropertySets of the type.",
        check: Check::Entity(|relation| members_of(relation, "RelatedObjects", &["IfcTypeObject"])),
    },
    WhereRule {
        codes: &[("IfcRelOverridesProperties.WR1", IFC2X3)],
        demand: "properties must be overridden for exactly one object",
        mend: "Write one relationship for each object.",
        check: Check::Entity(not_one_object),
    },
    WhereRule {
        codes: &[("IfcRelSpaceBoundary.WR1", IFC2X3)],
        demand: "a PHYSICAL space boundary must have a real element, and a VIRTUAL one a virtual element or none",
        mend: MATCH_THE_ELEMENT,
        check: Check::Entity(|boundary| {
            boundary_without_element(boundary, "PHYSICAL")
                .or_else(|| boundary_unlike_element(boundary, &["IfcVirtualElement"]))
        }),
    },
    WhereRule {
        codes: &[("IfcRelSpaceBoundary.CorrectPhysOrVirt", FROM_IFC4)],
        demand: "a PHYSICAL space boundary must have a real element, and a VIRTUAL one a virtual element or an opening",
        mend: MATCH_THE_ELEMENT,
        check: Check::Entity(|boundary| {
            boundary_without_element(boundary, "VIRTUAL").or_else(|| {
                boundary_unlike_element(boundary, &["IfcVirtualElement", "IfcOpeningElement"])
            })
        }),
    },
];

const MATCH_THE_ELEMENT: &str = "Correct PhysicalOrVirtualBoundary, or the RelatedBuildingElement.";

const SPATIAL: &str = "IfcSpatialStructureElement";
const DEFINITIONS: [&str; 2] = ["IfcObjectDefinition", "IfcPropertyDefinition"];

/// Each item of `RelatedObjectsType`, with its entity.
const ASSIGNED_KINDS: [(&str, &str); 7] = [
    ("ACTOR", "IfcActor"),
    ("CONTROL", "IfcControl"),
    ("GROUP", "IfcGroup"),
    ("PROCESS", "IfcProcess"),
    ("PRODUCT", "IfcProduct"),
    ("PROJECT", "IfcProject"),
    ("RESOURCE", "IfcResource"),
];

/// Each kind of assignment has one of these.
const ASSIGNEES: [&str; 6] = [
    "RelatingGroup",
    "RelatingProduct",
    "RelatingProcess",
    "RelatingControl",
    "RelatingResource",
    "RelatingActor",
];

fn assigned_to_itself(relation: Node) -> Option<String> {
    ASSIGNEES.iter().find_map(|relating| on_both_sides(relation, relating, "RelatedObjects"))
}

fn not_of_stated_kind(relation: Node) -> Option<String> {
    let stated = relation.word("RelatedObjectsType")?;
    let &(_, entity) = ASSIGNED_KINDS.iter().find(|(item, _)| *item == stated)?;
    let others = members_other_than(relation, "RelatedObjects", &[entity])?;
    Some(format!("that is {stated}, and {others}"))
}

fn nests_other_entity(relation: Node) -> Option<String> {
    let whole = relation.node("RelatingObject")?;
    let others =
        some_of(relation.nodes("RelatedObjects").filter(|part| part.entity != whole.entity))?;
    Some(format!("it nests {others} in {whole}"))
}

fn priorities_out_of_range(relation: Node, list: &str) -> Option<String> {
    let priorities = relation.value(list).members();
    Some(format!("it has {}", some_of(priorities.filter_map(|it| outside(it, 0.0..=100.0)))?))
}

fn referenced_structure(relation: Node) -> Option<String> {
    let structures =
        relation.nodes("RelatedElements").filter(|it| it.is(SPATIAL) && !it.is("IfcSpace"));
    Some(format!("RelatedElements holds {}", some_of(structures)?))
}

fn boundary_without_element(boundary: Node, kind: &str) -> Option<String> {
    if boundary.has_word("PhysicalOrVirtualBoundary", kind)
        && !boundary.has("RelatedBuildingElement")
    {
        return Some(format!("it is {kind}, and has no element"));
    }
    None
}

fn boundary_unlike_element(boundary: Node, virtual_entities: &[&str]) -> Option<String> {
    let kind = boundary.word("PhysicalOrVirtualBoundary")?;
    let element = boundary.node("RelatedBuildingElement")?;
    let is_unlike = match &*kind {
        "PHYSICAL" => element.is("IfcVirtualElement"),
        "VIRTUAL" => !element.is_any(virtual_entities),
        _ => false,
    };
    is_unlike.then(|| format!("it is {kind}, and has {element}"))
}
