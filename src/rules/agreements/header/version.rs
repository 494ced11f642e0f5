use super::originating_system::Parts;
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::{Breaches, Place};
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::quoted;

pub(super) const RULE: Rule = Rule {
    code: "header-version",
    kind: Kind::HeaderPolicy,
    releases: EVERY_RELEASE,
    title: "The exporter has a version number",
    demand: "The third part of the originating system is a version as PEP 440 defines it: numbers \
        with dots between them, and perhaps a suffix such as -beta.2, rc1 or +build.7. It holds no \
        spaces.",
    mend: "Write the company, the application and the bare version, in that order, as in 'Acme - \
        Modeller - 2.1'. A year, an edition or a language belongs to the application's name.",
    check,
};

const SEPARATORS: [char; 3] = ['.', '-', '_'];

/// A word comes before those that it begins with.
const PRE_RELEASE: [&str; 8] = ["alpha", "a", "beta", "b", "preview", "pre", "c", "rc"];
const POST_RELEASE: [&str; 3] = ["post", "rev", "r"];

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let header = model.header();
    if let Some(Parts { version, .. }) = Parts::of(header)
        && !is_version(version)
    {
        let cause = "the header's originating system must end with a version number such as 2.1";
        let found = format!("it ends with {}", quoted(version));
        breaches.add(Place::Line(header.name_line), cause, &found);
    }
}

/// `[v][N!]N(.N)*[pre-release][post-release][development][+local]`
fn is_version(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    let (public, local) = text.split_once('+').unwrap_or((&text, "0"));
    let is_word = |word: &str| !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric());
    let Some(rest) = after_release(public) else { return false };
    let rest = after_suffix(rest, &PRE_RELEASE).unwrap_or(rest);
    let after_bare_post = rest.strip_prefix('-').and_then(after_number);
    let rest = after_bare_post.or(after_suffix(rest, &POST_RELEASE)).unwrap_or(rest);
    let rest = after_suffix(rest, &["dev"]).unwrap_or(rest);
    rest.is_empty() && local.split(SEPARATORS).all(is_word)
}

fn after_release(text: &str) -> Option<&str> {
    let mut rest = after_number(text.strip_prefix('v').unwrap_or(text))?;
    if let Some(after_epoch) = rest.strip_prefix('!') {
        rest = after_number(after_epoch)?;
    }
    while let Some(shorter) = rest.strip_prefix('.').and_then(after_number) {
        rest = shorter;
    }
    Some(rest)
}

fn after_number(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    (rest.len() < text.len()).then_some(rest)
}

/// A suffix is one of the words, and perhaps a number. A separator may stand before each.
fn after_suffix<'t>(text: &'t str, words: &[&str]) -> Option<&'t str> {
    let rest = words.iter().find_map(|word| after_separator(text).strip_prefix(word))?;
    let rest = after_separator(rest);
    Some(after_number(rest).unwrap_or(rest))
}

fn after_separator(text: &str) -> &str {
    text.strip_prefix(SEPARATORS).unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use super::is_version;

    #[test]
    fn versions_are_those_of_pep_440() {
        let valid = "7 v2.1 2024.01.0.5 1!2.0 1.0a1 1.0-ALPHA 1.0-beta.2 1.0rc1 1.0-3 1.0.post2 \
            1.0r 1.0.dev 1.0b2.post3.dev4 1.0+build.7 1.0-rc.1+x64-a";
        for text in valid.split(' ') {
            assert!(is_version(text), "{text}");
        }
        let invalid =
            "v .1 1. 1..2 1,2 1! 1.0- 1.0-stable 1.0.x 1.0+ 1.0+a. 1.0+a+b 1.0dev1a1 R2 ٣";
        for text in invalid.split(' ').chain(["", " 1", "1 ", "2024 SP1"]) {
            assert!(!is_version(text), "{text}");
        }
    }
}
