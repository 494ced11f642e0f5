//! A file on disk or in memory.

use std::borrow::Cow;
use std::fmt;
use std::path::{Path, PathBuf};

use crate::{Error, Result};

/// A file to read: a path, or bytes under a name. Any path converts into one.
#[derive(Clone)]
pub struct Input {
    pub(crate) path: PathBuf,
    pub(crate) bytes: Option<Vec<u8>>,
}

impl Input {
    /// A file in memory. `name` stands for it in errors and reports.
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Self {
        Self { path: name.into(), bytes: Some(bytes) }
    }

    pub(crate) fn name(&self) -> String {
        name_of(&self.path)
    }

    pub(crate) fn read(&self) -> Result<Cow<'_, [u8]>> {
        match &self.bytes {
            Some(bytes) => Ok(bytes.into()),
            None => std::fs::read(&self.path)
                .map(Cow::Owned)
                .map_err(|error| Error::io(self.name(), error)),
        }
    }
}

/// A path as text. A byte that is not UTF-8 is written as `%C4`, so that two names stay two.
pub(crate) fn name_of(path: impl AsRef<Path>) -> String {
    let mut name = String::new();
    for chunk in path.as_ref().as_os_str().as_encoded_bytes().utf8_chunks() {
        name += chunk.valid();
        for byte in chunk.invalid() {
            name += &format!("%{byte:02X}");
        }
    }
    name
}

/// The file that a path names, or the archive that it leads into.
pub(crate) fn on_disk(path: &Path) -> Option<&Path> {
    path.ancestors().find(|ancestor| ancestor.exists()).filter(|file| file.is_file())
}

impl<P: AsRef<Path>> From<P> for Input {
    fn from(path: P) -> Self {
        Self { path: path.as_ref().to_owned(), bytes: None }
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("path", &self.path).finish_non_exhaustive()
    }
}
