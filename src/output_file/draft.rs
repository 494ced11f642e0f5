//! A file beside its target, which becomes the target once it is whole.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The drafts that exist. None is made, renamed or deleted without this lock.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// It is deleted when dropped.
pub(super) struct Draft {
    pub(super) file: File,
    path: PathBuf,
}

impl Draft {
    pub(super) fn in_folder(folder: &Path) -> io::Result<Self> {
        let mut drafts = drafts();
        // The builder's own files would be readable by their owner only.
        let made = tempfile::Builder::new()
            .prefix(".mvdcheck-")
            .make_in(folder, |path| File::create_new(path))?;
        let (file, path) = made.keep()?;
        drafts.push(path.clone());
        Ok(Self { file, path })
    }

    pub(super) fn rename_to(self, target: &Path) -> io::Result<()> {
        let mut drafts = drafts();
        std::fs::rename(&self.path, target)?;
        drafts.retain(|path| *path != self.path);
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let mut drafts = drafts();
        if let Some(index) = drafts.iter().position(|path| *path == self.path) {
            let _ = std::fs::remove_file(drafts.swap_remove(index));
        }
    }
}

pub(super) fn discard_all(then: impl FnOnce()) {
    let mut drafts = drafts();
    for path in drafts.drain(..) {
        let _ = std::fs::remove_file(path);
    }
    then();
}
