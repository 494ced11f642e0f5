//! `certify`, `merge` and `check --validate`, through the real binary.

#[path = "../common/mod.rs"]
mod common;

mod baseline;
mod corpus;
mod planted;
mod scope;
mod shards;
mod suite;
mod support;
