//! The tokens of ISO 10303-21, but for strings. Indexing and decoding both read through these.

use super::{digits, string, wrap};
use crate::model::FaultKind;

const BLANK: u8 = 1;
/// Ends a word.
const DELIMITER: u8 = 2;
/// Matters when passing over a value.
const STRUCTURE: u8 = 4;

static CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        classes[byte] = match byte as u8 {
            b' ' | b'\t'..=b'\r' => BLANK | DELIMITER,
            b'(' | b')' | b',' | b'\'' | b'/' => DELIMITER | STRUCTURE,
            b';' | b'=' => DELIMITER,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

pub(super) fn is_line_break(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

pub(super) fn is_in_word(byte: u8) -> bool {
    CLASSES[usize::from(byte)] & DELIMITER == 0
}

#[inline]
fn find_class(text: &[u8], mut at: usize, class: u8) -> usize {
    while text.get(at).is_some_and(|&byte| CLASSES[usize::from(byte)] & class == 0) {
        at += 1;
    }
    at
}

/// Passes white space and comments. A comment that is never closed runs to the end.
#[inline(always)]
pub(in crate::model) fn skip_blank(text: &[u8], at: usize) -> usize {
    match text.get(at) {
        Some(&byte) if byte > b' ' && byte != b'/' => at,
        _ => skip_some_blank(text, at),
    }
}

fn skip_some_blank(text: &[u8], mut at: usize) -> usize {
    loop {
        match text.get(at) {
            Some(&byte) if CLASSES[usize::from(byte)] & BLANK != 0 => at += 1,
            Some(b'/') if text.get(at + 1) == Some(&b'*') => {
                at = comment_end(text, at).unwrap_or(text.len())
            }
            _ => return at,
        }
    }
}

/// A line break splits its `*/` unless what follows shows that the comment goes on.
#[cold]
pub(super) fn comment_end(text: &[u8], start: usize) -> Option<usize> {
    /// No comment has so many. It keeps each one from being read to the end of the file.
    const MOST_SPLITS: usize = 16;
    let body = start + 2;
    let (mut first_split, mut splits) = (None, 0);
    for slash in memchr::memchr_iter(b'/', &text[body..]).map(|at| body + at) {
        let Some(star) = wrap::star_before(text, slash).filter(|&star| star >= body) else {
            continue;
        };
        if star + 1 == slash || wrap::splits_comment_end(text, slash) {
            return Some(slash + 1);
        }
        if !wrap::is_banner(text, slash) {
            first_split.get_or_insert(slash + 1);
            splits += 1;
            if splits == MOST_SPLITS {
                break;
            }
        }
    }
    first_split
}

/// The end of the number, name, reference or the like that begins at `start`.
#[inline]
pub(in crate::model) fn word_end(text: &[u8], start: usize) -> usize {
    let end = find_class(text, start, DELIMITER);
    // Microsoft's C library prints an undefined real as `-nan(ind)`.
    if text.get(end) == Some(&b'(') && without_sign(&text[start..end]).eq_ignore_ascii_case(b"nan")
    {
        let is_next = |kind: &&[u8]| {
            text[end..].get(..kind.len()).is_some_and(|next| next.eq_ignore_ascii_case(kind))
        };
        return end + [&b"(ind)"[..], b"(snan)"].into_iter().find(is_next).map_or(0, <[u8]>::len);
    }
    end
}

/// The `(` that follows the name of the record or typed value at `start`.
#[inline]
pub(in crate::model) fn opening(text: &[u8], start: usize) -> usize {
    let mut at = start;
    loop {
        at += memchr::memchr2(b'(', b'/', &text[at..]).unwrap_or(text.len() - at);
        if text.get(at) != Some(&b'/') {
            return at;
        }
        at = skip_blank(text, at).max(at + 1);
    }
}

/// As [`opening`] for a record, without a search if it is written `#1=NAME(` or `#1= NAME(`.
#[inline]
pub(in crate::model) fn record_opening(text: &[u8], start: usize, name_length: usize) -> usize {
    let equals = start + 1 + digits::leading(&text[start + 1..]).map_or(0, |(_, length)| length);
    let name = equals + 1 + usize::from(text.get(equals + 1) == Some(&b' '));
    match text.get(name..=name + name_length) {
        Some([b'A'..=b'Z', .., b'(']) if text[equals] == b'=' => name + name_length,
        _ => opening(text, start),
    }
}

/// The `,` or `)` that follows the value at `start`.
#[inline]
pub(in crate::model) fn value_end(text: &[u8], start: usize) -> usize {
    let (mut at, mut depth) = (start, 0usize);
    loop {
        at = find_class(text, at, STRUCTURE);
        match text.get(at) {
            None => return text.len(),
            Some(b',' | b')') if depth == 0 => return at,
            Some(b'(') => depth += 1,
            Some(b')') => depth -= 1,
            Some(b'\'') => at = string::closing_quote(text, at).unwrap_or(text.len()),
            Some(b'/') => at = skip_blank(text, at).max(at + 1) - 1,
            Some(_) => {}
        }
        at += 1;
    }
}

/// Whether `#12=` begins at `at`.
pub(super) fn is_record_start(text: &[u8], at: usize) -> bool {
    let Some([b'#', rest @ ..]) = text.get(at..) else { return false };
    let digits = leading_digits(rest);
    digits > 0 && rest[digits..].trim_ascii_start().starts_with(b"=")
}

/// Whether `at` follows a semicolon or a comment, or begins a line. It is a guess at where a
/// statement may begin: it may lie in a string or a comment.
pub(super) fn follows_statement(text: &[u8], at: usize) -> bool {
    let before = text[..at].iter().rfind(|&&byte| byte != b' ' && byte != b'\t');
    matches!(before, Some(b';' | b'/' | b'\n' | b'\r' | 0))
}

/// The first place at or after `from` where a record seems to start.
pub(super) fn next_record_start(text: &[u8], from: usize) -> Option<usize> {
    let mut candidates = memchr::memchr_iter(b'#', text.get(from..)?).map(|at| from + at);
    candidates.find(|&at| is_record_start(text, at) && follows_statement(text, at))
}

fn leading_digits(text: &[u8]) -> usize {
    text.iter().take_while(|byte| byte.is_ascii_digit()).count()
}

/// A token that is neither punctuation nor a string.
#[derive(Debug, Clone, Copy)]
pub(in crate::model) enum Word<'t> {
    Unset,
    Derived,
    Reference(u64),
    Integer(i64),
    Real(f64),
    Enumeration(&'t str),
    Binary(&'t str),
    Name,
    Junk,
}

impl<'t> Word<'t> {
    #[inline]
    pub(in crate::model) fn of(word: &'t [u8]) -> Self {
        match word {
            [b'#', rest @ ..] => match digits::leading(rest) {
                Some((number, length)) if length == rest.len() => Self::Reference(number),
                _ => Self::Junk,
            },
            b"$" => Self::Unset,
            b"*" => Self::Derived,
            [b'.', item @ .., b'.'] if !item.is_empty() => {
                std::str::from_utf8(item).map_or(Self::Junk, Self::Enumeration)
            }
            [b'"', digits @ .., b'"'] if digits.iter().all(u8::is_ascii_hexdigit) => {
                std::str::from_utf8(digits).map_or(Self::Junk, Self::Binary)
            }
            [b'0'..=b'9' | b'-' | b'+' | b'.', ..] => Self::number(word),
            [b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'!', rest @ ..] => match not_a_number(word) {
                Some(real) => Self::Real(real),
                None if rest.iter().all(|&b| is_name_byte(b) || b == b'-') => Self::Name,
                None => Self::Junk,
            },
            _ => Self::Junk,
        }
    }

    fn number(word: &[u8]) -> Self {
        let Ok(word) = std::str::from_utf8(word) else { return Self::Junk };
        if let Ok(integer) = word.parse() {
            return Self::Integer(integer);
        }
        let real = word.parse().ok().or_else(|| not_a_number(word.as_bytes()));
        // printf gives `1e-05`, and some exporters then append the point that STEP asks for.
        let real = real
            .or_else(|| word.strip_suffix('.').filter(|w| w.contains(['e', 'E']))?.parse().ok());
        real.map_or(Self::Junk, Self::Real)
    }

    /// How the spelling of a word strays from the standard.
    pub(super) fn fault(self, word: &[u8]) -> Option<FaultKind> {
        match self {
            Self::Real(_) if not_a_number(word).is_some() => Some(FaultKind::NotANumber),
            Self::Real(_) if !is_standard_number(word) => Some(FaultKind::MalformedNumber),
            Self::Enumeration(_) | Self::Binary(_) | Self::Name => {
                word.iter().any(u8::is_ascii_lowercase).then_some(FaultKind::LowerCase)
            }
            _ => None,
        }
    }
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn without_sign(word: &[u8]) -> &[u8] {
    if let [b'+' | b'-', rest @ ..] = word { rest } else { word }
}

/// What C libraries print for a real that is not finite, some with zeros or a point appended.
#[inline]
fn not_a_number(word: &[u8]) -> Option<f64> {
    const UNDEFINED: [&[u8]; 7] =
        [b"nan", b"nan(ind)", b"nan(snan)", b"1.#ind", b"1.#qnan", b"1.#snan", b"1.#nan"];
    const INFINITE: [&[u8]; 3] = [b"inf", b"infinity", b"1.#inf"];
    let name = without_sign(word);
    if !matches!(name.get(1)? | 0x20, b'a' | b'n' | b'.') {
        return None;
    }
    let name = &name[..=name.iter().rposition(|byte| !b"0.".contains(byte))?];
    let is = |known: &&[u8]| known.eq_ignore_ascii_case(name);
    if UNDEFINED.iter().any(is) {
        return Some(f64::NAN);
    }
    let infinity = if word.starts_with(b"-") { f64::NEG_INFINITY } else { f64::INFINITY };
    INFINITE.iter().any(is).then_some(infinity)
}

fn is_standard_number(word: &[u8]) -> bool {
    let word = without_sign(word);
    match word.split_at(leading_digits(word)) {
        ([], _) => false,
        (_, []) => true,
        (_, [b'.', fraction @ ..]) => match &fraction[leading_digits(fraction)..] {
            [b'E', exponent @ ..] => without_sign(exponent).iter().all(u8::is_ascii_digit),
            rest => rest.is_empty(),
        },
        _ => false,
    }
}
