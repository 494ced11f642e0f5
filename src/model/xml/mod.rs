//! Reads ifcXML, both in the `iso_10303_28` wrapper of IFC2X3 and as IFC4 has it.
//!
//! The instances are written out as STEP and indexed as any other model. An [`Origin`] remembers
//! their ids and lines.

mod evidence;
mod ids;
mod transcode;
mod tree;
mod value;

pub(super) use ids::Origin;
use transcode::{Transcoder, XmlFault};
use tree::{Element, Tree};

use super::bytes::Bytes;
use super::decoding::Decoding;
use super::fault::{Faults, excerpt};
use super::lines::{Lines, line_ends};
use super::{Fault, FaultKind, Header, Model, OpenOptions, open, step};
use crate::encoding::legacy::{CodePage, title};
use crate::encoding::{decode_xml, file_kind, xml_root};
use crate::error::{Error, Result};

/// The elements that an ifcXML file may begin with.
pub(super) fn is_root(name: &str) -> bool {
    ["ifcXML", "iso_10303_28", "uos"].iter().any(|root| root.eq_ignore_ascii_case(name))
}

pub(super) fn read(name: &str, bytes: Bytes, options: &OpenOptions) -> Result<Model> {
    let mut model = transcode(name, &bytes, options)?;
    drop(bytes);
    step::index(&mut model, 0, options)?;
    Ok(model)
}

/// The model with its STEP text, not yet indexed.
fn transcode(name: &str, bytes: &[u8], options: &OpenOptions) -> Result<Model> {
    let decoded = decode_xml(bytes, options.encoding.map(CodePage::encoding));
    let source = decoded.text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if let Some(root) = xml_root(source).filter(|root| !is_root(root)) {
        return Err(Error::in_file(name, refusal(root, source, bytes)));
    }
    let lines = Lines::of(source.as_bytes());
    let line_at = |at| lines.line_at(source.as_bytes(), at);
    let tree =
        Tree::parse(source).map_err(|(at, cause)| Error::at_line(name, line_at(at), cause))?;
    let root = tree.root();
    if !is_root(root.name()) {
        return Err(Error::in_file(name, refusal(root.name(), source, bytes)));
    }
    let (schema, reason) = match &options.schema {
        Some(schema) => (schema.clone(), "as asked".to_owned()),
        None => evidence::choose(&tree),
    };
    let mut transcoder = Transcoder::new(&tree, &schema);
    let (header_element, top_level) = contents(root);
    let text = transcoder.run(&tree, top_level);

    let mut faults = Faults::default();
    if let Some(note) = &decoded.note {
        faults.add(FaultKind::Encoding, 1, note);
    }
    for XmlFault { kind, at, instance, message } in transcoder.faults {
        if faults.count(kind) {
            faults.keep(Fault { kind, line: line_at(at), instance, message });
        }
    }
    let instance_lines = transcoder.offsets.iter().scan((0, 1), |(from, line), &at| {
        (*from, *line) = (at, *line + line_ends(source.as_bytes(), *from, at));
        Some(*line)
    });
    let origin = Some(transcoder.numbering.into_origin(instance_lines.collect()));
    let header_line = line_at(header_element.unwrap_or(root).offset());
    let header = Header {
        is_xml: true,
        schema: evidence::claim(root).map_or(schema.name(), |claim| claim.0).to_owned(),
        schema_line: line_at(root.offset()),
        description_line: header_line,
        name_line: header_line,
        ..header_element.map(header_fields).unwrap_or_default()
    };
    let mut notes = vec![format!("the ifcXML is read as {}, {reason}", schema.name())];
    let decoding = decoded.legacy.map(|text| {
        let line = line_at(source.bytes().take_while(u8::is_ascii).count());
        let asked = format!("the text is read as {}, as asked", title(text.encoding));
        let note = decoded.note.clone().filter(|_| options.encoding.is_none()).unwrap_or(asked);
        Decoding::new(text, line, note)
    });
    notes.extend(decoding.as_ref().map(|decoding| decoding.note.clone()).or(decoded.note));
    let unindexed = step::unindexed(name, schema, Bytes::Heap(text.into_bytes()));
    Ok(Model { header, faults, notes, origin, decoding, ..unindexed })
}

fn refusal(root: &str, source: &str, bytes: &[u8]) -> String {
    if root == "ifc" && source.contains("<decomposition") {
        return "is not ifcXML but a converter's XML summary of a model, as IfcConvert writes, which \
                leaves out most instances; check the IFC file that it was made from"
            .to_owned();
    }
    if file_kind(bytes).is_some() {
        return open::refusal(bytes);
    }
    let root = excerpt(root.as_bytes());
    format!("is not ifcXML: its root element is <{root}>, not <ifcXML> or <iso_10303_28>")
}

/// The header element, and the elements that are instances at the top level.
fn contents(root: Element<'_>) -> (Option<Element<'_>>, Vec<Element<'_>>) {
    const ABOUT_THE_FILE: [&str; 3] = ["express", "schema_population", "configuration"];
    let (mut header, mut instances, mut frames) = (None, Vec::new(), vec![root]);
    while let Some(frame) = frames.pop() {
        for child in frame.children() {
            if child.is("header") || child.is("iso_10303_28_header") {
                header.get_or_insert(child);
            } else if is_root(child.name()) {
                frames.push(child);
            } else if !ABOUT_THE_FILE.iter().any(|name| child.is(name)) {
                instances.push(child);
            }
        }
    }
    (header, instances)
}

fn header_fields(element: Element) -> Header {
    let texts = |name| -> Vec<String> {
        element
            .children()
            .filter(|child| child.is(name))
            .map(|child| child.text().to_owned())
            .collect()
    };
    Header {
        description: texts("documentation"),
        time_stamp: texts("time_stamp").concat(),
        preprocessor: texts("preprocessor_version").concat(),
        originating_system: texts("originating_system").concat(),
        ..Header::default()
    }
}
