//! Users' text in HTML and XML.

use std::borrow::Cow;
use std::io::{self, Write};

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

/// The text with the characters that XML cannot hold, even escaped, spelt out.
pub(crate) fn xml_safe(text: &str) -> Cow<'_, str> {
    let is_forbidden = |c: char| {
        (c.is_control() && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{fffe}' | '\u{ffff}')
    };
    if is_plain_ascii(text) || !text.contains(is_forbidden) {
        return text.into();
    }
    let spelt =
        |c: char| if is_forbidden(c) { c.escape_default().collect() } else { c.to_string() };
    text.chars().map(spelt).collect()
}

/// Looks at every byte, with no early exit, which the compiler turns into vector code.
fn is_plain_ascii(text: &str) -> bool {
    text.bytes().fold(true, |is_plain, byte| is_plain & matches!(byte, b' '..=b'~'))
}

/// The text as it may stand in an HTML element or a quoted attribute.
pub(crate) fn escaped(text: &str) -> String {
    quick_xml::escape::escape(xml_safe(text)).into_owned()
}

/// An HTML page up to `<body>`. `policy` is its Content-Security-Policy.
pub(crate) fn write_page_start(
    out: &mut dyn Write,
    title: &str,
    policy: &str,
    style: &str,
) -> io::Result<()> {
    writeln!(
        out,
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<link rel="icon" href="data:,">
<title>{}</title>
<style>
{style}</style>
</head>
<body>"#,
        escaped(title)
    )
}

/// An XML element to be written. It holds either text or other elements.
pub(super) struct Element {
    name: &'static str,
    attributes: Vec<(&'static str, String)>,
    text: String,
    children: Vec<Element>,
}

impl Element {
    pub fn new(name: &'static str) -> Self {
        Self { name, attributes: Vec::new(), text: String::new(), children: Vec::new() }
    }

    pub fn with_text(name: &'static str, text: impl ToString) -> Self {
        Self { text: text.to_string(), ..Self::new(name) }
    }

    pub fn attribute(mut self, name: &'static str, value: impl ToString) -> Self {
        self.attributes.push((name, value.to_string()));
        self
    }

    pub fn child(self, child: Element) -> Self {
        self.children([child])
    }

    pub fn children(mut self, children: impl IntoIterator<Item = Element>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn write_document(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut writer = Writer::new_with_indent(out, b' ', 2);
        writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
        self.write(&mut writer)?;
        writeln!(writer.get_mut())
    }

    fn write(&self, writer: &mut Writer<&mut dyn Write>) -> io::Result<()> {
        let start = self
            .attributes
            .iter()
            .fold(writer.create_element(self.name), |start, (name, value)| {
                start.with_attribute((*name, &*xml_safe(value)))
            });
        let written = if !self.children.is_empty() {
            start.write_inner_content(|inner| self.children.iter().try_for_each(|c| c.write(inner)))
        } else if !self.text.is_empty() {
            start.write_text_content(BytesText::new(&xml_safe(&self.text)))
        } else {
            start.write_empty()
        };
        written.map(drop)
    }
}
