//! Reads the reports that any release has written.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::migration::migrate;
use super::{FORMAT, Report};
use crate::encoding::decode_wide;
use crate::{Error, ErrorKind, Input, Result};

impl Report {
    /// Reads a JSON report, or the report in a JSON certificate, of this or any earlier release.
    ///
    /// # Errors
    /// If it cannot be read, is no such report, or has a later format.
    pub fn read(input: impl Into<Input>) -> Result<Self> {
        let mut report: Self = read_json(&input.into())?;
        migrate(&mut report.models);
        Ok(report)
    }
}

/// Reads a stored report, or a document that extends one, if its `format` is this version's.
pub(crate) fn read_json<T: DeserializeOwned>(input: &Input) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u64,
    }
    let file = input.name();
    let bytes = input.read()?;
    // Windows shells redirect output as UTF-16, or add a mark.
    let text = decode_wide(&bytes).map_or_else(|| String::from_utf8_lossy(&bytes), Into::into);
    let text = text.trim_start_matches('\u{feff}');
    let unreadable = |error: serde_json::Error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let line = error.line().max(1) as u64;
        Error::at_line(&file, line, format!("is no JSON report of mvdcheck: {cause}"))
            .caused_by(error)
            .of_kind(ErrorKind::Stored)
    };
    let Versioned { format } = serde_json::from_str(text).map_err(unreadable)?;
    if format != u64::from(FORMAT) {
        let cause = format!("is a report of format {format}; this mvdcheck reads format {FORMAT}");
        return Err(Error::in_file(&file, cause).of_kind(ErrorKind::Stored));
    }
    serde_json::from_str(text).map_err(unreadable)
}
