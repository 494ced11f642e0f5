//! The commands and reports on IDS files, and what bad IDS files do to them.

#[path = "../common/mod.rs"]
mod common;

mod authoring;
mod bad_input;
mod baseline;
mod certify;
mod damage;
mod formats;
mod lint;
mod loading;
mod patterns;
mod selection;
mod support;
