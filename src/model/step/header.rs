//! Reads the header section.

use super::careful::{Careful, Leaf, Place};
use super::token::{self, Word};
use super::{describe, string};
use crate::model::fault::{Faults, excerpt};
use crate::model::lines::line_ends;
use crate::model::{FaultKind, Header};

const DESCRIPTION: (&str, &[&str]) = ("FILE_DESCRIPTION", &["description", "implementation_level"]);
const NAME: (&str, &[&str]) = (
    "FILE_NAME",
    &[
        "name",
        "time_stamp",
        "author",
        "organization",
        "preprocessor_version",
        "originating_system",
        "authorization",
    ],
);
const SCHEMA: (&str, &[&str]) = ("FILE_SCHEMA", &["schema_identifiers"]);

/// The attributes that are lists of strings. The others are one string each.
const LISTS: [&str; 4] = ["description", "author", "organization", "schema_identifiers"];

/// A real header has about six. Each damaged one may be read to the end of the file.
const MOST_ENTRIES: usize = 64;

/// An entry of the header: the strings in each of its attributes.
#[derive(Default)]
struct Entry {
    name: String,
    line: u64,
    attributes: Vec<Vec<String>>,
    /// The positions that hold something other than strings.
    not_text: Vec<usize>,
    /// For each attribute, in how many lists its strings and words lie, at least and at most.
    depths: Vec<Option<(usize, usize)>>,
    is_damaged: bool,
}

impl Entry {
    fn strings(&self, position: usize) -> Vec<String> {
        self.attributes.get(position).cloned().unwrap_or_default()
    }
}

struct Reader<'t, 'f> {
    text: &'t [u8],
    faults: &'f mut Faults,
    /// An offset and its line, from which later lines are counted.
    counted: (usize, u64),
}

/// The header that begins at `start`, and where it ends.
pub(super) fn read(text: &[u8], start: usize, faults: &mut Faults) -> (Header, usize) {
    let mut reader = Reader { text, faults, counted: (0, 1) };
    let first_line = reader.line_at(token::skip_blank(text, start));
    let (mut entries, end) = reader.entries(start);
    for keyword in ["ISO-10303-21", "HEADER", "ENDSEC"] {
        if !entries.iter().any(|entry| entry.name == keyword) {
            faults.add(FaultKind::Structure, first_line, format!("the header lacks {keyword};"));
        }
    }
    let has_damaged_entry = entries.iter().any(|entry| entry.is_damaged);
    let mut has_faulty_description = false;
    let [description, name, schema] = [DESCRIPTION, NAME, SCHEMA].map(|(name, attributes)| {
        let Some(index) = entries.iter().position(|entry| entry.name == name) else {
            faults.add(FaultKind::Header, first_line, format!("the header lacks {name}"));
            has_faulty_description |= name == DESCRIPTION.0;
            return Entry { line: first_line, ..Entry::default() };
        };
        let entry = entries.swap_remove(index);
        let fault = misshapen(&entry, attributes);
        has_faulty_description |= name == DESCRIPTION.0 && (fault.is_some() || entry.is_damaged);
        if let Some(message) = fault {
            faults.add(FaultKind::Header, entry.line, message);
        }
        entry
    });
    let header = Header {
        description: description.strings(0),
        time_stamp: name.strings(1).concat(),
        preprocessor: name.strings(4).concat(),
        originating_system: name.strings(5).concat(),
        has_author: !name.strings(2).is_empty(),
        has_organization: !name.strings(3).is_empty(),
        has_authorization: !name.strings(6).is_empty(),
        is_xml: false,
        schema: schema.strings(0).into_iter().next().unwrap_or_default(),
        has_faulty_description,
        has_damaged_entry,
        description_line: description.line,
        name_line: name.line,
        schema_line: schema.line,
    };
    (header, end)
}

