//! The flags that say where a report goes, in which formats, and what fails a run.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::{Exit, output};
use crate::report::text::{self, Length};
use crate::report::{Baseline, Date, Detail, Report, bcf, csv, html, json, junit, xlsx};
use crate::words::listed;
use crate::{Error, Result, Severity, Verdict};

/// How many findings the usual text report sorts by cause. It shows a few of each.
const EXPLAINED_FOR_TEXT: usize = 5_000;

const EXTENSIONS: [(&str, Format); 9] = [
    ("html", Format::Html),
    ("htm", Format::Html),
    ("json", Format::Json),
    ("csv", Format::Csv),
    ("xlsx", Format::Xlsx),
    ("xml", Format::Junit),
    ("junit", Format::Junit),
    ("bcf", Format::Bcf),
    ("bcfzip", Format::Bcf),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Html,
    Csv,
    Xlsx,
    Junit,
    Bcf,
    /// The verdicts alone, which the terminal gets when the report goes to files.
    #[value(skip)]
    Summary,
}

impl Format {
    fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::Summary)
    }
}

/// Where the report goes.
#[derive(clap::Args)]
#[command(next_help_heading = "Report")]
pub(super) struct Reporting {
    /// Write the report to a file, and a summary to the terminal; may be repeated. The extension
    /// chooses the format: .html, .bcf, .xlsx, .csv, .json, .xml (JUnit) or .txt
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// The format for standard output, or for a file whose extension does not tell [default: text]
    #[arg(long)]
    format: Option<Format>,
    /// List every finding and fault in the text report, not only the first of each kind
    #[arg(long)]
    all: bool,
    /// The version of BCF to write
    #[arg(long, value_name = "VERSION", default_value = "2.1")]
    bcf_version: bcf::Version,
    /// Write a BCF topic for each cause, or for each element
    #[arg(long, value_name = "EACH", default_value = "cause")]
    bcf_topics: bcf::Grouping,
}

/// Which findings fail the run.
#[derive(clap::Args)]
#[command(next_help_heading = "Exit code")]
pub(super) struct GateFlags {
    /// The least severity that gives exit code 1
    #[arg(long, value_name = "SEVERITY", default_value = "error", value_parser = severity_parser())]
    fail_on: Severity,
    /// An earlier JSON report: show what is new and what is fixed, and fail only on what is new
    #[arg(long, value_name = "REPORT.json")]
    baseline: Option<PathBuf>,
}

fn severity_parser() -> impl TypedValueParser<Value = Severity> {
    PossibleValuesParser::new(["error", "warning"])
        .map(|word| if word == "error" { Severity::Error } else { Severity::Warning })
}

impl GateFlags {
    pub fn read_baseline(&self) -> Result<Option<Baseline>> {
        self.baseline.as_deref().map(Baseline::read).transpose()
    }

    /// A baseline excuses known errors, but not a check that could have missed new ones.
    pub fn exit(&self, report: &Report) -> Exit {
        let of_models = report.models.iter().map(|model| match model.verdict {
            _ if model.fails(self.fail_on) => Exit::Failure,
            _ if model.is_undecided() => Exit::Inconclusive,
            Verdict::Fails => Exit::Success,
            verdict => Exit::of(verdict),
        });
        let unreadable = report.unreadable.iter().map(|_| Exit::Unusable);
        of_models.chain(unreadable).max().unwrap_or(Exit::Success)
    }
}

/// The outputs of a run, known to be writable.
pub(super) struct Destinations<'a> {
    reporting: &'a Reporting,
    gate: &'a GateFlags,
    files: Vec<(&'a Path, Format)>,
    standard_output: Format,
    fixed_date: Option<Date>,
}

impl Reporting {
    /// Checks every output, so call it before any work. No output may replace one of `inputs`.
    pub fn destinations<'a>(
        &'a self,
        gate: &'a GateFlags,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Destinations<'a>> {
        let inputs: Vec<_> = inputs.into_iter().chain(&gate.baseline).collect();
        let (dashes, paths): (Vec<_>, Vec<_>) =
            self.output.iter().partition(|path| path.as_os_str() == "-");
        let mut files: Vec<(&Path, Format)> = Vec::new();
        for path in paths {
            output::require_writable(path, inputs.iter().copied())?;
            if files.iter().any(|(other, _)| output::resolved(other) == output::resolved(path)) {
                return Err(Error::in_file(path.display(), "is named twice as an output"));
            }
            files.push((path, self.format_of(path)?));
        }
        let standard_output = match self.format {
            format if files.is_empty() || !dashes.is_empty() => format.unwrap_or(Format::Text),
            Some(format) if files.iter().all(|&(_, taken)| taken != format) => format,
            _ => Format::Summary,
        };
        let is_binary = |format| matches!(format, Format::Xlsx | Format::Bcf);
        if is_binary(standard_output) && io::stdout().is_terminal() {
            return Err(Error::new(
                "this format is binary, and not for a terminal; name a file with -o",
            ));
        }
        // The binary formats are also those that demand a date.
        let needs_date =
            is_binary(standard_output) || files.iter().any(|&(_, format)| is_binary(format));
        let fixed_date = if needs_date { source_date()? } else { None };
        Ok(Destinations { reporting: self, gate, files, standard_output, fixed_date })
    }

