//! The elements of an XML file in one flat list, so that no depth of nesting needs recursion.

use std::borrow::Cow;

use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;

use crate::encoding::normalised_attribute;
use crate::model::fault::excerpt;
use crate::model::limits;

struct Node<'t> {
    /// What stands between `<` and `>`.
    tag: &'t str,
    /// Empty if the element has children.
    text: Cow<'t, str>,
    name_length: u32,
    /// The index after the element's last descendant.
    end: u32,
}

pub(super) struct Tree<'t> {
    source: &'t str,
    nodes: Vec<Node<'t>>,
}

/// An offset, and what is wrong there.
pub(super) type Malformed = (usize, String);

impl<'t> Tree<'t> {
    /// A tree has at least its root.
    pub(super) fn parse(source: &'t str) -> Result<Self, Malformed> {
        let mut reader = quick_xml::Reader::from_str(source);
        reader.config_mut().allow_dangling_amp = true;
        let mut tree = Self { source, nodes: Vec::new() };
        let mut open: Vec<usize> = Vec::new();
        loop {
            let at = reader.buffer_position() as usize;
            let event = reader.read_event().map_err(|error| match error {
                quick_xml::Error::Syntax(_) if !source[at..].contains('>') => tree.cut_short(&open),
                _ => (reader.error_position() as usize, not_well_formed(&error)),
            })?;
            let written = &source[at..reader.buffer_position() as usize];
            match &event {
                Event::Start(_) | Event::Empty(_) if open.is_empty() && !tree.nodes.is_empty() => {
                    return Err((at, not_well_formed(&"it has a second root element")));
                }
                Event::Start(tag) | Event::Empty(tag) => {
                    tree.add(&source[at + 1..][..tag.len()], tag.name().0.len(), &open)?;
                    if matches!(event, Event::Start(_)) {
                        open.push(tree.nodes.len() - 1);
                    }
                }
                Event::End(_) => {
                    let end = tree.nodes.len() as u32;
                    open.pop().into_iter().for_each(|index| tree.nodes[index].end = end);
                }
                Event::Text(text) => tree.append(&open, text.xml10_content()),
                Event::CData(text) => tree.append(&open, text.xml10_content()),
                Event::GeneralRef(_) => tree.append(&open, unescape(written)),
                Event::DocType(_) if written.contains("<!ENTITY") => {
                    return Err((
                        at,
                        "a model may not declare XML entities; write them out".into(),
                    ));
                }
                Event::Eof if open.is_empty() && !tree.nodes.is_empty() => return Ok(tree),
                Event::Eof => return Err(tree.cut_short(&open)),
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) => {}
            }
        }
    }

    fn cut_short(&self, open: &[usize]) -> Malformed {
        let cause = match open.last().map(|&index| Element { tree: self, index }) {
            Some(element) => format!("<{}> is never closed", excerpt(element.name().as_bytes())),
            None => "it has no complete XML element".to_owned(),
        };
        (self.source.trim_end().len(), format!("the file is cut short: {cause}"))
    }

    fn add(&mut self, tag: &'t str, name_length: usize, open: &[usize]) -> Result<(), Malformed> {
        let at = self.offset_of(tag);
        if open.len() == limits::XML_DEPTH {
            return Err((
                at,
                format!("elements nest deeper than {} levels, the limit", open.len()),
            ));
        }
        if self.nodes.len() == limits::INSTANCES {
            return Err((
                at,
                format!("there are more than {} elements, the limit", self.nodes.len()),
            ));
        }
        if let Some(Err(error)) = Attributes::new(tag, name_length).find(Result::is_err) {
            return Err((at, not_well_formed(&error)));
        }
        if let Some(&parent) = open.last() {
            self.nodes[parent].text = Cow::default();
        }
        let (name_length, end) = (name_length as u32, self.nodes.len() as u32 + 1);
        self.nodes.push(Node { tag, text: Cow::default(), name_length, end });
        Ok(())
    }

    fn append(&mut self, open: &[usize], piece: Cow<'t, str>) {
        let is_leaf = open.last().is_some_and(|&index| index + 1 == self.nodes.len());
        match self.nodes.last_mut().filter(|_| is_leaf) {
            Some(node) if node.text.is_empty() => node.text = piece,
            Some(node) => node.text.to_mut().push_str(&piece),
            None => {}
        }
    }

    fn offset_of(&self, part: &str) -> usize {
        part.as_ptr().addr() - self.source.as_ptr().addr()
    }

    pub(super) fn root(&self) -> Element<'_> {
        Element { tree: self, index: 0 }
    }

    /// In the order of the file.
    pub(super) fn elements(&self) -> impl ExactSizeIterator<Item = Element<'_>> {
        (0..self.nodes.len()).map(|index| Element { tree: self, index })
    }
}

