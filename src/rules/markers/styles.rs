//! The three ways to give geometry a colour or a texture.

use rustc_hash::FxHashSet;

use super::has_any;
use super::relations::names;
use crate::ifc::materials::{MEMBER_LISTS, SETS_OF_USAGES};
use crate::model::{Model, Node};

pub(super) fn has_style(model: &Model) -> bool {
    model.nodes_of("IfcStyledItem").any(|styling| styling.node("Item").is_some())
        || model.nodes_of("IfcIndexedColourMap").any(|map| map.node("MappedTo").is_some())
        || has_styled_material(model)
}

/// Looks into the usages, sets and lists that objects have.
fn has_styled_material(model: &Model) -> bool {
    if !has_any(model, "IfcMaterialDefinitionRepresentation") {
        return false;
    }
    let mut waiting = Vec::new();
    for association in model.nodes_of("IfcRelAssociatesMaterial") {
        if names(association, "RelatedObjects", "IfcObjectDefinition") {
            waiting.extend(association.node("RelatingMaterial"));
        }
    }
    let mut visited = FxHashSet::default();
    while let Some(definition) = waiting.pop() {
        if !visited.insert(definition.instance) {
            continue;
        }
        if is_styled(definition) {
            return true;
        }
        waiting.extend(definition.node("Material"));
        for attribute in SETS_OF_USAGES.into_iter().chain(MEMBER_LISTS) {
            waiting.extend(definition.nodes(attribute));
        }
    }
    false
}

fn is_styled(material: Node) -> bool {
    material
        .inverse("HasRepresentation")
        .flat_map(|appearance| appearance.nodes("Representations"))
        .any(|representation| names(representation, "Items", "IfcStyledItem"))
}
