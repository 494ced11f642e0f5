//! Small helpers for sentences that people read.

use std::borrow::Cow;
use std::fmt::Display;

/// `12,345`
pub(crate) fn grouped(number: usize) -> String {
    let digits = number.to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}

/// `1 error`, `2 errors`
pub(crate) fn counted(count: usize, noun: &str) -> String {
    if count == 1 { format!("1 {noun}") } else { format!("{} {}", grouped(count), plural(noun)) }
}

/// `doors`, `storeys`, `properties`, `boxes`
pub(crate) fn plural(noun: &str) -> String {
    if let Some(stem) = noun.strip_suffix('y')
        && !stem.ends_with(['a', 'e', 'o'])
    {
        format!("{stem}ies")
    } else if noun.ends_with(['s', 'x']) || noun.ends_with("ch") {
        format!("{noun}es")
    } else {
        format!("{noun}s")
    }
}

/// `a, b and c`, or `a, b and 7 more` past `most`.
pub(crate) fn listed(items: &[impl Display], conjunction: &str, most: usize) -> String {
    listed_of(items, Some(items.len()), conjunction, most)
}

/// As `listed`, from the `first` of `count` items. Without a count there are others: `a, b and more`.
pub(crate) fn listed_of(
    first: &[impl Display],
    count: Option<usize>,
    conjunction: &str,
    most: usize,
) -> String {
    let shown = count.filter(|&count| count <= most + 1).unwrap_or(most).min(first.len());
    let mut parts: Vec<String> = first.iter().take(shown).map(ToString::to_string).collect();
    match count {
        Some(count) if count == shown => {}
        Some(count) => parts.push(format!("{} more", grouped(count - shown))),
        None => parts.push("more".to_owned()),
    }
    match parts.pop() {
        Some(last) if !parts.is_empty() => format!("{} {conjunction} {last}", parts.join(", ")),
        only => only.unwrap_or_default(),
    }
}

/// At most `most` characters, the last of them `…` if some are left out.
pub(crate) fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    match text.chars().nth(most) {
        Some(_) => {
            format!("{}…", text.chars().take(most.saturating_sub(1)).collect::<String>().trim_end())
                .into()
        }
        None => text.into(),
    }
}

/// A name or a value in a sentence is cut to this length.
pub(crate) const MOST_CHARACTERS: usize = 80;

pub(crate) fn quoted(text: &str) -> String {
    format!("'{}'", shortened(text, MOST_CHARACTERS))
}

/// To seven significant digits, but no digit before the point is lost.
pub(crate) fn rounded(real: f64) -> f64 {
    const DIGITS: usize = 7;
    if (1e6..1e15).contains(&real.abs()) {
        return (real * 100.0).round() / 100.0;
    }
    // Most numbers are short, and need not be written out to tell.
    if real.abs() < 1e4 && (real * 1e3).round() / 1e3 == real {
        return real;
    }
    let short = format!("{real:.*e}", DIGITS - 1).parse().ok();
    short.filter(|short: &f64| short.is_finite()).unwrap_or(real)
}

/// A number for a sentence: to seven digits, and with an exponent if it is very small or large.
pub(crate) fn real_in_words(real: f64) -> String {
    written_out(rounded(real))
}

/// As [`real_in_words`], with one decimal more than a tolerance has, however large the number is.
/// So two that differ by more than the tolerance never read alike.
pub(crate) fn real_to_within(real: f64, tolerance: f64) -> String {
    const MOST_DECIMALS: usize = 20;
    let decimals = (1.0 - tolerance.log10()).ceil() as usize;
    let short = format!("{real:.*}", decimals.min(MOST_DECIMALS)).parse();
    written_out(short.unwrap_or(real))
}

fn written_out(real: f64) -> String {
    // Adding zero takes the sign off a negative zero.
    let short = real + 0.0;
    if short == 0.0 || (1e-5..1e15).contains(&short.abs()) {
        short.to_string()
    } else {
        format!("{short:e}")
    }
}

/// Text from a file, with what would move the cursor, colour or reorder a terminal line spelt out.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_unsafe) {
        return text.into();
    }
    text.chars()
        .map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// The last part of a path, whichever system wrote that.
pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_lists_read_as_english() {
        assert_eq!([counted(1, "door"), counted(1_234_567, "door")], ["1 door", "1,234,567 doors"]);
        assert_eq!(["storey", "proxy", "switch"].map(plural), ["storeys", "proxies", "switches"]);
        assert_eq!(listed(&["a"], "and", 2), "a");
        assert_eq!(listed(&["a", "b", "c"], "or", 2), "a, b or c");
        assert_eq!(listed(&["a", "b", "c", "d"], "and", 2), "a, b and 2 more");
        assert_eq!(listed_of(&["a"], Some(3), "and", 2), "a and 2 more");
        assert_eq!(listed_of(&["a", "b", "c"], None, "and", 2), "a, b and more");
        assert_eq!([shortened("Außenwand", 9), shortened("Außenwand", 5)], ["Außenwand", "Auße…"]);
    }

    #[test]
    fn control_characters_are_spelt_out() {
        assert_eq!(printable("a\u{1b}[31m\nß\u{202e}"), r"a\u{1b}[31m\nß\u{202e}");
    }
}
