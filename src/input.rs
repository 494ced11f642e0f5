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
        self.path.display().to_string()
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
