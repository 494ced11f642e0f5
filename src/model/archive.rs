//! Lists the models in a zip archive, and takes them out.
//!
//! Archives within it are looked into as well. All that one archive unpacks to, at any depth, is
//! held to one limit, so that neither many members nor nesting makes a bomb of it.

use std::io::{self, Read, Seek, SeekFrom};

use rustc_hash::FxHashSet;
use zip::ZipArchive;

use super::bytes::Bytes;
use super::fault::excerpt;
use super::lookalike::{self, Likeness};
use super::packed::Packed;
use super::{gzip, limits};
use crate::encoding::legacy::{LegacyText, Words};
use crate::encoding::{FileKind, file_kind};

type Archive = ZipArchive<Packed>;

/// What each entry costs of the limit, however small it is.
const ENTRY_COST: u64 = 1 << 10;

const REPEATED: &str = "the zip archive has several entries of one name; pack it again";

/// An entry that is a model, or an archive of just one.
#[derive(Clone)]
pub(super) struct Member {
    /// Its path in the archive, with `/` between its parts. No two are the same.
    pub(super) name: String,
    /// Of the model, once it is unpacked.
    pub(super) size: u64,
    /// Or why it cannot be had.
    place: Result<(Archive, usize), String>,
}

impl Member {
    pub(super) fn unpack(&self) -> Result<Bytes, String> {
        let (mut archive, index) = self.place.clone()?;
        unpack_entry(&mut archive, index)
    }
}

/// Both lists are sorted by name.
#[derive(Default)]
pub(super) struct Listing {
    pub(super) members: Vec<Member>,
    /// The entries that cannot be looked into, and may hold a model.
    pub(super) closed: Vec<String>,
}

/// Whether an Office or BCF file counts as an archive.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Documents {
    Opened,
    PassedOver,
}

impl Documents {
    /// Some libraries put the parts that mark a document into every archive, so the name counts too.
    pub(super) fn for_file(name: &str) -> Self {
        if lookalike::may_be_document(name) { Self::PassedOver } else { Self::Opened }
    }
}

impl Listing {
    /// `allowed` is how many bytes it may all unpack to.
    pub(super) fn of(packed: Packed, allowed: u64, documents: Documents) -> Result<Self, String> {
        Lister { allowed, left: allowed }.list(packed, 1, documents)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.members.is_empty() && self.closed.is_empty()
    }

    fn len(&self) -> usize {
        self.members.len() + self.closed.len()
    }

    /// The one model in the archive called `name`, whose first bytes are `start`; or why there is none.
    pub(super) fn only_model(&self, name: &str, start: &[u8]) -> Result<Bytes, String> {
        match (&self.members[..], &self.closed[..]) {
            ([member], _) => member.unpack().map_err(|cause| {
                format!("cannot unpack {}: {cause}", excerpt(member.name.as_bytes()))
            }),
            ([], [closed, ..]) => Err(format!(
                "the zip archive holds {}, which cannot be opened; unpack it and check that",
                excerpt(closed.as_bytes())
            )),
            ([], []) => Err(match file_kind(start) {
                Some(FileKind::Zip) | None => "the zip archive holds no IFC model".to_owned(),
                Some(kind) => format!("is {kind}, not an IFC model"),
            }),
            // To take one and pass over the others could call a delivery conforming that is not.
            ([first, ..], _) => Err(format!(
                "the zip archive holds {}; name one, as in {name}/{}",
                self.in_words(),
                first.name
            )),
        }
    }

    /// `2 models (a.ifc, b.ifc)`
    pub(super) fn in_words(&self) -> String {
        const SHOWN: usize = 8;
        let mut names: Vec<&str> =
            self.members.iter().take(SHOWN).map(|member| member.name.as_str()).collect();
        if self.members.len() > SHOWN {
            names.push("...");
        }
        match self.members.len() {
            0 => "no model".to_owned(),
            count => format!("{} ({})", crate::words::counted(count, "model"), names.join(", ")),
        }
    }
}

struct Lister {
    allowed: u64,
    /// What is left of it.
    left: u64,
}

