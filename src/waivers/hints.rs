//! Says why a waiver may match nothing.
//!
//! A slip is no error: it waives nothing, and a file must outlast the codes and releases that it names.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::ifc::objects::has_global_id_characters;
use crate::near_miss::did_you_mean;
use crate::schema::Schema;
use crate::{Options, rules};

impl Options {
    /// The same, with a hint for each waiver that needs one under these options.
    pub(crate) fn with_hints(&self) -> Self {
        let mut options = self.clone();
        // A long file repeats a few names.
        let (mut on_codes, mut on_entities) = (FxHashMap::default(), FxHashMap::default());
        for waiver in Arc::make_mut(&mut options.waivers.list) {
            let on_code = on_codes.entry(waiver.code.clone());
            let on_code =
                on_code.or_insert_with_key(|code| rules::hint_on_waiving(code.as_ref()?, self));
            let on_entity = on_entities.entry(waiver.entity.clone());
            let on_entity = on_entity.or_insert_with_key(|entity| hint_on_entity(entity.as_ref()?));
            let on_id = waiver.global_id.as_deref().and_then(hint_on_global_id);
            waiver.hint = on_id.or(on_entity.clone()).or(on_code.clone());
        }
        options
    }
}

fn hint_on_global_id(id: &str) -> Option<String> {
    (!has_global_id_characters(id)).then(|| "a GlobalId has 22 letters, digits, _ and $".to_owned())
}

fn hint_on_entity(entity: &str) -> Option<String> {
    let mut schemas = Schema::MOST_USED.into_iter().filter_map(Schema::built_in);
    if schemas.any(|schema| schema.entity_named(entity).is_some()) {
        return None;
    }
    let schema = Schema::built_in(Schema::MOST_USED[0])?;
    let names = schema.entities().map(|id| schema.entity(id).name.as_str());
    Some(did_you_mean(entity, names).unwrap_or_else(|| "no IFC release has this entity".to_owned()))
}
