//! Reads waivers: a code alone, or a table with a row for each.

mod hints;

use std::sync::Arc;

use crate::encoding::{UTF8_MARK, decode_unlabelled, decode_wide};
use crate::rules::agreements;
use crate::words::{listed, shortened};
use crate::{Error, Input, Result, Stage, Waiver, Waivers, rules};

/// The first four are spelt as in the CSV report, from which their cells can be copied.
const COLUMNS: [&str; 5] = ["Code", "Concept", "Entity", "GlobalId", "Reason"];
const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];
const MAX_BYTES: usize = 16 << 20;

impl Waivers {
    /// Waives all findings with this code, as `--skip` does.
    ///
    /// # Errors
    /// If it is empty, or is the code that the findings of all concepts have.
    pub fn add_code(&mut self, code: &str) -> Result<()> {
        let waiver =
            Waiver { code: filled(code), reason: "by --skip".to_owned(), ..Waiver::default() };
        if waiver.code.is_none() {
            return Err(Error::usage("--skip takes the code of a finding, such as IFC106"));
        }
        if waiver.has_code_of_concepts() {
            return Err(Error::usage(format!(
                "--skip {code} would waive every concept; name one in a file of --waivers"
            )));
        }
        Arc::make_mut(&mut self.list).push(waiver);
        Ok(())
    }

    /// Adds the rows of a CSV file with some of the columns `Code`, `Concept`, `Entity`, `GlobalId` and
    /// `Reason`, as `--waivers` does.
    ///
    /// # Errors
    /// If it cannot be read, has another column, or has a row without a reason or without a code or
    /// concept. Then none of it is added.
    pub fn add_file(&mut self, file: impl Into<Input>) -> Result<()> {
        let file: Input = file.into();
        let (name, bytes) = (file.name(), file.read()?);
        if bytes.len() > MAX_BYTES {
            return Err(Error::in_file(&name, "a file of waivers may have at most 16 MiB"));
        }
        if bytes.starts_with(b"PK\x03\x04") {
            return Err(Error::in_file(
                &name,
                "this is a workbook or an archive; save the waivers as CSV",
            ));
        }
        let without_mark = bytes.strip_prefix(UTF8_MARK).unwrap_or(&bytes);
        let text =
            decode_wide(&bytes).unwrap_or_else(|| decode_unlabelled(without_mark).into_owned());
        Arc::make_mut(&mut self.list)
            .append(&mut read_table(&name, &text.replace("\r\n", "\n").replace('\r', "\n"))?);
        self.files.push((name, bytes.as_ref().into()));
        Ok(())
    }
}

fn filled(cell: &str) -> Option<String> {
    Some(cell.trim()).filter(|text| !text.is_empty()).map(str::to_owned)
}

fn read_table(file: &str, text: &str) -> Result<Vec<Waiver>> {
    let mut columns = None;
    let mut waivers = Vec::new();
    for (line, cells) in rows(file, text)? {
        let at_line = |cause| Error::at_line(file, line, cause);
        match &columns {
            None => columns = Some(read_headings(&cells).map_err(at_line)?),
            Some(columns) => {
                let waiver = read_row(columns, &cells).map_err(at_line)?;
                waivers.push(Waiver { file: Some(file.to_owned()), line: Some(line), ..waiver });
            }
        }
    }
    if columns.is_none() {
        return Err(Error::in_file(
            file,
            format!("it has no headings; begin it with {}", COLUMNS.join(",")),
        ));
    }
    Ok(waivers)
}

/// A comment, or the line by which Excel is told the separator.
fn is_remark(line: &str) -> bool {
    let line = line.trim_start().trim_start_matches('"');
    line.starts_with('#') || line.starts_with("sep=")
}

