//! Writes a workbook sheet by sheet. The usual libraries hold every cell, in memory or on disk.

use std::io::{self, Write};

use super::parts::{self, SheetEntry};
use super::sheet::{SharedTexts, Sheet};
use crate::report::Date;
use crate::report::archive::{Archive, compressed};
use crate::report::table::{Cell, Column};

pub(super) struct Workbook<'o, 'r> {
    archive: Archive<'o>,
    sheets: Vec<SheetEntry>,
    texts: SharedTexts<'r>,
    rows_of_a_sheet: usize,
}

impl<'o, 'r> Workbook<'o, 'r> {
    pub fn new(out: &'o mut dyn Write, rows_of_a_sheet: usize) -> Self {
        Self {
            archive: Archive::new(out),
            sheets: Vec::new(),
            texts: SharedTexts::default(),
            rows_of_a_sheet,
        }
    }

    /// Rows that one sheet cannot hold go on in `name 2`, `name 3` and so forth.
    pub fn add_sheets<const N: usize>(
        &mut self,
        name: &str,
        columns: &[Column; N],
        rows: impl Iterator<Item = [Cell<'r>; N]>,
    ) -> io::Result<()> {
        let mut rows = rows.peekable();
        for part in 1.. {
            let mut sheet = Sheet::start(&parts::sheet_path(self.sheets.len()), columns)?;
            while sheet.rows() < self.rows_of_a_sheet
                && !sheet.is_too_large()
                && let Some(row) = rows.next()
            {
                sheet.add_row(&row, &mut self.texts)?;
            }
            let name = if part == 1 { name.to_owned() } else { format!("{name} {part}") };
            self.sheets.push(SheetEntry { name, last_cell: sheet.last_cell() });
            self.archive.add(sheet.finish()?)?;
            if rows.peek().is_none() {
                break;
            }
        }
        Ok(())
    }

    pub fn finish(mut self, date: Date) -> io::Result<()> {
        self.archive.add(self.texts.finish(parts::TEXTS_PATH)?)?;
        for (path, content) in parts::all(&self.sheets, date) {
            self.archive.add(compressed(path, content.as_bytes())?)?;
        }
        self.archive.finish()
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Cursor, Read};

    use super::*;

    fn part_of_workbook(rows: u64, path: &str) -> String {
        let mut bytes = Vec::new();
        let mut book = Workbook::new(&mut bytes, 2);
        book.add_sheets("A", &[("N", 5)], (0..rows).map(|n| [n.into()])).unwrap();
        book.finish(Date::default()).unwrap();
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
        let mut content = String::new();
        archive.by_name(path).unwrap().read_to_string(&mut content).unwrap();
        content
    }

    #[test]
    fn rows_past_the_limit_go_on_further_sheets() {
        for (rows, sheets) in [(0, vec!["A"]), (2, vec!["A"]), (5, vec!["A", "A 2", "A 3"])] {
            let book = part_of_workbook(rows, "xl/workbook.xml");
            let names =
                book.split("<sheet name=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
            assert_eq!(names.collect::<Vec<_>>(), sheets);
        }
        let last = part_of_workbook(5, "xl/worksheets/sheet3.xml");
        assert!(last.contains(r#"<row r="2"><c r="A2"><v>4</v></c></row></sheetData>"#), "{last}");
        assert!(last.contains(r#"<autoFilter ref="A1:A2"/>"#));
    }
}
