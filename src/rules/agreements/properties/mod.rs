//! Standard property sets and quantity sets.

use super::Rule;

pub(super) const RULES: &[Rule] = &[];
