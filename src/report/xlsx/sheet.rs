//! The XML of a sheet and of the texts that sheets share, compressed as it is made.

use std::borrow::Cow;
use std::io::{self, Write};

use rustc_hash::FxHashMap;
use zip::write::{PreparedZipFile, ZipFileBuilder};

use super::parts::{DECLARATION, SPREADSHEET, Style};
use crate::report::archive::start_file;
use crate::report::markup::xml_safe;
use crate::report::table::{Cell, Column};

/// Excel's limit, in UTF-16 units.
const MAX_CELL: usize = 32_767;
/// In bytes of XML. Past 4 GiB an archive needs an extension that spreadsheets do not all read.
const MAX_PART: usize = 2 << 30;
const COMPRESSED_TOGETHER: usize = 1 << 18;

/// XML on its way into the compressor.
struct Part {
    file: ZipFileBuilder,
    pending: String,
    written: usize,
}

impl Part {
    fn start(path: &str, root: &str) -> io::Result<Self> {
        let pending = format!(r#"{DECLARATION}<{root} xmlns="{SPREADSHEET}">"#);
        Ok(Self { file: start_file(path)?, pending, written: 0 })
    }

    fn compress_if_due(&mut self) -> io::Result<()> {
        if self.pending.len() >= COMPRESSED_TOGETHER {
            self.file.write_all(self.pending.as_bytes())?;
            self.written += self.pending.len();
            self.pending.clear();
        }
        Ok(())
    }

    fn finish(mut self, end: &str) -> io::Result<PreparedZipFile> {
        self.pending += end;
        self.file.write_all(self.pending.as_bytes())?;
        Ok(self.file.finish()?)
    }
}

/// The texts that the report holds anyway, and which most cells repeat. A cell names one by number.
#[derive(Default)]
pub(super) struct SharedTexts<'r> {
    numbers: FxHashMap<&'r str, usize>,
    in_order: Vec<&'r str>,
    bytes: usize,
}

impl<'r> SharedTexts<'r> {
    /// `None` once there is no more room.
    fn number_of(&mut self, text: &'r str) -> Option<usize> {
        if let Some(&number) = self.numbers.get(text) {
            return Some(number);
        }
        // Escapes may make it several times as long.
        if self.bytes > MAX_PART / 8 {
            return None;
        }
        self.bytes += text.len();
        self.numbers.insert(text, self.in_order.len());
        self.in_order.push(text);
        Some(self.in_order.len() - 1)
    }

    pub fn finish(&self, path: &str) -> io::Result<PreparedZipFile> {
        let mut part = Part::start(path, "sst")?;
        for text in &self.in_order {
            part.pending += "<si>";
            push_text(&mut part.pending, text);
            part.pending += "</si>";
            part.compress_if_due()?;
        }
        part.finish("</sst>")
    }
}

pub(super) struct Sheet<'c> {
    part: Part,
    columns: &'c [Column],
    /// The headings included.
    rows: usize,
}

impl<'c> Sheet<'c> {
    /// With the headings, which stay in sight.
    pub fn start(path: &str, columns: &'c [Column]) -> io::Result<Self> {
        let mut part = Part::start(path, "worksheet")?;
        let xml = &mut part.pending;
        *xml += r#"<sheetViews><sheetView workbookViewId="0">"#;
        *xml += r#"<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>"#;
        *xml += "</sheetView></sheetViews><cols>";
        for (number, (_, width)) in (1..).zip(columns) {
            *xml += &format!(
                r#"<col min="{number}" max="{number}" width="{width}.7" customWidth="1"/>"#
            );
        }
        *xml += r#"</cols><sheetData><row r="1">"#;
        for (column, (heading, _)) in columns.iter().enumerate() {
            push_start(xml, column, "1", Some(Style::Heading));
            push_inline_text(xml, heading);
        }
        *xml += "</row>";
        Ok(Self { part, columns, rows: 1 })
    }

    /// Below the headings.
    pub fn rows(&self) -> usize {
        self.rows - 1
    }

    pub fn is_too_large(&self) -> bool {
        self.part.written > MAX_PART
    }

    /// Its column's letter and its row's number.
    pub fn last_cell(&self) -> (char, usize) {
        (letter(self.columns.len() - 1), self.rows)
    }

