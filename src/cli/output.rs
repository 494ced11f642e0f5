//! Where output goes: a terminal or pipe that may close, and files that are written whole.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::terminal::{Painted, RED};
use crate::words::printable;
use crate::{Error, Result};

/// The formats of a command that prints no report on a model.
#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
}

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
            let target = resolved(path);
            draft_beside(&target).and_then(|draft| {
                fill(draft.as_file())?;
                if let Ok(existing) = existing {
                    draft.as_file().set_permissions(existing.permissions())?;
                }
                draft.persist(&target).map(drop).map_err(|failure| failure.error)
            })
        }
    };
    written.map_err(|error| unwritable(path, &error))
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

/// Refuses, before any work is done, an output that would replace an input or cannot be written.
pub(super) fn require_writable<'p>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'p PathBuf>,
) -> Result<()> {
    let target = resolved(output);
    let cause = if target.is_file() && inputs.into_iter().any(|input| resolved(input) == target) {
        "is an input of this run, and is not overwritten"
    } else if output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator) {
        "is a folder, not a file"
    } else if !folder_of(output).is_dir() {
        "cannot be written: its folder does not exist"
    } else if output.exists() && !output.is_file() {
        return Ok(());
    } else {
        return draft_beside(&target).map(drop).map_err(|error| unwritable(output, &error));
    };
    Err(Error::in_file(output.display(), cause))
}

/// The same for every path to one file, whether or not that exists yet.
pub(super) fn resolved(path: &Path) -> PathBuf {
    let in_folder = || Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn draft_beside(target: &Path) -> io::Result<tempfile::NamedTempFile> {
    // The builder's own files would be readable by their owner only.
    let create = |path: &Path| std::fs::File::create_new(path);
    tempfile::Builder::new().prefix(".mvdcheck-").make_in(folder_of(target), create)
}

fn unwritable(path: &Path, error: &io::Error) -> Error {
    Error::in_file(path.display(), format!("cannot be written: {}", Error::io("", error).cause()))
}
