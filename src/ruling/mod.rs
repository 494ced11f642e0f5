//! A source of results: chooses among the `rules`, runs them, and makes a section of their breaches.

mod list;
mod overlap;
mod owners;
mod section;
mod selection;
mod unknown;

pub use list::{RuleDescription, RuleList};
pub(crate) use section::Checked;
pub use selection::Rules;

use crate::rules::{agreements, express};

/// Of all the findings that a rule can give.
pub(crate) fn codes() -> impl Iterator<Item = &'static str> {
    agreements::all().into_iter().map(|rule| rule.code).chain(express::binding::codes())
}
