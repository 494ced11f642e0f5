//! Where each model of a delivery comes from: a file, a stream, memory or an archive.
//!
//! A member of an archive goes by the archive's path with its own after it, as if the archive were a
//! folder: `delivery.zip/arch/house.ifc`. An archive of one model goes by its own path.

use std::fmt;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::archive::{Documents, Listing, Member};
use super::bytes::{Bytes, OpenFile};
use super::lookalike::{self, Likeness};
use super::packed::Packed;
use super::{gzip, limits};
use crate::input::{name_of, on_disk};
use crate::{Error, ErrorKind, Input, Result};

/// About how many times smaller gzip makes a model.
const GZIP_RATIO: u64 = 8;

#[derive(Clone)]
pub(crate) struct Source {
    pub(crate) path: PathBuf,
    /// About how many bytes the model has, once it is unpacked.
    pub(crate) size: u64,
    /// Whether its name, or that in its archive, says that it is ifcXML.
    pub(crate) is_xml: bool,
    content: Content,
}

#[derive(Clone)]
enum Content {
    File,
    Memory(Arc<Bytes>),
    /// What a pipe gave. It is handed on and not copied, so it too can be read only once.
    Stream(Arc<Mutex<Option<Bytes>>>),
    Member(Member),
    Unreadable(Error),
}

/// What a file turns out to hold.
#[derive(Default)]
pub(super) struct Holdings {
    pub(super) models: Vec<Source>,
    /// The members that cannot be looked into.
    pub(super) closed: Vec<PathBuf>,
}

impl From<Source> for Holdings {
    fn from(model: Source) -> Self {
        Self { models: vec![model], closed: Vec::new() }
    }
}

impl Source {
    fn new(path: PathBuf, size: u64, content: Content) -> Self {
        Self { is_xml: is_xml(&path.to_string_lossy()), path, size, content }
    }

    /// A file or a stream that is read as one model.
    pub(super) fn whole(path: &Path) -> Self {
        Self::new(path.to_owned(), 0, Content::File)
    }

    fn unreadable(path: &Path, error: Error) -> Self {
        Self::new(path.to_owned(), 0, Content::Unreadable(error))
    }

    fn member(archive: &Path, member: Member) -> Self {
        Self::new(path_in(archive, &member.name), member.size, Content::Member(member))
    }

    pub(crate) fn name(&self) -> String {
        name_of(&self.path)
    }

    /// With the file, if it is mapped.
    pub(super) fn bytes(&self, may_map: bool) -> Result<(Bytes, Option<OpenFile>)> {
        let read = match &self.content {
            Content::File if self.path == Path::new("-") => {
                Bytes::of_stream(std::io::stdin().lock())
            }
            Content::File => {
                return Bytes::of_file(&self.path, may_map)
                    .map_err(|error| Error::io(self.name(), error));
            }
            Content::Memory(bytes) => Ok(Bytes::Heap(bytes.to_vec())),
            Content::Stream(bytes) => {
                let bytes = bytes.lock().unwrap_or_else(PoisonError::into_inner).take();
                bytes.ok_or_else(|| std::io::Error::other("is a stream, and has been read already"))
            }
            Content::Member(member) => Ok(member
                .unpack()
                .map_err(|cause| refused(&self.path, format!("cannot be unpacked: {cause}")))?),
            Content::Unreadable(error) => return Err(error.clone()),
        };
        Ok((read.map_err(|error| Error::io(self.name(), error))?, None))
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("path", &self.path).finish_non_exhaustive()
    }
}

impl Holdings {
    /// Of a file that is named as a model. It holds at least one, which may turn out to be unreadable.
    pub(super) fn of(input: Input) -> Self {
        let Input { path, bytes } = input;
        if let Some(bytes) = bytes {
            let bytes = Arc::new(Bytes::Heap(bytes));
            let whole = Source::new(path, bytes.len() as u64, Content::Memory(bytes.clone()));
            return Self::of_whole(whole, Packed::memory(bytes));
        }
        if let Some(members) = Self::named_in_archive(&path) {
            return members;
        }
        match path.metadata() {
            _ if path == Path::new("-") => Self::of_stream(&path),
            Ok(file) if file.is_file() => Self::of_whole(
                Source { size: file.len(), ..Source::whole(&path) },
                Packed::file(&path),
            ),
            Ok(_) => Self::of_stream(&path),
            Err(_) => Source::whole(&path).into(),
        }
    }

