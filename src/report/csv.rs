//! One row for each finding, as Excel expects CSV: UTF-8 with a mark, and CRLF.

use std::borrow::Cow;
use std::io::{self, Write};

use super::Report;
use super::markup::xml_safe;
use super::parallel::write_in_order;
use super::table::{
    COLUMNS, Cell, Row, caveat_rows, findings_in_order, fixed_rows, open_row, waived_rows,
};
use crate::encoding::UTF8_MARK;

pub(crate) fn writer(out: &mut dyn Write) -> io::Result<csv::Writer<&mut dyn Write>> {
    out.write_all(UTF8_MARK)?;
    Ok(csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(out))
}

/// Not through `writer`, which looks at each byte in turn, and would take most of a large run.
pub(crate) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    out.write_all(UTF8_MARK)?;
    write_rows(out, [COLUMNS.map(|(heading, _)| Cell::from(heading))])?;
    write_rows(out, caveat_rows(report))?;
    for model in &report.models {
        write_in_order(
            &findings_in_order(model),
            |lines, findings| {
                for &finding in findings {
                    push_row(lines, &open_row(model, finding));
                }
            },
            |lines| out.write_all(lines),
        )?;
    }
    write_rows(out, waived_rows(report))?;
    write_rows(out, fixed_rows(report))
}

fn write_rows<'r>(out: &mut dyn Write, rows: impl IntoIterator<Item = Row<'r>>) -> io::Result<()> {
    let mut line = Vec::new();
    for row in rows {
        line.clear();
        push_row(&mut line, &row);
        out.write_all(&line)?;
    }
    Ok(())
}

fn push_row(lines: &mut Vec<u8>, row: &Row<'_>) {
    for (column, cell) in row.iter().enumerate() {
        if column > 0 {
            lines.push(b',');
        }
        match cell {
            Cell::Number(number) => lines.extend(itoa::Buffer::new().format(*number).as_bytes()),
            Cell::Text(text) => push_field(lines, &guarded(text)),
        }
    }
    lines.extend(b"\r\n");
}

fn push_field(lines: &mut Vec<u8>, text: &str) {
    // With no early exit, so that it becomes vector code.
    let needs_quotes = text.bytes().fold(false, |needs, byte| {
        needs | (byte == b',') | (byte == b'"') | (byte == b'\r') | (byte == b'\n')
    });
    if !needs_quotes {
        return lines.extend(text.as_bytes());
    }
    lines.push(b'"');
    if text.contains('"') {
        lines.extend(text.replace('"', "\"\"").as_bytes());
    } else {
        lines.extend(text.as_bytes());
    }
    lines.push(b'"');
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
