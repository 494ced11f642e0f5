//! Which elements a model has, so that a baseline can tell one that was removed from one that was mended.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::model::{Instance, Model};

/// The 48-bit digests of the model's GlobalIds, alone and with their entities, sorted.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) struct ElementIds(Vec<u64>);

impl ElementIds {
    pub fn of(model: &Model) -> Self {
        let rooted: Vec<Instance> = match model.schema().entity_named("IfcRoot") {
            Some(root) => model.instances_of(root).collect(),
            None => Vec::new(),
        };
        let mut digests: Vec<u64> = rooted
            .par_iter()
            .filter_map(|&instance| digests_of(model, instance))
            .flatten_iter()
            .collect();
        digests.par_sort_unstable();
        Self(digests)
    }

    pub fn contains_as(&self, global_id: &str, entity: &str) -> bool {
        self.contains(&format!("{global_id} {entity}"))
    }

    pub fn contains(&self, global_id: &str) -> bool {
        self.0.binary_search(&digest(global_id)).is_ok()
    }
}

fn digests_of(model: &Model, instance: Instance) -> Option<[u64; 2]> {
    let id = model.text(instance, "GlobalId")?;
    let entity = &model.schema().entity(model.entity(instance)?).name;
    Some([digest(&id), digest(&format!("{id} {entity}"))])
}

/// The top of FNV-1a, so that any reader of JSON keeps it whole. Shards store it: it cannot change.
fn digest(id: &str) -> u64 {
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    // The last byte barely reaches the top bits without further rounds.
    for byte in id.bytes().chain([0; 4]) {
        hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    }
    hash >> 16
}
