//! Mends a file that is hard-wrapped within its tokens.
//!
//! ISO 10303-21 ignores a line break wherever it stands, but the readers want their words whole. So
//! a break within a word is moved to the word's end: `#10⏎1,` becomes `#101⏎,`. The text keeps its
//! length, and each token the line that it begins on. Strings and comments need not be told from
//! the rest, since their breaks mean nothing either.

use super::token::{self, is_line_break};

/// Moves each line break out of the token that it splits, and says whether there was any.
pub(in crate::model) fn mend(text: &mut [u8]) -> bool {
    let mut has_changed = join_comment_ends(text);
    let mut at = 0;
    let mut breaks = Vec::new();
    while let Some(distance) = memchr::memchr2(b'\n', b'\r', &text[at..]) {
        let first = at + distance;
        let next = after_breaks(text, first);
        let Some(mut end) = end_of_split_token(text, first, next) else {
            at = next;
            continue;
        };
        // The break must not come to split the mark of a comment.
        while matches!(text[end - 1..], [b'*', b'/', ..] | [b'/', b'*', ..]) {
            end += 1;
        }
        let mut written = first;
        for read in first..end {
            if is_line_break(text[read]) {
                breaks.push(text[read]);
            } else {
                text[written] = text[read];
                written += 1;
            }
        }
        text[written..end].copy_from_slice(&breaks);
        breaks.clear();
        (at, has_changed) = (after_breaks(text, end), true);
    }
    has_changed
}

fn join_comment_ends(text: &mut [u8]) -> bool {
    let mut splits = Vec::new();
    for slash in memchr::memchr_iter(b'/', text) {
        if let Some(star) = star_before(text, slash)
            && star + 1 < slash
            && splits_comment_end(text, slash)
        {
            splits.push(star + 1..=slash);
        }
    }
    let has_changed = !splits.is_empty();
    for split in splits {
        text[split].rotate_right(1);
    }
    has_changed
}

/// The `*` that only line breaks part from `slash`.
pub(super) fn star_before(text: &[u8], slash: usize) -> Option<usize> {
    text[..slash].iter().rposition(|&byte| !is_line_break(byte)).filter(|&at| text[at] == b'*')
}

/// Whether a `/` that begins a line ends a comment with the `*` before it. By the standard it does,
/// but a writer who wraps no lines may not have meant that.
pub(super) fn splits_comment_end(text: &[u8], slash: usize) -> bool {
    !is_banner(text, slash) && !leaves_stray_end(text, slash + 1)
}

/// A row of stars may be followed by a line that begins with `/*` or `//`, as no statement does.
pub(super) fn is_banner(text: &[u8], slash: usize) -> bool {
    let mut following = text[slash + 1..].iter().filter(|&&byte| !is_line_break(byte));
    match (following.next(), following.next()) {
        (Some(b'*'), next) => !matches!(next, Some(b',' | b')')),
        (Some(b'/'), next) => next != Some(&b'*'),
        _ => false,
    }
}

/// Whether a `*/` follows that is in no string, and that no `/*` comes before.
fn leaves_stray_end(text: &[u8], from: usize) -> bool {
    for slash in memchr::memchr_iter(b'/', &text[from..]).map(|at| from + at) {
        if text.get(after_breaks(text, slash + 1)) == Some(&b'*') {
            return false;
        }
        if star_before(text, slash).is_some() {
            return memchr::memchr_iter(b'\'', &text[from..slash]).count().is_multiple_of(2);
        }
    }
    false
}

fn after_breaks(text: &[u8], at: usize) -> usize {
    at + text[at..].iter().take_while(|&&byte| is_line_break(byte)).count()
}

/// Where the token ends that the breaks from `first` to `next` split, if they split one.
fn end_of_split_token(text: &[u8], first: usize, next: usize) -> Option<usize> {
    let before = &text[..first];
    if before.ends_with(b"/") && text.get(next) == Some(&b'*') {
        return Some(next + 1);
    }
    let length = before.iter().rev().take_while(|&&byte| token::is_in_word(byte)).count();
    // The first break of `nan(ind)` may also follow its parenthesis.
    let nan = (first.saturating_sub(8)..first).find_map(|start| end_of_nan(text, start));
    if let Some(end) = nan.filter(|&end| end > next) {
        return Some(end);
    }
    if length == 0 {
        return None;
    }
    let (start, mut end) = (first - length, first);
    while let Some(following) = continuation(text, start, end) {
        end = following
            + text[following..].iter().take_while(|&&byte| token::is_in_word(byte)).count();
    }
    let unsigned = if b"+-".contains(&text[start]) { after_breaks(text, start + 1) } else { start };
    let end = end_of_nan(text, unsigned).unwrap_or(end);
    Some(end).filter(|&end| end > first)
}

/// Where the word that has come from `start` to `end` goes on, on a later line. A keyword whose
/// semicolon is missing does not, nor does a damaged record into the statement after it.
fn continuation(text: &[u8], start: usize, end: usize) -> Option<usize> {
    const KEYWORDS: [&[u8]; 5] =
        [b"ISO-10303-21", b"HEADER", b"DATA", b"ENDSEC", b"END-ISO-10303-21"];
    let next = after_breaks(text, end);
    let byte = *text.get(next).filter(|&&byte| next > end && token::is_in_word(byte))?;
    let is_reference =
        byte == b'#' && text.get(after_breaks(text, next + 1)).is_some_and(u8::is_ascii_digit);
    let ends_keyword = KEYWORDS.iter().any(|keyword| end_of(keyword, text, start) == Some(end));
    let begins_keyword =
        [&b"ENDSEC;"[..], b"END-ISO-"].iter().any(|keyword| end_of(keyword, text, next).is_some());
    Some(next).filter(|_| !is_reference && !ends_keyword && !begins_keyword)
}

/// The only words that hold punctuation.
fn end_of_nan(text: &[u8], start: usize) -> Option<usize> {
    end_of(b"nan(ind)", text, start).or_else(|| end_of(b"nan(snan)", text, start))
}

/// The end of `word`, if that begins at `at`, in any case and whatever breaks it has.
fn end_of(word: &[u8], text: &[u8], mut at: usize) -> Option<usize> {
    for (index, letter) in word.iter().enumerate() {
        if index > 0 {
            at = after_breaks(text, at);
        }
        text.get(at).filter(|byte| byte.eq_ignore_ascii_case(letter))?;
        at += 1;
    }
    Some(at)
}
