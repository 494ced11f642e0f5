//! The storey that an element is on, directly or through the element that it belongs to.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::model::{Instance, InverseIndex, Model, Value};

use crate::schema::EntityId;

/// A relationship with its attributes for the part and for the whole, the most telling first.
const LINKS: [(&str, &str, &str); 8] = [
    ("IfcRelContainedInSpatialStructure", "RelatedElements", "RelatingStructure"),
    ("IfcRelAggregates", "RelatedObjects", "RelatingObject"),
    ("IfcRelNests", "RelatedObjects", "RelatingObject"),
    ("IfcRelFillsElement", "RelatedBuildingElement", "RelatingOpeningElement"),
    ("IfcRelVoidsElement", "RelatedOpeningElement", "RelatingBuildingElement"),
    ("IfcRelProjectsElement", "RelatedFeatureElement", "RelatingElement"),
    ("IfcRelAdheresToElement", "RelatedSurfaceFeatures", "RelatingElement"),
    ("IfcRelConnectsPortToElement", "RelatingPort", "RelatedElement"),
];

pub(crate) struct Storeys<'m> {
    model: &'m Model,
    storey: Option<EntityId>,
    links: Vec<(Arc<InverseIndex>, &'static str)>,
    /// An instance is here from when its search begins, which ends cycles.
    known: FxHashMap<Instance, Option<Instance>>,
}

impl<'m> Storeys<'m> {
    pub fn new(model: &'m Model) -> Self {
        let schema = model.schema();
        let links = LINKS.iter().filter_map(|&(relationship, part, whole)| {
            let entity = schema.entity_named(relationship)?;
            Some((model.inverse_index(entity, schema.position(entity, part)?), whole))
        });
        let storey = schema.entity_named("IfcBuildingStorey");
        Self { model, storey, links: links.collect(), known: FxHashMap::default() }
    }

    /// Its label, if it has no name.
    pub fn name(&self, storey: Instance) -> String {
        let model = self.model;
        let mut names = ["Name", "LongName"].into_iter().filter_map(|a| model.text(storey, a));
        names.find(|name| !name.trim().is_empty()).map_or(model.label(storey), Into::into)
    }

    /// Depth first, on a stack of its own: a file may nest its elements to any depth.
    pub fn storey_of(&mut self, instance: Instance) -> Option<Instance> {
        let mut path: Vec<(Instance, std::vec::IntoIter<Instance>)> = Vec::new();
        let mut next = instance;
        let storey = loop {
            match self.known.get(&next) {
                Some(&Some(storey)) => break storey,
                Some(None) => {}
                None if self.is_storey(next) => break next,
                None => {
                    self.known.insert(next, None);
                    path.push((next, self.wholes(next).into_iter()));
                }
            }
            next = loop {
                match path.last_mut()?.1.next() {
                    Some(whole) => break whole,
                    None => path.pop(),
                };
            };
        };
        self.known.extend(path.into_iter().map(|(part, _)| (part, Some(storey))));
        Some(storey)
    }

    fn is_storey(&self, instance: Instance) -> bool {
        let entities = self.model.entity(instance).zip(self.storey);
        entities.is_some_and(|(entity, storey)| self.model.schema().is_subtype(entity, storey))
    }

    fn wholes(&self, part: Instance) -> Vec<Instance> {
        let values = self.links.iter().flat_map(|(index, whole)| {
            index.get(part).iter().map(|&relationship| self.model.get(relationship, whole))
        });
        values.filter_map(Value::instance).collect()
    }
}
