//! Outcomes as findings and verdicts, and one writer for each format. Writers decide nothing.

pub(crate) mod bcf;
mod caveat;
pub(crate) mod csv;
mod date;
mod describe;
pub(crate) mod groups;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod junit;
pub(crate) mod markup;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod text;
pub(crate) mod view_fault;
pub(crate) mod xlsx;

pub(crate) use date::Date;

pub(crate) use crate::checker::Checker;
pub(crate) use crate::mvdxml::findings::Detail;
pub(crate) use crate::result::*;
