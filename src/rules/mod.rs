//! A source of results: the WHERE rules of the schemas, and buildingSMART's agreements, written in Rust.
//!
//! A rule reads the model through [`Node`](crate::model::Node) and adds what it finds to its
//! [`Breaches`](breaches::Breaches). [`Checked`] runs the rules, and makes a section of their breaches.

pub(crate) mod agreements;
pub(crate) mod breaches;
#[cfg(test)]
mod cases;
pub(crate) mod express;
mod list;
pub(crate) mod markers;
mod names;
mod overlap;
mod owners;
pub(crate) mod release;
mod run;
mod section;
mod selection;
mod unreadable;

pub use list::{RuleDescription, RuleList};
pub(crate) use names::{finding_codes, hint_on_waiving};
pub(crate) use run::Checked;
pub use selection::Rules;
