//! `mvdcheck review`

use std::io::{self, BufRead};
use std::path::{Path, PathBuf};

use super::output;
use super::test::is_ci;
use crate::authoring::PendingSnapshot;
use crate::words::printable;
use crate::{Error, Format, Result, Status};

/// Accept or reject the new and changed results that `test` has written
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck review
  mvdcheck review --snapshots rules/snapshots

Answer a to accept, r to reject, s to skip or q to quit, then Enter. Under CI=true the changes are only shown.

Exit codes: 0 done, 1 results wait and nobody answered, 2 wrong usage or an unreadable file")]
pub(super) struct Args {
    /// The folder to search for snapshots [default: snapshots if there is one, else the current folder]
    #[arg(long, value_name = "DIR")]
    snapshots: Option<PathBuf>,
    /// List every change, not only the first of each kind
    #[arg(long)]
    all: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Answer {
    Accept,
    Reject,
    Skip,
    Quit,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let usual = Some(Path::new("snapshots")).filter(|folder| folder.is_dir());
    let folder = args.snapshots.as_deref().or(usual).unwrap_or(Path::new("."));
    let pending = PendingSnapshot::find(folder)?;
    if pending.is_empty() {
        output::print(|out| {
            writeln!(out, "Nothing to review in {}.", printable(&folder.display().to_string()))
        })?;
        return Ok(Status::Passed);
    }
    let (mut accepted, mut rejected, mut status) = (0, 0, Status::Passed);
    let mut can_ask = !is_ci();
    for (index, path) in pending.iter().enumerate() {
        let snapshot = match PendingSnapshot::open(path) {
            Ok(snapshot) => snapshot,
            Err(error) => {
                output::print_error(&error);
                status = Status::Unusable;
                continue;
            }
        };
        output::print_as(output::listing(Format::Text.into(), args.all), |out, options| {
            write!(out, "[{}/{}] ", index + 1, pending.len())?;
            snapshot.write(out, options)
        })?;
        let answer = if can_ask { ask()? } else { None };
        match answer {
            Some(Answer::Accept) => {
                snapshot.accept()?;
                accepted += 1;
            }
            Some(Answer::Reject) => {
                snapshot.reject()?;
                rejected += 1;
            }
            Some(Answer::Skip) => {}
            Some(Answer::Quit) => break,
            None => (can_ask, status) = (false, status.max(Status::Failed)),
        }
        if matches!(answer, Some(Answer::Accept | Answer::Reject)) && path.exists() {
            output::print(|out| {
                writeln!(out, "A later test has written another result, which waits for review.")
            })?;
        }
        output::print(|out| writeln!(out))?;
    }
    let left = pending.iter().filter(|path| path.exists()).count();
    let reason = if is_ci() { "; CI is set, so nothing was written" } else { "" };
    output::print(|out| {
        writeln!(out, "{accepted} accepted, {rejected} rejected, {left} left to review{reason}")
    })?;
    Ok(status)
}

/// `None` at the end of the input.
fn ask() -> Result<Option<Answer>> {
    loop {
        output::print(|out| write!(out, "[a]ccept, [r]eject, [s]kip or [q]uit? "))?;
        let mut line = Vec::new();
        if io::stdin()
            .lock()
            .read_until(b'\n', &mut line)
            .map_err(|error| Error::io("standard input", error))?
            == 0
        {
            return output::print(|out| writeln!(out)).map(|()| None);
        }
        return Ok(Some(match line.trim_ascii().to_ascii_lowercase().as_slice() {
            b"a" | b"accept" => Answer::Accept,
            b"r" | b"reject" => Answer::Reject,
            b"s" | b"skip" => Answer::Skip,
            b"q" | b"quit" => Answer::Quit,
            _ => continue,
        }));
    }
}