fn misshapen(entry: &Entry, attributes: &[&str]) -> Option<String> {
    let (name, count, expected) = (&entry.name, entry.attributes.len(), attributes.len());
    if entry.is_damaged {
        return None;
    }
    if count != expected {
        return Some(format!("{name} has the wrong number of attributes: {count}, not {expected}"));
    }
    let lacks_text = |at: &usize| entry.not_text.contains(at) || entry.attributes[*at].is_empty();
    let lacking: Vec<&str> = (0..count).filter(lacks_text).map(|at| attributes[at]).collect();
    if !lacking.is_empty() {
        return Some(format!("{name} has no string for {}", lacking.join(", ")));
    }
    for (attribute, &depths) in attributes.iter().zip(&entry.depths) {
        let (depth, shape) =
            if LISTS.contains(attribute) { (1, "a list of strings") } else { (0, "one string") };
        if depths != Some((depth, depth)) {
            return Some(format!("the {attribute} of {name} must be {shape}"));
        }
    }
    None
}

impl Reader<'_, '_> {
    fn line_at(&mut self, at: usize) -> u64 {
        let (from, line) = self.counted;
        self.counted = (at.max(from), line + line_ends(self.text, from, at.max(from)));
        self.counted.1
    }

    fn entries(&mut self, start: usize) -> (Vec<Entry>, usize) {
        let (mut entries, mut at) = (Vec::<Entry>::new(), start);
        loop {
            at = token::skip_blank(self.text, at);
            let mut reader = Careful::new(self.text, at);
            let name = String::from_utf8_lossy(reader.word().1).to_ascii_uppercase();
            let is_over = entries.last().is_some_and(|entry| entry.name == "ENDSEC")
                || entries.len() == MOST_ENTRIES;
            if is_over || at == self.text.len() || name == "DATA" || name.starts_with('#') {
                return (entries, at);
            }
            let mut entry = Entry { name, line: self.line_at(at), ..Entry::default() };
            entry.is_damaged = !read_attributes(&mut reader, &mut entry);
            if entry.is_damaged {
                let message = format!("cannot read {}", excerpt(&self.text[at..]));
                self.faults.add(FaultKind::Header, entry.line, message);
                let distance = memchr::memchr(b';', &self.text[at..]);
                at = distance.map_or(self.text.len(), |distance| at + distance + 1);
            } else {
                reader.faults.sort_by_key(|fault| fault.1);
                // What is no string is reported with the shape of the entry, and loses no record.
                for &(kind, at) in reader.faults.iter().filter(|fault| !fault.0.loses_data()) {
                    let line = self.line_at(at);
                    self.faults.add(kind, line, describe::token_fault(self.text, kind, at));
                }
                at = reader.at;
            }
            entries.push(entry);
        }
    }
}

/// Reads the rest of an entry, and says whether it is sound.
fn read_attributes(reader: &mut Careful, entry: &mut Entry) -> bool {
    if ["ISO-10303-21", "HEADER", "ENDSEC"].contains(&entry.name.as_str()) {
        return reader.end().is_ok();
    }
    let count = reader.list(|Place { position, depth }, leaf| {
        entry.depths.resize(position + 1, None);
        let (least, most) = entry.depths[position].unwrap_or((depth, depth));
        entry.depths[position] = Some((least.min(depth), most.max(depth)));
        entry.attributes.resize(position + 1, Vec::new());
        match leaf {
            Leaf::Text(raw) => {
                entry.attributes[position].push(string::decode(raw, None).into_owned())
            }
            Leaf::Word(_) => entry.not_text.push(position),
        }
    });
    count.is_ok_and(|count| {
        entry.attributes.resize(count, Vec::new());
        reader.end().is_ok()
    })
}

/// Whether a text begins as a STEP file does.
pub(super) fn begins(text: &[u8]) -> bool {
    let (word, spelling) = Careful::new(text, 0).word();
    let is = |keyword: &&[u8]| spelling.eq_ignore_ascii_case(keyword);
    matches!(word, Word::Name) && [&b"ISO-10303-21"[..], b"HEADER"].iter().any(is)
}
