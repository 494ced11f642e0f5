//! A small tree of XML elements that remembers where each part stood, and which were read.

use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};

use crate::encoding::normalised_attribute;

/// How deep XML elements nest, which also bounds groups of rules.
const MAX_XML_DEPTH: usize = 256;

/// The text that a file's own entity declarations may add, in all.
const MAX_ENTITY_BYTES: usize = 16 << 20;

pub(crate) struct Element<'t> {
    /// Without its namespace prefix.
    pub name: &'t str,
    pub name_at: Range<usize>,
    pub attributes: Vec<Attribute<'t>>,
    pub children: Vec<Element<'t>>,
    pub text: String,
    /// The text between the tags, as written.
    pub content_at: Range<usize>,
    /// Where a comment in it holds the start of another, because its own end is mistyped.
    pub runaway_comments: Vec<Range<usize>>,
    pub text_was_read: Cell<bool>,
    /// It is not read, and nothing is lost by that.
    pub is_passed_over: Cell<bool>,
    pub was_read: Cell<bool>,
}

pub(crate) struct Attribute<'t> {
    /// As written, with any prefix.
    pub name: &'t str,
    /// Empty for the declaration of a namespace.
    pub local_name: &'t str,
    pub name_at: Range<usize>,
    pub value: Cow<'t, str>,
    pub value_at: Range<usize>,
    pub was_read: Cell<bool>,
}

pub(crate) struct XmlError {
    pub offset: usize,
    pub cause: String,
}

impl<'t> Element<'t> {
    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub fn attribute(&self, name: &str) -> Option<&Attribute<'t>> {
        let found = self.attributes.iter().find(|a| a.local_name.eq_ignore_ascii_case(name));
        found.inspect(|attribute| attribute.was_read.set(true))
    }

    /// An attribute's trimmed value, unless it is blank.
    pub fn value(&self, name: &str) -> Option<&str> {
        self.attribute(name)
            .map(|attribute| attribute.value.trim())
            .filter(|value| !value.is_empty())
    }

    pub fn pass_over(&self) {
        self.is_passed_over.set(true);
    }

    pub fn read_text(&self) -> &str {
        self.text_was_read.set(true);
        self.text.trim()
    }

    pub fn children_among<'e>(&'e self, names: &'e [&str]) -> impl Iterator<Item = &'e Self> {
        let named = self.children.iter().filter(|child| names.iter().any(|name| child.is(name)));
        named.inspect(|child| child.was_read.set(true))
    }

    pub fn children<'e>(&'e self, name: &'e str) -> impl Iterator<Item = &'e Self> {
        self.children
            .iter()
            .filter(|child| child.is(name))
            .inspect(|child| child.was_read.set(true))
    }

    /// The members of a list, such as each `Concept` of `Concepts`.
    pub fn list<'e>(&'e self, list: &'e str, member: &'e str) -> impl Iterator<Item = &'e Self> {
        self.children(list).flat_map(move |list| list.children(member))
    }
}