    pub fn add_row<'r>(
        &mut self,
        cells: &[Cell<'r>],
        shared: &mut SharedTexts<'r>,
    ) -> io::Result<()> {
        self.rows += 1;
        let (xml, row) = (&mut self.part.pending, self.rows.to_string());
        xml.extend([r#"<row r=""#, &row, r#"">"#]);
        for (column, (cell, (heading, _))) in cells.iter().zip(self.columns).enumerate() {
            match cell {
                Cell::Number(number) => {
                    push_start(xml, column, &row, None);
                    push_value(xml, *number);
                }
                Cell::Text(text) if text.is_empty() => {}
                Cell::Text(text) => {
                    let is_coloured = matches!(*heading, "Verdict" | "Severity");
                    push_start(
                        xml,
                        column,
                        &row,
                        if is_coloured { Some(style_of(text)) } else { None },
                    );
                    if let Cow::Borrowed(text) = text
                        && let Some(number) = shared.number_of(text)
                    {
                        *xml += r#" t="s""#;
                        push_value(xml, number as u64);
                    } else {
                        push_inline_text(xml, text);
                    }
                }
            }
        }
        *xml += "</row>";
        self.part.compress_if_due()
    }

    pub fn finish(self) -> io::Result<PreparedZipFile> {
        let (column, row) = self.last_cell();
        self.part
            .finish(&format!(r#"</sheetData><autoFilter ref="A1:{column}{row}"/></worksheet>"#))
    }
}

/// No sheet here has more than 26 columns.
fn letter(column: usize) -> char {
    char::from(b'A' + column as u8)
}

fn style_of(word: &str) -> Style {
    match word {
        "error" | "fails" | "unreadable" => Style::Bad,
        "conforms" | "fixed" => Style::Good,
        _ => Style::Unsure,
    }
}

/// Leaves the tag open.
fn push_start(xml: &mut String, column: usize, row: &str, style: Option<Style>) {
    *xml += r#"<c r=""#;
    xml.push(letter(column));
    *xml += row;
    xml.push('"');
    if let Some(style) = style {
        xml.extend([r#" s=""#, style.number(), "\""]);
    }
}

fn push_value(xml: &mut String, value: u64) {
    xml.extend(["><v>", itoa::Buffer::new().format(value), "</v></c>"]);
}

fn push_inline_text(xml: &mut String, text: &str) {
    *xml += r#" t="inlineStr"><is>"#;
    push_text(xml, text);
    *xml += "</is></c>";
}

fn push_text(xml: &mut String, text: &str) {
    let text = xml_safe(text);
    let text = fitted(&text);
    *xml += if text.trim().len() < text.len() { r#"<t xml:space="preserve">"# } else { "<t>" };
    let escaped = quick_xml::escape::partial_escape(&*text);
    let mut rest = &*escaped;
    while let Some(at) = memchr::memchr2(b'_', b'\r', rest.as_bytes()) {
        *xml += &rest[..at];
        // XML would read the first as a line feed, and a spreadsheet the second as one character.
        *xml += match &rest.as_bytes()[at..] {
            [b'\r', ..] => "&#13;",
            [_, b'x', a, b, c, d, b'_', ..]
                if [a, b, c, d].into_iter().all(u8::is_ascii_hexdigit) =>
            {
                "_x005F_"
            }
            _ => "_",
        };
        rest = &rest[at + 1..];
    }
    *xml += rest;
    *xml += "</t>";
}

fn fitted(text: &str) -> Cow<'_, str> {
    if text.len() <= MAX_CELL || text.encode_utf16().count() <= MAX_CELL {
        return text.into();
    }
    let mut start = String::new();
    let mut units = 0;
    for character in text.chars() {
        units += character.len_utf16();
        if units >= MAX_CELL {
            break;
        }
        start.push(character);
    }
    (start + "…").into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_text_is_cut_to_what_a_cell_holds() {
        let units = |text: String| fitted(&text).encode_utf16().count();
        assert_eq!(units("ß".repeat(MAX_CELL)), MAX_CELL);
        assert_eq!(units("🏠".repeat(20_000)), MAX_CELL);
        assert!(fitted(&"a".repeat(MAX_CELL + 1)).ends_with("a…"));
    }

    #[test]
    fn text_is_read_back_as_it_is() {
        let mut xml = String::new();
        for text in ["a<b&", " a", "a\r\nb", "a_x000D_", "max_x", "a_x12_"] {
            push_text(&mut xml, text);
        }
        let expected = "<t>a&lt;b&amp;</t><t xml:space=\"preserve\"> a</t><t>a&#13;\nb</t>\
            <t>a_x005F_x000D_</t><t>max_x</t><t>a_x12_</t>";
        assert_eq!(xml, expected);
    }
}
