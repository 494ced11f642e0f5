//! The rules, waivers and the scorecard, through the real binary. `cases/` has each rule's own cases.

#[path = "../common/mod.rs"]
mod common;

mod baseline;
mod certificate;
mod choosing;
mod listing;
mod schema_stage;
mod support;
mod waiver_files;
mod waivers;