impl Lister {
    fn list(
        &mut self,
        packed: Packed,
        depth: usize,
        documents: Documents,
    ) -> Result<Listing, String> {
        let mut archive = ZipArchive::new(packed.clone())
            .map_err(|error| format!("the zip archive is damaged or cut short ({error})"))?;
        let mut listing = Listing::default();
        if documents == Documents::PassedOver && has_document_parts(&archive) {
            return Ok(listing);
        }
        self.spend(archive.len() as u64 * ENTRY_COST)?;
        let repeated = repeated_entries(&archive, packed).ok_or(REPEATED)?;
        for (index, name) in names_in(&archive).into_iter().enumerate() {
            if name.is_empty() {
                continue;
            }
            let is_telling = lookalike::has_telling_name(&name);
            let listed = listing.len();
            self.add_entry(&mut listing, &mut archive, index, name, depth);
            // Only the last of them can be read.
            if repeated.contains(&index) && (is_telling || listing.len() > listed) {
                return Err(REPEATED.to_owned());
            }
        }
        listing.members.sort_by(|a, b| a.name.split('/').cmp(b.name.split('/')));
        listing.closed.sort();
        let mut taken = FxHashSet::default();
        for (position, member) in listing.members.iter_mut().enumerate() {
            // `a\b.ifc` and `a/b.ifc` are two entries.
            while !taken.insert(member.name.clone()) {
                member.name += &format!(" ({})", position + 1);
            }
        }
        Ok(listing)
    }

    fn add_entry(
        &mut self,
        listing: &mut Listing,
        archive: &mut Archive,
        index: usize,
        name: String,
        depth: usize,
    ) {
        let sample = archive.by_index(index).ok().and_then(|entry| lookalike::sample(entry).ok());
        let likeness = lookalike::likeness(&name, sample.as_deref());
        let size = match likeness {
            Likeness::Other => return,
            Likeness::Closed => return listing.closed.push(name),
            Likeness::Model => self.admit(archive, index),
            Likeness::PackedModel | Likeness::Archive => {
                match self.look_into(archive, index, Documents::for_file(&name), depth) {
                    Ok(Content::Model(size)) => Ok(size),
                    Ok(Content::Archive(inner))
                        if inner.is_empty() && lookalike::is_named_as_model(&name) =>
                    {
                        Err("it holds no IFC model".to_owned())
                    }
                    Ok(Content::Archive(inner)) => {
                        let members = inner.members.into_iter();
                        listing.members.extend(
                            members.map(|m| Member { name: format!("{name}/{}", m.name), ..m }),
                        );
                        listing
                            .closed
                            .extend(inner.closed.iter().map(|closed| format!("{name}/{closed}")));
                        return;
                    }
                    Err(_) if lookalike::begins_as_document(&name, sample.as_deref()) => return,
                    Err(cause) => Err(cause),
                }
            }
        };
        listing.members.push(Member {
            name,
            size: *size.as_ref().unwrap_or(&0),
            place: size.map(|_| (archive.clone(), index)),
        });
    }

    fn look_into(
        &mut self,
        archive: &mut Archive,
        index: usize,
        documents: Documents,
        mut depth: usize,
    ) -> Result<Content, String> {
        self.admit(archive, index)?;
        let mut bytes = unpack_entry(archive, index)?;
        while gzip::is_gzip(&bytes) || lookalike::is_zip(&bytes) {
            depth += 1;
            if depth > limits::NESTED_ARCHIVES {
                return Err(limits::nested_too_deep());
            }
            if lookalike::is_zip(&bytes) {
                let inner = self.list(Packed::memory(bytes), depth, documents)?;
                // One model goes by the name of its archive, which then need not stay in memory.
                return Ok(match &inner.members[..] {
                    [only] if only.place.is_ok() && inner.closed.is_empty() => {
                        Content::Model(only.size)
                    }
                    _ => Content::Archive(inner),
                });
            }
            let (content, cost) = gzip::unpack(&bytes, self.left);
            self.left = self.left.saturating_sub(cost);
            bytes = Bytes::Heap(content?);
        }
        Ok(Content::Model(bytes.len() as u64))
    }

