//! The one error type: what stops a file from being used at all.

use std::fmt;
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

/// The result of anything that can fail with an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A file that cannot be read or written, or a request that cannot be carried out.
///
/// It prints as `file:line: cause`. Faults that leave the rest of a file usable are not errors:
/// they are in the report. Its [`source`](std::error::Error::source) is the error of the system or
/// of the parser, or the [`ViewFault`](crate::ViewFault), that lies behind it.
#[derive(Debug, Clone)]
pub struct Error {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<u64>,
    cause: String,
    source: Option<Arc<dyn std::error::Error + Send + Sync>>,
}

/// What an [`Error`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The request names something that does not exist, or cannot be carried out as it is.
    Usage,
    /// The system could not read or write a file.
    Io,
    /// A file is no IFC model that can be read.
    Model,
    /// A file is no view that can be read, or a rule of a query is broken.
    View,
    /// A file is no EXPRESS schema that can be read.
    Schema,
    /// A report, certificate, shard or snapshot cannot be read, or does not belong with the others.
    Stored,
}

impl Error {
    /// An error of usage.
    pub fn usage(cause: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Usage, file: None, line: None, cause: cause.into(), source: None }
    }

    /// An error of usage that concerns a file.
    pub fn in_file(file: impl fmt::Display, cause: impl Into<String>) -> Self {
        Self { file: Some(file.to_string()), ..Self::usage(cause) }
    }

    pub(crate) fn at_line(file: impl fmt::Display, line: u64, cause: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::in_file(file, cause) }
    }

    /// The system's error on reading or writing a file.
    pub fn io(file: impl fmt::Display, error: io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "no such file or folder".to_owned(),
            io::ErrorKind::IsADirectory => "is a folder, not a file".to_owned(),
            io::ErrorKind::PermissionDenied => "permission denied".to_owned(),
            _ => error.to_string(),
        };
        Self::in_file(file, cause).of_kind(ErrorKind::Io).caused_by(error)
    }

    /// A reader gives its kind to all its errors at once, so one that has a kind keeps it.
    pub(crate) fn of_kind(self, kind: ErrorKind) -> Self {
        if self.kind == ErrorKind::Usage { Self { kind, ..self } } else { self }
    }

    pub(crate) fn caused_by(self, source: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self { source: Some(Arc::new(source)), ..self }
    }

    pub(crate) fn reworded(self, reword: impl FnOnce(&str) -> String) -> Self {
        Self { cause: reword(&self.cause), ..self }
    }

    /// What it is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file at fault, as it was named.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// What is wrong, without the file and line.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}:{line}: {}", self.cause),
            (Some(file), None) => write!(f, "{file}: {}", self.cause),
            (None, _) => f.write_str(&self.cause),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.source.as_deref()?)
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, &self.file, self.line, &self.cause)
            == (other.kind, &other.file, other.line, &other.cause)
    }
}

impl Eq for Error {}

// A source is never changed, so no panic can leave it half so.
impl UnwindSafe for Error {}
impl RefUnwindSafe for Error {}
