//! The materials of an object, through usages, sets and lists.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::links::{Instances, Links, Read, Relationships};
use crate::model::{Instance, Model};

pub(crate) const SETS_OF_USAGES: [&str; 3] = ["ForLayerSet", "ForProfileSet", "ForProfileEndSet"];
pub(crate) const MEMBER_LISTS: [&str; 4] =
    ["MaterialLayers", "MaterialConstituents", "MaterialProfiles", "Materials"];
const NAMES: [&str; 3] = ["Name", "LayerSetName", "Category"];

pub(crate) struct Materials<'m> {
    model: &'m Model,
    associations: Option<Relationships>,
}

impl<'m> Materials<'m> {
    pub fn new(model: &'m Model) -> Self {
        let associations =
            Relationships::new(model.schema(), "IfcRelAssociatesMaterial", "RelatedObjects");
        Self { model, associations }
    }

    /// Its own, and none of its type. A usage stands for its set, which many elements share.
    pub fn of(&self, object: Instance) -> Read<Instances> {
        let mut links = Links::new(self.model);
        let mut found = Instances::new();
        for &association in self.associations.iter().flat_map(|all| all.of(self.model, object)) {
            let Some(material) = links.one(association, "RelatingMaterial") else { continue };
            let before = found.len();
            for attribute in SETS_OF_USAGES {
                found.extend(links.one(material, attribute));
            }
            if found.len() == before {
                found.push(material);
            }
        }
        links.finish(found)
    }

    /// The names and categories of a material or a set, and of all that it is made of. Each comes once.
    pub fn names_in(&self, definition: Instance) -> Read<Vec<Cow<'m, str>>> {
        let mut links = Links::new(self.model);
        let mut names = Vec::new();
        let mut known_names = FxHashSet::default();
        let mut visited = FxHashSet::default();
        let mut waiting = vec![definition];
        while let Some(part) = waiting.pop() {
            if !visited.insert(part) {
                continue;
            }
            for name in NAMES.iter().filter_map(|attribute| self.model.text(part, attribute)) {
                if !name.is_empty() && known_names.insert(name.clone()) {
                    names.push(name);
                }
            }
            waiting.extend(links.one(part, "Material"));
            for attribute in MEMBER_LISTS {
                waiting.extend(links.all(part, attribute).into_iter().rev());
            }
        }
        links.finish(names)
    }
}
