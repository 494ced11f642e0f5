//! Tells the encoding and the kind of a file from its bytes.

pub(crate) mod legacy;

use std::borrow::Cow;
use std::fmt;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use legacy::{LegacyText, Words};

pub(crate) const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// How many bytes from the start of a file decide its kind.
const HEAD: usize = 64 << 10;

pub(crate) struct Decoded<'b> {
    pub(crate) text: Cow<'b, str>,
    /// Set where the bytes are not in the encoding that the file declares.
    pub(crate) note: Option<String>,
    /// Set where the encoding is guessed or given, or does not fit all the bytes.
    pub(crate) legacy: Option<LegacyText>,
}

/// The text of a UTF-16 or UTF-32 file, with or without a mark. `None` for any other encoding.
pub(crate) fn decode_wide(bytes: &[u8]) -> Option<String> {
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        let units = bytes.as_chunks().0.iter().map(|&bytes| unit(bytes));
        let chars = units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER));
        chars.skip_while(|&c| c == '\u{feff}').collect()
    };
    let utf16 =
        |encoding: &'static Encoding| encoding.decode_with_bom_removal(bytes).0.into_owned();
    // Without a mark, the first characters of every format read here are ASCII.
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..0x80, 0, 0, 0, ..] => Some(utf32(u32::from_le_bytes)),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..0x80, ..] => Some(utf32(u32::from_be_bytes)),
        [0xFF, 0xFE, ..] | [1..0x80, 0, 1..0x80, 0, ..] => Some(utf16(UTF_16LE)),
        [0xFE, 0xFF, ..] | [0, 1..0x80, 0, 1..0x80, ..] => Some(utf16(UTF_16BE)),
        _ => None,
    }
}

/// Bytes of unknown encoding: UTF-8 where they are valid as that, else Western European.
pub(crate) fn decode_unlabelled(bytes: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// Whether Windows-1252, the guess where nothing speaks for another, can give this text.
pub(crate) fn can_be_guessed(text: &str) -> bool {
    let (_, _, has_other_characters) = WINDOWS_1252.encode(text);
    !has_other_characters
}

/// The start of a file as text, of which only the ASCII is to be relied on.
pub(crate) fn decode_roughly(bytes: &[u8]) -> Cow<'_, str> {
    match decode_wide(bytes) {
        Some(text) => text.into(),
        None => String::from_utf8_lossy(bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes)),
    }
}

/// The text of an XML file, without its mark. The bytes count for more than the declaration, and a
/// `given` encoding for more than either, unless the file has a mark that is true.
pub(crate) fn decode_xml<'b>(bytes: &'b [u8], given: Option<&'static Encoding>) -> Decoded<'b> {
    if let Some(text) = decode_wide(bytes) {
        let is_wide = |label: &str| {
            ["UTF-16", "UTF-32", "UCS", "UNICODE"].iter().any(|wide| label.starts_with(wide))
        };
        let label = declared_encoding(text.as_bytes()).filter(|label| !is_wide(label));
        return Decoded {
            note: label.map(|label| mislabelled(&label, "UTF-16")),
            text: text.into(),
            legacy: None,
        };
    }
    let has_mark = bytes.starts_with(UTF8_MARK);
    let bytes = bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes);
    let given = given.filter(|_| !(bytes.is_ascii() || has_mark && is_mostly_utf8(bytes)));
    let label = declared_encoding(bytes).unwrap_or_else(|| UTF_8.name().to_owned());
    let declared = Encoding::for_label(label.as_bytes());
    let legacy = declared.filter(|&encoding| encoding.output_encoding() != UTF_8);
    // Legacy text beyond ASCII is all but never valid UTF-8 by chance.
    let known = match (std::str::from_utf8(bytes), legacy) {
        _ if given.is_some() => given,
        (Ok(text), Some(legacy)) if text.is_ascii() => Some(legacy),
        (Ok(_), _) => Some(UTF_8),
        (Err(_), Some(legacy)) => Some(legacy),
        (Err(_), None) if is_mostly_utf8(bytes) => Some(UTF_8),
        (Err(_), None) => None,
    };
    let (used, guess) = match known {
        Some(known) => (known, None),
        None => {
            let guess = legacy_text(bytes, None);
            (guess.encoding, Some(guess))
        }
    };
    let (text, damaged) = used.decode_without_bom_handling(bytes);
    let note = if declared != Some(used) {
        Some(mislabelled(&label, used.name()))
    } else {
        damaged.then(|| format!("some bytes are not {label}, and were read as U+FFFD"))
    };
    let mut legacy = if damaged || given.is_some() {
        guess.or_else(|| Some(legacy_text(bytes, known)))
    } else {
        guess
    };
    if let Some(legacy) = &mut legacy {
        legacy.add_utf8_readings();
    }
    Decoded { text, note, legacy }
}

