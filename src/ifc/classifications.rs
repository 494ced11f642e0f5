//! The classifications of objects and resources, each with its system and its codes.

use std::borrow::Cow;

use super::links::{Instances, Links, Read, Relationships, is_a};
use crate::model::{Instance, Model};
use crate::schema::EntityId;

/// How many references lie above one. No real system has a tenth of it.
pub(crate) const MAX_DEPTH: usize = 256;

/// Each relationship, with its attributes for what is classified and for the classification.
const RELATIONSHIPS: [(&str, &str, &str); 3] = [
    ("IfcRelAssociatesClassification", "RelatedObjects", "RelatingClassification"),
    ("IfcExternalReferenceRelationship", "RelatedResourceObjects", "RelatingReference"),
    ("IfcMaterialClassificationRelationship", "ClassifiedMaterial", "MaterialClassifications"),
];

pub(crate) struct Classifications<'m> {
    model: &'m Model,
    relationships: Vec<(Relationships, &'static str)>,
    /// In IFC2X3, the items of a system by their notation.
    items: Option<Relationships>,
    system: Option<EntityId>,
    reference: Option<EntityId>,
    notation: Option<EntityId>,
}

/// One reference, or a system that is associated as a whole.
pub(crate) struct Classification<'m> {
    pub instance: Instance,
    /// `None` if no system is named, or it has an empty name.
    pub system: Option<Cow<'m, str>>,
    /// Its own, and then those of the references above it.
    pub codes: Vec<Cow<'m, str>>,
    /// Whether the references go on past `MAX_DEPTH`, as they do in a circle.
    pub is_endless: bool,
}

/// The attributes that name what can be classified, each with its entity.
pub(crate) fn classified_attributes() -> impl Iterator<Item = (&'static str, &'static str)> {
    RELATIONSHIPS.iter().map(|&(entity, classified, _)| (entity, classified))
}

impl<'m> Classifications<'m> {
    pub fn new(model: &'m Model) -> Self {
        let schema = model.schema();
        let mut relationships = Vec::new();
        for (entity, classified, classification) in RELATIONSHIPS {
            if let Some(kind) = Relationships::new(schema, entity, classified) {
                relationships.push((kind, classification));
            }
        }
        Self {
            model,
            relationships,
            items: Relationships::new(schema, "IfcClassificationItem", "Notation"),
            system: schema.entity_named("IfcClassification"),
            reference: schema.entity_named("IfcClassificationReference"),
            notation: schema.entity_named("IfcClassificationNotation"),
        }
    }

    /// Its own, and none of its type.
    pub fn of(&self, object: Instance) -> Read<Instances> {
        let mut links = Links::new(self.model);
        let mut found = Instances::new();
        for (kind, attribute) in &self.relationships {
            for &relationship in kind.of(self.model, object) {
                found.extend(links.all(relationship, attribute));
            }
        }
        // A resource's external reference may as well be a document or a library.
        let kinds = [self.system, self.reference, self.notation];
        found.retain(|instance| kinds.iter().any(|&kind| is_a(self.model, *instance, kind)));
        links.finish(found)
    }

    pub fn read(&self, instance: Instance) -> Read<Classification<'m>> {
        let model = self.model;
        let mut links = Links::new(model);
        let mut codes = Vec::new();
        let mut above = Some(instance);
        if is_a(model, instance, self.notation) {
            above = None;
            for facet in links.all(instance, "NotationFacets") {
                codes.extend(model.text(facet, "NotationValue"));
                if let Some(&item) =
                    self.items.as_ref().and_then(|all| all.of(model, facet).first())
                {
                    above = above.or(links.one(item, "ItemOf"));
                }
            }
        }
        let mut depth = 0;
        while let Some(reference) = above.filter(|&it| is_a(model, it, self.reference))
            && depth < MAX_DEPTH
        {
            let code = model.text(reference, "Identification");
            codes.extend(code.or_else(|| model.text(reference, "ItemReference")));
            above = links.one(reference, "ReferencedSource");
            depth += 1;
        }
        codes.retain(|code| !code.is_empty());
        let system = above.filter(|&it| is_a(model, it, self.system));
        let system = system.and_then(|it| model.text(it, "Name")).filter(|name| !name.is_empty());
        let is_endless = above.is_some_and(|it| is_a(model, it, self.reference));
        links.finish(Classification { instance, system, codes, is_endless })
    }
}
