//! Coordinate reference systems, and the operations that lead to them.

use super::Rule;

pub(super) const RULES: &[Rule] = &[];
