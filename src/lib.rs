//! Checks IFC building models against mvdXML model view definitions and IDS files.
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
//! Whatever the command can do, a program can:
//!
//! | To | Use |
//! |---|---|
//! | check many models, validate them, or explain one instance | [`Checker`], [`Options`] |
//! | check buildingSMART's agreements, and waive findings | [`Rules`], [`RuleList`], [`Waivers`] |
//! | find the models in folders and archives | [`ModelFiles`] |
//! | compare with a baseline | [`Report::read`], [`Report::compare_with`] |
//! | ask whether a run passes | [`Report::status`], [`Gate`] |
//! | write any format | [`Report::write`], [`OutputFile`] |
//! | certify a suite | [`certify()`], [`Certificate`] |
//! | lint, query, document and test a view | [`authoring`] |
//!
//! The report's types implement `serde::Serialize`, as the command's JSON.

#![warn(missing_docs)]

pub mod authoring;
mod certify;
mod checker;
mod cli;
mod document;
mod encoding;
mod error;
mod explanation;
mod ids;
mod ifc;
mod input;
mod model;
mod mvdxml;
mod near_miss;
mod options;
mod output_file;
mod pairing;
mod parallel;
mod passed_over;
mod pattern;
mod report;
mod result;
mod rules;
mod schema;
mod snapshot;
mod terminal;
mod validate;
mod views;
mod waivers;
mod words;

pub use certify::{Certificate, CertifyOptions, Shard, certify};
pub use checker::{Checker, check};
pub use cli::run_command;
pub use error::{Error, ErrorKind, Result};
pub use explanation::{ConceptExplanation, Explanation};
pub use input::Input;
pub use model::files::ModelFiles;
pub use model::{Model, OpenOptions};
pub use mvdxml::scope::ScopeMode;
pub use options::{Detail, Options};
pub use output_file::OutputFile;
pub use report::{BcfTopics, BcfVersion, Format, Length, WriteOptions};
pub use result::{
    AbsentModel, Changes, ConceptResult, Doubt, ExchangeResult, Finding, Gate, Level, ModelFault,
    ModelReport, Outcome, Report, Requirement, RowUse, Severity, Stage, StageOutcome, StageResult,
    Status, Unreadable, Verdict, ViewFault, ViewResult, Waiver, Waivers,
};
pub use rules::{RuleDescription, RuleList, Rules};
pub use views::Views;
