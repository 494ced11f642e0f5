//! The small files of a workbook, which say what the others are (ECMA-376).

use crate::report::Date;

pub(super) const DECLARATION: &str =
    "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
pub(super) const SPREADSHEET: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
pub(super) const TEXTS_PATH: &str = "xl/sharedStrings.xml";

const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const RELATIONSHIPS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const BOOK_PATH: &str = "xl/workbook.xml";
const STYLES_PATH: &str = "xl/styles.xml";
const PROPERTIES_PATH: &str = "docProps/core.xml";

pub(super) struct SheetEntry {
    /// One of the writer's own, which needs no escapes.
    pub name: String,
    pub last_cell: (char, usize),
}

#[derive(Clone, Copy)]
pub(super) enum Style {
    Heading,
    Bad,
    Good,
    Unsure,
}

impl Style {
    /// Its place in `styles`.
    pub fn number(self) -> &'static str {
        match self {
            Self::Heading => "1",
            Self::Bad => "2",
            Self::Good => "3",
            Self::Unsure => "4",
        }
    }
}

pub(super) fn sheet_path(index: usize) -> String {
    format!("xl/worksheets/sheet{}.xml", index + 1)
}

/// Each with its path.
pub(super) fn all(sheets: &[SheetEntry], date: Date) -> [(&'static str, String); 6] {
    let of_package = [
        (format!("{RELATIONSHIPS}/officeDocument"), BOOK_PATH.to_owned()),
        (format!("{PACKAGE}/relationships/metadata/core-properties"), PROPERTIES_PATH.to_owned()),
    ];
    let mut of_book = Vec::new();
    for (kind, path) in contents(sheets.len()) {
        of_book.push((format!("{RELATIONSHIPS}/{kind}"), path["xl/".len()..].to_owned()));
    }
    [
        ("[Content_Types].xml", content_types(sheets.len())),
        ("_rels/.rels", relationships(&of_package)),
        ("xl/_rels/workbook.xml.rels", relationships(&of_book)),
        (BOOK_PATH, book(sheets)),
        (STYLES_PATH, styles()),
        (PROPERTIES_PATH, properties(date)),
    ]
}

/// The kind and the path of each part of the book. The sheets come first, and so have the first ids.
fn contents(sheets: usize) -> Vec<(&'static str, String)> {
    let mut parts: Vec<_> = (0..sheets).map(|index| ("worksheet", sheet_path(index))).collect();
    parts.push(("styles", STYLES_PATH.to_owned()));
    parts.push(("sharedStrings", TEXTS_PATH.to_owned()));
    parts
}

fn content_types(sheets: usize) -> String {
    const TYPE: &str = "application/vnd.openxmlformats";
    let mut xml = format!(r#"{DECLARATION}<Types xmlns="{PACKAGE}/content-types">"#);
    xml +=
        &format!(r#"<Default Extension="rels" ContentType="{TYPE}-package.relationships+xml"/>"#);
    xml += r#"<Default Extension="xml" ContentType="application/xml"/>"#;
    xml += &format!(
        r#"<Override PartName="/{PROPERTIES_PATH}" ContentType="{TYPE}-package.core-properties+xml"/>"#
    );
    for (kind, path) in [("sheet.main", BOOK_PATH.to_owned())].into_iter().chain(contents(sheets)) {
        xml += &format!(
            r#"<Override PartName="/{path}" ContentType="{TYPE}-officedocument.spreadsheetml.{kind}+xml"/>"#
        );
    }
    xml + "</Types>"
}

fn relationships(targets: &[(String, String)]) -> String {
    let mut xml = format!(r#"{DECLARATION}<Relationships xmlns="{PACKAGE}/relationships">"#);
    for (number, (kind, path)) in (1..).zip(targets) {
        xml += &format!(r#"<Relationship Id="rId{number}" Type="{kind}" Target="{path}"/>"#);
    }
    xml + "</Relationships>"
}

fn book(sheets: &[SheetEntry]) -> String {
    let mut xml =
        format!(r#"{DECLARATION}<workbook xmlns="{SPREADSHEET}" xmlns:r="{RELATIONSHIPS}">"#);
    xml += "<bookViews><workbookView/></bookViews><sheets>";
    for (number, SheetEntry { name, .. }) in (1..).zip(sheets) {
        xml += &format!(r#"<sheet name="{name}" sheetId="{number}" r:id="rId{number}"/>"#);
    }
    xml += "</sheets><definedNames>";
    // Excel sorts a filtered range only if it has this name.
    for (index, SheetEntry { name, last_cell: (column, row) }) in sheets.iter().enumerate() {
        xml += &format!(
            r#"<definedName name="_xlnm._FilterDatabase" localSheetId="{index}" hidden="1">"#
        );
        xml += &format!("'{name}'!$A$1:${column}${row}</definedName>");
    }
    xml + "</definedNames></workbook>"
}

/// The plain style, and then those of [`Style`].
fn styles() -> String {
    const FACE: &str = r#"<name val="Calibri"/><family val="2"/>"#;
    let mut xml = format!(r#"{DECLARATION}<styleSheet xmlns="{SPREADSHEET}"><fonts count="5">"#);
    xml += &format!(r#"<font><sz val="11"/>{FACE}</font>"#);
    for colour in ["FFFFFF", "B42318", "16794C", "9A5B00"] {
        xml += &format!(r#"<font><b/><sz val="11"/><color rgb="FF{colour}"/>{FACE}</font>"#);
    }
    // The first two fills are reserved.
    xml += r#"</fonts><fills count="3"><fill><patternFill patternType="none"/></fill>"#;
    xml += r#"<fill><patternFill patternType="gray125"/></fill>"#;
    xml +=
        r#"<fill><patternFill patternType="solid"><fgColor rgb="FF24364B"/></patternFill></fill>"#;
    xml +=
        r#"</fills><borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border>"#;
    xml += r#"</borders><cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>"#;
    xml += r#"</cellStyleXfs><cellXfs count="5">"#;
    for (font, fill) in [(0, 0), (1, 2), (2, 0), (3, 0), (4, 0)] {
        xml +=
            &format!(r#"<xf numFmtId="0" fontId="{font}" fillId="{fill}" borderId="0" xfId="0" "#);
        xml += r#"applyFont="1" applyFill="1"/>"#;
    }
    xml += r#"</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/>"#;
    xml + "</cellStyles></styleSheet>"
}

fn properties(date: Date) -> String {
    let mut xml = format!(
        r#"{DECLARATION}<cp:coreProperties xmlns:cp="{PACKAGE}/metadata/core-properties" "#
    );
    xml +=
        r#"xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/" "#;
    xml += r#"xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><dc:creator>mvdcheck</dc:creator>"#;
    for event in ["created", "modified"] {
        xml += &format!(r#"<dcterms:{event} xsi:type="dcterms:W3CDTF">{date}</dcterms:{event}>"#);
    }
    xml + "</cp:coreProperties>"
}
