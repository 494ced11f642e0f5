//! `test`, `review`, `init`, `query` and `doc`, through the binary.

#[path = "../common/mod.rs"]
mod common;

mod built_in;
mod coverage;
mod doc;
mod project;
mod query;
mod review;
mod snapshots;
mod tutorial;
mod watch;
