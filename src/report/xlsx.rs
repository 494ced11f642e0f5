//! An Excel workbook: the verdicts, the findings and the concepts, each with filters.

use std::io::{self, Write};

use rust_xlsxwriter::{
    DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, Worksheet, XlsxError,
};

use super::markup::xml_safe;
use super::table::{COLUMNS, Cell, Column, caveat_rows, finding_rows, fixed_rows};
use super::{Date, ModelReport, Report};
use crate::Level;

/// Excel's limits: the rows of a sheet below its headings, and the UTF-16 units of a cell.
const MAX_ROWS: usize = 1_048_575;
const MAX_CELL: usize = 32_767;

const SUMMARY: [Column; 10] = [
    ("Model", 30),
    ("Exchange", 24),
    ("Verdict", 14),
    ("Errors", 10),
    ("Warnings", 12),
    ("Reason", 50),
    ("Schema", 14),
    ("Views", 36),
    ("Baseline", 36),
    ("Notes", 60),
];

const CONCEPTS: [Column; 11] = [
    ("Model", 20),
    ("Concept", 44),
    ("Entity", 26),
    ("Level", 17),
    ("Met", 9),
    ("Unmet", 10),
    ("Undetermined", 16),
    ("Errors", 10),
    ("Warnings", 12),
    ("Exchanges", 50),
    ("View", 30),
];

pub(crate) fn write(out: &mut dyn Write, report: &Report, date: Date) -> io::Result<()> {
    out.write_all(&workbook(report, date).map_err(io::Error::other)?)
}

fn workbook(report: &Report, date: Date) -> Result<Vec<u8>, XlsxError> {
    let mut book = Workbook::new();
    let created = ExcelDateTime::from_timestamp(date.seconds())?;
    book.set_properties(
        &DocProperties::new().set_author("mvdcheck").set_creation_datetime(&created),
    );
    add_sheets(&mut book, "Summary", &SUMMARY, summary_rows(report), MAX_ROWS)?;
    add_sheets(&mut book, "Findings", &COLUMNS, finding_rows(report), MAX_ROWS)?;
    if caveat_rows(report).next().is_some() {
        add_sheets(&mut book, "Faults", &COLUMNS, caveat_rows(report), MAX_ROWS)?;
    }
    if report.models.iter().any(|model| model.baseline.is_some()) {
        add_sheets(&mut book, "Fixed", &COLUMNS, fixed_rows(report), MAX_ROWS)?;
    }
    add_sheets(
        &mut book,
        "Concepts",
        &CONCEPTS,
        report.models.iter().flat_map(concept_rows),
        MAX_ROWS,
    )?;
    book.save_to_buffer()
}

/// Rows past `most` go on in `name 2`, `name 3` and so forth.
fn add_sheets<'r, const N: usize>(
    book: &mut Workbook,
    name: &str,
    columns: &[Column; N],
    rows: impl Iterator<Item = [Cell<'r>; N]>,
    most: usize,
) -> Result<(), XlsxError> {
    let heading_format = Format::new()
        .set_bold()
        .set_font_color(0xFFFFFF)
        .set_background_color(0x24364B)
        .set_align(FormatAlign::Left);
    let mut rows = rows.peekable();
    for part in 1.. {
        let sheet = book.add_worksheet();
        sheet.set_name(if part == 1 { name.to_owned() } else { format!("{name} {part}") })?;
        for (column, &(heading, width)) in (0..).zip(columns) {
            sheet.set_column_width(column, width)?;
            sheet.write_string_with_format(0, column, heading, &heading_format)?;
        }
        let mut last = 0;
        for row in rows.by_ref().take(most) {
            last += 1;
            for (column, (cell, (heading, _))) in (0..).zip(row.iter().zip(columns)) {
                write_cell(sheet, last, column, cell, matches!(*heading, "Verdict" | "Severity"))?;
            }
        }
        sheet.autofilter(0, 0, last, N as u16 - 1)?.set_freeze_panes(1, 0)?;
        if rows.peek().is_none() {
            break;
        }
    }
    Ok(())
}