fn legacy_text(bytes: &[u8], given: Option<&'static Encoding>) -> LegacyText {
    let mut words = Words::default();
    words.add(bytes);
    LegacyText::new(words, given)
}

/// The value of an XML attribute with each tab or line end as one space, which XML takes it for.
pub(crate) fn normalised_attribute(raw: &str) -> Cow<'_, str> {
    if memchr::memchr3(b'\t', b'\n', b'\r', raw.as_bytes()).is_none() {
        return raw.into();
    }
    raw.replace("\r\n", " ").replace(['\t', '\n', '\r'], " ").into()
}

fn mislabelled(label: &str, used: &str) -> String {
    format!("the file is not in {label}, as its XML declaration has it, and was read as {used}")
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let balance = |chunk: std::str::Utf8Chunk| {
        let multibyte = chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        multibyte as i64 - chunk.invalid().len() as i64
    };
    bytes.utf8_chunks().map(balance).sum::<i64>() > 0
}

/// The encoding that an XML declaration names, in upper case.
fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let bytes = bytes.trim_ascii_start();
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]).to_ascii_uppercase();
    let declaration = head.strip_prefix("<?XML")?.split('>').next()?;
    let label = declaration.split_once("ENCODING")?.1.split(['"', '\'']).nth(1)?;
    Some(label.trim().escape_debug().to_string())
}

/// The local name of the first element in what may be the start of an XML file.
pub(crate) fn xml_root(text: &str) -> Option<&str> {
    let mut rest = text.trim_start_matches('\u{feff}');
    loop {
        rest = rest.trim_start().strip_prefix('<')?;
        let end = match rest.as_bytes() {
            [b'!', b'-', b'-', ..] => "-->",
            [b'!', ..] if rest.split('>').next()?.contains('[') => "]>",
            [b'!' | b'?', ..] => ">",
            _ => break,
        };
        rest = rest.split_once(end)?.1;
    }
    let name = rest.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next()?;
    name.rsplit(':').next()
}

/// What a file is. It prints with its article.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FileKind {
    Model,
    View,
    Ids,
    Zip,
    /// Of no use to any command.
    Other(&'static str),
}

impl fmt::Display for FileKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Model => "an IFC model",
            Self::View => "an mvdXML view",
            Self::Ids => "an IDS file",
            Self::Zip => "a zip archive",
            Self::Other(words) => words,
        })
    }
}

/// `None` where the first bytes do not tell.
pub(crate) fn file_kind(bytes: &[u8]) -> Option<FileKind> {
    let head = &bytes[..bytes.len().min(HEAD)];
    let holds = |part: &[u8]| memchr::memmem::find(head, part).is_some();
    let binary = match head {
        [b'%', b'P', b'D', b'F', ..] => "a PDF document",
        [0x89, b'P', b'N', b'G', ..] | [0xFF, 0xD8, 0xFF, ..] | [b'G', b'I', b'F', b'8', ..] => {
            "an image"
        }
        [b'P', b'K', 3, 4, ..] if holds(b"[Content_Types].xml") => "an Office document",
        [b'P', b'K', 3, 4, ..] if holds(b"bcf.version") || holds(b"markup.bcf") => "a BCF file",
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => return Some(FileKind::Zip),
        [0x1F, 0x8B, ..] => "a gzip archive",
        [b'7', b'z', 0xBC, 0xAF, ..] => "a 7-Zip archive",
        [b'R', b'a', b'r', b'!', ..] => "a RAR archive",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "a Revit or Office document",
        [b'A', b'C', b'1', b'0', ..] => "a DWG drawing",
        [b'g', b'l', b'T', b'F', ..] => "a glTF scene",
        _ if head.starts_with(b"SQLite format") => "an SQLite database",
        _ if let Some(kind) = kind_of_closed_stream(head) => kind,
        _ if is_tar(head) => "a tar archive",
        _ => return kind_of_text(&decode_roughly(head)),
    };
    Some(FileKind::Other(binary))
}

