//! Strings: where one ends, what it says, and how it strays from the standard.
//!
//! A line break may fall anywhere in a string, within an escape too, and is no part of it.

use std::borrow::Cow;
use std::mem::replace;

use encoding_rs as pages;
use smallvec::SmallVec;

use super::token::{self, is_line_break};
use crate::encoding::decode_unlabelled;
use crate::encoding::legacy::CodePage;
use crate::model::FaultKind;

/// Reads bytes as if the line breaks were not there.
#[derive(Clone, Copy)]
struct Cursor<'t> {
    text: &'t [u8],
    at: usize,
}

impl Cursor<'_> {
    fn next(&mut self) -> Option<u8> {
        loop {
            let byte = *self.text.get(self.at)?;
            self.at += 1;
            if !is_line_break(byte) {
                return Some(byte);
            }
        }
    }

    /// Moves on only if `read` finds something.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let found = read(&mut ahead)?;
        *self = ahead;
        Some(found)
    }

    fn eat(&mut self, expected: &[u8]) -> bool {
        self.attempt(|ahead| expected.iter().all(|&b| ahead.next() == Some(b)).then_some(()))
            .is_some()
    }

    fn hex(&mut self, digits: usize) -> Option<u32> {
        self.attempt(|ahead| {
            (0..digits).try_fold(0, |n, _| Some(n << 4 | char::from(ahead.next()?).to_digit(16)?))
        })
    }

    /// The escape whose backslash has just been read.
    fn escape(&mut self) -> Option<Escape> {
        self.attempt(|ahead| match ahead.next()? {
            b'\\' => Some(Escape::Backslash),
            b'S' if ahead.eat(b"\\") => ahead.next().filter(u8::is_ascii).map(Escape::Upper),
            b'P' => {
                let page = ahead.next().filter(|page| (b'A'..=b'I').contains(page))?;
                ahead.eat(b"\\").then_some(Escape::Page(page))
            }
            b'X' if ahead.eat(b"\\") => ahead.hex(2).map(|byte| Escape::Byte(byte as u8)),
            b'X' if ahead.eat(b"2\\") => Some(Escape::Wide { digits: 4 }),
            b'X' if ahead.eat(b"4\\") => Some(Escape::Wide { digits: 8 }),
            b'X' if ahead.eat(b"0\\") => Some(Escape::WideEnd),
            _ => None,
        })
    }
}

enum Escape {
    Backslash,
    /// `\S\c`: a character from the upper half of the code page.
    Upper(u8),
    /// `\PA\` to `\PI\`: parts 1 to 9 of ISO 8859.
    Page(u8),
    /// `\X\hh`
    Byte(u8),
    /// `\X2\` or `\X4\`
    Wide {
        digits: usize,
    },
    /// `\X0\`
    WideEnd,
}

/// The quote that closes the string that opens at `open`.
#[inline]
pub(in crate::model) fn closing_quote(text: &[u8], open: usize) -> Option<usize> {
    let first = open + 1 + memchr::memchr2(b'\'', b'\\', &text[open + 1..])?;
    match text.get(first..first + 2) {
        Some([b'\'', b',' | b')']) => Some(first),
        _ => closing_quote_after_escapes(text, open),
    }
}

/// Exporters forget to double apostrophes, so a quote closes a string only before a separator.
fn closing_quote_after_escapes(text: &[u8], open: usize) -> Option<usize> {
    let ends_value = |at: usize| {
        matches!(text[at..].trim_ascii_start(), [] | [b',' | b')', ..] | [b'/', b'*', ..])
    };
    let mut cursor = Cursor { text, at: open + 1 };
    // A quote that the standard reads as text, as in `'6'',` or `'C:\S\',`. It closes the string
    // if reading on goes astray.
    let mut fallback = None;
    // Once a lone apostrophe is met: how far the string is known not to run into another record.
    let mut astray: Option<usize> = None;
    loop {
        let Some(distance) = memchr::memchr2(b'\'', b'\\', &text[cursor.at..]) else {
            return fallback;
        };
        let at = cursor.at + distance;
        cursor.at = at + 1;
        // To read on would cost the rest of the file, for each record that a long string quotes.
        if let Some(checked) = astray.as_mut()
            && (fallback.is_some()
                || token::next_record_start(&text[..at], replace(checked, at)).is_some())
        {
            return fallback;
        }
        if text[at] == b'\\' {
            if let Some(Escape::Upper(b'\'')) = cursor.escape() {
                // Some exporters double this apostrophe too.
                cursor.attempt(|ahead| {
                    (ahead.eat(b"'") && is_lone(*ahead, ends_value)).then_some(())
                });
                fallback = fallback.or(ends_value(cursor.at).then_some(cursor.at - 1));
            }
        } else if cursor.eat(b"'") {
            fallback = fallback.or(ends_value(cursor.at).then_some(cursor.at - 1));
        } else {
            let closes = ends_value(cursor.at);
            if closes && astray.is_none() {
                return Some(at);
            }
            let unchecked = astray.replace(at).unwrap_or(open);
            if fallback.is_some() || token::next_record_start(&text[..at], unchecked).is_some() {
                return fallback;
            }
            if closes {
                return Some(at);
            }
        }
    }
}

