//! What IFC means by its instances: units, types, property sets, storeys and placements.
//!
//! `model` knows records and `schema` knows names. Whatever depends on what a name stands for in a
//! building is here, for every source of results to share.

pub(crate) mod objects;
pub(crate) mod placements;
pub(crate) mod storeys;
pub(crate) mod units;