/// Whether a file that starts so is an archive of several files, of a kind that is not read.
pub(crate) fn is_closed_archive(start: &[u8]) -> bool {
    start.starts_with(b"7z\xBC\xAF") || start.starts_with(b"Rar!") || is_tar(start)
}

/// Whether a file that starts so is one file in xz, bzip2 or Zstandard.
pub(crate) fn is_closed_stream(start: &[u8]) -> bool {
    kind_of_closed_stream(start).is_some()
}

fn kind_of_closed_stream(start: &[u8]) -> Option<&'static str> {
    match start {
        [0xFD, b'7', b'z', b'X', b'Z', ..] => Some("an xz archive"),
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', ..] => Some("a bzip2 archive"),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => Some("a Zstandard archive"),
        _ => None,
    }
}

fn is_tar(start: &[u8]) -> bool {
    start.get(257..262) == Some(b"ustar") && start[..100].contains(&0)
}

fn kind_of_text(text: &str) -> Option<FileKind> {
    let start = text.trim_start();
    let words = match xml_root(text).map(str::to_ascii_lowercase).as_deref() {
        Some("mvdxml" | "conceptroot" | "concepttemplate") => return Some(FileKind::View),
        Some("ifcxml" | "iso_10303_28" | "uos") => return Some(FileKind::Model),
        Some("ids") => return Some(FileKind::Ids),
        Some("html") => "a web page",
        Some("svg") => "an image",
        Some("schema") => "an XML schema",
        Some(_) => return None,
        None if start.starts_with("version https://git-lfs") => "a Git LFS pointer",
        None if start.starts_with(['{', '[']) => "a JSON file",
        None if text.contains("ISO-10303-21;") => return Some(FileKind::Model),
        None if text.lines().any(|line| line.starts_with("SCHEMA ")) => "an EXPRESS schema",
        None => return None,
    };
    Some(FileKind::Other(words))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn document(label: &str) -> String {
        format!("<?xml version='1.0' encoding='{label}'?><mvdXML name='Tür'/>")
    }

    #[test]
    fn the_bytes_decide_the_encoding() {
        let latin = |text: &str| WINDOWS_1252.encode(text).0.into_owned();
        let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let utf32 = |text: &str| text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
        let utf8 = |text: &str| text.as_bytes().to_vec();
        type Encode<'f> = &'f dyn Fn(&str) -> Vec<u8>;
        let cases: [(&str, &str, Encode, bool); 10] = [
            ("", "utf-8", &utf8, false),
            ("\u{feff}", "utf-16", &utf8, true),
            ("", "ISO-8859-1", &utf8, true),
            ("", "ISO-8859-1", &latin, false),
            ("", "utf-8", &latin, true),
            ("", "no-such", &latin, true),
            ("\u{feff}", "utf-16", &little, false),
            ("", "utf-8", &little, true),
            ("", "utf-16", &big, false),
            ("\u{feff}", "utf-32", &utf32, false),
        ];
        for (mark, label, encode, noted) in cases {
            let bytes = encode(&format!("{mark}{}", document(label)));
            let decoded = decode_xml(&bytes, None);
            assert_eq!(decoded.text, document(label));
            assert_eq!(decoded.note.is_some(), noted, "{label} {:?}", decoded.note);
            assert_eq!(file_kind(&bytes), Some(FileKind::View));
        }
    }

    #[test]
    fn other_kinds_of_file_are_named() {
        for (bytes, kind) in [
            (&b"%PDF-1.7"[..], Some("a PDF document")),
            (b"\n<!-- <a> --><!DOCTYPE x [<!ENTITY a 'b'>]><ids:ids>", Some("an IDS file")),
            (b"ISO-10303-21;\nHEADER;", Some("an IFC model")),
            (b"<unknown/>", None),
            (b"", None),
        ] {
            assert_eq!(file_kind(bytes).map(|kind| kind.to_string()).as_deref(), kind);
        }
    }
}
