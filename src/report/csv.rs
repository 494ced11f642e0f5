//! One row for each finding, as Excel expects CSV: UTF-8 with a mark, and CRLF.

use std::borrow::Cow;
use std::io::{self, Write};

use super::Report;
use super::markup::xml_safe;
use super::table::{COLUMNS, Cell, caveat_rows, finding_rows, fixed_rows};
use crate::encoding::UTF8_MARK;

pub(crate) fn writer(out: &mut dyn Write) -> io::Result<csv::Writer<&mut dyn Write>> {
    out.write_all(UTF8_MARK)?;
    Ok(csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(out))
}

pub(crate) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let mut writer = writer(out)?;
    writer.write_record(COLUMNS.map(|(heading, _)| heading)).map_err(io_error)?;
    for row in caveat_rows(report).chain(finding_rows(report)).chain(fixed_rows(report)) {
        for cell in &row {
            writer.write_field(field(cell).as_bytes()).map_err(io_error)?;
        }
        writer.write_record(None::<&[u8]>).map_err(io_error)?;
    }
    writer.flush()
}

fn field<'c>(cell: &'c Cell<'_>) -> Cow<'c, str> {
    match cell {
        Cell::Number(number) => number.to_string().into(),
        Cell::Text(text) => guarded(text),
    }
}

/// A spreadsheet would run text that begins like a formula, unless an apostrophe comes first.
pub(crate) fn guarded(text: &str) -> Cow<'_, str> {
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{}", xml_safe(text)).into()
    } else {
        xml_safe(text)
    }
}

/// Keeps the kind, by which a closed pipe is told from a failure.
pub(crate) fn io_error(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => io::Error::other(error),
    }
}
