//! One writer for each format. Writers decide nothing: they ask `result` what a report means.

mod archive;
mod bcf;
mod caveat;
pub(crate) mod csv;
mod date;
mod describe;
mod format;
pub(crate) mod groups;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod junit;
pub(crate) mod markup;
mod parallel;
mod rate;
mod style;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod view_fault;
mod xlsx;

use date::Date;
pub use format::{BcfTopics, BcfVersion, Format, Length, WriteOptions};

use crate::result::{
    Changes, ConceptResult, Doubt, ExchangeResult, Finding, FindingFacts, FindingRef, Message,
    ModelFault, ModelReport, Report, Severity, Unreadable, Verdict, ViewFault,
};