    /// The size of an entry, if that is within the limits.
    fn admit(&mut self, archive: &mut Archive, index: usize) -> Result<u64, String> {
        let entry = archive.by_index_raw(index).map_err(|error| error.to_string())?;
        let allowed = limits::unpacked(entry.compressed_size()).min(self.allowed);
        if entry.size() > allowed {
            return Err(limits::past_the_limit(allowed));
        }
        self.spend(entry.size())?;
        Ok(entry.size())
    }

    fn spend(&mut self, size: u64) -> Result<(), String> {
        match self.left.checked_sub(size) {
            Some(left) => self.left = left,
            None => {
                return Err(format!(
                    "with the rest of the archive, {}",
                    limits::past_the_limit(self.allowed)
                ));
            }
        }
        Ok(())
    }
}

enum Content {
    /// With its size.
    Model(u64),
    Archive(Listing),
}

/// The positions of the entries whose names are used more than once. `None` if that cannot be told.
fn repeated_entries(archive: &Archive, packed: Packed) -> Option<FxHashSet<usize>> {
    let mut positions = FxHashSet::default();
    if !archive.has_duplicate_names() {
        return Some(positions);
    }
    let (mut seen, mut repeated) = (FxHashSet::default(), FxHashSet::default());
    for name in directory(packed, archive.central_directory_start()).ok()? {
        repeated.extend(seen.replace(name));
    }
    for (position, name) in archive.file_names_raw().enumerate() {
        if repeated.remove(name) {
            positions.insert(position);
        }
    }
    // An extra field may give an entry another name than its header does.
    Some(positions).filter(|_| repeated.is_empty() && seen.len() == archive.len())
}

/// Every name in the central directory. The zip library keeps only one entry of each.
fn directory(mut packed: Packed, start: u64) -> io::Result<Vec<Vec<u8>>> {
    packed.seek(SeekFrom::Start(start))?;
    let (mut names, mut header) = (Vec::new(), [0; 46]);
    while packed.read_exact(&mut header).is_ok() && header.starts_with(b"PK\x01\x02") {
        let [name, extra, comment] =
            [28, 30, 32].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
        let mut fields = vec![0; name + extra + comment];
        packed.read_exact(&mut fields)?;
        names.push(fields[..name].to_vec());
    }
    Ok(names)
}

fn has_document_parts(archive: &Archive) -> bool {
    let mut names = archive.file_names_raw();
    names.any(|name| name == b"[Content_Types].xml" || name == b"bcf.version")
}

/// The path of each entry, which never leads out of the archive. That of a folder is empty.
fn names_in(archive: &Archive) -> Vec<String> {
    // Windows writes names in the code page of its language. The format says that this is 437.
    let mut words = Words::default();
    for name in archive.file_names_raw().filter(|name| std::str::from_utf8(name).is_err()) {
        words.add(name);
    }
    let legacy = LegacyText::new(words, None);
    let is_guessed = !legacy.has_misfits
        && (!legacy.encoding.is_single_byte() || legacy.encoding == encoding_rs::IBM866);
    let mut names = Vec::new();
    for (raw, standard) in archive.file_names_raw().zip(archive.file_names()) {
        let name = match (std::str::from_utf8(raw), standard) {
            (Ok(name), _) => name.into(),
            (Err(_), Ok(name)) if !is_guessed => name,
            (Err(_), _) => legacy.encoding.decode_without_bom_handling(raw).0,
        };
        let parts = name.split(['/', '\\']).filter(|part| !["", "."].contains(part));
        let parts: Vec<_> = parts.map(|part| if part == ".." { "__" } else { part }).collect();
        names.push(if name.ends_with(['/', '\\']) { String::new() } else { parts.join("/") });
    }
    names
}

fn unpack_entry(archive: &mut Archive, index: usize) -> Result<Bytes, String> {
    let mut entry = archive.by_index(index).map_err(|error| error.to_string())?;
    let length = usize::try_from(entry.size()).map_err(|error| error.to_string())?;
    let mut bytes = Bytes::zeroed(length).map_err(|error| error.to_string())?;
    entry.read_exact(&mut bytes).map_err(|error| error.to_string())?;
    // Reading on to the end also compares the checksum.
    match entry.read(&mut [0]) {
        Ok(0) => Ok(bytes),
        Ok(_) => Err("it is larger than the archive says".to_owned()),
        Err(error) => Err(error.to_string()),
    }
}
