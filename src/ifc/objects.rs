//! The project, and the type and the property sets of an object.

use std::sync::{Arc, OnceLock};

use crate::model::{Instance, InverseIndex, Model, Value};

/// The first `IfcProject`; a valid file has no other.
pub(crate) fn project(model: &Model) -> Option<Instance> {
    model.instances_of(model.schema().entity_named("IfcProject")?).next()
}

/// Follows the defining relationships of any release. Each index is built when it is first needed.
pub(crate) struct Objects<'m> {
    model: &'m Model,
    type_relationships: OnceLock<Arc<InverseIndex>>,
    set_relationships: OnceLock<Arc<InverseIndex>>,
}

impl<'m> Objects<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self { model, type_relationships: OnceLock::new(), set_relationships: OnceLock::new() }
    }

    pub fn type_of(&self, object: Instance) -> Option<Instance> {
        let relationships = self.relating(&self.type_relationships, "IfcRelDefinesByType", object);
        relationships.iter().find_map(|&typing| self.model.get(typing, "RelatingType").instance())
    }

    /// The property and quantity sets of an occurrence or of a type: its own, and no inherited one.
    pub fn sets_of(&self, object: Instance) -> Vec<Instance> {
        let mut sets = self.model.get(object, "HasPropertySets").instances();
        for &defining in self.relating(&self.set_relationships, "IfcRelDefinesByProperties", object)
        {
            sets.extend(self.model.get(defining, "RelatingPropertyDefinition").instances());
        }
        sets
    }

    /// The properties or quantities directly in a set.
    pub fn properties_of(&self, set: Instance) -> Vec<Instance> {
        for attribute in ["HasProperties", "Quantities", "Properties"] {
            if let members @ Value::List(_) = self.model.get(set, attribute) {
                return members.instances();
            }
        }
        Vec::new()
    }

    /// The instances of `relationship` that have `object` among their `RelatedObjects`.
    fn relating<'c>(
        &self,
        cell: &'c OnceLock<Arc<InverseIndex>>,
        relationship: &str,
        object: Instance,
    ) -> &'c [Instance] {
        let schema = self.model.schema();
        if let Some(index) = cell.get() {
            return index.get(object);
        }
        if let Some(source) = schema.entity_named(relationship)
            && let Some(position) = schema.position(source, "RelatedObjects")
        {
            return self.model.inverse_index_in(cell, source, position).get(object);
        }
        &[]
    }
}

/// Whether it has the length and the alphabet of a `GlobalId`.
pub(crate) fn has_global_id_characters(id: &str) -> bool {
    id.len() == 22 && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_$".contains(&byte))
}
