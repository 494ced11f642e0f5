//! Reads a record that is written by the book, 64 bytes at a time.
//!
//! Nearly all records are. Each class of byte becomes a word of bits, and the grammar is checked
//! for all values in the window at once, by moving a marker from the start of each to its end.
//! Anything else, such as a comment, an escape or a long string, is left to `careful`.

use super::token;
use super::window::Window;
use crate::model::by_entity::set_bits;

/// A window, and room to read eight digits at its last byte.
const REACH: usize = 64 + 8;

/// Deeper lists are left to `careful`, which enforces the limit. A window adds at most 32 levels.
const DEPTH: i32 = 16;

pub(super) struct Plain<'t> {
    pub(super) number: u64,
    pub(super) name: &'t [u8],
    pub(super) attributes: usize,
    /// Just after the semicolon.
    pub(super) end: usize,
}

/// The record whose `#` is at `start`. What it refers to is added to `references`, some of it even
/// if the record turns out not to be plain.
#[inline(always)]
pub(super) fn record<'t, W: Window>(
    support: W::Support,
    text: &'t [u8],
    start: usize,
    references: &mut Vec<u64>,
) -> Option<Plain<'t>> {
    let bytes: &[u8; REACH] = text.get(start..)?.first_chunk()?;
    let head = W::load(support, bytes.first_chunk()?);
    let digits = head.within(b'0', b'9');
    let letters = digits | head.within(b'A', b'Z');
    let skip = |at: usize, byte: u8| at + usize::from(bytes.get(at) == Some(&byte));
    let length = (digits >> 1).trailing_ones() as usize;
    let equals = skip(1 + length, b' ');
    let name = skip(equals + 1, b' ');
    if bytes[0] != b'#' || length == 0 || length > 20 || bytes[equals] != b'=' {
        return None;
    }
    let name_end = name + (letters >> name).trailing_ones() as usize;
    let open = skip(name_end, b' ');
    if !bytes[name].is_ascii_uppercase() || bytes[open] != b'(' {
        return None;
    }
    let (attributes, end) = attributes::<W>(support, text, start + open, references)?;
    Some(Plain {
        number: number(&bytes[1..], length)?,
        name: &bytes[name..name_end],
        attributes,
        end,
    })
}

/// Counts the attributes that open at `at`, and finds the end of the record.
#[inline(always)]
fn attributes<W: Window>(
    support: W::Support,
    text: &[u8],
    mut at: usize,
    references: &mut Vec<u64>,
) -> Option<(usize, usize)> {
    let (mut depth, mut count) = (0, 1);
    // Each window after the first begins at the last comma of the one before.
    loop {
        let bytes: &[u8; REACH] = text.get(at..)?.first_chunk()?;
        let classes = Classes::of(W::load(support, bytes.first_chunk()?));
        let is_last = classes.semicolon != 0;
        let stop = match is_last {
            true => classes.semicolon.trailing_zeros(),
            false => (classes.comma & !1).checked_ilog2()?,
        };
        let before = (1u64 << stop) - 1;
        let mut wrong = classes.misplaced(depth == 0) & (before << 1 | 1);

        let mut outermost = if depth == 1 { u64::MAX } else { 0 };
        let mut ends = 0;
        for bit in set_bits((classes.open | classes.close) & before) {
            depth += (classes.open >> bit & 1) as i32 * 2 - 1;
            let from_here = u64::MAX << bit;
            outermost = outermost & !from_here | if depth == 1 { from_here } else { 0 };
            ends |= u64::from(depth <= 0) << bit;
        }
        wrong |= ends << 1 ^ u64::from(is_last) << stop;
        if wrong != 0 || depth > DEPTH {
            return None;
        }
        count += (classes.comma & outermost & before).count_ones() as usize;

        for bit in set_bits(classes.hash & before) {
            let length = (classes.digit >> bit >> 1).trailing_ones() as usize;
            references.push(number(&bytes[bit + 1..], length)?);
        }
        at += stop as usize;
        if is_last {
            return Some((count, at + 1));
        }
    }
}

/// The number in the first `length` bytes, which are digits. There is at least one.
#[inline(always)]
fn number(bytes: &[u8], length: usize) -> Option<u64> {
    let (Some(eight), 1..=8) = (bytes.first_chunk(), length) else {
        return token::unsigned(bytes.get(..length)?);
    };
    // Joins neighbours into pairs, fours and then eight.
    let digits = u64::from_le_bytes(*eight) << (64 - 8 * length) & 0x0f0f_0f0f_0f0f_0f0f;
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    Some(fours.wrapping_mul(10_000 << 32 | 1) >> 32)
}

/// The bytes of a window by class. Punctuation within strings is left out.
struct Classes<W> {
    window: W,
    /// Strings with their quotes.
    string: u64,
    comma: u64,
    open: u64,
    close: u64,
    semicolon: u64,
    hash: u64,
    digit: u64,
}

impl<W: Window> Classes<W> {
    #[inline(always)]
    fn of(window: W) -> Self {
        let quote = window.equal(b'\'');
        let mut inside = quote;
        for distance in [1, 2, 4, 8, 16, 32] {
            inside ^= inside << distance;
        }
        let string = inside | quote;
        Self {
            window,
            string,
            comma: window.equal(b',') & !string,
            open: window.equal(b'(') & !string,
            close: window.equal(b')') & !string,
            semicolon: window.equal(b';') & !string,
            hash: window.equal(b'#') & !string,
            digit: window.within(b'0', b'9'),
        }
    }

    /// Punctuation that no well-formed value leads up to, and bytes that need care in a string.
    #[inline(always)]
    fn misplaced(&self, is_first: bool) -> u64 {
        let Self { window, string, comma, open, close, digit, .. } = *self;
        let blank = window.equal(b' ') | window.within(b'\t', b'\r');
        let upper = window.within(b'A', b'Z');
        let name = upper | digit | window.equal(b'_');
        let (point, sign) = (window.equal(b'.'), window.equal(b'-') | window.equal(b'+'));

        let first = past(open << 1, blank);
        let start = first | past(comma << 1, blank);
        let mark = (start & (window.equal(b'$') | window.equal(b'*'))) << 1;
        let text = past(start & string, string);
        let item = (past((start & point) << 1 & upper, name) & point) << 1;
        let reference = past((start & self.hash) << 1 & digit, digit);
        let whole = past((start | (start & sign) << 1) & digit, digit);
        let fraction = past((whole & point) << 1, digit);
        let power = (fraction & window.equal(b'E')) << 1;
        let real = past((power | (power & sign) << 1) & digit, digit);
        let end =
            past(mark | text | item | reference | whole | fraction | real | close << 1, blank);

        let typed = past(start & upper, name);
        // A record with no attributes is not plain, as its commas would count one.
        let empty = if is_first { first & first.wrapping_sub(1) } else { first };
        let unusual = !window.within(b' ', b'~') | window.equal(b'\\');
        (comma & !end | open & !(start | typed) | close & !(end | empty)) & !1 | string & unusual
    }
}

/// Moves each marker past the run of `class` that it stands on, if it stands on one.
#[inline(always)]
fn past(markers: u64, class: u64) -> u64 {
    ((markers & class).wrapping_add(class) | markers) & !class
}
