//! Objects, their types and their spatial structure.

mod sps003_parts;

use super::Rule;

pub(super) const RULES: &[Rule] = &[sps003_parts::RULE];
