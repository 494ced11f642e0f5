//! Outcomes as findings and verdicts, and one writer for each format. Writers decide nothing.

mod baseline;
pub(crate) mod bcf;
mod caveat;
mod checker;
pub(crate) mod csv;
mod data;
mod date;
mod describe;
mod findings;
pub(crate) mod groups;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod junit;
mod locate;
pub(crate) mod markup;
mod stage;
pub(crate) mod style;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod verdict;
mod view_fault;
pub(crate) mod xlsx;

pub(crate) use baseline::Baseline;
pub(crate) use checker::Checker;
pub use checker::check;
pub use data::*;
pub(crate) use date::Date;
pub(crate) use findings::Detail;
pub(crate) use locate::locate;
pub(crate) use stage::{Outcome, Stage, StageResult};
