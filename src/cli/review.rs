//! `mvdcheck review`

use std::io::{self, BufRead};
use std::path::{Path, PathBuf};

use super::test::is_ci;
use super::{Exit, output};
use crate::snapshot::{diff, store};
use crate::terminal::{BOLD, Painted};
use crate::words::printable;
use crate::{Error, Result};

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

pub(super) fn run(args: &Args) -> Result<Exit> {
    let usual = Some(Path::new("snapshots")).filter(|folder| folder.is_dir());
    let folder = args.snapshots.as_deref().or(usual).unwrap_or(Path::new("."));
    let pending = store::pending_in(folder)?;
    if pending.is_empty() {
        output::print(|out| {
            writeln!(out, "Nothing to review in {}.", printable(&folder.display().to_string()))
        })?;
        return Ok(Exit::Success);
    }
    let (mut accepted, mut rejected, mut exit) = (0, 0, Exit::Success);
    let mut can_ask = !is_ci();
    for (index, path) in pending.iter().enumerate() {
        if let Err(error) = show(path, &format!("[{}/{}]", index + 1, pending.len()), args.all) {
            output::print_error(&error);
            exit = Exit::Unusable;
            continue;
        }
        let failed = |error| Error::io(path.display(), &error);
        match if can_ask { ask()? } else { None } {
            Some(Answer::Accept) => {
                std::fs::rename(path, store::accepted_path(path)).map_err(failed)?;
                accepted += 1;
            }
            Some(Answer::Reject) => {
                std::fs::remove_file(path).map_err(failed)?;
                rejected += 1;
            }
            Some(Answer::Skip) => {}
            Some(Answer::Quit) => break,
            None => (can_ask, exit) = (false, exit.max(Exit::Failure)),
        }
        output::print(|out| writeln!(out))?;
    }
    let left = pending.len() - accepted - rejected;
    let reason = if is_ci() { "; CI is set, so nothing was written" } else { "" };
    output::print(|out| {
        writeln!(out, "{accepted} accepted, {rejected} rejected, {left} left to review{reason}")
    })?;
    Ok(exit)
}

fn show(pending: &Path, position: &str, shows_all: bool) -> Result<()> {
    let old = store::read(&store::accepted_path(pending))?;
    let new = store::read(pending)?.ok_or_else(|| Error::in_file(pending.display(), "is gone"))?;
    let status = if old.is_some() { "changed" } else { "new" };
    let title = format!("{} on {}", new.view, new.model);
    output::print(|out| {
        writeln!(out, "{position} {status}: {}", printable(&title).painted(BOLD))?;
        diff::write(out, old.as_ref(), &new, shows_all)
    })
}

/// `None` at the end of the input.
fn ask() -> Result<Option<Answer>> {
    loop {
        output::print(|out| write!(out, "[a]ccept, [r]eject, [s]kip or [q]uit? "))?;
        let mut line = Vec::new();
        if io::stdin()
            .lock()
            .read_until(b'\n', &mut line)
            .map_err(|error| Error::io("standard input", &error))?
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
