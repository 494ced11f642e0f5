//! `mvdcheck test`

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use super::lint::LintLevels;
use super::selection::ModelFlags;
use super::{output, watch};
use crate::authoring::{SnapshotTest, SnapshotUpdate, lint};
use crate::{Format, Result, Status};

/// Test a model view or an IDS file against stored results for its test models
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck test view.mvdxml models
  mvdcheck test view.mvdxml models --watch
  mvdcheck test view.mvdxml models/new.ifc --accept

A new or changed result is written beside the old one, for `mvdcheck review`. Under CI=true nothing is written.

Exit codes: 0 every result is as stored, 1 one is new or changed or nothing was tested,
2 wrong usage or an unreadable file, 3 a concept is undetermined or the view is in doubt")]
pub(super) struct Args {
    /// An mvdXML or IDS file, or a built-in view
    view: PathBuf,
    /// IFC files, zip or gzip archives of them, or folders to search for these
    #[arg(required = true, value_name = "MODEL|DIR")]
    models: Vec<PathBuf>,
    /// The folder of the snapshots [default: snapshots, beside the view]
    #[arg(long, value_name = "DIR")]
    snapshots: Option<PathBuf>,
    /// Store new and changed results without a review
    #[arg(long)]
    accept: bool,
    /// A further mvdXML file that the view needs, or a further IDS file; may be repeated
    #[arg(long, visible_alias = "ids", value_name = "FILE")]
    mvd: Vec<PathBuf>,
    #[command(flatten)]
    reading: ModelFlags,
    /// List every change and every gap in coverage
    #[arg(long)]
    all: bool,
    /// Lint and test again whenever a file is saved
    #[arg(long, conflicts_with = "accept", help_heading = "Watching")]
    watch: bool,
    #[command(flatten, next_help_heading = "Watching")]
    levels: LintLevels,
}

/// Whether this is a CI job, which must leave the snapshots as they are.
pub(super) fn is_ci() -> bool {
    std::env::var("CI")
        .is_ok_and(|value| !["", "0", "false"].contains(&value.to_lowercase().as_str()))
}

impl Args {
    fn snapshot_test(&self) -> Result<SnapshotTest> {
        let mut test = SnapshotTest::new(&self.view, &self.models);
        test.further_views.clone_from(&self.mvd);
        test.snapshots.clone_from(&self.snapshots);
        test.reading = self.reading.options()?;
        if is_ci() {
            test.update = SnapshotUpdate::Never;
        } else if self.accept {
            test.update = SnapshotUpdate::Accept;
        }
        Ok(test)
    }
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let test = args.snapshot_test()?;
    if !args.watch {
        return run_once(args, &test);
    }
    let mut state = watch::State::of(test.files());
    loop {
        if io::stdout().is_terminal() {
            output::print_bytes(|out| out.write_all(b"\x1b[2J\x1b[H"))?;
        }
        if let Err(error) = lint_and_test(args, &test) {
            output::print_error(&error);
        }
        // Once nobody reads, there is no use in watching.
        if writeln!(io::stdout(), "Watching for changes; Ctrl-C stops.").is_err() {
            return Ok(Status::Passed);
        }
        state = state.next(|| test.files());
    }
}

/// A view with errors is not tested: its results would only repeat them.
fn lint_and_test(args: &Args, test: &SnapshotTest) -> Result<Status> {
    let report = lint(test.view_files(), &args.levels.options())?;
    output::print_as(output::listing(Format::Text.into(), args.all), |out, options| {
        report.write(out, options)
    })?;
    if report.errors == 0 { run_once(args, test) } else { Ok(report.status()) }
}

fn run_once(args: &Args, test: &SnapshotTest) -> Result<Status> {
    let report = test.run()?;
    for error in report.errors() {
        output::print_error(error);
    }
    output::print_as(output::listing(Format::Text.into(), args.all), |out, options| {
        report.write(out, options)
    })?;
    Ok(report.status())
}
