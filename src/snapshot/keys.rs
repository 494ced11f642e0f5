//! Names for instances that do not depend on their `#` numbers. They are part of the format.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use sha2::{Digest, Sha256};

use crate::model::{Instance, Model, Value};

/// How many references deep an instance's content is followed.
const DEPTH: u8 = 3;

pub(super) struct Keys<'m> {
    model: &'m Model,
    shared_ids: FxHashSet<Cow<'m, str>>,
    fingerprints: FxHashMap<(Instance, u8), u64>,
}

fn global_id(model: &Model, instance: Instance) -> Option<Cow<'_, str>> {
    model.text(instance, "GlobalId").filter(|id| !id.trim().is_empty())
}

impl<'m> Keys<'m> {
    pub fn new(model: &'m Model) -> Self {
        let rooted = model
            .schema()
            .entity_named("IfcRoot")
            .into_iter()
            .flat_map(|root| model.instances_of(root));
        let mut seen = FxHashSet::default();
        let ids = rooted.filter_map(|instance| global_id(model, instance));
        let shared_ids = ids.filter(|id| !seen.insert(id.clone())).collect();
        Self { model, shared_ids, fingerprints: FxHashMap::default() }
    }

    /// The GlobalId; with `~` and a digest of the content where it is missing or shared.
    pub fn of(&mut self, instance: Instance) -> String {
        match global_id(self.model, instance) {
            Some(id) if !self.shared_ids.contains(&id) => id.into_owned(),
            id => format!(
                "{}~{:012x}",
                id.unwrap_or_default(),
                self.fingerprint(instance, DEPTH) >> 16
            ),
        }
    }

    pub fn entity_name(&self, instance: Instance) -> &'m str {
        self.model.entity(instance).map_or("?", |entity| &self.model.schema().entity(entity).name)
    }

    fn fingerprint(&mut self, instance: Instance, depth: u8) -> u64 {
        if let Some(&known) = self.fingerprints.get(&(instance, depth)) {
            return known;
        }
        let (model, entity) = (self.model, self.entity_name(instance));
        let fingerprint = match global_id(model, instance) {
            Some(id) if depth < DEPTH => digest(b'g', id.as_bytes()),
            // An owner history holds the time of the export.
            _ if depth == 0 || entity == "IfcOwnerHistory" => digest(b'e', entity.as_bytes()),
            _ => {
                let values = model.attributes(instance).map(|value| self.value(value, depth - 1));
                combined(std::iter::once(digest(b'e', entity.as_bytes())).chain(values).collect())
            }
        };
        self.fingerprints.insert((instance, depth), fingerprint);
        fingerprint
    }

    fn value(&mut self, value: Value<'m>, depth: u8) -> u64 {
        match value {
            Value::Instance(instance) => self.fingerprint(instance, depth),
            Value::Integer(whole) => digest(b'n', &(whole as f64).to_be_bytes()),
            // Adding zero makes one number of 0 and -0.
            Value::Real(real) => digest(b'n', &(real + 0.0).to_be_bytes()),
            Value::Text(text) => digest(b't', text.decode().as_bytes()),
            Value::Enumeration(word) | Value::Binary(word) => {
                digest(b'w', word.to_ascii_uppercase().as_bytes())
            }
            Value::Typed(typed) => self.value(typed.value(), depth),
            Value::List(list) => {
                let mut members: Vec<_> =
                    list.iter().map(|member| self.value(member, depth)).collect();
                // Exporters write sets in the order of their numbers.
                if list.iter().any(|member| matches!(member, Value::Instance(_))) {
                    members.sort_unstable();
                }
                combined(members)
            }
            Value::Unset | Value::Derived | Value::Dangling(_) | Value::Invalid => 0,
        }
    }
}

fn combined(parts: Vec<u64>) -> u64 {
    digest(b'l', &parts.into_iter().flat_map(u64::to_be_bytes).collect::<Vec<_>>())
}

fn digest(kind: u8, bytes: &[u8]) -> u64 {
    let digest = Sha256::new().chain_update([kind]).chain_update(bytes).finalize();
    digest.iter().take(8).fold(0, |number, &byte| number << 8 | u64::from(byte))
}