    /// Only its bytes tell whether it is an archive.
    fn of_stream(path: &Path) -> Self {
        match Source::whole(path).bytes(false) {
            Ok((Bytes::Heap(bytes), _)) if lookalike::is_zip(&bytes) || gzip::is_gzip(&bytes) => {
                Self::of(Input { path: path.to_owned(), bytes: Some(bytes) })
            }
            Ok((bytes, _)) => {
                let size = bytes.len() as u64;
                Source::new(
                    path.to_owned(),
                    size,
                    Content::Stream(Arc::new(Mutex::new(Some(bytes)))),
                )
                .into()
            }
            Err(error) => Source::unreadable(path, error).into(),
        }
    }

    /// Whatever keeps an archive from being listed is reported when it is opened as a whole.
    fn of_whole(mut whole: Source, packed: Packed) -> Self {
        let Ok(start) = lookalike::sample(packed.clone()) else { return whole.into() };
        match list(packed, &start, whole.size, Documents::Opened) {
            Some(Ok(listing)) if listing.members.len() > 1 => {
                return Self::of_listing(&whole.path, listing);
            }
            Some(Ok(listing)) => {
                for member in &listing.members {
                    whole.is_xml = is_xml(&member.name);
                    whole.size = whole.size.saturating_add(member.size);
                }
            }
            None if gzip::is_gzip(&start) => whole.size = whole.size.saturating_mul(GZIP_RATIO),
            _ => {}
        }
        whole.into()
    }

    fn of_listing(archive: &Path, listing: Listing) -> Self {
        Self {
            models: listing
                .members
                .into_iter()
                .map(|member| Source::member(archive, member))
                .collect(),
            closed: listing.closed.iter().map(|name| path_in(archive, name)).collect(),
        }
    }

    /// The member, or the folder of members, that a path leads to. `None` if it leads into no archive.
    pub(super) fn named_in_archive(path: &Path) -> Option<Self> {
        let archive = on_disk(path).filter(|&file| file != path)?;
        let listing = match list_file(archive, Documents::Opened)? {
            Ok(listing) => listing,
            Err(cause) => return Some(Source::unreadable(path, refused(archive, cause)).into()),
        };
        let cause = format!("no such model; the archive holds {}", listing.in_words());
        let mut holdings = Self::of_listing(archive, listing);
        holdings.models.retain(|model| model.path.starts_with(path));
        holdings.closed.retain(|closed| closed.starts_with(path));
        if holdings.models.is_empty() {
            holdings.models.push(Source::unreadable(path, refused(path, cause)));
        }
        Some(holdings)
    }
}

/// Whether a path leads to a model in an archive.
pub(crate) fn is_member(path: &Path) -> bool {
    let Some(holdings) = Holdings::named_in_archive(path) else { return false };
    holdings
        .models
        .iter()
        .any(|model| model.path == path && matches!(model.content, Content::Member(_)))
}

/// `None` if the file is no zip archive, or cannot be read.
pub(super) fn list_file(path: &Path, documents: Documents) -> Option<Result<Listing, String>> {
    let start = lookalike::sample(File::open(path).ok()?).ok()?;
    list(Packed::file(path), &start, path.metadata().ok()?.len(), documents)
}

fn list(
    packed: Packed,
    start: &[u8],
    size: u64,
    documents: Documents,
) -> Option<Result<Listing, String>> {
    let allowed = limits::unpacked(size);
    if lookalike::is_zip(start) {
        return Some(Listing::of(packed, allowed, documents));
    }
    if !gzip::is_gzip(start) || lookalike::likeness("", Some(start)) != Likeness::Archive {
        return None;
    }
    let mut bytes = Bytes::of_stream(packed).ok()?;
    for _ in 1..limits::NESTED_ARCHIVES {
        bytes = match gzip::unpack(&bytes, allowed).0 {
            Ok(content) => Bytes::Heap(content),
            Err(cause) => return Some(Err(cause)),
        };
        if !gzip::is_gzip(&bytes) {
            break;
        }
    }
    if lookalike::is_zip(&bytes) {
        Some(Listing::of(Packed::memory(bytes), allowed, documents))
    } else {
        None
    }
}

/// With `/` on every system, and never in place of the archive's path, as `join` might put it.
fn path_in(archive: &Path, member: &str) -> PathBuf {
    let mut path = archive.as_os_str().to_owned();
    path.push("/");
    path.push(member);
    path.into()
}

fn is_xml(name: &str) -> bool {
    name.to_ascii_lowercase().trim_end_matches(".gz").ends_with("xml")
}

fn refused(path: &Path, cause: String) -> Error {
    Error::in_file(name_of(path), cause).of_kind(ErrorKind::Model)
}
