//! The flags that say what fails a run.

use std::path::PathBuf;

use crate::{Gate, Report, Result, Severity};

#[derive(clap::Args)]
#[command(next_help_heading = "Exit code")]
pub(super) struct GateFlags {
    /// What gives exit code 1: an error always does; unrated means a model of which nothing was required.
    /// Takes a list with commas
    #[arg(long, value_name = "WHAT", default_value = "error", value_delimiter = ',')]
    fail_on: Vec<Failure>,
    /// An earlier JSON report: show what is new, fixed and removed, and fail only on what is new
    #[arg(long, value_name = "REPORT.json")]
    pub baseline: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Failure {
    Error,
    Warning,
    Unrated,
}

impl GateFlags {
    pub fn gate(&self) -> Gate {
        let mut gate = Gate::default();
        if self.fail_on.contains(&Failure::Warning) {
            gate.fail_on = Severity::Warning;
        }
        gate.fail_on_unrated = self.fail_on.contains(&Failure::Unrated);
        gate
    }

    pub fn read_baseline(&self) -> Result<Option<Report>> {
        self.baseline.as_ref().map(Report::read).transpose()
    }
}
