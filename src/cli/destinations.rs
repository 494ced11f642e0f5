//! The formats and files that a report is written to.