/// Whether the quote just read is neither the first of a pair nor the end of its string.
fn is_lone(mut cursor: Cursor, ends_value: impl Fn(usize) -> bool) -> bool {
    !ends_value(cursor.at) && !cursor.eat(b"'")
}

/// Whether the bytes between the quotes are the text itself, in ASCII.
#[inline]
fn is_plain(raw: &[u8]) -> bool {
    raw.iter()
        .fold(true, |plain, &b| plain & (b' '..0x80).contains(&b) & (b != b'\\') & (b != b'\''))
}

/// `escapes` is what the bytes of `\S\` and `\X\` are in, if not in ISO 8859-1.
#[inline]
pub(in crate::model) fn decode(raw: &[u8], escapes: Option<CodePage>) -> Cow<'_, str> {
    if is_plain(raw)
        && let Ok(text) = std::str::from_utf8(raw)
    {
        return text.into();
    }
    Decoder::run(raw, escapes, &mut |_| ()).into()
}

/// Whether a string escapes a control character beyond ASCII. No text has one, but the characters
/// of Shift JIS and UTF-8 have such bytes.
pub(super) fn escapes_control(raw: &[u8]) -> bool {
    memchr::memchr_iter(b'\\', raw).any(|at| {
        matches!(Cursor { text: raw, at: at + 1 }.escape(), Some(Escape::Byte(0x80..0xA0)))
    })
}

/// Whether the backslash at `at` begins an escape other than `\\`.
pub(super) fn begins_escape(text: &[u8], at: usize) -> bool {
    !matches!(Cursor { text, at: at + 1 }.escape(), None | Some(Escape::Backslash))
}

/// A string with each `\S\` and `\X\` as the byte that it spells, up to any code page that it names.
pub(super) fn escaped_bytes(raw: &[u8]) -> Vec<u8> {
    let (mut cursor, mut bytes) = (Cursor { text: raw, at: 0 }, Vec::new());
    while let Some(byte) = cursor.next() {
        bytes.push(match if byte == b'\\' { cursor.escape() } else { None } {
            Some(Escape::Upper(byte)) => byte | 0x80,
            Some(Escape::Byte(byte)) => byte,
            Some(Escape::Page(_)) => break,
            Some(Escape::Wide { .. } | Escape::WideEnd) => b' ',
            _ if !byte.is_ascii() => b' ',
            Some(Escape::Backslash) | None => byte,
        });
    }
    bytes
}

/// Whether the rest of a string has only the usual escapes, well formed. A quick look, which may
/// say no to some that are.
pub(super) fn has_standard_escapes(mut raw: &[u8]) -> bool {
    let is_hex = |byte: &u8| matches!(byte, b'0'..=b'9' | b'A'..=b'F');
    while let Some(at) = raw.iter().position(|&byte| byte == b'\\') {
        raw = match &raw[at + 1..] {
            [b'\\', rest @ ..] => rest,
            [b'S', b'\\', upper, rest @ ..] if *upper != b'\'' => rest,
            // These are left to `escapes_control`.
            [b'X', b'\\', b'8' | b'9', ..] => return false,
            [b'X', b'\\', high, low, rest @ ..] if is_hex(high) && is_hex(low) => rest,
            [b'X', b'2', b'\\', units @ ..] => {
                let mut rest = units;
                // Surrogates begin with D, and must come in pairs.
                while let Some((unit, after)) = rest.split_first_chunk::<4>()
                    && unit[0] != b'D'
                    && unit.iter().all(is_hex)
                {
                    rest = after;
                }
                let Some(rest) = rest.strip_prefix(b"\\X0\\") else { return false };
                rest
            }
            _ => return false,
        };
    }
    true
}

/// Reports each way in which a string strays from the standard.
pub(super) fn check(raw: &[u8], report: &mut dyn FnMut(FaultKind)) {
    let is_printable =
        raw.iter().fold(true, |all, &b| all & (b' '..0x80).contains(&b) & (b != b'\''));
    if !is_printable || !has_standard_escapes(raw) {
        Decoder::run(raw, None, report);
    }
}

struct Decoder<'t, 'r> {
    cursor: Cursor<'t>,
    decoded: String,
    /// Raw bytes from the first beyond ASCII, which are decoded together as they may be UTF-8.
    literal: Vec<u8>,
    /// Escaped bytes and the ASCII after them, which are decoded together in `escapes`.
    escaped: Vec<u8>,
    escapes: Option<CodePage>,
    page: u8,
    report: &'r mut dyn FnMut(FaultKind),
}