fn not_well_formed(cause: &dyn std::fmt::Display) -> String {
    let cause: String = cause.to_string().chars().filter(|c| !c.is_control()).take(160).collect();
    format!("the XML is not well formed: {cause}")
}

/// An `&` that starts no predefined or numeric entity stays.
fn unescape(raw: &str) -> Cow<'_, str> {
    let mut pieces = raw.split('&');
    let mut plain = Cow::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (name, rest) = piece.split_at(piece.find(';').map_or(0, |end| end + 1));
        let entity = format!("&{name}");
        plain
            .to_mut()
            .push_str(&quick_xml::escape::unescape(&entity).unwrap_or(entity.as_str().into()));
        plain.to_mut().push_str(rest);
    }
    plain
}

pub(super) fn local_name(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

#[derive(Clone, Copy)]
pub(super) struct Element<'t> {
    tree: &'t Tree<'t>,
    pub(super) index: usize,
}

impl<'t> Element<'t> {
    fn node(self) -> &'t Node<'t> {
        &self.tree.nodes[self.index]
    }

    /// Without its namespace prefix.
    pub(super) fn name(self) -> &'t str {
        local_name(&self.node().tag[..self.node().name_length as usize])
    }

    pub(super) fn is(self, name: &str) -> bool {
        self.name().eq_ignore_ascii_case(name)
    }

    pub(super) fn text(self) -> &'t str {
        &self.node().text
    }

    pub(super) fn offset(self) -> usize {
        self.tree.offset_of(self.node().tag)
    }

    pub(super) fn children(self) -> impl Iterator<Item = Element<'t>> {
        let within =
            move |index| (index < self.node().end as usize).then_some(Self { index, ..self });
        std::iter::successors(within(self.index + 1), move |child| {
            within(child.node().end as usize)
        })
    }

    /// Each name with its prefix, and its value with its entities still in it.
    fn raw_attributes(self) -> impl Iterator<Item = (&'t str, &'t str)> {
        let mut attributes = Attributes::new(self.node().tag, self.node().name_length as usize);
        attributes.with_checks(false);
        attributes.flatten().filter_map(|attribute| match attribute.value {
            Cow::Borrowed(value) => Some((attribute.key.0, value)),
            Cow::Owned(_) => None,
        })
    }

    /// Each name with its prefix, and its value.
    pub(super) fn attributes(self) -> impl Iterator<Item = (&'t str, Cow<'t, str>)> {
        self.raw_attributes().map(|(name, value)| match normalised_attribute(value) {
            Cow::Borrowed(value) => (name, unescape(value)),
            Cow::Owned(value) => (name, unescape(&value).into_owned().into()),
        })
    }

    /// What the element's XML attributes say of the element itself.
    pub(super) fn marks(self) -> Marks<'t> {
        let mut marks = Marks::default();
        if self.node().tag.len() == self.node().name_length as usize {
            return marks;
        }
        for (name, value) in self.raw_attributes() {
            let value = Some(value.trim()).filter(|value| !value.is_empty());
            match local_name(name) {
                _ if name.starts_with("xmlns") => {}
                "id" => marks.id = value,
                "ref" | "href" => marks.reference = value.map(|id| id.trim_start_matches('#')),
                "type" if name != "type" => marks.declared_type = value.map(local_name),
                "nil" => marks.is_nil = matches!(value, Some("true" | "1")),
                "pos" => marks.position = value,
                "arraySize" => marks.array_size = value,
                _ => marks.has_data |= is_data(name),
            }
        }
        marks
    }
}

/// Whether an XML attribute holds an attribute of the instance, and not one of the format's own.
pub(super) fn is_data(name: &str) -> bool {
    const RESERVED: [&str; 11] = [
        "id",
        "ref",
        "href",
        "pos",
        "path",
        "proxy",
        "edo",
        "cType",
        "itemType",
        "arraySize",
        "xmlns",
    ];
    match name.split_once(':') {
        Some((prefix, local)) => prefix != "xmlns" && local.starts_with(char::is_uppercase),
        None => !RESERVED.contains(&name),
    }
}

#[derive(Default, Clone, Copy)]
pub(super) struct Marks<'t> {
    pub(super) id: Option<&'t str>,
    pub(super) reference: Option<&'t str>,
    /// `xsi:type`
    pub(super) declared_type: Option<&'t str>,
    pub(super) is_nil: bool,
    pub(super) position: Option<&'t str>,
    pub(super) array_size: Option<&'t str>,
    pub(super) has_data: bool,
}
