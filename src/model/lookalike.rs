//! Tells what looks like a model, in a folder or an archive, so that none is passed over unsaid.

use std::io::{self, Read};

use super::gzip;
use super::open::Format;
use crate::encoding::{FileKind, file_kind, is_closed_archive, is_closed_stream};
use crate::words::file_name;

/// How much of a file is read to see what it is.
const SAMPLE: u64 = 16 << 10;

const PLAIN: [&str; 2] = ["ifc", "ifcxml"];
const OPEN_ARCHIVES: [&str; 2] = ["zip", "gz"];
const CLOSED_ARCHIVES: [&str; 8] = ["tar", "tgz", "txz", "tbz", "tbz2", "7z", "rar", "zipx"];
const CLOSED_STREAMS: [&str; 6] = ["xz", "bz2", "zst", "lzma", "lz", "lz4"];
const DOCUMENTS: [&str; 11] =
    ["pdf", "png", "jpg", "jpeg", "doc", "docx", "xls", "xlsx", "dwg", "bcf", "blend"];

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
    let is_stream = |start: &[u8], last: usize| {
        (is_closed_stream(start) || has(&CLOSED_STREAMS, last)) && !has(&DOCUMENTS, last + 1)
    };
    match sample {
        _ if is_metadata(path) => Likeness::Other,
        Some(sample) if is_zip(sample) => Likeness::Archive,
        Some(sample) if gzip::is_gzip(sample) => match gzip::sample(sample, SAMPLE) {
            content if is_zip(&content) || gzip::is_gzip(&content) => Likeness::Archive,
            content if is_named_as_model(path) || Format::is_ifc(&content) => Likeness::PackedModel,
            content if is_closed_archive(&content) || has(&CLOSED_ARCHIVES, 2) => Likeness::Closed,
            content if is_stream(&content, 2) => Likeness::Closed,
            _ => Likeness::Other,
        },
        _ if is_named_as_model(path) => Likeness::Model,
        _ if has(&CLOSED_ARCHIVES, 2) || has(&OPEN_ARCHIVES, 1) => Likeness::Closed,
        _ if is_stream(sample.unwrap_or_default(), 1) => Likeness::Closed,
        Some(sample) if is_closed_archive(sample) => Likeness::Closed,
        Some(sample) if Format::is_ifc(sample) => Likeness::Model,
        None if !has(&DOCUMENTS, 1) => Likeness::Closed,
        _ => Likeness::Other,
    }
}

/// Whether a zip file that cannot be listed is an Office or BCF file. Its first bytes alone do not
/// tell: a delivery may begin with a workbook that is stored unpacked.
pub(super) fn begins_as_document(path: &str, sample: Option<&[u8]>) -> bool {
    may_be_document(path)
        && sample.is_some_and(|sample| is_zip(sample) && file_kind(sample) != Some(FileKind::Zip))
}

/// Whether its name leaves room for an Office or BCF file. That of `a.zip.bak` does not.
pub(super) fn may_be_document(path: &str) -> bool {
    !is_named_as_model(path)
        && !is_named_as_archive(path)
        && !extensions(path).iter().any(|part| part == "zip" || part == "ifczip")
}

/// Whether any part of its name speaks of a model or an archive.
pub(super) fn has_telling_name(path: &str) -> bool {
    let telling: [&[&str]; 5] =
        [&PLAIN, &["ifczip", "stp", "step"], &OPEN_ARCHIVES, &CLOSED_ARCHIVES, &CLOSED_STREAMS];
    extensions(path).iter().any(|part| telling.iter().any(|kind| kind.contains(&part.as_str())))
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
