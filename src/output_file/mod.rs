//! Files that are written whole or not at all.

mod draft;
mod target;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use draft::Draft;
use target::{Target, folder_of, is_same_file, open_descriptor, resolved};

use crate::input::on_disk;
use crate::{Error, Result};

/// A file that is known to be writable, and to be none of a run's inputs.
///
/// Two are equal if they are one file, by whichever paths.
#[derive(Debug, Clone)]
pub struct OutputFile {
    path: PathBuf,
}

impl OutputFile {
    /// Makes sure of the file before any work is done, and leaves it as it is.
    ///
    /// # Errors
    /// If it cannot be written, is read-only, or is one of `inputs` or the archive that one lies in.
    pub fn new(
        path: impl AsRef<Path>,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self> {
        let path = path.as_ref();
        let refused = |cause| Err(Error::in_file(path.display(), cause));
        if path.is_file() && inputs.into_iter().any(|input| is_read_as(path, input.as_ref())) {
            return refused("is an input of this run, and is not overwritten");
        }
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return refused("is a folder, not a file");
        }
        if !folder_of(path).is_dir() {
            return refused("cannot be written: its folder does not exist");
        }
        if let Target::File(target) = Target::of(path).map_err(|error| unwritable(path, error))? {
            Draft::in_folder(folder_of(&target)).map_err(|error| unwritable(path, error))?;
        }
        Ok(Self { path: path.to_owned() })
    }

    /// Replaces the file with what `write` writes, or leaves it untouched if that fails. A pipe, a
    /// device or a link such as `/dev/stdout` is written to instead.
    ///
    /// # Errors
    /// Those of `write`, and of the system.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        write_file(&self.path, write)
    }

    /// For a program that is told to end: deletes the half-written draft of every output and snapshot,
    /// and calls `end_process` while no other can be begun. It takes a lock, so call it from a thread
    /// and not from a signal handler. The library itself handles no signal.
    pub fn discard_drafts(end_process: impl FnOnce()) {
        draft::discard_all(end_process);
    }
}

impl PartialEq for OutputFile {
    fn eq(&self, other: &Self) -> bool {
        resolved(&self.path) == resolved(&other.path)
    }
}

/// As `write_file`, for a text whose folder may not exist yet.
pub(crate) fn write_with_folder(path: &Path, text: &str) -> Result<()> {
    let folder = folder_of(path);
    std::fs::create_dir_all(folder).map_err(|error| Error::io(folder.display(), error))?;
    write_file(path, |out| out.write_all(text.as_bytes()))
}

/// Whether the file at `path` is what is read for `input`.
fn is_read_as(path: &Path, input: &Path) -> bool {
    let input = if input == Path::new("-") { Path::new("/dev/stdin") } else { input };
    on_disk(input).is_some_and(|file| is_same_file(path, file))
}

fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let written = Target::of(path).and_then(|target| match target {
        Target::File(target) => replace(&target, write),
        Target::Stream => fill(&File::options().write(true).open(path)?, write),
        Target::Descriptor(path) => fill(&open_descriptor(&path)?, write),
    });
    written.map_err(|error| unwritable(path, error))
}

/// Writes a file beside its target and renames it, so that the target is whole or untouched.
fn replace(target: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let draft = Draft::in_folder(folder_of(target))?;
    if let Ok(existing) = target.metadata() {
        draft.file.set_permissions(existing.permissions())?;
    }
    fill(&draft.file, write)?;
    draft.rename_to(target)
}

fn fill(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, file);
    write(&mut out)?;
    out.flush()
}

fn unwritable(path: &Path, error: io::Error) -> Error {
    Error::io(path.display(), error).reworded(|cause| format!("cannot be written: {cause}"))
}
