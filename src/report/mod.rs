//! Outcomes as findings and verdicts, and one writer for each format. Writers decide nothing.

mod checker;
mod data;
mod findings;
pub(crate) mod groups;
pub(crate) mod json;
mod locate;
pub(crate) mod style;
pub(crate) mod text;
mod verdict;
mod view_fault;

pub(crate) use checker::Checker;
pub use checker::check;
pub use data::*;
pub(crate) use findings::Detail;
pub(crate) use locate::locate;
