//! The header policy: how a file names its view and its exporter.

mod description;
mod originating_system;
mod people;
#[cfg(test)]
mod tests;
mod time_stamp;
mod version;

use super::Rule;

pub(super) const RULES: &[Rule] = &[
    description::RULE,
    originating_system::FORM,
    originating_system::COMPANY,
    originating_system::APPLICATION,
    people::AUTHOR,
    people::ORGANIZATION,
    people::AUTHORIZATION,
    time_stamp::RULE,
    version::RULE,
];
