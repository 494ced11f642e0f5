//! `certify`, `merge` and `check --validate`, through the real binary.

mod baseline;
mod corpus;
mod planted;
mod scope;
mod shards;
mod suite;
mod support;
