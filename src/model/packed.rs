//! The bytes of a zip archive, which each of its members can read for itself.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::Arc;

use super::bytes::Bytes;

/// A copy shares the bytes, and has a position of its own.
pub(super) enum Packed {
    /// It is opened on first use, so that a suite of a thousand archives holds none open.
    File(Arc<Path>, Option<BufReader<File>>),
    Memory(Cursor<Shared>),
}

#[derive(Clone)]
pub(super) struct Shared(pub(super) Arc<Bytes>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

trait Reader: Read + Seek {}
impl<R: Read + Seek> Reader for R {}

impl Packed {
    pub(super) fn file(path: &Path) -> Self {
        Self::File(path.into(), None)
    }

    pub(super) fn memory(bytes: impl Into<Arc<Bytes>>) -> Self {
        Self::Memory(Cursor::new(Shared(bytes.into())))
    }

    fn reader(&mut self) -> io::Result<&mut dyn Reader> {
        Ok(match self {
            Self::Memory(cursor) => cursor,
            Self::File(_, Some(file)) => file,
            Self::File(path, file) => file.insert(BufReader::new(File::open(path)?)),
        })
    }
}

impl Clone for Packed {
    fn clone(&self) -> Self {
        match self {
            Self::File(path, _) => Self::File(path.clone(), None),
            Self::Memory(cursor) => Self::Memory(cursor.clone()),
        }
    }
}

impl Read for Packed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader()?.read(buffer)
    }
}

impl Seek for Packed {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.reader()?.seek(position)
    }
}
