//! The project, and the type, the property sets and the container of an object.

use std::sync::{Arc, OnceLock};

use crate::model::{Instance, InverseIndex, Model, Value};
use crate::schema::{EntityId, Schema};

/// The first `IfcProject`; a valid file has no other.
pub(crate) fn project(model: &Model) -> Option<Instance> {
    model.instances_of(model.schema().entity_named("IfcProject")?).next()
}

/// The attributes that hold the members of a set, a complex property or a complex quantity.
pub(crate) const MEMBER_LISTS: [&str; 4] =
    ["HasProperties", "Quantities", "Properties", "HasQuantities"];

/// Follows the defining relationships of any release. Each index is built when it is first needed.
pub(crate) struct Objects<'m> {
    model: &'m Model,
    /// One kind up to IFC2X3, where both have their `RelatedObjects` from one supertype.
    relationships: Vec<Relationships>,
    containment: Option<Relationships>,
    aggregation: Option<Relationships>,
    typing: Option<EntityId>,
    complex: [Option<EntityId>; 2],
}

struct Relationships {
    entity: EntityId,
    /// Of the related objects.
    position: usize,
    index: OnceLock<Arc<InverseIndex>>,
}

impl Relationships {
    fn named(schema: &Schema, name: &str) -> Option<Self> {
        Self::relating(schema, name, "RelatedObjects")
    }

    fn relating(schema: &Schema, name: &str, related: &str) -> Option<Self> {
        let entity = schema.entity_named(name)?;
        let position = schema.position(entity, related)?;
        Some(Self { entity, position, index: OnceLock::new() })
    }

    fn of<'r>(&'r self, model: &Model, object: Instance) -> &'r [Instance] {
        model.inverse_index_in(&self.index, self.entity, self.position).get(object)
    }
}

impl<'m> Objects<'m> {
    pub fn new(model: &'m Model) -> Self {
        let schema = model.schema();
        let relationships = match Relationships::named(schema, "IfcRelDefines") {
            Some(both) => vec![both],
            None => ["IfcRelDefinesByProperties", "IfcRelDefinesByType"]
                .into_iter()
                .filter_map(|name| Relationships::named(schema, name))
                .collect(),
        };
        let complex = ["IfcComplexProperty", "IfcPhysicalComplexQuantity"];
        Self {
            model,
            relationships,
            containment: Relationships::relating(
                schema,
                "IfcRelContainedInSpatialStructure",
                "RelatedElements",
            ),
            aggregation: Relationships::named(schema, "IfcRelAggregates"),
            typing: schema.entity_named("IfcRelDefinesByType"),
            complex: complex.map(|name| schema.entity_named(name)),
        }
    }

    /// The relationships that give an object its sets and its type.
    pub fn defining(&self, object: Instance) -> impl Iterator<Item = Instance> {
        self.relationships.iter().flat_map(move |kind| kind.of(self.model, object)).copied()
    }

    pub fn type_of(&self, object: Instance) -> Option<Instance> {
        let relationships = self.relationships.last()?.of(self.model, object).iter();
        let mut typings = relationships.filter(|&&other| self.model.entity(other) == self.typing);
        typings.find_map(|&typing| self.model.get(typing, "RelatingType").instance())
    }

    pub fn container_of(&self, element: Instance) -> Option<Instance> {
        let relationship = self.containment.as_ref()?.of(self.model, element).first()?;
        self.model.get(*relationship, "RelatingStructure").instance()
    }

    /// What an object is aggregated into.
    pub fn whole_of(&self, part: Instance) -> Option<Instance> {
        let relationship = self.aggregation.as_ref()?.of(self.model, part).first()?;
        self.model.get(*relationship, "RelatingObject").instance()
    }

    /// The property and quantity sets of an occurrence or of a type: its own, and no inherited one.
    pub fn sets_of(&self, object: Instance) -> Vec<Instance> {
        let mut sets = self.model.get(object, "HasPropertySets").instances();
        for defining in self.defining(object) {
            sets.extend(self.model.get(defining, "RelatingPropertyDefinition").instances());
        }
        sets
    }

    /// The properties or quantities directly in a set, or in a complex one.
    pub fn properties_of(&self, set: Instance) -> Vec<Instance> {
        for attribute in MEMBER_LISTS {
            if let members @ Value::List(_) = self.model.get(set, attribute) {
                return members.instances();
            }
        }
        Vec::new()
    }

    /// Whether a property or a quantity is made of others.
    pub fn is_complex(&self, property: Instance) -> bool {
        self.model.entity(property).is_some_and(|entity| self.complex.contains(&Some(entity)))
    }
}

/// Whether it has the length and the alphabet of a `GlobalId`.
pub(crate) fn has_global_id_characters(id: &str) -> bool {
    id.len() == 22 && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_$".contains(&byte))
}
