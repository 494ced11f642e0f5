//! Tools for the author of a view: lints, snapshot tests, queries and a page for people.

pub(crate) mod coverage;
pub(crate) mod doc;
pub(crate) mod lint;
pub(crate) mod query;
pub(crate) mod snapshot;
pub(crate) mod starter;
pub(crate) mod suite;
pub(crate) mod watch;
