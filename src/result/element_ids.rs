//! Which elements a model has, so that a baseline can tell one that was removed from one that was mended.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::model::{Instance, Model};

/// The 48-bit digests of the model's GlobalIds, sorted.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) struct ElementIds(Vec<u64>);

impl ElementIds {
    pub fn of(model: &Model) -> Self {
        let rooted: Vec<Instance> = match model.schema().entity_named("IfcRoot") {
            Some(root) => model.instances_of(root).collect(),
            None => Vec::new(),
        };
        let ids = rooted.par_iter().filter_map(|&instance| model.text(instance, "GlobalId"));
        let mut digests: Vec<u64> = ids.map(|id| digest(&id)).collect();
        digests.par_sort_unstable();
        Self(digests)
    }

    pub fn contains(&self, global_id: &str) -> bool {
        self.0.binary_search(&digest(global_id)).is_ok()
    }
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
