//! How a test of snapshots came out.

use std::fmt;
use std::io::{self, Write};
use std::path::PathBuf;

use super::suite::Suite;
use super::test::SnapshotUpdate;
use super::{Snapshot, Summary, diff};
use crate::terminal::{BOLD, CYAN, GREEN, Painted, RED, YELLOW};
use crate::words::{counted, grouped, printable};
use crate::{Error, Length, Model, Status, WriteOptions};

/// The result of a [`SnapshotTest`](super::test::SnapshotTest).
pub struct TestReport {
    pub(super) models: Vec<ModelTest>,
    pub(super) errors: Vec<Error>,
    /// The snapshots whose model is gone.
    pub(super) orphans: Vec<PathBuf>,
    pub(super) update: SnapshotUpdate,
    pub(super) suite: Suite,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Unchanged,
    Accepted,
    Changed,
    New,
}

pub(super) struct ModelTest {
    name: String,
    note_on_encoding: Option<String>,
    state: State,
    summary: Summary,
    has_applied: bool,
    undetermined_concepts: usize,
    is_view_in_doubt: bool,
    /// The old snapshot and the new one, if they differ.
    change: Option<(Option<Snapshot>, Snapshot)>,
}

impl ModelTest {
    pub fn new(
        model: &Model,
        state: State,
        old: Option<Snapshot>,
        new: Snapshot,
        is_view_in_doubt: bool,
    ) -> Self {
        Self {
            name: model.name().to_owned(),
            note_on_encoding: model.note_on_encoding(),
            state,
            summary: new.summary.clone(),
            has_applied: !new.concepts.is_empty(),
            undetermined_concepts: new.undetermined_concepts(),
            is_view_in_doubt,
            change: if state == State::Unchanged { None } else { Some((old, new)) },
        }
    }

    fn is_undecided(&self) -> bool {
        self.undetermined_concepts > 0 || self.is_view_in_doubt
    }

    fn write(&self, out: &mut dyn Write, shows_all: bool) -> io::Result<()> {
        let (word, style) = match self.state {
            State::Unchanged if self.is_undecided() => ("undecided", YELLOW),
            State::Unchanged => ("ok", GREEN),
            State::Accepted => ("accepted", CYAN),
            State::Changed => ("changed", RED),
            State::New => ("new", RED),
        };
        write!(out, "{:9} {}", word.painted(style), printable(&self.name))?;
        if self.state == State::Unchanged {
            write!(out, ": {}", self.summary.in_words())?;
        }
        if self.undetermined_concepts > 0 {
            write!(out, ", with {} undetermined", counted(self.undetermined_concepts, "concept"))?;
        } else if self.is_view_in_doubt {
            write!(out, ", with the view in doubt")?;
        }
        writeln!(out)?;
        if let Some(note) = &self.note_on_encoding {
            writeln!(out, "{:9} {}", "note".painted(YELLOW), printable(note))?;
        }
        match &self.change {
            Some((old, new)) => diff::write(out, old.as_ref(), new, shows_all),
            None => Ok(()),
        }
    }
}

impl TestReport {
    /// Failed if a result is new or changed, or nothing was tested; inconclusive if a concept is
    /// undetermined, or a fault of the view is a doubt.
    pub fn status(&self) -> Status {
        if !self.errors.is_empty() {
            Status::Unusable
        } else if self.awaits_review() || !self.has_applied() {
            Status::Failed
        } else if self.models.iter().any(ModelTest::is_undecided) {
            Status::Inconclusive
        } else {
            Status::Passed
        }
    }

    /// Why some models were not tested. [`write`](Self::write) only counts these.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// Writes, as text, each change, the coverage of the view and the sum of it all.
    ///
    /// # Errors
    /// Those of `out`, and for any other format.
    pub fn write(&self, out: &mut dyn Write, options: &WriteOptions) -> io::Result<()> {
        options.write_text(out, |out| self.write_text(out, options.length == Length::Full))
    }

    fn count(&self, state: State) -> usize {
        self.models.iter().filter(|model| model.state == state).count()
    }

    fn awaits_review(&self) -> bool {
        self.count(State::Changed) + self.count(State::New) > 0
    }

    fn has_applied(&self) -> bool {
        self.models.iter().any(|model| model.has_applied)
    }

    fn write_text(&self, out: &mut dyn Write, shows_all: bool) -> io::Result<()> {
        for model in &self.models {
            model.write(out, shows_all)?;
        }
        for orphan in &self.orphans {
            let path = orphan.display().to_string();
            writeln!(
                out,
                "{:9} {}: its model is gone; delete it",
                "orphan".painted(YELLOW),
                printable(&path)
            )?;
        }
        for fault in &self.suite.faults {
            writeln!(out, "\n{}: {}", fault.location(), printable(&fault.message))?;
            fault.write_excerpt(out, "  ", RED)?;
        }
        if self.has_applied() {
            writeln!(out)?;
            self.suite.coverage.write(out, &self.suite.checker.source.views, shows_all)?;
        }
        let (word, style) = match self.status() {
            Status::Passed => ("passed:", GREEN),
            Status::Inconclusive => ("inconclusive:", YELLOW),
            Status::Failed | Status::Unusable => ("failed:", RED),
        };
        writeln!(out, "\n{} {}", word.painted(style), self.tally())?;
        if self.awaits_review() { self.write_next_step(out) } else { Ok(()) }
    }

    fn tally(&self) -> String {
        let models = self.models.len() + self.errors.len();
        if models == 0 {
            return "nothing was tested: no .ifc, .ifcxml or .ifczip file was found".to_owned();
        }
        if !self.has_applied() && self.errors.is_empty() {
            return "nothing was tested: no concept applies to any instance".to_owned();
        }
        let undetermined =
            self.models.iter().filter(|model| model.undetermined_concepts > 0).count();
        let undecided = self.models.iter().filter(|model| model.is_undecided()).count();
        let mut parts = Vec::new();
        for (count, words) in [
            (self.errors.len(), "unreadable"),
            (self.count(State::Changed), "changed"),
            (self.count(State::New), "new"),
            (self.count(State::Accepted), "accepted"),
            (self.count(State::Unchanged), "unchanged"),
            (undetermined, "with undetermined concepts"),
            (undecided - undetermined, "with the view in doubt"),
        ] {
            if count > 0 {
                parts.push(format!("{} {words}", grouped(count)));
            }
        }
        format!("{} ({})", parts.join(", "), counted(models, "model"))
    }

    fn write_next_step(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.update == SnapshotUpdate::Never {
            return writeln!(out, "CI is set, so nothing was written.");
        }
        let command = match self.suite.store.root.display().to_string().as_str() {
            "snapshots" => "mvdcheck review".to_owned(),
            folder => format!("mvdcheck review --snapshots {}", printable(folder)),
        };
        writeln!(out, "Run `{}` to accept or reject, or test with --accept.", command.painted(BOLD))
    }
}

impl fmt::Debug for TestReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TestReport").field("status", &self.status()).finish_non_exhaustive()
    }
}
