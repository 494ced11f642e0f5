//! The command line: one file for each subcommand.
//!
//! It uses the library's public items alone, with `words` and `terminal` for its own text.
//! tests/public_api holds it to that.

#![allow(
    clippy::field_reassign_with_default,
    reason = "outside the crate, options are not exhaustive"
)]

mod certify;
mod check;
mod completions;
mod concepts;
mod destinations;
mod doc;
mod explain;
mod gate;
mod init;
mod interrupt;
mod lint;
mod merge;
mod output;
mod process;
mod progress;
mod query;
mod review;
mod rule_flags;
mod rules;
mod selection;
mod test;
mod views;
mod watch;

use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::Parser;

use crate::{Error, Result, Status};

/// Checks IFC building models against mvdXML model view definitions and IDS files
#[derive(Parser)]
#[command(
    name = "mvdcheck",
    version,
    max_term_width = 110,
    after_help = "\
Example:
  mvdcheck check house.ifc --mvd handover.mvdxml

`mvdcheck COMMAND --help` has examples of each command."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", help_heading = "General")]
    threads: Option<NonZeroUsize>,
}

#[derive(clap::Subcommand)]
enum Command {
    Check(check::Args),
    Explain(explain::Args),
    Concepts(concepts::Args),
    Views(views::Args),
    Rules(rules::Args),
    Lint(lint::Args),
    Test(test::Args),
    Review(review::Args),
    Init(init::Args),
    Query(query::Args),
    Doc(doc::Args),
    Certify(certify::Args),
    Merge(merge::Args),
    Completions(completions::Args),
}

impl Command {
    fn run(&self) -> Result<Status> {
        match self {
            Self::Check(args) => check::run(args),
            Self::Explain(args) => explain::run(args),
            Self::Concepts(args) => concepts::run(args),
            Self::Views(args) => views::run(args),
            Self::Rules(args) => rules::run(args),
            Self::Lint(args) => lint::run(args),
            Self::Test(args) => test::run(args),
            Self::Review(args) => review::run(args),
            Self::Init(args) => init::run(args),
            Self::Query(args) => query::run(args),
            Self::Doc(args) => doc::run(args),
            Self::Certify(args) => certify::run(args),
            Self::Merge(args) => merge::run(args),
            Self::Completions(args) => completions::run(args),
        }
    }
}

/// Runs the `mvdcheck` command with the arguments of this process. It is all that the binary does.
///
/// It takes over the signals that end the process, so call it before any thread is started.
pub fn run_command() -> ExitCode {
    let cli = Cli::parse();
    interrupt::leave_no_drafts();
    let status = in_thread_pool(cli.threads, || cli.command.run()).unwrap_or_else(|error| {
        output::print_error(&error);
        Status::Unusable
    });
    ExitCode::from(status.exit_code())
}

fn in_thread_pool(
    threads: Option<NonZeroUsize>,
    work: impl FnOnce() -> Result<Status> + Send,
) -> Result<Status> {
    /// More would only cost memory.
    const MAX_THREADS: usize = 256;
    const STACK_BYTES: usize = 16 << 20;
    let threads = threads.map_or(0, |threads| threads.get().min(MAX_THREADS));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    pool.map_err(|error| Error::usage(format!("threads cannot be started: {error}")))?.install(work)
}
