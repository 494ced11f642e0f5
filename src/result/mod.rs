//! Results, and the verdict that they add up to.

mod baseline;
mod data;
pub(crate) mod judge;
pub(crate) mod locate;
mod stage;

pub(crate) use baseline::Baseline;
pub use data::*;
pub(crate) use locate::locate;
pub(crate) use stage::{Stage, StageOutcome, StageResult};