    fn format_of(&self, path: &Path) -> Result<Format> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let known =
            EXTENSIONS.iter().find(|(name, _)| extension == *name).map(|&(_, format)| format);
        let plain = (extension.is_empty() || extension == "txt").then_some(Format::Text);
        known.or(self.format).or(plain).ok_or_else(|| {
            let names: Vec<_> = EXTENSIONS
                .iter()
                .map(|(name, _)| *name)
                .chain(["txt"])
                .map(|name| format!(".{name}"))
                .collect();
            let names = listed(&names, "or", names.len());
            Error::in_file(
                path.display(),
                format!("its extension names no format; use {names}, or give --format"),
            )
        })
    }
}

/// The date that reproducible builds set for all their tools.
fn source_date() -> Result<Option<Date>> {
    let value = std::env::var_os("SOURCE_DATE_EPOCH").filter(|value| !value.is_empty());
    let read = |value: std::ffi::OsString| {
        let date = value.to_str().and_then(|text| Date::from_seconds(text.trim().parse().ok()?));
        date.ok_or_else(|| {
            Error::new(format!(
                "SOURCE_DATE_EPOCH is {value:?}, and no number of seconds since 1970"
            ))
        })
    };
    value.map(read).transpose()
}

impl Destinations<'_> {
    fn formats(&self) -> impl Iterator<Item = Format> {
        self.files.iter().map(|&(_, format)| format).chain([self.standard_output])
    }

    /// How many findings must be explained.
    pub fn detail(&self) -> Detail {
        if self.reporting.all
            || self.gate.baseline.is_some()
            || !self.formats().all(Format::is_text)
        {
            Detail::All
        } else {
            Detail::AtMost(EXPLAINED_FOR_TEXT)
        }
    }

    /// How much a text report lists.
    pub fn length(&self) -> Length {
        if self.reporting.all { Length::Full } else { Length::Usual }
    }

    /// Whether findings need their storey and position.
    pub fn show_places(&self) -> bool {
        !self.formats().all(Format::is_text)
    }

    pub fn write(&self, report: &Report) -> Result<()> {
        // Standard error has said all there is to say of a run that read no model.
        let is_said = report.models.is_empty() && self.standard_output.is_text();
        let render = |out: &mut dyn Write, format| self.render(out, format, report);
        if is_said { self.write_files(render) } else { self.write_with(render) }
    }

    /// For a command with documents of its own, which leaves the other formats to `render`.
    pub fn write_with(
        &self,
        render: impl Fn(&mut dyn Write, Format) -> io::Result<()>,
    ) -> Result<()> {
        let written = self.write_files(&render);
        let printed = match self.standard_output {
            format if format.is_text() => output::print(|out| render(out, format)),
            format => output::print_bytes(|out| render(out, format)),
        };
        written.and(printed)
    }

    /// One file that cannot be written does not cost the others.
    fn write_files(&self, render: impl Fn(&mut dyn Write, Format) -> io::Result<()>) -> Result<()> {
        let results = self.files.iter().map(|&(path, format)| match format {
            Format::Text => output::write_text_file(path, |out| render(out, format)),
            _ => output::write_file(path, |out| render(out, format)),
        });
        let mut errors: Vec<_> = results.filter_map(Result::err).collect();
        let last = errors.pop();
        errors.iter().for_each(output::print_error);
        last.map_or(Ok(()), Err)
    }

    pub fn render(&self, out: &mut dyn Write, format: Format, report: &Report) -> io::Result<()> {
        let Reporting { bcf_version, bcf_topics, .. } = *self.reporting;
        let date = || self.fixed_date.unwrap_or_else(|| Date::of(report));
        match format {
            Format::Summary => text::write(out, report, Length::Summary),
            Format::Text => text::write(out, report, self.length()),
            Format::Json => json::write(out, report),
            Format::Html => html::write(out, report),
            Format::Csv => csv::write(out, report),
            Format::Xlsx => xlsx::write(out, report, date()),
            Format::Junit => junit::write(out, report, self.gate.fail_on),
            Format::Bcf => bcf::write(out, report, bcf_version, bcf_topics, date()),
        }
    }
}
