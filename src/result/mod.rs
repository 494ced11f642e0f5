//! Results, whichever source they come from, and the verdict that they add up to.
//!
//! A source, such as the schema or an mvdXML view, gives a [`Section`]: its concepts, its findings
//! and its doubts. `judge` makes one [`ModelReport`] of a model's sections, and a [`Gate`] says
//! whether that passes. `check`, `check --validate` and `certify` differ only in their sources. Waivers are
//! applied to the sections, before they are judged.

mod baseline;
mod concept;
mod conclude;
mod counts;
mod doubt;
mod element_ids;
mod exercised;
mod faults;
mod finding;
mod finding_facts;
mod gate;
mod judge;
mod level;
mod listing;
mod locate;
mod migration;
mod model_report;
mod model_report_json;
mod packed;
mod report;
mod section;
mod stage;
mod stored;
mod subject;
mod waiver;
mod waiving;

pub use concept::{ConceptResult, Outcome, RowUse};
pub(crate) use conclude::conclude;
pub use doubt::Doubt;
pub(crate) use element_ids::ElementIds;
pub(crate) use exercised::{Exercised, Exercises, Seen};
pub(crate) use faults::Excerpt;
pub use faults::{ModelFault, ViewFault};
pub use finding::Finding;
pub(crate) use finding_facts::{FindingFacts, FindingRef, Message};
pub use gate::{Gate, Status};
pub(crate) use judge::judge_suite;
pub(crate) use level::{Consequences, by_level, levels_in_words, worse};
pub use level::{Level, Requirement, Severity};
pub(crate) use listing::{ListByCode, by_concept, fair_shares};
pub(crate) use migration::migrate;
pub use model_report::{Changes, ExchangeResult, ModelReport, Verdict, ViewResult};
pub(crate) use packed::{CauseFacts, ElementFacts, Owner, PackedFinding, PlaceFacts};
pub use report::{AbsentModel, Report, Unreadable};
pub(crate) use report::{FORMAT, VERSION};
pub(crate) use section::{Section, SectionKind};
pub use stage::{Stage, StageOutcome, StageResult};
pub(crate) use stored::read_json;
pub(crate) use subject::doubts_of_file;
pub use waiver::{Waiver, Waivers};
pub(crate) use waiving::{Target, Waiving};
