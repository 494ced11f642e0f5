//! The settings of an mvdXML file, and places in it.

use std::ops::Range;

use super::{FileId, Precision};
use crate::document::xml::entity_at;
use crate::ifc::units::UnitScale;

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
