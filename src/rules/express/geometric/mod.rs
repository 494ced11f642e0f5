//! The rules of geometry, topology, profiles, representations and presentation.

use super::WhereRule;

pub(super) const TABLES: &[&[WhereRule]] = &[];
