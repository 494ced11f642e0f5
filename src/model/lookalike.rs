//! Tells what looks like a model, in a folder or an archive, so that none is passed over unsaid.

use std::io::{Read, Seek};

use zip::ZipArchive;

use crate::words::file_name;

/// How much of a file is read to see what it is.
pub(super) const SAMPLE: u64 = 16 << 10;

const PLAIN: [&str; 2] = ["ifc", "ifcxml"];
const PACKED: [&str; 8] = ["zip", "gz", "7z", "rar", "xz", "bz2", "zst", "tgz"];

/// The parts of a file's name after its stem, in lower case and from the last.
fn extensions(path: &str) -> Vec<String> {
    let (_, after_stem) = file_name(path).split_once('.').unwrap_or_default();
    after_stem.rsplit('.').map(str::to_ascii_lowercase).collect()
}

/// macOS adds a `._` twin of each file, which holds its metadata.
pub(super) fn is_metadata(path: &str) -> bool {
    file_name(path).starts_with("._")
}

/// `a.ifc` or `a.ifcxml`
pub(super) fn is_named_as_model(path: &str) -> bool {
    extensions(path).first().is_some_and(|last| PLAIN.contains(&last.as_str()))
}

/// `a.ifczip` or `a.ifc.gz`
pub(super) fn is_named_as_packed_model(path: &str) -> bool {
    match &extensions(path)[..] {
        [last, ..] if last == "ifczip" => true,
        [last, before, ..] => PACKED.contains(&last.as_str()) && PLAIN.contains(&before.as_str()),
        _ => false,
    }
}

/// `a.tar.gz` or `a.7z`: an archive that cannot be looked into.
pub(super) fn is_named_as_closed_archive(path: &str) -> bool {
    extensions(path)
        .iter()
        .take(2)
        .any(|extension| ["tar", "tgz", "7z", "rar"].contains(&extension.as_str()))
}

/// By the names in it. An archive within it is not opened, and may hold one.
pub(super) fn may_hold_model(zip: impl Read + Seek) -> bool {
    let Ok(mut archive) = ZipArchive::new(zip) else { return true };
    for index in 0..archive.len() {
        let Ok(entry) = archive.by_index_raw(index) else { return true };
        let name = String::from_utf8_lossy(entry.name_raw());
        let is_archive = extensions(&name).first().is_some_and(|last| last == "zip");
        if !is_metadata(&name)
            && (is_named_as_model(&name) || is_named_as_packed_model(&name) || is_archive)
        {
            return true;
        }
    }
    false
}
