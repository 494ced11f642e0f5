//! Tools for the author of a view or an IDS file: lints, queries, listings, a page for people, and
//! snapshot tests.

mod concept_list;
mod contents;
mod lint;
mod page;

pub use concept_list::ConceptList;
pub use contents::Contents;
pub use lint::{Lint, LintCode, LintOptions, LintReport, lint};
pub use page::document;

pub use crate::document::built_in::BuiltInView;
pub use crate::mvdxml::query::Query;
pub use crate::mvdxml::query::table::{Table, TableRow, TableValue};
pub use crate::snapshot::review::PendingSnapshot;
pub use crate::snapshot::starter::{create_ids_project, create_project};
pub use crate::snapshot::test::{SnapshotTest, SnapshotUpdate};
pub use crate::snapshot::test_report::TestReport;
