//! mvdXML model views as a source of results.

pub(crate) mod coverage;
pub(crate) mod doc;
pub(crate) mod eval;
pub(crate) mod findings;
pub(crate) mod header;
pub(crate) mod lint;
pub(crate) mod plan;
pub(crate) mod query;
pub(crate) mod rule;
pub(crate) mod scope;
pub(crate) mod view;
pub(crate) mod withhold;
