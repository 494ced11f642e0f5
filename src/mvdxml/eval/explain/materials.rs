//! A layer set, a list and their like mean little to people without the materials in them.

use std::rc::Rc;

use super::Explainer;
use super::values::MOST_VALUES;
use crate::ifc::materials::{MEMBER_LISTS, SETS_OF_USAGES};
use crate::model::{Instance, Value};
use crate::words::listed_of;
use crate::words::quoted;

const MOST_MEMBERS: usize = 32;

impl Explainer<'_, '_> {
    /// `'Brick' and 'Wool'`, if the instance is made of named materials.
    pub(super) fn materials_in(&self, instance: Instance) -> Option<Rc<str>> {
        if !self.entity(instance).starts_with("IfcMaterial") {
            return None;
        }
        // Each element has a usage of its own, but they share the set.
        let used = SETS_OF_USAGES.iter().find_map(|set| self.model.get(instance, set).instance());
        let set = used.unwrap_or(instance);
        self.known.materials.get_or(set, || self.list_materials(set))
    }

    fn list_materials(&self, set: Instance) -> Option<Rc<str>> {
        let members = MEMBER_LISTS.iter().find_map(|list| match self.model.get(set, list) {
            Value::List(members) => Some(members),
            _ => None,
        })?;
        let mut names = Vec::new();
        for member in members.iter().take(MOST_MEMBERS).filter_map(Value::instance) {
            let material = self.model.get(member, "Material").instance().unwrap_or(member);
            if self.entity(material) == "IfcMaterial"
                && let Some(name) = self.model.text(material, "Name").map(|name| quoted(&name))
                && !names.contains(&name)
            {
                names.push(name);
            }
        }
        let count = members.iter().nth(MOST_MEMBERS).is_none().then_some(names.len());
        (!names.is_empty()).then(|| listed_of(&names, count, "and", MOST_VALUES).into())
    }
}
