//! Faces, shells, curves and profiles.

use super::Rule;

pub(super) const RULES: &[Rule] = &[];
