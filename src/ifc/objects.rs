//! The project, and the type, the property sets and the container of an object.

use super::links::{Instances, Links, Read, Relationships};
use crate::model::{Instance, Model, Node, Value};
use crate::schema::EntityId;

/// The first `IfcProject`; a valid file has no other.
pub(crate) fn project(model: &Model) -> Option<Instance> {
    model.instances_of(model.schema().entity_named("IfcProject")?).next()
}

/// Unlike [`Objects::type_of`], it does not pass over all the sets of an IFC2X3 object.
pub(crate) fn type_of(object: Node) -> Option<Node> {
    let typing = object.used_in("IfcRelDefinesByType", "RelatedObjects").next()?;
    typing.node("RelatingType").filter(|its_type| its_type.is("IfcTypeObject"))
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

impl<'m> Objects<'m> {
    pub fn new(model: &'m Model) -> Self {
        let schema = model.schema();
        let relationships = match Relationships::new(schema, "IfcRelDefines", "RelatedObjects") {
            Some(both) => vec![both],
            None => ["IfcRelDefinesByProperties", "IfcRelDefinesByType"]
                .into_iter()
                .filter_map(|name| Relationships::new(schema, name, "RelatedObjects"))
                .collect(),
        };
        let complex = ["IfcComplexProperty", "IfcPhysicalComplexQuantity"];
        Self {
            model,
            relationships,
            containment: Relationships::new(
                schema,
                "IfcRelContainedInSpatialStructure",
                "RelatedElements",
            ),
            aggregation: Relationships::new(schema, "IfcRelAggregates", "RelatedObjects"),
            typing: schema.entity_named("IfcRelDefinesByType"),
            complex: complex.map(|name| schema.entity_named(name)),
        }
    }

    /// The relationships that give an object its sets and its type.
    pub fn defining(&self, object: Instance) -> impl Iterator<Item = Instance> {
        self.relationships.iter().flat_map(move |kind| kind.of(self.model, object)).copied()
    }

    pub fn type_of(&self, object: Instance) -> Option<Instance> {
        self.read_type(object).found
    }

    pub fn read_type(&self, object: Instance) -> Read<Option<Instance>> {
        let mut links = Links::new(self.model);
        let relationships =
            self.relationships.last().map_or(&[][..], |all| all.of(self.model, object));
        let mut typings = relationships.iter().filter(|&&it| self.model.entity(it) == self.typing);
        let its_type = typings.find_map(|&typing| links.one(typing, "RelatingType"));
        links.finish(its_type)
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
        self.read_sets(object).found.into_vec()
    }

    pub fn read_sets(&self, object: Instance) -> Read<Instances> {
        let mut links = Links::new(self.model);
        let mut sets = links.all(object, "HasPropertySets");
        let relationships: Instances = self.defining(object).collect();
        self.model.touch_all(&relationships);
        for defining in relationships {
            sets.extend(links.all(defining, "RelatingPropertyDefinition"));
        }
        links.finish(sets)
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

pub(crate) const GLOBAL_ID_LENGTH: usize = 22;

pub(crate) fn is_global_id_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '$')
}

/// Whether it has the length and the alphabet of a `GlobalId`.
pub(crate) fn has_global_id_characters(id: &str) -> bool {
    id.len() == GLOBAL_ID_LENGTH && id.chars().all(is_global_id_character)
}
