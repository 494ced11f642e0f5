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

/// Not through `writer`, which looks at each byte in turn, and would take most of a large run.
pub(crate) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    out.write_all(UTF8_MARK)?;
    let headings = COLUMNS.map(|(heading, _)| Cell::from(heading));
    let rows = caveat_rows(report).chain(finding_rows(report)).chain(fixed_rows(report));
    let mut line = String::new();
    for row in std::iter::once(headings).chain(rows) {
        line.clear();
        for (column, cell) in row.iter().enumerate() {
            if column > 0 {
                line.push(',');
            }
            match cell {
                Cell::Number(number) => line.push_str(itoa::Buffer::new().format(*number)),
                Cell::Text(text) => push_field(&mut line, &guarded(text)),
            }
        }
        line.push_str("\r\n");
        out.write_all(line.as_bytes())?;
    }
    Ok(())
}

fn push_field(line: &mut String, text: &str) {
    // With no early exit, so that it becomes vector code.
    let needs_quotes = text.bytes().fold(false, |needs, byte| {
        needs | (byte == b',') | (byte == b'"') | (byte == b'\r') | (byte == b'\n')
    });
    if !needs_quotes {
        return line.push_str(text);
    }
    line.push('"');
    if text.contains('"') {
        line.push_str(&text.replace('"', "\"\""));
    } else {
        line.push_str(text);
    }
    line.push('"');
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
