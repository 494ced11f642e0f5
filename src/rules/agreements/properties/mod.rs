//! Standard property sets and quantity sets.

mod conformance;
mod pse001_standard_sets;
mod pse002_reserved_prefix;
mod qty001_standard_quantities;
mod values;

use super::Rule;

pub(super) const RULES: &[Rule] =
    &[pse001_standard_sets::RULE, pse002_reserved_prefix::RULE, qty001_standard_quantities::RULE];
