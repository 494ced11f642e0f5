//! `mvdcheck completions`

use clap::CommandFactory;

use super::{Cli, output};
use crate::{Result, Status};

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck completions bash > ~/.local/share/bash-completion/completions/mvdcheck
  mvdcheck completions powershell >> $PROFILE")]
pub(super) struct Args {
    /// The shell to complete for
    shell: clap_complete::Shell,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    // Into memory first: the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "mvdcheck", &mut script);
    output::print_bytes(|out| out.write_all(&script))?;
    Ok(Status::Passed)
}
