//! buildingSMART's Information Delivery Specification (IDS) as a source of results.
//!
//! An IDS file is a list of *specifications*. Each selects instances by the *facets* of its
//! applicability, and demands the facets of its requirements of them. A facet, such as a property,
//! names what it looks at and its value by *constraints*: one text, or an XSD restriction.
//!
//! `read` makes a `Document` of the XML, `plan` resolves its names in one schema, and `audit` finds what
//! is invalid there. `eval` decides the plan on a model, `explain` says why, and `section` gives the
//! result. docs/ids.md has the meaning of each facet.

mod audit;
mod compare;
mod constraint;
pub(crate) mod coverage;
pub(crate) mod doc;
mod document;
mod doubts;
mod entities;
mod eval;
mod explain;
mod fault;
mod findings;
mod kinds;
pub(crate) mod lint;
mod notes;
mod pattern;
mod plan;
mod read;
mod section;
mod sentences;
mod time;
pub(crate) mod trace;
mod wording;

pub(crate) use document::{Document, Specification};
pub(crate) use plan::Plan;
