//! Tells what looks like a model, in a folder or an archive, so that none is passed over unsaid.

use std::io::{self, Read};

use super::gzip;
use super::open::Format;
use crate::encoding::{FileKind, file_kind, is_closed_archive};
use crate::words::file_name;

/// How much of a file is read to see what it is.
const SAMPLE: u64 = 16 << 10;

const PLAIN: [&str; 2] = ["ifc", "ifcxml"];
const OPEN_ARCHIVES: [&str; 2] = ["zip", "gz"];
const CLOSED_ARCHIVES: [&str; 5] = ["tar", "tgz", "7z", "rar", "zipx"];
const CLOSED_STREAMS: [&str; 4] = ["xz", "bz2", "zst", "lzma"];
const DOCUMENTS: [&str; 10] =
    ["pdf", "png", "jpg", "jpeg", "doc", "docx", "xls", "xlsx", "dwg", "bcf"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Likeness {
    Model,
    /// A model in gzip.
    PackedModel,
    /// A zip archive, which may be packed again.
    Archive,
    /// It cannot be looked into, and may hold a model.
    Closed,
    Other,
}

pub(super) fn sample(file: impl Read) -> io::Result<Vec<u8>> {
    let mut sample = Vec::new();
    file.take(SAMPLE).read_to_end(&mut sample)?;
    Ok(sample)
}

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] | [b'P', b'K', 7, 8, ..])
}

/// What a file is, by its first bytes and else by its name. `None` if they cannot be read.
pub(super) fn likeness(path: &str, sample: Option<&[u8]>) -> Likeness {
    let extensions = extensions(path);
    let has = |among: &[&str], last: usize| {
        extensions.iter().take(last).any(|e| among.contains(&e.as_str()))
    };
    match sample {
        _ if is_metadata(path) => Likeness::Other,
        Some(sample) if is_zip(sample) => Likeness::Archive,
        Some(sample) if gzip::is_gzip(sample) => match gzip::sample(sample, SAMPLE) {
            content if is_zip(&content) || gzip::is_gzip(&content) => Likeness::Archive,
            content if is_named_as_model(path) || Format::is_ifc(&content) => Likeness::PackedModel,
            content if is_closed_archive(&content) || has(&CLOSED_ARCHIVES, 2) => Likeness::Closed,
            _ => Likeness::Other,
        },
        _ if is_named_as_model(path) => Likeness::Model,
        _ if has(&CLOSED_ARCHIVES, 2) || has(&OPEN_ARCHIVES, 1) => Likeness::Closed,
        _ if has(&CLOSED_STREAMS, 1) && (has(&PLAIN, 2) || has(&["ifczip", "zip"], 2)) => {
            Likeness::Closed
        }
        Some(sample) if is_closed_archive(sample) => Likeness::Closed,
        Some(sample) if Format::is_ifc(sample) => Likeness::Model,
        None if !has(&DOCUMENTS, 1) => Likeness::Closed,
        _ => Likeness::Other,
    }
}

/// Whether a zip file that cannot be listed is an Office or BCF file. Its first bytes alone do not
/// tell: a delivery may begin with a workbook that is stored unpacked.
pub(super) fn is_document(path: &str, sample: Option<&[u8]>) -> bool {
    !is_named_as_model(path)
        && !is_named_as_archive(path)
        && sample.is_some_and(|sample| is_zip(sample) && file_kind(sample) != Some(FileKind::Zip))
}

/// The parts of a file's name after its stem, in lower case and from the last.
fn extensions(path: &str) -> Vec<String> {
    let (_, after_stem) = file_name(path).split_once('.').unwrap_or_default();
    after_stem.rsplit('.').map(str::to_ascii_lowercase).collect()
}

/// macOS adds a `._` twin of each file, which holds its metadata.
pub(super) fn is_metadata(path: &str) -> bool {
    file_name(path).starts_with("._")
}

/// `a.ifc`, `a.ifcxml`, `a.ifczip`, `a.ifc.gz` or `a.ifc.zip`
pub(super) fn is_named_as_model(path: &str) -> bool {
    let extensions = extensions(path);
    let packings = usize::from(is_named_as_archive(path));
    extensions.get(packings).is_some_and(|last| PLAIN.contains(&last.as_str()) || last == "ifczip")
}

/// `a.zip` or `a.gz`
pub(super) fn is_named_as_archive(path: &str) -> bool {
    extensions(path).first().is_some_and(|last| OPEN_ARCHIVES.contains(&last.as_str()))
}
