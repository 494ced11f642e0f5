//! A new or changed result that waits to be accepted or rejected.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Snapshot, diff, store};
use crate::output_file::write_with_folder;
use crate::terminal::{BOLD, Painted};
use crate::words::printable;
use crate::{Error, ErrorKind, Length, Result, WriteOptions};

/// A result that a [`SnapshotTest`](super::test::SnapshotTest) has written beside the stored one.
#[derive(Debug)]
pub struct PendingSnapshot {
    path: PathBuf,
    old: Option<Snapshot>,
    new: Snapshot,
}

impl PendingSnapshot {
    /// The paths of those in a folder, at any depth.
    ///
    /// # Errors
    /// If the folder cannot be read.
    pub fn find(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
        store::pending_in(folder.as_ref())
    }

    /// Reads it, and the stored one that it would replace.
    ///
    /// # Errors
    /// If either cannot be read, or the path is not that of a pending snapshot.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        if !store::is_pending(path) {
            return Err(Error::in_file(
                path.display(),
                "is no pending snapshot, whose name ends in .snap.new",
            ));
        }
        let old = store::read(&store::accepted_path(path))?;
        let new = store::read(path)?
            .ok_or_else(|| Error::in_file(path.display(), "is gone").of_kind(ErrorKind::Stored))?;
        Ok(Self { path: path.to_owned(), old, new })
    }

    /// Writes, as text, what has changed.
    ///
    /// # Errors
    /// Those of `out`, and for any other format.
    pub fn write(&self, out: &mut dyn Write, options: &WriteOptions) -> io::Result<()> {
        let state = if self.old.is_some() { "changed" } else { "new" };
        let title = format!("{} on {}", self.new.view, self.new.model);
        options.write_text(out, |out| {
            writeln!(out, "{state}: {}", printable(&title).painted(BOLD))?;
            diff::write(out, self.old.as_ref(), &self.new, options.length == Length::Full)
        })
    }

    /// Stores the result as it was opened, whatever a later test has written since.
    ///
    /// # Errors
    /// If it cannot be written.
    pub fn accept(self) -> Result<()> {
        write_with_folder(&store::accepted_path(&self.path), &self.new.to_string())?;
        self.reject()
    }

    /// Deletes it. A result that a later test has written in its place stays, to be reviewed too.
    ///
    /// # Errors
    /// If it cannot be deleted.
    pub fn reject(self) -> Result<()> {
        if store::read(&self.path)?.is_some_and(|waiting| waiting == self.new) {
            std::fs::remove_file(&self.path)
                .map_err(|error| Error::io(self.path.display(), error))?;
        }
        Ok(())
    }
}
