//! `mvdcheck test`

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::lint::LintLevels;
use super::selection::ModelFlags;
use super::watch;
use super::{Exit, output};
use crate::model::files::model_files;
use crate::mvdxml::lint;
use crate::mvdxml::view::Purpose;
use crate::report::Checker;
use crate::snapshot::store::{self, Store};
use crate::snapshot::suite::Suite;
use crate::snapshot::{Snapshot, diff};
use crate::terminal::{BOLD, CYAN, GREEN, Painted, RED, YELLOW};
use crate::words::{counted, grouped, printable};
use crate::{Error, Options, Result, Views};

/// Test a model view against stored results for its test models
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck test view.mvdxml models
  mvdcheck test view.mvdxml models --watch
  mvdcheck test view.mvdxml models/new.ifc --accept

A new or changed result is written beside the old one, for `mvdcheck review`. Under CI=true nothing is written.

Exit codes: 0 every result is as stored, 1 one is new or changed or nothing was tested,
2 wrong usage or an unreadable file, 3 a concept is undetermined")]
pub(super) struct Args {
    /// An mvdXML file, or a built-in view
    view: PathBuf,
    /// IFC files, and folders to search for them
    #[arg(required = true, value_name = "MODEL|DIR")]
    models: Vec<PathBuf>,
    /// The folder of the snapshots [default: snapshots, beside the view]
    #[arg(long, value_name = "DIR")]
    snapshots: Option<PathBuf>,
    /// Store new and changed results without a review
    #[arg(long)]
    accept: bool,
    /// A further mvdXML file that the view needs; may be repeated
    #[arg(long, value_name = "FILE")]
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

/// How many models ended in each way.
#[derive(Default)]
struct Tally {
    unchanged: usize,
    accepted: usize,
    changed: usize,
    new: usize,
    unreadable: usize,
    with_undetermined: usize,
    has_applied: bool,
}

/// Whether this is a CI job, which must leave the snapshots as they are.
pub(super) fn is_ci() -> bool {
    std::env::var("CI")
        .is_ok_and(|value| !["", "0", "false"].contains(&value.to_lowercase().as_str()))
}

pub(super) fn create_folder_of(file: &Path) -> Result<()> {
    let folder = file.parent().unwrap_or(file);
    std::fs::create_dir_all(folder).map_err(|error| Error::io(folder.display(), &error))
}

pub(super) fn write_snapshot(path: &Path, snapshot: &Snapshot) -> Result<()> {
    create_folder_of(path)?;
    output::write_file(path, |out| write!(out, "{snapshot}"))
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    let store = Store::new(&args.view, args.snapshots.as_deref());
    if !args.watch {
        return test(args, &store);
    }
    let watched = || {
        let accepted =
            store.files().unwrap_or_default().into_iter().filter(|path| !store::is_pending(path));
        let models = model_files(&args.models).unwrap_or_default();
        args.view_files().into_iter().chain(models).chain(accepted).collect()
    };
    let mut state = watch::State::of(watched());
    loop {
        if io::stdout().is_terminal() {
            output::print_bytes(|out| out.write_all(b"\x1b[2J\x1b[H"))?;
        }
        if let Err(error) = lint_and_test(args, &store) {
            output::print_error(&error);
        }
        // Once nobody reads, there is no use in watching.
        if writeln!(io::stdout(), "Watching for changes; Ctrl-C stops.").is_err() {
            return Ok(Exit::Success);
        }
        state = state.next(watched);
    }
}

impl Args {
    fn view_files(&self) -> Vec<PathBuf> {
        std::iter::once(&self.view).chain(&self.mvd).cloned().collect()
    }
}

/// A view with errors is not tested: its results would only repeat them.
fn lint_and_test(args: &Args, store: &Store) -> Result<()> {
    let report = lint::lint(&args.view_files(), None, &args.levels.levels())?;
    output::print(|out| lint::write_text(out, &report, args.all))?;
    if report.errors == 0 { test(args, store).map(drop) } else { Ok(()) }
}

fn test(args: &Args, store: &Store) -> Result<Exit> {
    let (views, options) =
        (Views::load_for(Purpose::Authoring, args.view_files())?, Options::default());
    let open_options = args.reading.options()?;
    let mut suite = Suite::new(Checker::new(&views, &options)?, store);
    let models = model_files(&args.models)?;
    let mut tally = Tally::default();
    for path in &models {
        let snapshot = open_options.open(path).and_then(|model| suite.run(path, &model));
        if let Err(error) =
            snapshot.and_then(|snapshot| settle(args, store, path, &snapshot, &mut tally))
        {
            output::print_error(&error);
            tally.unreadable += 1;
        }
    }
    let tested: Vec<_> =
        models.iter().map(|model| store.path_of(&store.model_name(model))).collect();
    let orphans = store.orphans(&tested)?;
    output::print(|out| {
        for orphan in &orphans {
            let path = orphan.display().to_string();
            writeln!(
                out,
                "{:9} {}: its model is gone; delete it",
                "orphan".painted(YELLOW),
                printable(&path)
            )?;
        }
        for fault in &suite.faults {
            writeln!(out, "\n{}: {}", fault.location(), printable(&fault.message))?;
            fault.write_excerpt(out, "  ", RED)?;
        }
        if tally.has_applied {
            writeln!(out)?;
            suite.coverage.write(out, &views, args.all)?;
        }
        write_summary(out, args, store, &tally, models.len())
    })?;
    Ok(tally.exit())
}

/// Compares a result with the stored one, says how it stands, and writes what is due.
fn settle(
    args: &Args,
    store: &Store,
    model: &Path,
    new: &Snapshot,
    tally: &mut Tally,
) -> Result<()> {
    let accepted = store.path_of(&new.model);
    let pending = store::pending_path(&accepted);
    let old = store::read(&accepted)?;
    let (is_same, accepts) = (old.as_ref() == Some(new), args.accept && !is_ci());
    if !is_ci() {
        if !is_same {
            write_snapshot(if accepts { &accepted } else { &pending }, new)?;
        }
        if (is_same || accepts) && pending.exists() {
            std::fs::remove_file(&pending).map_err(|error| Error::io(pending.display(), &error))?;
        }
    }
    let undetermined = new.undetermined_concepts();
    let (count, status, style) = match &old {
        _ if is_same && undetermined > 0 => (&mut tally.unchanged, "undecided", YELLOW),
        _ if is_same => (&mut tally.unchanged, "ok", GREEN),
        _ if accepts => (&mut tally.accepted, "accepted", CYAN),
        Some(_) => (&mut tally.changed, "changed", RED),
        None => (&mut tally.new, "new", RED),
    };
    *count += 1;
    tally.with_undetermined += usize::from(undetermined > 0);
    tally.has_applied |= !new.concepts.is_empty();
    output::print(|out| {
        write!(out, "{:9} {}", status.painted(style), printable(&model.display().to_string()))?;
        if is_same {
            write!(out, ": {}", new.summary.in_words())?;
        }
        if undetermined > 0 {
            write!(out, ", with {} undetermined", counted(undetermined, "concept"))?;
        }
        writeln!(out)?;
        if is_same { Ok(()) } else { diff::write(out, old.as_ref(), new, args.all) }
    })
}

impl Tally {
    fn exit(&self) -> Exit {
        if self.unreadable > 0 {
            Exit::Unusable
        } else if self.changed + self.new > 0 || !self.has_applied {
            Exit::Failure
        } else if self.with_undetermined > 0 {
            Exit::Inconclusive
        } else {
            Exit::Success
        }
    }
}

fn write_summary(
    out: &mut dyn Write,
    args: &Args,
    store: &Store,
    tally: &Tally,
    models: usize,
) -> io::Result<()> {
    let counts = [
        (tally.unreadable, "unreadable"),
        (tally.changed, "changed"),
        (tally.new, "new"),
        (tally.accepted, "accepted"),
        (tally.unchanged, "unchanged"),
        (tally.with_undetermined, "with undetermined concepts"),
    ];
    let counts = counts.iter().filter(|(count, _)| *count > 0);
    let counts: Vec<_> =
        counts.map(|(count, word)| format!("{} {word}", grouped(*count))).collect();
    let (word, style) = match tally.exit() {
        Exit::Success => ("passed:", GREEN),
        Exit::Inconclusive => ("inconclusive:", YELLOW),
        Exit::Failure | Exit::Unusable => ("failed:", RED),
    };
    let what = match models {
        0 => "nothing was tested: no .ifc, .ifcxml or .ifczip file was found".to_owned(),
        _ if !tally.has_applied && tally.unreadable == 0 => {
            "nothing was tested: no concept applies to any instance".to_owned()
        }
        _ => format!("{} ({})", counts.join(", "), counted(models, "model")),
    };
    writeln!(out, "\n{} {what}", word.painted(style))?;
    if tally.changed + tally.new == 0 {
        return Ok(());
    }
    if is_ci() {
        return writeln!(out, "CI is set, so nothing was written.");
    }
    let folder = store.root.display().to_string();
    let flag = if folder == "snapshots" {
        String::new()
    } else {
        format!(" --snapshots {}", printable(&folder))
    };
    let command = format!("mvdcheck review{flag}");
    writeln!(
        out,
        "Run `{}` to accept or reject{}.",
        command.painted(BOLD),
        if args.watch { "" } else { ", or test with --accept" }
    )
}
