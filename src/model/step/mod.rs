//! Reads the clear-text encoding of ISO 10303-21.
//!
//! `index` splits the text into chunks, and `scan` reads each: through `plain` where a record is
//! written by the book, and through `careful` where it is not.

mod careful;
mod describe;
pub(super) mod digits;
mod grammar;
mod header;
mod index;
mod plain;
pub(super) mod quick;
mod scan;
pub(super) mod string;
#[cfg(test)]
mod tests;
pub(super) mod token;
mod window;

use std::sync::Arc;

pub(super) use header::begins;

use super::bytes::Bytes;
use super::fault::{Faults, excerpt};
use super::{FaultKind, Header, Model, OpenOptions};
use crate::encoding::{UTF8_MARK, decode_wide};
use crate::error::{Error, Result};
use crate::schema::Schema;

const CUT_SHORT: &str = "the file is cut short: it ends before ENDSEC; and END-ISO-10303-21;";

pub(super) fn read(name: &str, mut text: Bytes, options: &OpenOptions) -> Result<Model> {
    let mut faults = Faults::default();
    if let Some(decoded) = decode_wide(&text) {
        text = Bytes::Heap(decoded.into_bytes());
        faults.add(FaultKind::Encoding, 1, "the file is in UTF-16 or UTF-32, not in ASCII");
    }
    let start = if text.starts_with(UTF8_MARK) { UTF8_MARK.len() } else { 0 };
    if start > 0 {
        faults.add(FaultKind::Encoding, 1, "the file starts with a byte-order mark");
    }
    if let Some(at) = memchr::memchr2(b'\r', b'\n', &text)
        && matches!(text[at..], [b'\r', next, ..] if next != b'\n' && next != b'\r')
    {
        faults.add(FaultKind::LineEnds, 1, FaultKind::LineEnds.summary());
    }
    let (header, data) = header::read(&text, start, &mut faults);
    if data == text.len() {
        return Err(missing_end(name, &text));
    }
    let mut notes = Vec::new();
    let schema = choose_schema(&header, options, &mut faults, &mut notes)
        .map_err(|cause| Error::at_line(name, header.schema_line, cause))?;
    let mut model = Model { header, faults, notes, ..unindexed(name, schema, text) };
    index(&mut model, data, options)?;
    model.guessed_encoding = describe::guessed_encoding(&model);
    model.notes.extend(model.guessed_encoding.map(describe::note_on_guess));
    if options.schema.is_none() {
        model.notes.extend(describe::better_schema(&model));
    }
    Ok(model)
}

/// Why reading came to the end of the text with a section still open.
fn missing_end(name: &str, text: &[u8]) -> Error {
    let (at, cause) = match unclosed_comment(text) {
        Some(at) => (at, "the comment that begins here is never closed with */"),
        None => (text.trim_ascii_end().len(), CUT_SHORT),
    };
    Error::at_line(name, 1 + super::lines::line_ends(text, 0, at), cause)
}

/// The start of a comment that hides the end of a file which has one.
fn unclosed_comment(text: &[u8]) -> Option<usize> {
    let end = memchr::memmem::rfind(text, b"END-ISO-10303-21")?;
    let mut at = 0;
    while at < end {
        at += memchr::memchr2(b'\'', b'/', &text[at..end])?;
        at = match text[at..] {
            [b'\'', ..] => string::closing_quote(text, at).unwrap_or(at) + 1,
            [b'/', b'*', ..] => match memchr::memmem::find(&text[at + 2..], b"*/") {
                Some(length) => at + length + 4,
                None => return Some(at),
            },
            _ => at + 1,
        };
    }
    None
}

pub(super) fn unindexed(name: &str, schema: Arc<Schema>, text: Bytes) -> Model {
    Model {
        name: name.to_owned(),
        schema,
        text,
        header: Header::default(),
        records: Default::default(),
        numbers: Default::default(),
        by_entity: Default::default(),
        lines: Default::default(),
        origin: None,
        inverses: Default::default(),
        faults: Faults::default(),
        notes: Vec::new(),
        guessed_encoding: None,
        passed_over: Vec::new(),
        mapped: None,
    }
}

/// Indexes the sections that begin at `start`, and adds their faults to the model's.
pub(super) fn index(model: &mut Model, start: usize, options: &OpenOptions) -> Result<()> {
    for found in index::index(model, start, options.chunk_size)? {
        // The spelling of text that was made from ifcXML says nothing of the file.
        let is_about_file = model.origin.is_none() || found.kind.concerns_instances();
        if is_about_file && model.faults.count(found.kind) {
            let fault = describe::fault(model, found);
            model.faults.keep(fault);
        }
    }
    model.faults.sort();
    Ok(())
}

fn choose_schema(
    header: &Header,
    options: &OpenOptions,
    faults: &mut Faults,
    notes: &mut Vec<String>,
) -> Result<Arc<Schema>, String> {
    // An object identifier in braces may follow the name.
    let declared = header.schema.split('{').next().unwrap_or_default().trim();
    let shown = excerpt(declared.as_bytes());
    if let Some(schema) = &options.schema {
        if !declared.is_empty() && !declared.eq_ignore_ascii_case(schema.name()) {
            notes.push(format!("read as {}, as asked; the header names {shown}", schema.name()));
        }
        return Ok(schema.clone());
    }
    let Some(schema) = Schema::built_in(declared) else {
        let names = Schema::built_in_names().collect::<Vec<_>>().join(", ");
        let cause = match declared {
            "" => "the header names no schema".to_owned(),
            _ => format!("the header names the schema {shown}, which is not built in"),
        };
        return Err(format!("{cause}; give --schema an EXPRESS file or one of {names}"));
    };
    if Schema::is_stand_in(declared) {
        notes.push(format!("the header names {shown}, which is read as {}", schema.name()));
    }
    if declared != schema.name() {
        let message = format!("the header names the schema {shown}, not {}", schema.name());
        faults.add(FaultKind::SchemaName, header.schema_line, message);
    }
    Ok(schema)
}
