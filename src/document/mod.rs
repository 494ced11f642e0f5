//! A file of requirements as text, whichever format it is in: how it is opened, its XML, and the
//! place of a fault in it.

pub(crate) mod built_in;
mod code;
mod open;
pub(crate) mod xml;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

pub(crate) use code::Code;
pub(crate) use open::{Purpose, open_all};

use crate::Error;
use crate::result::{Excerpt, ViewFault};
use crate::words::{printable, shortened};

/// How many characters are shown on each side of a fault. A whole file may be one line.
const CONTEXT: usize = 48;
const MAX_MARKED: usize = 60;

pub(crate) struct SourceFile {
    /// The path as it was given, or the name of a built-in view.
    pub name: String,
    pub text: Cow<'static, str>,
    pub origin: Origin,
    /// How it was decoded, where that was not as it declares.
    pub note: Option<String>,
    /// Whether its encoding was guessed, or does not fit all of it.
    pub has_unsure_text: bool,
    line_starts: OnceLock<Vec<usize>>,
    /// The number of characters before each `COUNTED_BYTES` of the text.
    character_counts: OnceLock<Vec<usize>>,
}

const COUNTED_BYTES: usize = 4096;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Path,
    Memory,
    BuiltIn,
}

impl SourceFile {
    pub fn new(name: &str, text: Cow<'static, str>, origin: Origin) -> Self {
        Self {
            name: name.to_owned(),
            text,
            origin,
            note: None,
            has_unsure_text: false,
            line_starts: OnceLock::new(),
            character_counts: OnceLock::new(),
        }
    }

    pub fn is_built_in(&self) -> bool {
        self.origin == Origin::BuiltIn
    }

    pub fn is_library(&self) -> bool {
        self.is_built_in() && self.name == built_in::LIBRARY.name
    }

    pub fn is_ids(&self) -> bool {
        crate::encoding::xml_root(&self.text).is_some_and(|root| root.eq_ignore_ascii_case("ids"))
    }

    /// The line at an offset, counted from 1, and its range without the line end.
    pub fn line_at(&self, offset: usize) -> (u64, Range<usize>) {
        let starts = self.line_starts.get_or_init(|| line_starts(&self.text));
        let number = starts.partition_point(|&start| start <= offset);
        let start = starts[number - 1];
        let end = starts.get(number).copied().unwrap_or(self.text.len());
        (number as u64, start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len())
    }

    /// `file:line`
    pub fn location(&self, offset: usize) -> String {
        format!("{}:{}", self.name, self.line_at(offset).0)
    }

    pub fn error_at(&self, offset: usize, cause: String) -> Error {
        Error::at_line(&self.name, self.line_at(offset).0, cause)
    }

    /// The character at which the XML is malformed. In a file that is cut short, the last line of text has it.
    pub fn place_of(&self, error: &xml::XmlError) -> Range<usize> {
        let start = self.text.floor_char_boundary(error.offset.min(self.text.trim_end().len()));
        start..self.text.ceil_char_boundary(start + 1)
    }

    /// A fault as a report holds it: with its line and the text around it.
    pub fn fault(
        &self,
        code: Code,
        place: Range<usize>,
        message: &str,
        help: Option<&str>,
    ) -> ViewFault {
        let (line, range) = self.line_at(place.start);
        let (start, end) = (place.start.min(range.end), place.end.min(range.end));
        let before = self.text[range.start..start].trim_start();
        let marked: String = self.text[start..end].chars().take(MAX_MARKED).collect();
        let after = &self.text[start + marked.len()..range.end];
        let before = match before.char_indices().nth_back(CONTEXT) {
            Some((from, _)) => format!("…{}", &before[from..]),
            None => before.to_owned(),
        };
        ViewFault {
            code: code.name().to_owned(),
            file: self.name.clone(),
            line,
            column: self.characters_before(start) - self.characters_before(range.start) + 1,
            message: message.to_owned(),
            help: help.map(str::to_owned),
            affects_result: true,
            excerpt: Excerpt {
                before: shown(&before),
                marked: shown(&marked),
                after: shown(&shortened(after.trim_end(), CONTEXT)),
            },
        }
    }

    /// Takes no longer in a file of one line, which may have a fault in each of its elements.
    fn characters_before(&self, offset: usize) -> usize {
        let bytes = self.text.as_bytes();
        let counts = self.character_counts.get_or_init(|| {
            let mut counts = vec![0];
            for block in bytes.chunks(COUNTED_BYTES) {
                counts.push(counts[counts.len() - 1] + characters_in(block));
            }
            counts
        });
        let block = offset / COUNTED_BYTES;
        counts[block] + characters_in(&bytes[block * COUNTED_BYTES..offset])
    }
}

fn characters_in(utf8: &[u8]) -> usize {
    utf8.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

fn shown(text: &str) -> String {
    printable(&text.replace('\t', " ")).into_owned()
}

fn line_starts(text: &str) -> Vec<usize> {
    let bytes = text.as_bytes();
    let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
        .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
    std::iter::once(0).chain(ends.map(|at| at + 1)).collect()
}
