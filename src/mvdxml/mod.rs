//! mvdXML model views as a source of results, and the tools for their authors.
//!
//! `view` reads the files, `plan` joins them to a schema, and `eval` decides the plan on a model.
//! `section` gives the result, with its `findings` and its `doubts`. docs/architecture.md follows one
//! rule all the way.

pub(crate) mod compiled;
pub(crate) mod coverage;
pub(crate) mod doc;
mod doubts;
pub(crate) mod eval;
mod findings;
pub(crate) mod header;
mod html_tag;
pub(crate) mod plan;
pub(crate) mod query;
mod remarks;
pub(crate) mod rule;
pub(crate) mod scope;
mod section;
pub(crate) mod trace;
pub(crate) mod view;
mod withhold;
