//! The bytes of a model in memory.

use std::fs::File;
use std::io::{self, Read};
use std::ops::{Deref, DerefMut};
use std::path::Path;

use memmap2::{MmapMut, MmapOptions};
use std::time::SystemTime;

/// Below this size a plain read is as quick.
const LARGE: usize = 4 << 20;

/// From this size on, copying a file is a good part of checking it.
const WORTH_MAPPING: u64 = 32 << 20;
const CHANGED: &str = "the file changed while it was being read";

/// A file, with its size and time when it was opened.
pub(super) struct OpenFile {
    file: File,
    length: u64,
    modified: Option<SystemTime>,
}

impl OpenFile {
    fn new(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        Ok(Self { file, length: metadata.len(), modified: metadata.modified().ok() })
    }

    /// A pipe is written to while it is read, and that is no change.
    pub(super) fn has_changed(&self) -> bool {
        let Ok(now) = self.file.metadata() else { return true };
        now.is_file() && (now.len(), now.modified().ok()) != (self.length, self.modified)
    }
}

/// Private to the process: writing to it changes no file.
pub(super) enum Bytes {
    Heap(Vec<u8>),
    Pages(MmapMut),
}

impl Bytes {
    pub(super) fn zeroed(length: usize) -> io::Result<Self> {
        if length < LARGE {
            return Ok(Self::Heap(vec![0; length]));
        }
        let pages = MmapMut::map_anon(length)?;
        // Huge pages spare most page faults. It is only advice, so a refusal changes nothing.
        #[cfg(target_os = "linux")]
        pages.advise(memmap2::Advice::HugePage).ok();
        Ok(Self::Pages(pages))
    }

    /// With the file, if it is mapped and so may still change.
    pub(super) fn of_file(path: &Path, may_map: bool) -> io::Result<(Self, Option<OpenFile>)> {
        let open = OpenFile::new(path)?;
        if may_map && open.length >= WORTH_MAPPING {
            // SAFETY: the caller of `OpenOptions::mapping_large_files` has answered for it.
            if let Ok(pages) = unsafe { MmapOptions::new().map_copy(&open.file) } {
                return Ok((Self::Pages(pages), Some(open)));
            }
        }
        let bytes = match usize::try_from(open.length) {
            #[cfg(unix)]
            Ok(length @ LARGE..) => Self::read_in_parallel(&open.file, length)?,
            _ => Self::of_stream(&open.file)?,
        };
        if open.has_changed() { Err(io::Error::other(CHANGED)) } else { Ok((bytes, None)) }
    }

    pub(super) fn of_stream(mut stream: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes)?;
        Ok(Self::Heap(bytes))
    }

    #[cfg(unix)]
    fn read_in_parallel(file: &File, length: usize) -> io::Result<Self> {
        use std::os::unix::fs::FileExt;

        use rayon::prelude::*;

        let mut bytes = Self::zeroed(length)?;
        let read = |(index, part)| file.read_exact_at(part, (index * LARGE) as u64);
        match bytes.par_chunks_mut(LARGE).enumerate().try_for_each(read) {
            Ok(()) => Ok(bytes),
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                Err(io::Error::other(CHANGED))
            }
            Err(error) => Err(error),
        }
    }
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Heap(bytes) => bytes,
            Self::Pages(pages) => pages,
        }
    }
}

impl DerefMut for Bytes {
    fn deref_mut(&mut self) -> &mut [u8] {
        match self {
            Self::Heap(bytes) => bytes,
            Self::Pages(pages) => pages,
        }
    }
}
