//! The project and the file as a whole.

use super::Rule;

pub(super) const RULES: &[Rule] = &[];
