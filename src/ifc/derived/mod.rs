//! The attributes that the schemas derive from others, and that files therefore do not hold.

pub(crate) mod attributes;
pub(crate) mod dimension;
pub(crate) mod geometry;
pub(crate) mod tables;
pub(crate) mod units;