impl Decoder<'_, '_> {
    fn run(raw: &[u8], escapes: Option<CodePage>, report: &mut dyn FnMut(FaultKind)) -> String {
        let cursor = Cursor { text: raw, at: 0 };
        let (decoded, literal) = (String::with_capacity(raw.len()), Vec::new());
        let mut decoder =
            Decoder { cursor, decoded, literal, escaped: Vec::new(), escapes, page: b'A', report };
        while let Some(byte) = decoder.cursor.next() {
            let start = decoder.cursor.at;
            match byte {
                b'\\' if let Some(escape) = decoder.cursor.escape() => {
                    if !decoder.gather(&escape) {
                        decoder.flush();
                        decoder.unescape(escape, start);
                    }
                    continue;
                }
                b'\\' => (decoder.report)(FaultKind::LoneBackslash),
                b'\'' if !decoder.cursor.eat(b"'") => (decoder.report)(FaultKind::LoneApostrophe),
                ..b' ' | 0x80.. => (decoder.report)(FaultKind::RawCharacter),
                _ => {}
            }
            if byte.is_ascii() && !decoder.escaped.is_empty() {
                decoder.escaped.push(byte);
            } else if byte.is_ascii() && decoder.literal.is_empty() {
                decoder.decoded.push(byte.into());
            } else {
                decoder.flush_escaped();
                decoder.literal.push(byte);
            }
        }
        decoder.flush();
        decoder.decoded
    }

    /// Keeps an escaped byte of a legacy encoding for the rest of its character, if it is one.
    fn gather(&mut self, escape: &Escape) -> bool {
        let byte = match *escape {
            _ if self.escapes.is_none() => return false,
            Escape::Upper(byte) => byte | 0x80,
            Escape::Byte(byte) => byte,
            Escape::Backslash => b'\\',
            Escape::Page(_) => {
                self.flush();
                self.escapes = None;
                return false;
            }
            Escape::Wide { .. } | Escape::WideEnd => return false,
        };
        if !self.literal.is_empty() {
            self.flush();
        }
        if let Escape::Upper(b'\'') = escape {
            self.pass_doubled_apostrophe();
        }
        self.escaped.push(byte);
        true
    }

    fn pass_doubled_apostrophe(&mut self) {
        self.cursor.attempt(|c| (c.eat(b"'") && is_lone(*c, |_| false)).then_some(()));
    }

    fn flush_escaped(&mut self) {
        if let Some(page) = self.escapes.filter(|_| !self.escaped.is_empty()) {
            self.decoded.push_str(&page.encoding().decode_without_bom_handling(&self.escaped).0);
            self.escaped.clear();
        }
    }

    fn flush(&mut self) {
        self.flush_escaped();
        if !self.literal.is_empty() {
            self.decoded.push_str(&decode_unlabelled(&self.literal));
            self.literal.clear();
        }
    }

    fn unescape(&mut self, escape: Escape, start: usize) {
        match escape {
            Escape::Backslash => self.decoded.push('\\'),
            Escape::Page(page) => self.page = page,
            Escape::Upper(byte) => {
                self.push_from_page(byte | 0x80);
                if byte == b'\'' {
                    self.pass_doubled_apostrophe();
                }
                return;
            }
            Escape::Byte(byte) => self.decoded.push(byte.into()),
            Escape::Wide { digits } => self.push_wide(digits),
            Escape::WideEnd => (self.report)(FaultKind::MalformedEscape),
        }
        if self.cursor.text[start..self.cursor.at].iter().any(u8::is_ascii_lowercase) {
            (self.report)(FaultKind::LowerCase);
        }
    }

    fn push_from_page(&mut self, byte: u8) {
        let page = match self.page {
            b'B' => pages::ISO_8859_2,
            b'C' => pages::ISO_8859_3,
            b'D' => pages::ISO_8859_4,
            b'E' => pages::ISO_8859_5,
            b'F' => pages::ISO_8859_6,
            b'G' => pages::ISO_8859_7,
            b'H' => pages::ISO_8859_8,
            // The upper half of this page is that of ISO 8859-9.
            b'I' => pages::WINDOWS_1254,
            _ => return self.decoded.push(byte.into()),
        };
        self.decoded.push_str(&page.decode_without_bom_handling(&[byte]).0);
    }

    fn push_wide(&mut self, digits: usize) {
        let units = std::iter::from_fn(|| self.cursor.hex(digits));
        let chars: SmallVec<[Option<char>; 16]> = match digits {
            4 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
            _ => units.map(char::from_u32).collect(),
        };
        self.decoded.extend(chars.iter().map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)));
        let closed = self.cursor.eat(b"\\X0\\");
        if !closed || chars.contains(&None) {
            (self.report)(FaultKind::MalformedEscape);
        }
        // Digits that fall short of a character.
        let short = |ahead: &mut Cursor| {
            while ahead.hex(1).is_some() {}
            ahead.eat(b"\\X0\\").then_some(char::REPLACEMENT_CHARACTER)
        };
        if !closed {
            self.decoded.extend(self.cursor.attempt(short));
        }
    }
}
