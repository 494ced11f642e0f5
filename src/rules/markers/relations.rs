//! The parts of IFC that one relationship puts to use.

use super::has_any;
use crate::model::{Model, Node};
use crate::rules::release::Release;

pub(super) fn has_alignment_layout(model: &Model) -> bool {
    model.nodes_of("IfcRelNests").any(|nesting| {
        names(nesting, "RelatingObject", "IfcAlignment")
            && names(nesting, "RelatedObjects", "IfcAlignmentHorizontal")
    })
}

pub(super) fn has_assembly(model: &Model) -> bool {
    model.nodes_of("IfcRelAggregates").any(|aggregation| {
        names(aggregation, "RelatingObject", "IfcElement")
            && names(aggregation, "RelatedObjects", "IfcElement")
    })
}

pub(super) fn has_classification(model: &Model) -> bool {
    model.nodes_of("IfcRelAssociatesClassification").any(|association| {
        names(association, "RelatingClassification", "IfcClassificationReference")
            && names(association, "RelatedObjects", "IfcObjectDefinition")
    })
}

pub(super) fn has_document(model: &Model) -> bool {
    model.nodes_of("IfcRelAssociatesDocument").any(|association| {
        association.nodes("RelatedObjects").any(|owner| owner.is_any(&["IfcObject", "IfcContext"]))
    })
}

pub(super) fn has_group_member(model: &Model) -> bool {
    model.nodes_of("IfcRelAssignsToGroup").any(|assignment| {
        names(assignment, "RelatingGroup", "IfcGroup")
            && names(assignment, "RelatedObjects", "IfcObject")
    })
}

pub(super) fn has_material(model: &Model) -> bool {
    let kind = match Release::of(model.schema()) {
        Some(Release::Ifc2x3) => "IfcMaterialSelect",
        _ => "IfcMaterialDefinition",
    };
    model.nodes_of("IfcRelAssociatesMaterial").any(|association| {
        names(association, "RelatingMaterial", kind)
            && names(association, "RelatedObjects", "IfcObjectDefinition")
    })
}

pub(super) fn has_connected_ports(model: &Model) -> bool {
    model.nodes_of("IfcRelConnectsPorts").any(|connection| {
        names(connection, "RelatingPort", "IfcDistributionPort")
            && names(connection, "RelatedPort", "IfcDistributionPort")
    })
}

pub(super) fn has_quantities(model: &Model) -> bool {
    has_any(model, "IfcElementQuantity")
        && model.nodes_of("IfcRelDefinesByProperties").any(|definition| {
            names(definition, "RelatingPropertyDefinition", "IfcElementQuantity")
                && names(definition, "RelatedObjects", "IfcObject")
        })
}

/// Whether an attribute of a relationship holds an instance of this entity.
pub(super) fn names(relation: Node, attribute: &str, entity: &str) -> bool {
    relation.nodes(attribute).any(|named| named.is(entity))
}
