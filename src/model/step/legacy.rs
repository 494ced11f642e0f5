//! Reads strings in a legacy encoding, which no STEP file names.
//!
//! Raw text is turned into UTF-8 before the file is indexed, because the second byte of a character
//! may be that of a backslash. Some exporters escape each byte instead, as if it were a character of
//! ISO 8859-1: `\X\83h\X\83A` for `ドア`. That is sound syntax, and is decoded with each string.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::{header, string, token};
use crate::encoding::legacy::{CodePage, LegacyText, Words, decoded_cleanly, title};
use crate::model::decoding::Decoding;
use crate::model::fault::Faults;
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

/// Those that lie in no comment.
fn outside_comments(text: &[u8], stretches: &[Range<usize>]) -> Vec<Range<usize>> {
    let (mut outside, mut at) = (Vec::new(), 0);
    for range in stretches {
        let mut is_outside = false;
        // The last string or comment that was passed ends at `at`.
        let mut is_after_comment = at > 0 && text[at - 1] == b'/';
        for byte in range.clone().filter(|&byte| !text[byte].is_ascii()) {
            while at < byte
                && let Some(distance) = memchr::memchr2(b'\'', b'/', &text[at..byte])
            {
                let mark = at + distance;
                is_after_comment = text[mark..].starts_with(b"/*");
                at = match text[mark] {
                    b'\'' => string::closing_quote(text, mark).unwrap_or(text.len() - 1) + 1,
                    _ if is_after_comment => token::comment_end(text, mark).unwrap_or(text.len()),
                    _ => mark + 1,
                };
            }
            is_outside |= at <= byte || !is_after_comment;
            at = at.max(byte);
        }
        if is_outside {
            outside.push(range.clone());
        }
    }
    outside
}

/// Whether valid UTF-8 is too much like words to be legacy text by chance.
fn is_evidently_utf8(text: &str) -> bool {
    let chars: Vec<char> = text.chars().collect();
    let is_accented = |c: char| ('\u{c0}'..'\u{180}').contains(&c) && c.is_alphabetic();
    let is_of_one_script = |run: &[char]| {
        run.iter().all(|&c| !c.is_ascii() && u32::from(c) >> 7 == u32::from(run[0]) >> 7)
    };
    chars.iter().filter(|&&c| c >= '\u{800}').count() >= 2
        || chars.windows(4).any(is_of_one_script)
        || chars.windows(2).any(|pair| is_accented(pair[0]) && pair[1].is_ascii_lowercase())
}

/// The raw text of a file that is not to be read as UTF-8.
pub(super) struct Raw {
    pub(super) decoding: Decoding,
    stretches: Vec<Range<usize>>,
    /// An exporter that knows nothing of characters doubles the backslash in one too.
    is_doubled: bool,
}

impl Raw {
    /// `None` if there is none. The text must have no line break within a character.
    pub(super) fn find(text: &[u8], given: Option<&'static Encoding>) -> Option<Self> {
        let is_valid = |range: &Range<usize>| std::str::from_utf8(&text[range.clone()]).is_ok();
        let all = stretches(text);
        let is_utf8 = all.iter().all(is_valid);
        if is_utf8 && given.is_none_or(|given| given == UTF_8) {
            return None;
        }
        let strings = outside_comments(text, &all);
        let (valid, invalid): (Vec<_>, Vec<_>) = strings.iter().cloned().partition(is_valid);
        let first = invalid.first().or(valid.first().filter(|_| given.is_some()))?.start;
        let encoding = given.unwrap_or_else(|| legacy_text(text, &invalid, None).encoding);

        // A file may hold both, but a short word of a double-byte encoding may be UTF-8 by chance.
        let start = super::after_mark(text);
        let (_, data) = header::read(text, start, &mut Faults::default());
        let in_data = |ranges: &[Range<usize>]| ranges.iter().filter(|r| r.start >= data).count();
        let is_mostly_legacy = in_data(&invalid) >= in_data(&valid).max(1);
        let may_be_chance =
            start == 0 && !encoding.is_single_byte() && (is_mostly_legacy || given.is_some());
        let (mut stretches, mut other_readings) = (invalid, Vec::new());
        for range in valid {
            let bytes = &text[range.clone()];
            let (utf8, legacy) = (String::from_utf8_lossy(bytes), decoded_cleanly(bytes, encoding));
            let is_chance = may_be_chance && legacy.is_some() && !is_evidently_utf8(&utf8);
            if encoding == UTF_8 {
                stretches.push(range);
            } else if is_chance || is_utf8 && start == 0 {
                stretches.push(range);
                other_readings.push(utf8);
            } else {
                other_readings.extend(legacy);
            }
        }
        stretches.sort_by_key(|range| range.start);

        let mut legacy = legacy_text(text, &stretches, Some(encoding));
        legacy.is_guessed = given.is_none();
        for reading in other_readings {
            legacy.add_other_reading(&reading);
        }
        let is_doubled = doubles_backslashes(text, &stretches, encoding);
        if is_doubled.is_none() {
            legacy.mark_garbled();
        }
        let (line, name) = (1 + line_ends(text, 0, first), title(encoding));
        let note = match given {
            None => format!("text that is not UTF-8, first on line {line}, is read as {name}"),
            Some(_) if stretches.len() < strings.len() => {
                format!("text that is not UTF-8 is read as {name}, as asked")
            }
            Some(_) if is_utf8 => {
                format!("the text is read as {name}, as asked, although it is valid UTF-8")
            }
            Some(_) => format!("the text is read as {name}, as asked"),
        };
        let decoding = Decoding::new(legacy, line, note);
        Some(Self { decoding, stretches, is_doubled: is_doubled == Some(true) })
    }

