//! Files that are written whole or not at all.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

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
    /// If it cannot be written, or is one of `inputs`.
    pub fn new(
        path: impl AsRef<Path>,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self> {
        let path = path.as_ref();
        let target = resolved(path);
        let refused = |cause| Err(Error::in_file(path.display(), cause));
        if target.is_file() && inputs.into_iter().any(|input| resolved(input.as_ref()) == target) {
            return refused("is an input of this run, and is not overwritten");
        }
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return refused("is a folder, not a file");
        }
        if !folder_of(path).is_dir() {
            return refused("cannot be written: its folder does not exist");
        }
        if path.is_file() || !path.exists() {
            draft_beside(&target).map_err(|error| unwritable(path, error))?;
        }
        Ok(Self { path: path.to_owned() })
    }

    /// Replaces the file with what `write` writes, or leaves it untouched if that fails.
    ///
    /// # Errors
    /// Those of `write`, and of the system.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        write_file(&self.path, write)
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

/// Writes a file beside its target and renames it, so that the target is whole or untouched.
fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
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
    written.map_err(|error| unwritable(path, error))
}

/// The same for every path to one file, whether or not that exists yet.
fn resolved(path: &Path) -> PathBuf {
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

fn unwritable(path: &Path, error: io::Error) -> Error {
    Error::io(path.display(), error).reworded(|cause| format!("cannot be written: {cause}"))
}
