//! Checks IFC building models against mvdXML model view definitions.
//!
//! Open a [`Model`], load [`Views`], [`check`] the one against the other, and read the
//! [`ModelReport`]: its [`Verdict`], the instances that meet each concept, and each [`Finding`]
//! with what was expected and what was found.
//!
//! ```
//! use mvdcheck::{Model, Options, Verdict, Views};
//!
//! let model = Model::open("examples/house.ifc")?;
//! let views = Views::load(["examples/handover.mvdxml"])?;
//! let report = mvdcheck::check(&model, &views, &Options::default())?;
//!
//! assert_eq!(report.verdict, Verdict::Fails);
//! for finding in &report.findings {
//!     println!("{}: {:?}: {}", finding.severity, finding.global_id, finding.message);
//! }
//! # Ok::<(), mvdcheck::Error>(())
//! ```
//!
//! The report's types implement `serde::Serialize`, as the command's JSON.

#![warn(missing_docs)]

mod certify;
mod checker;
mod cli;
mod encoding;
mod error;
mod ifc;
mod model;
mod mvdxml;
mod options;
mod pairing;
mod report;
mod result;
mod schema;
mod snapshot;
mod terminal;
mod validate;
mod words;

pub use checker::check;
pub use cli::run_command;
pub use error::{Error, Result};
pub use model::{Model, OpenOptions};
pub use mvdxml::view::{Level, Views};
pub use options::Options;
pub use result::{
    ConceptResult, ExchangeResult, Finding, ModelFault, ModelReport, Requirement, RowUse, Severity,
    Verdict, ViewFault,
};
