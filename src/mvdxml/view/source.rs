//! The text of a loaded mvdXML file, and places in it.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use super::xml::entity_at;
use super::{FileId, Precision};
use crate::ifc::units::UnitScale;

pub(crate) struct Source {
    /// The path as it was given, or the name of a built-in view.
    pub name: String,
    pub text: Cow<'static, str>,
    pub origin: Origin,
    pub settings: Settings,
    line_starts: OnceLock<Vec<usize>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Path,
    Memory,
    BuiltIn,
}

/// What a file says about all of its rules.
#[derive(Debug, Default)]
pub(crate) struct Settings {
    pub is_version_1_2: bool,
    pub declares_exchanges: bool,
    pub precision: Option<Precision>,
    /// By unit kind, such as `LENGTHUNIT`.
    pub units: Vec<(String, UnitScale)>,
    /// A default unit or precision that could not be read, so numbers cannot be compared.
    pub fault: Option<super::Diagnostic>,
}

impl Settings {
    pub fn unit_of(&self, kind: &str) -> Option<UnitScale> {
        self.units.iter().find(|(known, _)| known == kind).map(|&(_, scale)| scale)
    }
}

/// A range of bytes in a file's decoded text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub file: FileId,
    pub start: usize,
    pub end: usize,
}

impl Source {
    pub fn new(name: String, text: Cow<'static, str>, origin: Origin, settings: Settings) -> Self {
        Self { name, text, origin, settings, line_starts: OnceLock::new() }
    }

    pub fn is_built_in(&self) -> bool {
        self.origin == Origin::BuiltIn
    }

    /// The line at an offset, counted from 1, and its range without the line end.
    pub fn line_at(&self, offset: usize) -> (u64, Range<usize>) {
        let starts = self.line_starts.get_or_init(|| line_starts(&self.text));
        let number = starts.partition_point(|&start| start <= offset);
        let (start, end) =
            (starts[number - 1], starts.get(number).copied().unwrap_or(self.text.len()));
        (number as u64, start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len())
    }
}

pub(super) fn line_starts(text: &str) -> Vec<usize> {
    let bytes = text.as_bytes();
    let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
        .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
    std::iter::once(0).chain(ends.map(|at| at + 1)).collect()
}

impl Span {
    pub fn contains(self, inner: Self) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    /// The place of `range` of an attribute's unescaped value, where `self` holds the raw one.
    pub fn narrowed(self, file_text: &str, range: &Range<usize>) -> Self {
        let raw = &file_text[self.start..self.end];
        let raw_offset = |wanted: usize| {
            let (mut at, mut left) = (0, wanted);
            // From one `&` to the next, since an expression may have thousands of terms.
            while let Some(plain) =
                memchr::memchr2(b'&', b'\r', &raw.as_bytes()[at..]).filter(|&plain| plain < left)
            {
                let rest = &raw[at + plain..];
                let (meant, written) = if rest.starts_with("\r\n") {
                    (' ', 2)
                } else {
                    entity_at(rest).unwrap_or(('&', 1))
                };
                at += plain + written;
                left = left.saturating_sub(plain + meant.len_utf8());
            }
            self.start + raw.ceil_char_boundary(at + left)
        };
        Self { file: self.file, start: raw_offset(range.start), end: raw_offset(range.end) }
    }
}