pub(crate) fn parse(text: &str) -> Result<Element<'_>, XmlError> {
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().allow_dangling_amp = true;
    let mut entities = Entities::default();
    let mut open: Vec<Element<'_>> = Vec::new();
    let mut root = None;
    loop {
        let offset = reader.buffer_position() as usize;
        let fail = |cause: String| XmlError { offset, cause };
        let event = reader.read_event().map_err(|error| XmlError {
            offset: reader.error_position() as usize,
            cause: format!("the XML is not well formed: {error}"),
        })?;
        let closed = match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                if root.is_some() {
                    return Err(fail(
                        "the XML is not well formed: it has a second root element".into(),
                    ));
                }
                if open.len() == MAX_XML_DEPTH {
                    return Err(fail(format!(
                        "elements nest deeper than the limit of {MAX_XML_DEPTH}"
                    )));
                }
                open.push(element(text, tag, reader.buffer_position() as usize, &mut entities)?);
                matches!(event, Event::Empty(_)).then(|| open.pop()).flatten()
            }
            Event::End(_) => open.pop().map(|mut element| {
                element.content_at.end = offset;
                element
            }),
            Event::Text(piece) => append(&mut open, &piece.xml10_content()),
            Event::CData(piece) => append(&mut open, &piece.xml10_content()),
            Event::GeneralRef(name) => append(
                &mut open,
                &entities.unescape(&format!("&{};", &**name), Place::Text).map_err(fail)?,
            ),
            Event::DocType(declarations) => {
                entities.declare(declarations);
                None
            }
            Event::Eof => {
                return root.ok_or_else(|| match open.last() {
                    Some(element) => {
                        fail(format!("the file is cut short: <{}> is never closed", element.name))
                    }
                    None => XmlError {
                        offset: 0,
                        cause: "is neither an mvdXML view nor an IDS file: it holds no XML element"
                            .into(),
                    },
                });
            }
            Event::Comment(comment) if is_runaway(comment) => {
                if let Some(parent) = open.last_mut() {
                    parent.runaway_comments.push(offset..offset + "<!--".len());
                }
                None
            }
            Event::Comment(_) | Event::Decl(_) | Event::PI(_) => None,
        };
        match (closed, open.last_mut()) {
            (Some(element), Some(parent)) => push_sparingly(&mut parent.children, element),
            (Some(element), None) => root = Some(element),
            (None, _) => {}
        }
    }
}

/// Most lists have one member, and a `Vec` would make room for four.
fn push_sparingly<T>(list: &mut Vec<T>, member: T) {
    if list.is_empty() {
        list.reserve_exact(1);
    }
    list.push(member);
}

/// Adds text to the innermost open element, and closes none.
fn append<'t>(open: &mut [Element<'t>], piece: &str) -> Option<Element<'t>> {
    let element = open.last_mut()?;
    // Indentation is most of a file's text.
    let is_indentation = element.text.is_empty() && piece.starts_with('\n');
    element.text.push_str(if is_indentation { piece.trim_ascii_start() } else { piece });
    None
}

fn element<'t>(
    text: &'t str,
    tag: &BytesStart<'_>,
    content_start: usize,
    entities: &mut Entities,
) -> Result<Element<'t>, XmlError> {
    // The reader lends slices of `text`, so their addresses give their places.
    let place = |part: &str| {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        start..start + part.len()
    };
    let name_at = place(tag.local_name().into_inner());
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute =
            attribute.map_err(|error| attribute_error(text, place(tag).start, &error))?;
        let (name_at, value_at) = (place(attribute.key.0), place(&attribute.value));
        let value = entities
            .attribute_value(&text[value_at.clone()])
            .map_err(|cause| XmlError { offset: value_at.start, cause })?;
        let name = &text[name_at.clone()];
        let local_name = if name.starts_with("xmlns") {
            ""
        } else {
            &text[place(attribute.key.local_name().into_inner())]
        };
        push_sparingly(
            &mut attributes,
            Attribute { name, local_name, name_at, value, value_at, was_read: Cell::new(false) },
        );
    }
    Ok(Element {
        name: &text[name_at.clone()],
        name_at,
        attributes,
        children: Vec::new(),
        text: String::new(),
        content_at: content_start..content_start,
        runaway_comments: Vec::new(),
        text_was_read: Cell::new(false),
        is_passed_over: Cell::new(false),
        was_read: Cell::new(false),
    })
}

fn attribute_error(
    text: &str,
    tag_start: usize,
    error: &quick_xml::events::attributes::AttrError,
) -> XmlError {
    use quick_xml::events::attributes::AttrError::*;
    let (at, cause) = match *error {
        ExpectedEq(at) => (at, "`=` is expected after an attribute's name; is a quote misplaced?"),
        ExpectedValue(at) => (at, "an attribute has no value"),
        UnquotedValue(at)
            if text
                .get(tag_start + at..)
                .is_some_and(|rest| rest.starts_with(['“', '”', '„', '‘', '’'])) =>
        {
            (at, "an attribute's value is in typographic quotes; use straight ones: \"")
        }
        UnquotedValue(at) => (at, "an attribute's value is not in quotes"),
        ExpectedQuote(at, _) => (at, "an attribute's closing quote is missing"),
        Duplicated(at, _) => (at, "an attribute is given twice"),
    };
    XmlError { offset: tag_start + at, cause: format!("the XML is not well formed: {cause}") }
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Attribute,
    Text,
}

