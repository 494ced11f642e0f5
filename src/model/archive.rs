//! Takes the model out of a zip archive.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::bytes::Bytes;
use super::fault::excerpt;
use super::limits;
use super::open::Format;
use crate::encoding::describe_foreign;

type Archive<'b> = ZipArchive<Cursor<&'b [u8]>>;

/// How much of an entry is unpacked to see whether it is a model.
const SAMPLE: u64 = 16 << 10;

/// The one model in the archive, or why there is none.
pub(super) fn unpack(bytes: &[u8]) -> Result<Bytes, String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))
        .map_err(|error| format!("the zip archive is damaged or cut short ({error})"))?;
    let mut models = Vec::new();
    for index in 0..archive.len() {
        let Ok(entry) = archive.by_index_raw(index) else { continue };
        let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
        drop(entry);
        if is_model(&mut archive, index, &name) {
            models.push((index, excerpt(name.as_bytes())));
        }
    }
    match &models[..] {
        [(index, name)] => unpack_entry(&mut archive, *index, bytes.len() as u64)
            .map_err(|cause| format!("cannot unpack {name}: {cause}")),
        [] => Err(match describe_foreign(bytes) {
            Some("a zip archive") | None => "the zip archive holds no IFC model".to_owned(),
            Some(kind) => format!("is {kind}, not an IFC model"),
        }),
        // To check one and pass over the others could call a delivery conforming that is not.
        [(_, first), (_, second), rest @ ..] => Err(format!(
            "the zip archive holds {} models ({first}, {second}{}); unpack it and check them",
            models.len(),
            if rest.is_empty() { "" } else { ", ..." }
        )),
    }
}

fn is_model(archive: &mut Archive, index: usize, name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let file_name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    // macOS adds a `._` twin of each file, which holds its metadata.
    if file_name.starts_with("._") {
        return false;
    }
    if file_name.ends_with(".ifc") || file_name.ends_with(".ifcxml") {
        return true;
    }
    let mut sample = Vec::new();
    let Ok(entry) = archive.by_index(index) else { return false };
    entry.take(SAMPLE).read_to_end(&mut sample).is_ok() && Format::is_ifc(&sample)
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
