//! What IFC means by its instances: units, types, properties, materials, classifications, wholes and
//! placements.
//!
//! `model` knows records and `schema` knows names. Whatever depends on what a name stands for in a
//! building is here, for every source of results to share.

pub(crate) mod alignment;
pub(crate) mod calendar;
pub(crate) mod classifications;
pub(crate) mod derived;
pub(crate) mod links;
pub(crate) mod materials;
pub(crate) mod objects;
pub(crate) mod placements;
pub(crate) mod predefined;
pub(crate) mod properties;
pub(crate) mod space;
pub(crate) mod standard_sets;
pub(crate) mod storeys;
pub(crate) mod units;
pub(crate) mod wholes;
