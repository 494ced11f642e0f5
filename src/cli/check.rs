//! `mvdcheck check`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::progress::Progress;
use super::selection::{Reading, Selection};
use super::{Exit, output};
use crate::report::text::{self, Length};
use crate::report::{Checker, Detail, Report, Unreadable, json};
use crate::{Options, Result};

/// How many findings the usual text report sorts by cause. It shows a few of each.
const EXPLAINED_FOR_TEXT: usize = 5_000;

/// Check models against a model view
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck check house.ifc
  mvdcheck check house.ifc --mvd handover.mvdxml --exchange Handover -o report.json

Exit codes: 0 conforms or unrated, 1 fails, 2 wrong usage or an unreadable file, 3 inconclusive")]
pub(super) struct Args {
    /// IFC files: STEP, ifcXML or zip; - is standard input
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    selection: Selection,
    /// Only the instances of this entity and its subtypes
    #[arg(long, value_name = "NAME")]
    entity: Option<String>,
    /// The format of the report [default: text]
    #[arg(long, help_heading = "Report")]
    format: Option<Format>,
    /// Write the report to a file, and a summary to the terminal
    #[arg(short, long, value_name = "FILE", help_heading = "Report")]
    output: Option<PathBuf>,
    /// List every finding and fault in the text report, not only the first of each kind
    #[arg(long, help_heading = "Report")]
    all: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    if let Some(path) = &args.output {
        output::require_writable(path, args.models.iter().chain(&args.selection.mvd))?;
    }
    let is_json_file = args
        .output
        .as_deref()
        .and_then(Path::extension)
        .is_some_and(|e| e.eq_ignore_ascii_case("json"));
    let format = args.format.unwrap_or(if is_json_file { Format::Json } else { Format::Text });
    let length = if args.all { Length::Full } else { Length::Usual };
    let detail = if format == Format::Text && !args.all {
        Detail::AtMost(EXPLAINED_FOR_TEXT)
    } else {
        Detail::All
    };
    let report = check_models(args, detail)?;
    if !report.models.is_empty() {
        match (&args.output, format) {
            (None, Format::Text) => output::print(|out| write_text(out, &report, length))?,
            (None, Format::Json) => output::print_bytes(|out| json::write(out, &report))?,
            (Some(path), Format::Text) => {
                output::write_text_file(path, |out| write_text(out, &report, length))?
            }
            (Some(path), Format::Json) => {
                output::write_file(path, |out| json::write(out, &report))?
            }
        }
        if args.output.is_some() {
            output::print(|out| write_text(out, &report, Length::Summary))?;
        }
    }
    let unreadable = report.unreadable.iter().map(|_| Exit::Unusable);
    Ok(report
        .models
        .iter()
        .map(|model| Exit::of(model.verdict))
        .chain(unreadable)
        .max()
        .unwrap_or(Exit::Success))
}

/// A model that cannot be read is reported at once, and the others are still checked.
fn check_models(args: &Args, detail: Detail) -> Result<Report> {
    let open_options = args.reading.options()?;
    let open = |path: &PathBuf| {
        let progress = Progress::start(&format!("Reading {}", path.display()));
        open_options.open(path).map(|model| (model, progress))
    };
    // A large view takes as long to read as a small model.
    let (views, first) = rayon::join(|| args.selection.load_views(), || open(&args.models[0]));
    let views = views?;
    let options = Options { entity: args.entity.clone(), ..args.selection.options() };
    let checker = Checker::new(&views, &options)?;
    let mut report = Report::new(Vec::new(), Vec::new());
    for (path, opened) in
        args.models.iter().zip(std::iter::once(first).chain(args.models[1..].iter().map(open)))
    {
        let checked = opened.and_then(|(model, progress)| {
            progress.set_message(&format!("Checking {}", model.name()));
            checker.check(&model, detail, &|done, total| progress.set(done, total))
        });
        match checked {
            Ok(model) => report.models.push(model),
            Err(error) => {
                output::print_error(&error);
                let message = error.cause().to_owned();
                report.unreadable.push(Unreadable {
                    path: path.display().to_string(),
                    line: error.line(),
                    message,
                });
            }
        }
    }
    Ok(report)
}

fn write_text(out: &mut dyn Write, report: &Report, length: Length) -> io::Result<()> {
    let is_one = report.models.len() + report.unreadable.len() == 1;
    for model in &report.models {
        text::write_model(out, model, length)?;
        if !is_one {
            writeln!(out)?;
        }
    }
    let verdicts: Vec<_> = report.models.iter().map(|model| model.verdict).collect();
    if is_one { Ok(()) } else { text::write_total(out, &verdicts, report.unreadable.len()) }
}
