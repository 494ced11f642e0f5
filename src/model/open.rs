//! Tells the format of a model by its content, and hands it to the reader for that format.

use std::path::Path;
use std::sync::Arc;

use super::bytes::Bytes;
use super::fault::excerpt;
use super::{Model, archive, step, xml};
use crate::encoding::{UTF8_MARK, decode_wide, decode_xml, describe_foreign, xml_root};
use crate::error::{Error, Result};
use crate::schema::Schema;

/// How to read a [`Model`].
///
/// ```no_run
/// let model = mvdcheck::OpenOptions::default().schema("IFC4X3_ADD2")?.open("bridge.ifc")?;
/// # Ok::<(), mvdcheck::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct OpenOptions {
    pub(super) schema: Option<Arc<Schema>>,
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
        Ok(Self { schema: Some(Schema::named_or_file(name_or_path)?), ..self })
    }

    /// Only for a process that handles the signal which a shrinking mapped file raises.
    pub(crate) fn mapping_files(self, maps_files: bool) -> Self {
        Self { maps_files, ..self }
    }

    /// As [`Model::open`], with these options.
    ///
    /// # Errors
    /// If the file cannot be read, is no IFC model, names an unknown schema or is cut short.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Model> {
        self.open_seeing(path.as_ref(), |_| ())
    }

    /// Shows the file's own bytes to `see`, before they are unpacked or found to be no model.
    pub(crate) fn open_seeing(&self, path: &Path, see: impl FnOnce(&[u8])) -> Result<Model> {
        let name = path.display().to_string();
        let bytes = match name.as_str() {
            "-" => Bytes::of_stream(std::io::stdin().lock()),
            _ => Bytes::of_file(path, self.maps_files),
        };
        let bytes = bytes.map_err(|error| Error::io(&name, &error))?;
        see(&bytes);
        self.read_any(&name, bytes)
    }

    /// As [`Model::from_bytes`], with these options.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn read(&self, name: &str, bytes: Vec<u8>) -> Result<Model> {
        self.read_any(name, Bytes::Heap(bytes))
    }

    fn read_any(&self, name: &str, mut bytes: Bytes) -> Result<Model> {
        if bytes.starts_with(b"PK") {
            bytes = archive::unpack(&bytes).map_err(|cause| Error::in_file(name, cause))?;
        }
        match Format::of(&bytes) {
            Some(Format::Step) => step::read(name, bytes, self),
            Some(Format::Xml) => xml::read(name, bytes, self),
            None => Err(Error::in_file(name, refusal(&bytes))),
        }
    }
}

/// Why these bytes are not read as a model.
pub(super) fn refusal(bytes: &[u8]) -> String {
    let text = bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes).trim_ascii_start();
    match describe_foreign(bytes).filter(|&kind| kind != "an IFC model") {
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
        let text = decode_xml(start).text.to_ascii_lowercase();
        match format {
            Self::Step => text.split_once("file_schema").is_some_and(|(_, s)| s.contains("'ifc")),
            Self::Xml => xml_root(&text).is_some_and(xml::is_root),
        }
    }
}