    /// Whether the decoder of strings reads it rightly as it stands.
    pub(super) fn is_read_in_place(&self) -> bool {
        let text = &self.decoding.text;
        self.stretches.is_empty() || text.is_guessed && text.encoding == WINDOWS_1252
    }

    pub(super) fn to_utf8(&self, text: &[u8]) -> Vec<u8> {
        let encoding = self.decoding.text.encoding;
        let (mut utf8, mut copied) = (Vec::with_capacity(text.len() + text.len() / 16), 0);
        for range in &self.stretches {
            utf8.extend(&text[copied..range.start]);
            copied = range.start;
            if self.is_doubled {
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
) -> LegacyText {
    let mut words = Words::default();
    for range in stretches {
        words.add(&text[range.clone()]);
    }
    LegacyText::new(words, given)
}

/// Whether each backslash within a character is doubled. `None` if some are and some are not.
fn doubles_backslashes(
    text: &[u8],
    stretches: &[Range<usize>],
    encoding: &'static Encoding,
) -> Option<bool> {
    let mut is_doubled = None;
    for range in stretches {
        for run in trailing_backslashes(&text[range.clone()], encoding) {
            let ends_in_escape =
                run.len() > 1 && string::begins_escape(text, range.start + run.end - 1);
            let is_even = (run.len() - usize::from(ends_in_escape)).is_multiple_of(2);
            if *is_doubled.get_or_insert(is_even) != is_even {
                return None;
            }
        }
    }
    is_doubled.or(Some(false))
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

/// The words of a model that have escaped bytes, and the line of the first.
fn escaped_words(model: &Model) -> Option<(Words, u64)> {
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
    Some((words, model.line(first?)))
}

/// Has the escaped bytes of a model read in the `given` encoding, or in that of its raw text. With
/// neither, only in one with several bytes to a character: the others cannot be told from sound
/// escapes. Western words without a control character are sound, whatever is given.
pub(super) fn decode_escapes(
    model: &mut Model,
    given: Option<&'static Encoding>,
    escapes_controls: bool,
) {
    // Windows-1252 is the guess where nothing speaks for another.
    let of_raw = model.decoding.as_ref().map(|raw| raw.text.encoding);
    let known = given.or(of_raw.filter(|&encoding| encoding != WINDOWS_1252));
    if known.is_none() && !escapes_controls {
        return;
    }
    let Some((words, line)) = escaped_words(model) else { return };
    let mut text = LegacyText::new(words, known);
    let is_standard = !escapes_controls && text.looks_western()
        || text.encoding == WINDOWS_1252
        || text.is_guessed && text.encoding.is_single_byte()
        || text.has_misfits && text.encoding == UTF_8;
    let subject = format!("text whose bytes are escaped one by one, first on line {line},");
    let note = if is_standard {
        let Some(encoding) = known.filter(|&known| known != WINDOWS_1252) else { return };
        let readings: Vec<_> =
            text.each_word().filter_map(|word| decoded_cleanly(word, encoding)).collect();
        if readings.is_empty() {
            return;
        }
        let readings = readings.join(" ");
        text = LegacyText::new(Words::default(), known);
        text.add_other_reading(&readings);
        format!("{subject} is read as ISO 8859-1, as the standard says")
    } else {
        let standard: String = text.words().iter().map(|&byte| char::from(byte)).collect();
        text.add_other_reading(&standard);
        text.add_utf8_readings();
        model.escapes = CodePage::of(text.encoding);
        let reason = if given.is_some() { ", as asked" } else { "" };
        format!("{subject} is read as {}{reason}", title(text.encoding))
    };
    match &mut model.decoding {
        Some(raw) => {
            raw.text.absorb(text);
            raw.note += &format!("; {note}");
        }
        None => model.decoding = Some(Decoding::new(text, line, note)),
    }
}
