//! Tools for the author of a view: lints, snapshot tests, queries and a page for people.

pub(crate) mod lint;
