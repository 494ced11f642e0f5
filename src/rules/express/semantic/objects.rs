//! The project, the spatial structure, products and groups.

use super::checks::{members_of, related_by};
use crate::model::{Model, Node};
use crate::rules::breaches::Breaches;
use crate::rules::express::checks::{lacks, some_of};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3, IFC4, IFC4X3, UP_TO_IFC4};

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcSingleProjectInstance.WR1", EVERY_RELEASE)],
        demand: ONE_PROJECT,
        mend: "Merge the projects into one, or write each to a file of its own.",
        check: Check::Model(check_projects),
    },
    WhereRule {
        codes: &[("IfcProject.HasName", FROM_IFC4), ("IfcProject.WR31", IFC2X3)],
        demand: "a project must have a Name",
        mend: "Give the project's number or short name.",
        check: Check::Entity(unnamed),
    },
    WhereRule {
        codes: &[
            ("IfcBuildingElementProxy.HasObjectName", FROM_IFC4),
            ("IfcBuildingElementProxy.WR1", IFC2X3),
            ("IfcProxy.WR1", UP_TO_IFC4),
        ],
        demand: "a proxy must have a Name",
        mend: "Say in its Name what it stands for.",
        check: Check::Entity(unnamed),
    },
    WhereRule {
        codes: &[("IfcTypeObject.NameRequired", FROM_IFC4), ("IfcTypeObject.WR1", IFC2X3)],
        demand: "a type must have a Name",
        mend: "Give it the name that it has in the catalogue or the authoring tool.",
        check: Check::Entity(unnamed),
    },
    WhereRule {
        codes: &[
            ("IfcPropertySet.ExistsName", FROM_IFC4),
            ("IfcPropertySet.WR31", IFC2X3),
            ("IfcPropertySetTemplate.ExistsName", FROM_IFC4),
        ],
        demand: "a property set or its template must have a Name",
        mend: "Give it a Name, since properties are looked up by that of their set.",
        check: Check::Entity(unnamed),
    },
    WhereRule {
        codes: &[
            ("IfcTask.HasName", FROM_IFC4),
            ("IfcTask.WR3", IFC2X3),
            ("IfcMove.WR3", IFC2X3),
            ("IfcProcedure.HasName", FROM_IFC4),
            ("IfcProcedure.WR3", IFC2X3),
        ],
        demand: "a task, move or procedure must have a Name",
        mend: "Say in its Name what is to be done.",
        check: Check::Entity(unnamed),
    },
    WhereRule {
        codes: &[("IfcConditionCriterion.WR1", IFC2X3)],
        demand: "a condition criterion must have a Name",
        mend: "Say in its Name what is assessed.",
        check: Check::Entity(unnamed),
    },
    WhereRule {
        codes: &[("IfcProject.CorrectContext", FROM_IFC4), ("IfcProject.WR32", IFC2X3)],
        demand: "the RepresentationContexts of a project must not be subcontexts",
        mend: "List only the parent contexts. A subcontext belongs to the project through its parent.",
        check: Check::Entity(|project| {
            members_of(project, "RepresentationContexts", &[SUBCONTEXT])
        }),
    },
    WhereRule {
        codes: &[("IfcProject.NoDecomposition", FROM_IFC4), ("IfcProject.WR33", IFC2X3)],
        demand: "a project must not be a part of anything",
        mend: "Take the project out of RelatedObjects. It is the whole, so it belongs in RelatingObject.",
        check: Check::Entity(|project| related_by(project, "Decomposes")),
    },
    WhereRule {
        codes: &[("IfcSpatialStructureElement.WR41", EVERY_RELEASE)],
        demand: "a spatial structure element must be aggregated into exactly one project or spatial structure element",
        mend: "Make it a part of the project, site, building or storey above it, in one IfcRelAggregates.",
        check: Check::Entity(outside_spatial_structure),
    },
    WhereRule {
        codes: &[("IfcProduct.WR1", IFC2X3)],
        demand: PLACED_SHAPE,
        mend: PLACE_IT,
        check: Check::Entity(unplaced_product_shape),
    },
    WhereRule {
        codes: &[("IfcProduct.PlacementForShapeRepresentation", FROM_IFC4)],
        demand: PLACED_SHAPE,
        mend: PLACE_IT,
        check: Check::Entity(unplaced_shape_representation),
    },
    WhereRule {
        codes: &[
            ("IfcPositioningElement.HasPlacement", IFC4X3),
            ("IfcGrid.HasPlacement", IFC4),
            ("IfcGrid.WR41", IFC2X3),
        ],
        demand: "a grid or other positioning element must have an ObjectPlacement",
        mend: PLACE_IT,
        check: Check::Entity(|element| lacks(element, "ObjectPlacement")),
    },
    WhereRule {
        codes: &[("IfcZone.WR1", EVERY_RELEASE)],
        demand: "a zone must group only spaces and zones",
        mend: "Take the other objects out of the zone. An IfcGroup or IfcSystem can hold them.",
        check: Check::Entity(|zone| {
            grouped_other_than(zone, &["IfcZone", "IfcSpace", "IfcSpatialZone"])
        }),
    },
    WhereRule {
        codes: &[("IfcAsset.WR1", IFC2X3)],
        demand: "an asset must group only elements",
        mend: "Take the other objects out of the asset.",
        check: Check::Entity(|asset| grouped_other_than(asset, &["IfcElement"])),
    },
    WhereRule {
        codes: &[("IfcInventory.WR41", IFC2X3)],
        demand: "an inventory must group only spaces, assets and furnishing elements",
        mend: "Take the other objects out of the inventory.",
        check: Check::Entity(|inventory| grouped_other_than(inventory, &INVENTORY_ITEMS)),
    },
];