fn write_cell(
    sheet: &mut Worksheet,
    row: u32,
    column: u16,
    cell: &Cell<'_>,
    is_coloured: bool,
) -> Result<(), XlsxError> {
    match cell {
        Cell::Number(number) => sheet.write_number(row, column, *number as f64)?,
        Cell::Text(word) if is_coloured => {
            let colour = match &**word {
                "error" | "fails" | "unreadable" => 0xB42318,
                "conforms" | "fixed" => 0x16794C,
                _ => 0x9A5B00,
            };
            sheet.write_string_with_format(
                row,
                column,
                &**word,
                &Format::new().set_bold().set_font_color(colour),
            )?
        }
        Cell::Text(text) => sheet.write_string(row, column, fitted(&xml_safe(text)))?,
    };
    Ok(())
}

fn fitted(text: &str) -> String {
    if text.len() <= MAX_CELL || text.encode_utf16().count() <= MAX_CELL {
        return text.to_owned();
    }
    let mut units = 0;
    let fits = |c: &char| {
        units += c.len_utf16();
        units < MAX_CELL
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// A row for each model, and under it one for each of its exchanges.
fn summary_rows(report: &Report) -> impl Iterator<Item = [Cell<'_>; SUMMARY.len()]> {
    fn padded(cells: Vec<Cell<'_>>) -> [Cell<'_>; SUMMARY.len()] {
        let mut cells = cells.into_iter();
        std::array::from_fn(|_| cells.next().unwrap_or(Cell::EMPTY))
    }
    let unreadable = report.unreadable.iter().map(|model| {
        let (path, reason) = (model.path.as_str().into(), model.caveat().sentence().into());
        padded(vec![path, Cell::EMPTY, "unreadable".into(), Cell::EMPTY, Cell::EMPTY, reason])
    });
    let passed_over = report.doubts.iter().map(|doubt| {
        let (path, reason) = (doubt.file.as_str().into(), doubt.message.as_str().into());
        padded(vec![path, Cell::EMPTY, "inconclusive".into(), Cell::EMPTY, Cell::EMPTY, reason])
    });
    unreadable.chain(passed_over).chain(report.models.iter().flat_map(|model| {
        let whole = [
            model.path.as_str().into(),
            "(all)".into(),
            model.verdict.to_string().into(),
            model.errors.into(),
            model.warnings.into(),
            model.reason.as_str().into(),
            model.schema.as_str().into(),
            model.views.join(", ").into(),
            model.baseline.as_ref().map(|comparison| comparison.summary()).into(),
            model.notes.join("; ").into(),
        ];
        std::iter::once(whole).chain(model.exchanges.iter().map(|exchange| {
            padded(vec![
                model.path.as_str().into(),
                exchange.name.as_str().into(),
                exchange.verdict.to_string().into(),
                exchange.errors.into(),
                exchange.warnings.into(),
            ])
        }))
    }))
}

fn concept_rows(model: &ModelReport) -> impl Iterator<Item = [Cell<'_>; CONCEPTS.len()]> {
    model.concepts.iter().map(|concept| {
        let levels = concept.requirements.iter().filter_map(|requirement| {
            Some(format!("{}: {}", requirement.exchange.as_ref()?, requirement.level))
        });
        [
            model.path.as_str().into(),
            concept.name.as_str().into(),
            concept.entity.as_str().into(),
            concept.level.map_or("unrated", Level::word).into(),
            concept.met.len().into(),
            concept.unmet.len().into(),
            concept.undetermined.len().into(),
            concept.errors.into(),
            concept.warnings.into(),
            levels.collect::<Vec<_>>().join(", ").into(),
            concept.view.as_str().into(),
        ]
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_past_the_limit_go_on_further_sheets() {
        for (rows, sheets) in [(0_u64, vec!["A"]), (2, vec!["A"]), (5, vec!["A", "A 2", "A 3"])] {
            let mut book = Workbook::new();
            add_sheets(&mut book, "A", &[("N", 5)], (0..rows).map(|n| [n.into()]), 2).unwrap();
            assert_eq!(book.worksheets().iter().map(Worksheet::name).collect::<Vec<_>>(), sheets);
        }
    }

    #[test]
    fn long_text_is_cut_to_what_a_cell_holds() {
        let units = |text: String| fitted(&text).encode_utf16().count();
        assert_eq!(units("ß".repeat(MAX_CELL)), MAX_CELL);
        assert_eq!(units("🏠".repeat(20_000)), MAX_CELL);
        assert!(fitted(&"a".repeat(MAX_CELL + 1)).ends_with("a…"));
    }
}
