//! Reads the clear-text encoding of ISO 10303-21.
//!
//! `index` splits the text into chunks, and `scan` reads each: through `plain` where a record is
//! written by the book, and through `careful` where it is not.
//!
//! A file is first read as it stands, which costs a usual one nothing. Only if its faults suggest it
//! does `wrap` look for split tokens, and `legacy` for another encoding; then it is read again.

mod careful;
mod describe;
pub(super) mod digits;
mod grammar;
mod header;
mod index;
mod legacy;
mod plain;
pub(super) mod quick;
mod scan;
pub(super) mod string;
#[cfg(test)]
mod tests;
pub(super) mod token;
mod window;
mod wrap;

use std::sync::Arc;

use super::bytes::Bytes;
use super::fault::{Faults, excerpt};
use super::{FaultKind, Header, Model, OpenOptions};
use crate::encoding::legacy::CodePage;
use crate::encoding::{UTF8_MARK, decode_wide};
use crate::error::{Error, Result};
use crate::schema::Schema;

const CUT_SHORT: &str = "the file is cut short: it ends before ENDSEC; and END-ISO-10303-21;";

/// Whether a text begins as a STEP file does.
pub(super) fn begins(text: &[u8]) -> bool {
    if header::begins(text) {
        return true;
    }
    let mut start = text[..text.len().min(64 << 10)].to_vec();
    wrap::mend(&mut start) && header::begins(&start)
}

pub(super) fn read(name: &str, mut text: Bytes, options: &OpenOptions) -> Result<Model> {
    let wide = decode_wide(&text);
    let is_wide = wide.is_some();
    if let Some(decoded) = wide {
        text = Bytes::Heap(decoded.into_bytes());
    }
    let asked = options.encoding.map(CodePage::encoding);
    // A mark speaks for raw text, unless the bytes belie it.
    let given = asked
        .filter(|_| !is_wide && (after_mark(&text) == 0 || std::str::from_utf8(&text).is_err()));
    let mut reading = Reading::of(name, text, is_wide, options);
    let mut decoding = None;
    let is_broken = reading.may_be_wrapped();
    let has_raw_text = reading.has(FaultKind::RawCharacter)
        && (given.is_some() || std::str::from_utf8(reading.text()).is_err());
    if is_broken || has_raw_text {
        let is_mended = wrap::mend(reading.text());
        let raw = legacy::Raw::find(reading.text(), given);
        if let Some(raw) = raw.as_ref().filter(|raw| !raw.is_read_in_place()) {
            let text = Bytes::Heap(raw.to_utf8(&reading.into_text()));
            reading = Reading::of(name, text, is_wide, options);
        } else if is_mended {
            reading = Reading::of(name, reading.into_text(), is_wide, options);
        }
        // What stands only in comments is not read.
        decoding = raw.map(|raw| raw.decoding).filter(|_| reading.has(FaultKind::RawCharacter));
    }
    let (mut model, escapes_controls) = match reading {
        Reading::Read { model, escapes_controls } => (*model, escapes_controls),
        Reading::Refused(error, _) => return Err(error),
    };
    model.decoding = decoding;
    legacy::decode_escapes(&mut model, asked, escapes_controls);
    model.notes.extend(model.note_on_encoding());
    if options.schema.is_none() {
        model.notes.extend(describe::better_schema(&model));
    }
    Ok(model)
}

/// Where a text begins, after any byte-order mark.
fn after_mark(text: &[u8]) -> usize {
    if text.starts_with(UTF8_MARK) { UTF8_MARK.len() } else { 0 }
}

/// One pass over a text, which it keeps for another.
enum Reading {
    Read { model: Box<Model>, escapes_controls: bool },
    Refused(Error, Bytes),
}

impl Reading {
    fn of(name: &str, text: Bytes, was_wide: bool, options: &OpenOptions) -> Self {
        let mut faults = Faults::default();
        if was_wide {
            faults.add(FaultKind::Encoding, 1, "the file is in UTF-16 or UTF-32, not in ASCII");
        }
        let start = after_mark(&text);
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
            return Self::Refused(missing_end(name, &text), text);
        }
        let mut notes = Vec::new();
        let schema = match choose_schema(&header, options, &mut faults, &mut notes) {
            Ok(schema) => schema,
            Err(cause) => {
                return Self::Refused(Error::at_line(name, header.schema_line, cause), text);
            }
        };
        let mut model = Box::new(Model { header, faults, notes, ..unindexed(name, schema, text) });
        match index(&mut model, data, options) {
            Ok(escapes_controls) => Self::Read { model, escapes_controls },
            Err(error) => Self::Refused(error, model.text),
        }
    }

    fn has(&self, kind: FaultKind) -> bool {
        matches!(self, Self::Read { model, .. } if model.fault_count(kind) > 0)
    }

    /// No token can be split without one of these faults.
    fn may_be_wrapped(&self) -> bool {
        use FaultKind::*;
        let Self::Read { model, .. } = self else { return true };
        let signs =
            [DamagedRecord, Structure, MissingSemicolon, MissingEnd, LoneApostrophe, TrailingBytes];
        model.header.has_damaged_entry || signs.into_iter().any(|kind| self.has(kind))
    }

    fn text(&mut self) -> &mut Bytes {
        match self {
            Self::Read { model, .. } => &mut model.text,
            Self::Refused(_, text) => text,
        }
    }

    fn into_text(self) -> Bytes {
        match self {
            Self::Read { model, .. } => model.text,
            Self::Refused(_, text) => text,
        }
    }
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
            [b'/', b'*', ..] => match token::comment_end(text, at) {
                Some(end) => end,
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
        memo: Default::default(),
        faults: Faults::default(),
        notes: Vec::new(),
        decoding: None,
        escapes: None,
        passed_over: Vec::new(),
        mapped: None,
    }
}

/// Indexes the sections that begin at `start`, and adds their faults to the model's. Says whether a
/// string escapes a control character beyond ASCII, which no text has.
pub(super) fn index(model: &mut Model, start: usize, options: &OpenOptions) -> Result<bool> {
    let (faults, escapes_controls) = index::index(model, start, options.chunk_size)?;
    for found in faults {
        // The spelling of text that was made from ifcXML says nothing of the file.
        let is_about_file = model.origin.is_none() || found.kind.concerns_instances();
        if is_about_file && model.faults.count(found.kind) {
            let fault = describe::fault(model, found);
            model.faults.keep(fault);
        }
    }
    model.faults.sort();
    Ok(escapes_controls)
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
