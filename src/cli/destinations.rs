//! The flags that say where a report goes, and in which formats.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::gate::GateFlags;
use super::output;
use crate::words::listed;
use crate::{
    BcfTopics, BcfVersion, Error, Format, Length, Options, OutputFile, Result, WriteOptions,
};

/// How many findings the usual text report sorts by cause. It shows a few of each.
const EXPLAINED_FOR_TEXT: usize = 5_000;

/// The end of the year 9999, in seconds since 1970.
const LATEST_DATE: u64 = 253_402_300_799;

const FORMATS: &[(&str, Format)] = &[
    ("text", Format::Text),
    ("json", Format::Json),
    ("html", Format::Html),
    ("csv", Format::Csv),
    ("xlsx", Format::Xlsx),
    ("junit", Format::Junit),
    ("bcf", Format::Bcf),
];
const BCF_VERSIONS: &[(&str, BcfVersion)] = &[("2.1", BcfVersion::V2_1), ("3.0", BcfVersion::V3_0)];
const BCF_TOPICS: &[(&str, BcfTopics)] =
    &[("cause", BcfTopics::Cause), ("element", BcfTopics::Element)];

/// Parses a flag whose values are the library's, which knows nothing of the command line.
pub(super) fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(word, _)| word)).try_map(move |given| {
        choices
            .iter()
            .find(|(word, _)| *word == given)
            .map(|&(_, value)| value)
            .ok_or("no such value")
    })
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
    #[arg(long, value_parser = one_of(FORMATS))]
    format: Option<Format>,
    /// List every finding and fault in the text report, not only the first of each kind
    #[arg(long)]
    all: bool,
    /// The version of BCF to write
    #[arg(long, value_name = "VERSION", default_value = "2.1", value_parser = one_of(BCF_VERSIONS))]
    bcf_version: BcfVersion,
    /// Write a BCF topic for each cause, or for each element
    #[arg(long, value_name = "EACH", default_value = "cause", value_parser = one_of(BCF_TOPICS))]
    bcf_topics: BcfTopics,
}

/// The outputs of a run, known to be writable.
pub(super) struct Destinations {
    files: Vec<(OutputFile, WriteOptions)>,
    standard_output: WriteOptions,
    has_baseline: bool,
}

impl Reporting {
    /// Refuses a bad output before the models are looked for, which uses up standard input.
    pub fn check_early(&self, gate: &GateFlags, named: &[PathBuf]) -> Result<()> {
        self.destinations(gate, named.iter().map(PathBuf::as_path)).map(drop)
    }

    /// Checks every output, so call it before any work. No output may replace one of `inputs`.
    pub fn destinations<'a>(
        &self,
        gate: &'a GateFlags,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Destinations> {
        let inputs: Vec<_> = inputs.into_iter().chain(gate.baseline.as_deref()).collect();
        let (dashes, paths): (Vec<_>, Vec<_>) =
            self.output.iter().partition(|path| path.as_os_str() == "-");
        let mut files: Vec<(OutputFile, WriteOptions)> = Vec::new();
        for path in paths {
            let file = OutputFile::new(path, &inputs)?;
            if files.iter().any(|(other, _)| *other == file) {
                return Err(Error::in_file(path.display(), "is named twice as an output"));
            }
            files.push((file, self.write_options(self.format_of(path)?, gate)?));
        }
        let standard_output = match self.format {
            format if files.is_empty() || !dashes.is_empty() => {
                self.write_options(format.unwrap_or_default(), gate)?
            }
            Some(format) if files.iter().all(|(_, taken)| taken.format != format) => {
                self.write_options(format, gate)?
            }
            _ => {
                let mut summary = WriteOptions::default();
                summary.length = Length::Summary;
                summary
            }
        };
        if is_binary(standard_output.format) && io::stdout().is_terminal() {
            return Err(Error::usage(
                "this format is binary, and not for a terminal; name a file with -o",
            ));
        }
        Ok(Destinations { files, standard_output, has_baseline: gate.baseline.is_some() })
    }

    fn write_options(&self, format: Format, gate: &GateFlags) -> Result<WriteOptions> {
        let mut options = output::listing(format.into(), self.all);
        options.gate = gate.gate();
        options.bcf_version = self.bcf_version;
        options.bcf_topics = self.bcf_topics;
        // The binary formats are also those that demand a date.
        if is_binary(format) {
            options.date = source_date()?;
        }
        Ok(options)
    }

    /// `--format` counts for a file whose extension says no more than "text".
    fn format_of(&self, path: &Path) -> Result<Format> {
        let of_path = Format::of_path(path);
        if let Some(format) =
            of_path.filter(|&format| format != Format::Text).or(self.format).or(of_path)
        {
            return Ok(format);
        }
        let names: Vec<_> = Format::EXTENSIONS.iter().map(|(name, _)| format!(".{name}")).collect();
        let names = listed(&names, "or", names.len());
        Err(Error::in_file(
            path.display(),
            format!("its extension names no format; use {names}, or give --format"),
        ))
    }
}

fn is_binary(format: Format) -> bool {
    matches!(format, Format::Xlsx | Format::Bcf)
}

/// The date that reproducible builds set for all their tools.
fn source_date() -> Result<Option<u64>> {
    let Some(value) = std::env::var_os("SOURCE_DATE_EPOCH").filter(|value| !value.is_empty())
    else {
        return Ok(None);
    };
    match value.to_str().and_then(|text| text.trim().parse().ok()) {
        Some(seconds @ ..=LATEST_DATE) => Ok(Some(seconds)),
        _ => Err(Error::usage(format!(
            "SOURCE_DATE_EPOCH is {value:?}, and no number of seconds since 1970"
        ))),
    }
}

impl Destinations {
    /// Spares a check the detail that none of these outputs shows, and has it judge by their gate.
    pub fn adapt(&self, options: &mut Options, gate: &GateFlags) {
        let all = || self.files.iter().map(|(_, options)| options).chain([&self.standard_output]);
        let is_text = all().all(|options| options.format == Format::Text);
        if is_text && !self.has_baseline && all().all(|options| options.length != Length::Full) {
            options.detail.max_findings = Some(EXPLAINED_FOR_TEXT);
        }
        options.detail.places = !is_text;
        options.detail.element_ids = self.has_baseline;
        options.detail.packed = true;
        options.fail_on = gate.gate().fail_on;
    }

    pub fn prints_text(&self) -> bool {
        self.standard_output.format == Format::Text
    }

    pub fn write(
        &self,
        write: impl Fn(&mut dyn Write, &WriteOptions) -> io::Result<()>,
    ) -> Result<()> {
        let written = self.write_files(&write);
        written.and(output::print_as(self.standard_output, &write))
    }

    /// One file that cannot be written does not cost the others.
    pub fn write_files(
        &self,
        write: impl Fn(&mut dyn Write, &WriteOptions) -> io::Result<()>,
    ) -> Result<()> {
        let mut result = Ok(());
        for (file, options) in &self.files {
            if let Err(error) = file.write(|out| write(out, options))
                && let Err(earlier) = std::mem::replace(&mut result, Err(error))
            {
                output::print_error(&earlier);
            }
        }
        result
    }
}
