//! Shape representations and their contexts.

use super::Rule;

pub(super) const RULES: &[Rule] = &[];