/// The entities that a file declares for itself. An external one has no text: it is never fetched.
#[derive(Default)]
struct Entities {
    declared: rustc_hash::FxHashMap<String, Option<String>>,
    added_bytes: usize,
}

impl Entities {
    fn declare(&mut self, doctype: &str) {
        for declaration in doctype.split("<!ENTITY").skip(1) {
            let Some((name, rest)) = declaration.trim_start().split_once(char::is_whitespace)
            else {
                continue;
            };
            let rest = rest.trim_start();
            let quote = rest.chars().next().filter(|c| matches!(c, '"' | '\''));
            let value = quote.and_then(|quote| rest[1..].split(quote).next());
            self.declared.entry(name.to_owned()).or_insert(value.map(str::to_owned));
        }
    }

    fn attribute_value<'r>(&mut self, raw: &'r str) -> Result<Cow<'r, str>, String> {
        if raw.contains('&') {
            self.unescape(raw, Place::Attribute).map(Cow::Owned)
        } else {
            Ok(normalised_attribute(raw))
        }
    }

    fn unescape(&mut self, raw: &str, place: Place) -> Result<String, String> {
        let mut plain = String::with_capacity(raw.len());
        self.expand(raw, place, &mut plain, 0).map(|()| plain)
    }

    /// An `&` that starts no known entity stays, as in an unescaped `A=1 & B=2`.
    fn expand(
        &mut self,
        raw: &str,
        place: Place,
        plain: &mut String,
        depth: usize,
    ) -> Result<(), String> {
        let raw = if place == Place::Attribute { normalised_attribute(raw) } else { raw.into() };
        let mut raw = &*raw;
        while let Some(at) = raw.find('&') {
            plain.push_str(&raw[..at]);
            raw = &raw[at..];
            let declared =
                entity_name(raw).and_then(|name| Some((name, self.declared.get(name)?.clone())));
            let written = match (entity_at(raw), declared) {
                (Some((c, written)), _) => {
                    plain.push(c);
                    written
                }
                (None, Some((name, Some(value)))) => {
                    self.added_bytes += value.len() + 1;
                    if self.added_bytes > MAX_ENTITY_BYTES || depth > 16 {
                        let limit = MAX_ENTITY_BYTES >> 20;
                        return Err(format!(
                            "the entity &{name}; expands past the limit of {limit} MiB or 16 levels"
                        ));
                    }
                    self.expand(&value, place, plain, depth + 1)?;
                    name.len() + 2
                }
                (None, Some((name, None))) => {
                    return Err(format!(
                        "&{name}; is an external entity, which is never fetched; put its text in the file"
                    ));
                }
                (None, None) => {
                    plain.push('&');
                    1
                }
            };
            raw = &raw[written..];
        }
        plain.push_str(raw);
        Ok(())
    }
}

fn entity_name(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('&')?;
    rest.bytes().take(64).position(|byte| byte == b';').map(|end| &rest[..end])
}

/// The character of the predefined or numeric entity that `text` starts with, and its written length.
pub(crate) fn entity_at(text: &str) -> Option<(char, usize)> {
    let name = entity_name(text)?;
    let c = match name {
        "lt" => '<',
        "gt" => '>',
        "amp" => '&',
        "apos" => '\'',
        "quot" => '"',
        "nbsp" => '\u{a0}',
        _ => char::from_u32(match name.strip_prefix("#x") {
            Some(hex) => u32::from_str_radix(hex, 16).ok()?,
            None => name.strip_prefix('#')?.parse().ok()?,
        })?,
    };
    Some((c, name.len() + 2))
}

/// `<!-- Doors -> <Concept>…</Concept> <!-- Walls -->`
fn is_runaway(comment: &str) -> bool {
    let Some((_, after_end)) = comment.split_once("->") else { return false };
    after_end.split_once("<!--").is_some_and(|(swallowed, _)| swallowed.contains('<'))
}
