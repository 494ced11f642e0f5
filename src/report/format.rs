//! The formats, and the choice of a writer.

use std::io::{self, Write};
use std::path::Path;

use super::{Date, Report, bcf, csv, html, json, junit, text, xlsx};
use crate::Gate;
use crate::terminal::with_colour;

/// A format to write. Reports and certificates have them all, and other results say which they have.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// For a terminal.
    #[default]
    Text,
    /// For programs, and as a baseline.
    Json,
    /// One page that needs no network.
    Html,
    /// A row for each finding.
    Csv,
    /// An Excel workbook.
    Xlsx,
    /// JUnit XML, for a CI server.
    Junit,
    /// Topics for a modelling tool.
    Bcf,
}

/// How much a text lists.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Length {
    /// The verdicts and the doubts alone.
    Summary,
    /// Long lists are cut.
    #[default]
    Usual,
    /// Everything.
    Full,
}

/// A version of BCF.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BcfVersion {
    /// 2.1, which most tools read.
    #[default]
    V2_1,
    /// 3.0
    V3_0,
}

/// What one BCF topic is about.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BcfTopics {
    /// The findings that one change would mend.
    #[default]
    Cause,
    /// The findings of one element.
    Element,
}

/// How to write a result. The default is text without colours; a [`Format`] converts into one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The format.
    pub format: Format,
    /// For text.
    pub length: Length,
    /// Whether text has a terminal's colours.
    pub colour: bool,
    /// For JUnit, whose cases fail as the run does.
    pub gate: Gate,
    /// For BCF.
    pub bcf_version: BcfVersion,
    /// For BCF.
    pub bcf_topics: BcfTopics,
    /// For BCF and xlsx, in seconds since 1970. The default is the time stamp of the latest model.
    pub date: Option<u64>,
}

impl Format {
    /// Each file extension that names a format.
    pub const EXTENSIONS: &[(&str, Self)] = &[
        ("html", Self::Html),
        ("htm", Self::Html),
        ("json", Self::Json),
        ("csv", Self::Csv),
        ("xlsx", Self::Xlsx),
        ("xml", Self::Junit),
        ("junit", Self::Junit),
        ("bcf", Self::Bcf),
        ("bcfzip", Self::Bcf),
        ("txt", Self::Text),
    ];

    /// The format that a file's extension names, in any case. A file with none is text.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let Some(extension) = path.as_ref().extension() else { return Some(Self::Text) };
        let known = Self::EXTENSIONS.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name));
        known.map(|&(_, format)| format)
    }

    /// The error of a result that cannot be written so.
    pub(crate) fn unsupported(self) -> io::Error {
        io::Error::new(io::ErrorKind::Unsupported, format!("this result has no {self:?} format"))
    }
}

impl Length {
    pub(crate) fn most(self, usual: usize) -> usize {
        if self == Self::Full { usize::MAX } else { usual }
    }
}

impl From<Format> for WriteOptions {
    fn from(format: Format) -> Self {
        Self { format, ..Self::default() }
    }
}

impl WriteOptions {
    /// For a result that has only text.
    pub(crate) fn write_text(
        &self,
        out: &mut dyn Write,
        text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        match self.format {
            Format::Text => with_colour(out, self.colour, text),
            other => Err(other.unsupported()),
        }
    }

    /// For a result that has text, and serializes as its JSON.
    pub(crate) fn write_text_or_json(
        &self,
        out: &mut dyn Write,
        value: &impl serde::Serialize,
        text: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        if self.format == Format::Json {
            json::write(out, value)
        } else {
            self.write_text(out, text)
        }
    }

    fn date_for(&self, report: &Report) -> io::Result<Date> {
        let Some(seconds) = self.date else { return Ok(Date::of(report)) };
        let date = i64::try_from(seconds).ok().and_then(Date::from_seconds);
        date.ok_or_else(|| {
            io::Error::new(io::ErrorKind::InvalidInput, "the date lies after the year 9999")
        })
    }
}

impl Report {
    /// Writes the report in any format.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: &mut dyn Write, options: &WriteOptions) -> io::Result<()> {
        match options.format {
            Format::Text => options.write_text(out, |out| text::write(out, self, options.length)),
            Format::Json => json::write_report(out, self),
            Format::Html => html::write(out, self),
            Format::Csv => csv::write(out, self),
            Format::Xlsx => xlsx::write(out, self, options.date_for(self)?),
            Format::Junit => junit::write(out, self, options.gate, None),
            Format::Bcf => bcf::write(
                out,
                self,
                options.bcf_version,
                options.bcf_topics,
                options.date_for(self)?,
            ),
        }
    }
}