/// Those that hold something, each with its line.
fn rows(file: &str, text: &str) -> Result<Vec<(u64, Vec<String>)>> {
    let headings = text.lines().find(|line| !is_remark(line) && line.contains(char::is_alphabetic));
    let separator = headings.and_then(|line| line.bytes().find(|byte| SEPARATORS.contains(byte)));
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator.unwrap_or(b',')).has_headers(false).flexible(true);
    let mut rows = Vec::new();
    let mut lines = (1..).zip(text.lines());
    while let Some((number, line)) = lines.next() {
        if is_remark(line) {
            continue;
        }
        // A cell in quotes may run over several lines. Left open, it would swallow the rows after it.
        let mut row = line.to_owned();
        let mut is_open = has_odd_quotes(line);
        while is_open {
            let Some((_, more)) = lines.next() else {
                return Err(Error::at_line(
                    file,
                    number,
                    "a quote (\") is opened and never closed",
                ));
            };
            row += &format!(" {more}");
            is_open ^= has_odd_quotes(more);
        }
        if let Some(Ok(record)) = builder.from_reader(row.as_bytes()).records().next()
            && record.iter().any(|cell| !cell.trim().is_empty())
        {
            rows.push((number, record.iter().map(str::to_owned).collect()));
        }
    }
    Ok(rows)
}

fn has_odd_quotes(line: &str) -> bool {
    line.matches('"').count() % 2 == 1
}

/// For each cell, its position in `COLUMNS`; `None` if it is empty.
type Columns = Vec<Option<usize>>;

/// A column that was passed over would make its rows match more than they say, so it is refused.
fn read_headings(cells: &[String]) -> Result<Columns, String> {
    let mut columns = Vec::new();
    for heading in cells.iter().map(|cell| cell.trim()) {
        let spelling = heading.replace([' ', '_', '-'], "");
        let column = COLUMNS.iter().position(|known| known.eq_ignore_ascii_case(&spelling));
        if column.is_none() && !heading.is_empty() {
            let (heading, known) = (shortened(heading, 40), listed(&COLUMNS, "and", COLUMNS.len()));
            return Err(format!(
                "`{heading}` is no column of waivers; the first row may name {known}"
            ));
        }
        if column.is_some() && columns.contains(&column) {
            return Err(format!("the column {heading} is there twice"));
        }
        columns.push(column);
    }
    if !columns.contains(&Some(COLUMNS.len() - 1)) {
        return Err("there is no column Reason".to_owned());
    }
    Ok(columns)
}

fn read_row(columns: &Columns, cells: &[String]) -> Result<Waiver, String> {
    let mut values: [Option<String>; COLUMNS.len()] = Default::default();
    for (position, cell) in cells.iter().enumerate() {
        let Some(text) = filled(cell) else { continue };
        let Some(&Some(column)) = columns.get(position) else {
            let text = shortened(&text, 40);
            return Err(format!(
                "`{text}` stands under no heading; put a cell that has the separator in quotes"
            ));
        };
        values[column] = Some(text);
    }
    let [mut code, mut concept, entity, global_id, reason] = values;
    if let Some(titled) = concept.as_deref().and_then(code_in_title)
        && code.as_ref().is_none_or(|code| code.eq_ignore_ascii_case(titled))
    {
        (code, concept) = (Some(titled.to_owned()), None);
    }
    let Some(reason) = reason else { return Err("the waiver has no Reason".to_owned()) };
    let waiver = Waiver { code, concept, entity, global_id, reason, ..Waiver::default() };
    if waiver.code.is_none() && waiver.concept.is_none() {
        return Err("the waiver has neither a Code nor a Concept".to_owned());
    }
    if waiver.has_code_of_concepts()
        && [&waiver.concept, &waiver.entity, &waiver.global_id] == [&None; 3]
    {
        return Err(
            "this Code alone would waive every concept; add a Concept, an Entity or a GlobalId"
                .to_owned(),
        );
    }
    Ok(waiver)
}

/// Under Concept, a report gives a finding of no concept a title: `SPS007: Spatial containment`, or
/// `Schema: wrong-type`.
fn code_in_title(title: &str) -> Option<&'static str> {
    let (before, after) = title.split_once(": ")?;
    if Stage::ALL.iter().any(|stage| stage.title() == before) {
        return rules::finding_codes().find(|&code| code == after);
    }
    let rule =
        agreements::all().into_iter().find(|rule| rule.code == before && rule.title == after);
    rule.map(|rule| rule.code)
}
