//! Takes the model out of a zip archive.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::bytes::Bytes;
use super::fault::excerpt;
use super::limits;
use super::lookalike;
use super::open::Format;
use crate::encoding::{FileKind, file_kind};

type Archive<'b> = ZipArchive<Cursor<&'b [u8]>>;

/// How many archives within an archive are opened. Any further one may hold a model.
const MAX_INNER_ARCHIVES: usize = 16;

enum Entry {
    Model,
    /// A zip archive, of no telling name.
    Archive,
    PackedModel,
    Other,
}

/// The one model in the archive, with the names of the entries that may hold more; or why there is none.
pub(super) fn unpack(bytes: &[u8]) -> Result<(Bytes, Vec<String>), String> {
    let damaged = |error| format!("the zip archive is damaged or cut short ({error})");
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let size = bytes.len() as u64;
    let (mut models, mut passed_over, mut inner_archives) = (Vec::new(), Vec::new(), 0);
    for index in 0..archive.len() {
        let name =
            String::from_utf8_lossy(archive.by_index_raw(index).map_err(damaged)?.name_raw())
                .into_owned();
        let shown = excerpt(name.as_bytes());
        match kind_of_entry(&mut archive, index, &name) {
            Entry::Model => models.push((index, shown)),
            Entry::PackedModel => passed_over.push(shown),
            Entry::Archive => {
                inner_archives += 1;
                if inner_archives > MAX_INNER_ARCHIVES
                    || inner_may_hold_model(&mut archive, index, size)
                {
                    passed_over.push(shown);
                }
            }
            Entry::Other => {}
        }
    }
    match (&models[..], &passed_over[..]) {
        ([(index, name)], _) => match unpack_entry(&mut archive, *index, size) {
            Ok(model) => Ok((model, passed_over)),
            Err(cause) => Err(format!("cannot unpack {name}: {cause}")),
        },
        ([], [packed, ..]) => Err(format!(
            "the zip archive holds {packed}, which is packed again; unpack it and check that"
        )),
        ([], []) => Err(match file_kind(bytes) {
            Some(FileKind::Zip) | None => "the zip archive holds no IFC model".to_owned(),
            Some(kind) => format!("is {kind}, not an IFC model"),
        }),
        // To check one and pass over the others could call a delivery conforming that is not.
        ([(_, first), (_, second), rest @ ..], _) => Err(format!(
            "the zip archive holds {} models ({first}, {second}{}); unpack it and check them",
            models.len(),
            if rest.is_empty() { "" } else { ", ..." }
        )),
    }
}

fn kind_of_entry(archive: &mut Archive, index: usize, name: &str) -> Entry {
    if lookalike::is_metadata(name) {
        return Entry::Other;
    }
    if lookalike::is_named_as_model(name) {
        return Entry::Model;
    }
    if lookalike::is_named_as_packed_model(name) {
        return Entry::PackedModel;
    }
    let mut sample = Vec::new();
    let Ok(entry) = archive.by_index(index) else { return Entry::Other };
    match entry.take(lookalike::SAMPLE).read_to_end(&mut sample) {
        Ok(_) if file_kind(&sample) == Some(FileKind::Zip) => Entry::Archive,
        Ok(_) if Format::is_ifc(&sample) => Entry::Model,
        _ => Entry::Other,
    }
}

fn inner_may_hold_model(archive: &mut Archive, index: usize, archive_size: u64) -> bool {
    match unpack_entry(archive, index, archive_size) {
        Ok(inner) => lookalike::may_hold_model(Cursor::new(&inner[..])),
        Err(_) => true,
    }
}

fn unpack_entry(archive: &mut Archive, index: usize, archive_size: u64) -> Result<Bytes, String> {
    let mut entry = archive.by_index(index).map_err(|error| error.to_string())?;
    let packed = entry.compressed_size().min(archive_size);
    let allowed =
        (packed * limits::UNPACKED_RATIO).clamp(limits::UNPACKED_FREELY, limits::UNPACKED_SIZE);
    let size = entry.size();
    let length = usize::try_from(size).ok().filter(|_| size <= allowed).ok_or_else(|| {
        format!(
            "it unpacks to {size} bytes, past the limit of {allowed} for an archive of this size; \
             unpack it yourself if you trust it"
        )
    })?;
    let mut bytes = Bytes::zeroed(length).map_err(|error| error.to_string())?;
    entry.read_exact(&mut bytes).map_err(|error| error.to_string())?;
    // Reading on to the end also compares the checksum.
    match entry.read(&mut [0]) {
        Ok(0) => Ok(bytes),
        Ok(_) => Err("it is larger than the archive says".to_owned()),
        Err(error) => Err(error.to_string()),
    }
}
