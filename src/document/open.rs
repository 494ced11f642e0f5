//! Opens files of requirements, and says what is wrong with one that is something else.

use std::io::Read;
use std::path::Path;

use super::built_in::{self, BuiltInView};
use super::{Origin, SourceFile};
use crate::encoding::{self, FileKind};
use crate::near_miss::did_you_mean;
use crate::{Error, ErrorKind, Input, Result};

/// Far above any real file, so that a runaway one is refused and not run.
const MAX_VIEW_BYTES: usize = 256 << 20;
const MAX_IDS_BYTES: usize = 64 << 20;

/// What requirements are loaded for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// The model is the command's subject, and the views follow `--mvd`.
    Check,
    /// The view is the command's subject.
    Authoring,
    /// Malformed XML is then a diagnostic, and XML outside the standard is noted.
    Lint,
}

/// A path that is named twice is opened once.
pub(crate) fn open_all(
    inputs: impl IntoIterator<Item = impl Into<Input>>,
    purpose: Purpose,
) -> Result<Vec<SourceFile>> {
    let mut files: Vec<SourceFile> = Vec::new();
    for input in inputs {
        let input: Input = input.into();
        let name = input.name();
        let is_open = files.iter().any(|file| file.name == name && file.origin != Origin::Memory);
        if input.bytes.is_some() || !is_open {
            files.push(open(&input, purpose).map_err(|error| error.of_kind(ErrorKind::View))?);
        }
    }
    Ok(files)
}

fn open(input: &Input, purpose: Purpose) -> Result<SourceFile> {
    let name = input.name();
    if let Some(bytes) = &input.bytes {
        return decode(&name, bytes, Origin::Memory, purpose);
    }
    match built_in::named(&name) {
        Some(built_in) => Ok(built_in.file()),
        None => decode(&name, &read(&input.path, &name)?, Origin::Path, purpose),
    }
}

fn decode(name: &str, bytes: &[u8], origin: Origin, purpose: Purpose) -> Result<SourceFile> {
    let (limit, noun) = match encoding::file_kind(bytes) {
        Some(FileKind::Ids) => (MAX_IDS_BYTES, "an IDS file"),
        Some(FileKind::View) | None => (MAX_VIEW_BYTES, "a view"),
        Some(kind) => {
            let mut cause = format!("is {kind}, not an mvdXML view or an IDS file");
            if kind == FileKind::Model && purpose == Purpose::Check {
                cause += "; the model comes first, and the view after --mvd";
            }
            return Err(Error::in_file(name, cause));
        }
    };
    if bytes.len() > limit {
        let cause = format!("is larger than the limit of {} MiB for {noun}", limit >> 20);
        return Err(Error::in_file(name, cause));
    }
    let decoded = encoding::decode_xml(bytes, None);
    if decoded.text.trim().is_empty() {
        return Err(Error::in_file(name, "the file is empty"));
    }
    if !decoded.text.trim_start().starts_with('<') {
        let cause = "is neither an mvdXML view nor an IDS file: it does not begin with an XML tag";
        return Err(Error::in_file(name, cause));
    }
    let note = decoded.note.map(|note| format!("{name}: {note}"));
    let has_unsure_text = decoded.legacy.is_some_and(|text| text.may_be_misread());
    Ok(SourceFile {
        note,
        has_unsure_text,
        ..SourceFile::new(name, decoded.text.into_owned().into(), origin)
    })
}

/// No further than is needed to tell that it is too large.
fn read(path: &Path, name: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let most = MAX_VIEW_BYTES as u64 + 1;
    let read = if name == "-" {
        std::io::stdin().take(most).read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes))
    };
    let Err(error) = read else { return Ok(bytes) };
    let error = Error::io(name, error);
    match did_you_mean(name, BuiltInView::all().iter().map(|built_in| built_in.name)) {
        Some(hint) => Err(error.reworded(|cause| format!("{cause}; {hint}"))),
        None => Err(error),
    }
}
