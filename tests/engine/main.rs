//! What a view means, through the library and the real binary.

#[path = "../common/mod.rs"]
mod common;

mod cases;
mod command;
mod corpus;
mod explanations;
mod limits;
mod naive;
mod semantics;
mod support;
mod values;
mod verdicts;
mod view_files;
