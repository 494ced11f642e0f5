//! What a view means, through the library and the real binary.

#[path = "../common/mod.rs"]
mod common;

mod cases;
mod command;
mod corpus;
mod derived;
mod doubts;
mod explanations;
mod limits;
mod meshes;
mod naive;
mod semantics;
mod slips;
mod support;
mod values;
mod verdicts;
mod view_files;
mod wording;
