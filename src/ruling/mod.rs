//! A source of results: chooses among the `rules`, runs them, and makes a section of their breaches.

mod list;
mod names;
mod overlap;
mod owners;
mod run;
mod section;
mod selection;
mod unreadable;

pub use list::{RuleDescription, RuleList};
pub(crate) use names::{finding_codes, hint_on_waiving};
pub(crate) use run::Checked;
pub use selection::Rules;
