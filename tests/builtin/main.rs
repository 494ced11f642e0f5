//! The built-in views, and the commands that show them, through the real binary.

#[path = "../common/mod.rs"]
mod common;

mod basics;
mod commands;
mod express;
mod pages;
mod run;
mod schema_rules;
