//! Where output goes: a terminal or pipe that may close, and files that are written whole.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::report::style::{Painted, RED};
use crate::words::printable;
use crate::{Error, Result};

/// Writes text to standard output. Colours are kept on a terminal only.
pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    print_to(anstream::stdout().lock(), write)
}

/// Writes to standard output with every byte as it is.
pub(super) fn print_bytes(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    print_to(io::stdout().lock(), write)
}

fn print_to(
    stream: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, stream);
    match write(&mut out).and_then(|()| out.flush()) {
        // The reader has seen enough, as `head` does; the exit code still tells the result.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::io("standard output", &error))
        }
        _ => Ok(()),
    }
}

pub(super) fn print_error(error: &Error) {
    // With standard error gone there is nobody left to tell.
    let _ =
        writeln!(anstream::stderr(), "{} {}", "error:".painted(RED), printable(&error.to_string()));
}

/// Writes a file beside its target and renames it, so that the target is whole or untouched.
pub(super) fn write_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let fill = |file: &std::fs::File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        write(&mut out).and_then(|()| out.flush())
    };
    let written = match path.metadata() {
        // A device or a pipe cannot be replaced.
        Ok(existing) if !existing.is_file() => {
            std::fs::File::create(path).and_then(|device| fill(&device))
        }
        existing => {
            let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
            let folder = target
                .parent()
                .filter(|folder| !folder.as_os_str().is_empty())
                .unwrap_or(Path::new("."));
            let create = |path: &Path| std::fs::File::create_new(path);
            tempfile::Builder::new().prefix(".mvdcheck-").make_in(folder, create).and_then(
                |draft| {
                    fill(draft.as_file())?;
                    existing.map_or(Ok(()), |existing| {
                        draft.as_file().set_permissions(existing.permissions())
                    })?;
                    draft.persist(&target).map(drop).map_err(|failure| failure.error)
                },
            )
        }
    };
    written.map_err(|error| {
        Error::in_file(
            path.display(),
            format!("cannot be written: {}", Error::io("", &error).cause()),
        )
    })
}

/// As `write_file`, for text that carries colours.
pub(super) fn write_text_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    write_file(path, |out| {
        let mut coloured = Vec::new();
        write(&mut coloured)?;
        anstream::adapter::strip_bytes(&coloured).try_for_each(|plain| out.write_all(plain))
    })
}

/// Refuses, before any work is done, an output that would replace an input or has no folder.
pub(super) fn require_writable<'p>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'p std::path::PathBuf>,
) -> Result<()> {
    let existing = output.canonicalize().ok();
    let cause = if existing.is_some()
        && inputs.into_iter().any(|input| input.canonicalize().ok() == existing)
    {
        "is an input of this run, and is not overwritten"
    } else if output.is_dir() {
        "is a folder, not a file"
    } else if output
        .parent()
        .is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir())
    {
        "cannot be written: its folder does not exist"
    } else {
        return Ok(());
    };
    Err(Error::in_file(output.display(), cause))
}