const ONE_PROJECT: &str = "a model must have at most one IfcProject";
const PLACED_SHAPE: &str = "a product with a shape must have an ObjectPlacement";
const PLACE_IT: &str = "Give it a placement, even if that is at the origin.";

const SUBCONTEXT: &str = "IfcGeometricRepresentationSubContext";
const INVENTORY_ITEMS: [&str; 3] = ["IfcSpace", "IfcAsset", "IfcFurnishingElement"];

fn check_projects(model: &Model, _rule: &str, breaches: &mut Breaches) {
    let mut projects =
        model.nodes_of("IfcProject").filter(|project| model.is_sound(project.instance));
    let Some(first) = projects.next() else { return };
    for project in projects {
        breaches.add(project, ONE_PROJECT, &format!("it already has {first}"));
    }
}

fn unnamed(object: Node) -> Option<String> {
    if object.has("Name") { None } else { Some(format!("this {} has none", object.entity_name())) }
}

fn outside_spatial_structure(element: Node) -> Option<String> {
    let mut relations = element.inverse("Decomposes");
    let Some(relation) = relations.next() else {
        return Some("it is aggregated into nothing".to_owned());
    };
    if relations.next().is_some() || !relation.is("IfcRelAggregates") {
        return related_by(element, "Decomposes");
    }
    let whole = relation.node("RelatingObject")?;
    if whole.is_any(&["IfcProject", "IfcSpatialStructureElement"]) {
        return None;
    }
    Some(format!("{relation} makes it a part of {whole}"))
}

fn unplaced_representation(product: Node) -> Option<Node> {
    if product.has("ObjectPlacement") { None } else { product.node("Representation") }
}

fn unplaced_product_shape(product: Node) -> Option<String> {
    let shape = unplaced_representation(product).filter(|it| it.is("IfcProductDefinitionShape"))?;
    Some(format!("it has {shape}, and no placement"))
}

fn unplaced_shape_representation(product: Node) -> Option<String> {
    let is_shape = |representation: Node| representation.is("IfcShapeRepresentation");
    let shape = unplaced_representation(product)?.first_in(
        "Representations",
        "shape representation",
        is_shape,
    )?;
    Some(format!("it has {shape}, and no placement"))
}

/// Every relationship counts. From IFC4 the schemas name only the first, of a set without an order.
fn grouped_other_than(group: Node, entities: &[&str]) -> Option<String> {
    let members =
        group.inverse("IsGroupedBy").flat_map(|relation| relation.nodes("RelatedObjects"));
    Some(format!("it groups {}", some_of(members.filter(|member| !member.is_any(entities)))?))
}
