//! Reads strings in a legacy encoding, which no STEP file names.
//!
//! Raw text is turned into UTF-8 before the file is indexed, because the second byte of a character
//! may be that of a backslash. Some exporters escape each byte instead, as if it were a character of
//! ISO 8859-1: `\X\83h\X\83A` for `ドア`. That is sound syntax, and is decoded with each string.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::string;
use crate::encoding::legacy::{CodePage, LegacyText, Words, title};
use crate::model::decoding::Decoding;
use crate::model::lines::line_ends;
use crate::model::value::Text;
use crate::model::{Instance, Model, Value};

/// The stretches beyond ASCII, each between apostrophes or line breaks, which no character holds.
fn stretches(text: &[u8]) -> Vec<Range<usize>> {
    const BLOCK: usize = 256;
    // What follows the end marker is not read, and may be anything.
    let tail = text.len().saturating_sub(1 << 20);
    let end = memchr::memmem::rfind(&text[tail..], b"END-ISO-10303-21;")
        .map_or(text.len(), |at| tail + at);
    let (mut found, mut at) = (Vec::new(), super::after_mark(text));
    while at < end {
        let block = &text[at..end.min(at + BLOCK)];
        if block.is_ascii() {
            at += block.len();
            continue;
        }
        let first = at + block.iter().take_while(|byte| byte.is_ascii()).count();
        let start =
            memchr::memrchr3(b'\'', b'\n', b'\r', &text[..first]).map_or(first, |at| at + 1);
        at = memchr::memchr3(b'\'', b'\n', b'\r', &text[first..end]).map_or(end, |at| first + at);
        found.push(start..at);
    }
    found
}

/// The raw text of a file that is not to be read as UTF-8.
pub(super) struct Raw {
    pub(super) decoding: Decoding,
    stretches: Vec<Range<usize>>,
}

impl Raw {
    /// `None` if there is none. The text must have no line break within a character.
    pub(super) fn find(text: &[u8], given: Option<&'static Encoding>) -> Option<Self> {
        let mut stretches = stretches(text);
        let (valid, invalid): (Vec<_>, Vec<_>) = stretches
            .iter()
            .cloned()
            .partition(|range| std::str::from_utf8(&text[range.clone()]).is_ok());
        let is_utf8 = invalid.is_empty();
        if is_utf8 && given == Some(UTF_8) {
            return None;
        }
        let is_mostly_utf8 = valid.len() > invalid.len();
        let mut legacy =
            legacy_text(text, if given.is_some() { &stretches } else { &invalid }, given)?;
        if given.is_none() {
            // A file may hold both, but a short word of a double-byte encoding may be UTF-8 by chance.
            let may_be_chance = !is_mostly_utf8 && !legacy.encoding.is_single_byte();
            stretches.retain(|range| match std::str::from_utf8(&text[range.clone()]) {
                Ok(utf8) => may_be_chance && utf8.chars().filter(|&c| c >= '\u{800}').count() < 2,
                Err(_) => true,
            });
            legacy = legacy_text(text, &stretches, Some(legacy.encoding))?;
            legacy.is_guessed = true;
        }
        let line = 1 + line_ends(text, 0, stretches.first()?.start);
        let name = title(legacy.encoding);
        let note = match given {
            None => format!("text that is not UTF-8, first on line {line}, is read as {name}"),
            Some(_) if is_utf8 => {
                format!("the text is read as {name}, as asked, although it is valid UTF-8")
            }
            Some(_) => format!("the text is read as {name}, as asked"),
        };
        Some(Self { decoding: Decoding::new(legacy, line, note), stretches })
    }

    /// Whether the decoder of strings reads it rightly as it stands.
    pub(super) fn is_read_in_place(&self) -> bool {
        self.decoding.text.is_guessed && self.decoding.text.encoding == WINDOWS_1252
    }

    pub(super) fn to_utf8(&self, text: &[u8]) -> Vec<u8> {
        let encoding = self.decoding.text.encoding;
        // An exporter that knows nothing of characters doubles the backslash in one too.
        let mut runs = self
            .stretches
            .iter()
            .flat_map(|range| trailing_backslashes(&text[range.clone()], encoding));
        let is_doubled = runs.all(|run| run.len() % 2 == 0);
        let (mut utf8, mut copied) = (Vec::with_capacity(text.len() + text.len() / 16), 0);
        for range in &self.stretches {
            utf8.extend(&text[copied..range.start]);
            copied = range.start;
            if is_doubled {
                for run in trailing_backslashes(&text[range.clone()], encoding) {
                    let second = range.start + run.start + 1;
                    utf8.extend(
                        encoding.decode_without_bom_handling(&text[copied..second]).0.as_bytes(),
                    );
                    copied = second + 1;
                }
            }
            utf8.extend(
                encoding.decode_without_bom_handling(&text[copied..range.end]).0.as_bytes(),
            );
            copied = range.end;
        }
        utf8.extend(&text[copied..]);
        utf8
    }
}

fn legacy_text(
    text: &[u8],
    stretches: &[Range<usize>],
    given: Option<&'static Encoding>,
) -> Option<LegacyText> {
    let mut words = Words::default();
    for range in stretches {
        words.add(&text[range.clone()]);
    }
    if words.is_empty() { None } else { Some(LegacyText::new(words, given)) }
}

/// Each run of backslashes whose first is the second byte of a character.
fn trailing_backslashes(bytes: &[u8], encoding: &'static Encoding) -> Vec<Range<usize>> {
    let (mut runs, mut at) = (Vec::new(), 0);
    if encoding.is_single_byte() || encoding == UTF_8 {
        return runs;
    }
    while at < bytes.len() {
        let is_narrow_kana =
            encoding == encoding_rs::SHIFT_JIS && (0xA0..0xE0).contains(&bytes[at]);
        if bytes[at] <= 0x80 || is_narrow_kana {
            at += 1;
            continue;
        }
        let length = bytes[at + 1..].iter().take_while(|&&byte| byte == b'\\').count();
        if length > 0 {
            runs.push(at + 1..at + 1 + length);
        }
        at += 2;
    }
    runs
}

/// Has the escaped bytes of a model read in the `given` encoding. With none given, only in one with
/// several bytes to a character: the others cannot be told from sound escapes.
/// Western words without a control character are sound, whatever is given.
pub(super) fn decode_escapes(
    model: &mut Model,
    given: Option<&'static Encoding>,
    escapes_controls: bool,
) {
    let (mut words, mut first) = (Words::default(), None);
    for instance in (0..model.instance_count()).map(Instance::from_index) {
        if memchr::memchr(b'\\', model.record_text(instance)).is_none() {
            continue;
        }
        for value in model.attributes(instance) {
            value.for_each_leaf(&mut |leaf| {
                if let Value::Text(Text::Encoded(raw, _)) = leaf {
                    words.add(&string::escaped_bytes(raw));
                }
            });
        }
        if !words.is_empty() {
            first.get_or_insert(instance);
        }
    }
    let Some(first) = first else { return };
    let text = LegacyText::new(words, given);
    let is_standard = !escapes_controls && text.looks_western()
        || text.encoding == WINDOWS_1252
        || text.is_guessed && text.encoding.is_single_byte();
    if is_standard || text.is_damaged && text.encoding == UTF_8 {
        return;
    }
    let (line, name) = (model.line(first), title(text.encoding));
    let reason = if text.is_guessed { "" } else { ", as asked" };
    let note = format!(
        "text whose bytes are escaped one by one, first on line {line}, is read as {name}{reason}"
    );
    model.escapes = CodePage::of(text.encoding);
    model.decoding = Some(Decoding::new(text, line, note));
}
