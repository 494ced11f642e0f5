//! What IFC means by its instances.

pub(crate) mod placements;
pub(crate) mod storeys;
