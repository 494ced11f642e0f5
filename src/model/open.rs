//! Tells the format of a model by its content, and hands it to the reader for that format.

use std::path::Path;
use std::sync::Arc;

use super::archive::{Documents, Listing};
use super::bytes::Bytes;
use super::fault::excerpt;
use super::packed::Packed;
use super::source::{Holdings, Source};
use super::{Model, gzip, limits, step, xml};
use crate::ErrorKind;
use crate::encoding::legacy::CodePage;
use crate::encoding::{FileKind, UTF8_MARK, decode_roughly, decode_wide, file_kind, xml_root};
use crate::error::{Error, Result};
use crate::input::name_of;
use crate::schema::Schema;
use crate::words::listed;

/// How to read a [`Model`].
///
/// ```no_run
/// let model = mvdcheck::OpenOptions::default().schema("IFC4X3_ADD2")?.open("bridge.ifc")?;
/// # Ok::<(), mvdcheck::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct OpenOptions {
    pub(crate) schema: Option<Arc<Schema>>,
    /// As it was given.
    pub(crate) schema_name: Option<String>,
    pub(crate) encoding: Option<CodePage>,
    /// Lets tests split a small text among threads.
    pub(super) chunk_size: Option<usize>,
    pub(super) maps_files: bool,
}

impl OpenOptions {
    /// Reads models with this schema, whatever their headers say: the name of a built-in one, or
    /// the path of an EXPRESS file.
    ///
    /// # Errors
    /// If there is no such schema, or the file is not a valid one.
    pub fn schema(self, name_or_path: &str) -> Result<Self> {
        let schema = Some(Schema::named_or_file(name_or_path)?);
        Ok(Self { schema, schema_name: Some(name_or_path.to_owned()), ..self })
    }

    /// Reads text beyond ASCII in this encoding, and makes no guess: a name such as `shift_jis`, `gbk`
    /// or `windows-1251`. UTF-8 with a byte-order mark, UTF-16 and UTF-32 still speak for themselves.
    ///
    /// # Errors
    /// If there is no such encoding.
    pub fn encoding(self, name: &str) -> Result<Self> {
        let Some(encoding) = CodePage::named(name) else {
            return Err(Error::usage(format!(
                "'{name}' is no encoding that can be given; use one such as utf-8, windows-1252, \
                 windows-1251, shift_jis, gbk, big5 or euc-kr (UTF-16 and UTF-32 need no name)"
            )));
        };
        Ok(Self { encoding: Some(encoding), ..self })
    }

    /// Maps a file of 32 MiB or more into memory, which is quicker than copying it. If the file is
    /// saved again meanwhile, the check ends with a doubt.
    ///
    /// # Safety
    /// A mapping shows what other programs write to the file, and Rust's rules do not allow that of
    /// memory in use. If the file shrinks, reading it raises `SIGBUS`. The caller takes both on itself.
    pub unsafe fn mapping_large_files(self) -> Self {
        Self { maps_files: true, ..self }
    }

    /// As [`Model::open`], with these options.
    ///
    /// # Errors
    /// If the file cannot be read, is no IFC model, names an unknown schema or is cut short.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Model> {
        let path = path.as_ref();
        let members = Holdings::named_in_archive(path).unwrap_or_default().models;
        if let Some(member) = members.iter().find(|member| member.path == path) {
            return self.open_seeing(member, |_| ());
        }
        if members.is_empty() {
            return self.open_seeing(&Source::whole(path), |_| ());
        }
        let names: Vec<_> = members.iter().map(Source::name).collect();
        let cause = format!("is a folder in an archive; name {}", listed(&names, "or", 8));
        Err(Error::in_file(name_of(path), cause).of_kind(ErrorKind::Model))
    }

    /// Shows the file's own bytes to `see`, before they are unpacked or found to be no model.
    pub(crate) fn open_seeing(&self, source: &Source, see: impl FnOnce(&[u8])) -> Result<Model> {
        let (bytes, mapped) = source.bytes(self.maps_files)?;
        see(&bytes);
        Ok(Model { mapped, ..self.read_any(&source.name(), bytes)? })
    }

    /// As [`Model::from_bytes`], with these options.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn read(&self, name: &str, bytes: Vec<u8>) -> Result<Model> {
        self.read_any(name, Bytes::Heap(bytes))
    }

    fn read_any(&self, name: &str, bytes: Bytes) -> Result<Model> {
        let refused = |cause| Error::in_file(name, cause).of_kind(ErrorKind::Model);
        let (bytes, passed_over) = unpacked(name, bytes).map_err(refused)?;
        let read = match Format::of(&bytes) {
            Some(Format::Step) => step::read(name, bytes, self),
            Some(Format::Xml) => xml::read(name, bytes, self),
            None => Err(refused(refusal(&bytes))),
        };
        Ok(Model { passed_over, ..read.map_err(|error| error.of_kind(ErrorKind::Model))? })
    }
}

/// The one model in any archives around it, with the names of the entries that may hold more.
fn unpacked(name: &str, mut bytes: Bytes) -> Result<(Bytes, Vec<String>), String> {
    let allowed = limits::unpacked(bytes.len() as u64);
    let mut passed_over = Vec::new();
    for _ in 0..=limits::NESTED_ARCHIVES {
        if gzip::is_gzip(&bytes) {
            bytes = Bytes::Heap(gzip::unpack(&bytes, allowed).0?);
        } else if bytes.starts_with(b"PK") {
            let archive = Arc::new(bytes);
            let listing = Listing::of(Packed::memory(archive.clone()), allowed, Documents::Opened)?;
            passed_over.extend(listing.closed.iter().map(|entry| excerpt(entry.as_bytes())));
            bytes = listing.only_model(name, &archive)?;
        } else {
            return Ok((bytes, passed_over));
        }
    }
    Err(limits::nested_too_deep())
}

/// Why these bytes are not read as a model.
pub(super) fn refusal(bytes: &[u8]) -> String {
    let text = bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes).trim_ascii_start();
    match file_kind(bytes).filter(|&kind| kind != FileKind::Model) {
        Some(FileKind::Ids) => {
            "is an IDS file, not an IFC model; name each one after --ids".to_owned()
        }
        Some(kind) => format!("is {kind}, not an IFC model"),
        None if text.is_empty() => "the file is empty".to_owned(),
        None => format!(
            "is not an IFC model: it starts with \"{}\", not with ISO-10303-21; or an ifcXML element",
            excerpt(text)
        ),
    }
}

pub(super) enum Format {
    Step,
    Xml,
}

impl Format {
    fn of(bytes: &[u8]) -> Option<Self> {
        let wide = decode_wide(&bytes[..bytes.len().min(64 << 10)]);
        let text = wide.as_ref().map_or(bytes, |text| text.as_bytes());
        let text = text.strip_prefix(UTF8_MARK).unwrap_or(text);
        if text.trim_ascii_start().starts_with(b"<") {
            return Some(Self::Xml);
        }
        step::begins(text).then_some(Self::Step)
    }

    /// Whether a file that starts so is an IFC model, and not just any STEP or XML file.
    pub(super) fn is_ifc(start: &[u8]) -> bool {
        let Some(format) = Self::of(start) else { return false };
        let text = decode_roughly(start).to_ascii_lowercase();
        match format {
            Self::Step => {
                let unwrapped = text.replace(['\r', '\n'], "");
                unwrapped.split_once("file_schema").is_some_and(|(_, rest)| rest.contains("'ifc"))
            }
            Self::Xml => xml_root(&text).is_some_and(xml::is_root),
        }
    }
}
