//! Rules that are written in Rust: those of the schemas, and buildingSMART's agreements.
//!
//! A rule reads the model through [`Node`](crate::model::Node) and adds what it finds to its
//! [`Breaches`](breaches::Breaches).

pub(crate) mod agreements;
pub(crate) mod breaches;
#[cfg(test)]
mod cases;
pub(crate) mod express;
pub(crate) mod markers;
pub(crate) mod release;
