//! The stored form of a schema: one line for each declaration, as docs/schemas.md describes.

use std::collections::BTreeMap;

/// The first line of a stored table, with the version of the format.
pub(super) const SIGNATURE: &str = "mvdcheck-schema 1";

/// The second word of a line.
pub(super) fn declared_name(line: &str) -> &str {
    line.split_ascii_whitespace().nth(1).unwrap_or_default()
}

/// The declarations of a stored table, which may hold only its differences from `base`.
/// `None` if the table has another version of the format.
pub(super) fn apply<'t>(base: Vec<&'t str>, stored: &'t str) -> Option<Vec<&'t str>> {
    let mut lines = stored.lines();
    if lines.next()? != SIGNATURE {
        return None;
    }
    let lines = lines.filter(|line| !line.starts_with('#'));
    if base.is_empty() {
        return Some(lines.collect());
    }
    let by_name: BTreeMap<&str, &str> =
        base.into_iter().chain(lines).map(|line| (declared_name(line), line)).collect();
    Some(by_name.into_values().filter(|line| !line.starts_with("drop ")).collect())
}
