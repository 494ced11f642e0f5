//! Alignments: their layouts, their curves, and placements along them.

use super::Rule;

pub(super) const RULES: &[Rule] = &[];
