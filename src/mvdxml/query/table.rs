//! The answer to a query, as a table for a terminal, as CSV and as JSON.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;
use std::io::{self, Write};

use serde::{Serialize, Serializer};
use unicode_width::UnicodeWidthStr;

use crate::report::csv;
use crate::terminal::padded;
use crate::terminal::{BOLD, DIM, Painted, YELLOW};
use crate::words::{counted, grouped, listed, printable, shortened};
use crate::{Doubt, Format, WriteOptions};

/// The version of the JSON. Fields may be added within one version, never changed.
const FORMAT: u32 = 1;
const MAX_CELL_CHARACTERS: usize = 40;

/// The answer to a [`Query`](super::Query). It serializes as the JSON of `mvdcheck query`.
pub struct Table<'m> {
    pub(super) model: String,
    pub(super) guessed_encoding: Option<&'static str>,
    pub(super) note_on_encoding: Option<String>,
    pub(super) template: String,
    pub(super) entities: Vec<String>,
    /// How many were tried.
    pub(super) instances: usize,
    pub(super) columns: Vec<String>,
    /// Each instance that was selected, with at least one row.
    pub(super) subjects: Vec<(Subject<'m>, Vec<Row<'m>>)>,
    pub(super) doubts: Vec<Doubt>,
}

/// One row of a [`Table`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TableRow<'t> {
    /// The STEP instance number.
    pub instance: u64,
    /// The instance's entity.
    pub entity: &'t str,
    /// Its `GlobalId`.
    pub global_id: Option<&'t str>,
    /// Its `Name`.
    pub name: Option<&'t str>,
    /// For each column, its values: mostly one or none, but a row may bind a RuleID twice.
    pub values: Vec<Vec<TableValue<'t>>>,
}

/// A value in a [`TableRow`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum TableValue<'t> {
    /// Text, or the item of an enumeration.
    Text(&'t str),
    /// A whole number.
    Integer(i64),
    /// A real, in the model's own unit.
    Real(f64),
    /// A boolean or logical value that is true or false.
    Truth(bool),
    /// The number and the entity of an instance.
    Instance(u64, &'t str),
}

#[derive(Serialize)]
pub(crate) struct Subject<'m> {
    pub instance: u64,
    pub entity: &'m str,
    pub global_id: Option<Cow<'m, str>>,
    pub name: Option<Cow<'m, str>>,
}

/// The values, each with its column. Most columns are empty, and a RuleID may be bound twice.
pub(crate) type Row<'m> = Box<[(usize, Datum<'m>)]>;

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(untagged)]
pub(crate) enum Datum<'m> {
    Text(Box<str>),
    Number(serde_json::Number),
    Truth(bool),
    Instance { instance: u64, entity: &'m str },
}

impl Datum<'_> {
    fn value(&self) -> TableValue<'_> {
        match self {
            Self::Text(text) => TableValue::Text(text),
            Self::Number(number) => match number.as_i64() {
                Some(whole) => TableValue::Integer(whole),
                None => TableValue::Real(number.as_f64().unwrap_or(f64::NAN)),
            },
            Self::Truth(truth) => TableValue::Truth(*truth),
            Self::Instance { instance, entity } => TableValue::Instance(*instance, entity),
        }
    }
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table")
            .field("template", &self.template)
            .field("columns", &self.columns)
            .finish_non_exhaustive()
    }
}

impl fmt::Display for Datum<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::Number(number) => number.fmt(f),
            Self::Truth(truth) => f.write_str(if *truth { "TRUE" } else { "FALSE" }),
            Self::Instance { instance, entity } => write!(f, "#{instance} {entity}"),
        }
    }
}

fn cell<'r>(row: &'r Row<'_>, column: usize) -> Vec<&'r Datum<'r>> {
    row.iter().filter(|(at, _)| *at == column).map(|(_, value)| value).collect()
}

fn joined(values: &[&Datum<'_>]) -> String {
    values.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ")
}

impl Table<'_> {
    /// The RuleIDs.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// At least one for each instance that was selected, in the order of the model.
    pub fn rows(&self) -> impl Iterator<Item = TableRow<'_>> {
        self.sparse_rows().map(|(subject, row)| {
            let mut values = vec![Vec::new(); self.columns.len()];
            for (column, datum) in row {
                values[*column].push(datum.value());
            }
            let (global_id, name) = (subject.global_id.as_deref(), subject.name.as_deref());
            TableRow { instance: subject.instance, entity: subject.entity, global_id, name, values }
        })
    }

    /// Why rows may be missing: the parts of the model that were not read.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    /// Writes it as text, CSV or JSON.
    ///
    /// # Errors
    /// Those of `out`, and for any other format.
    pub fn write(&self, out: &mut dyn Write, options: &WriteOptions) -> io::Result<()> {
        match options.format {
            Format::Csv => self.write_csv(out),
            _ => options.write_text_or_json(out, self, |out| self.write_text(out)),
        }
    }

    fn sparse_rows(&self) -> impl Iterator<Item = (&Subject<'_>, &Row<'_>)> {
        self.subjects.iter().flat_map(|(subject, rows)| rows.iter().map(move |row| (subject, row)))
    }

    /// Leaves out the columns that are empty throughout, and names an instance on its first row only.
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let filled: BTreeSet<_> =
            self.sparse_rows().flat_map(|(_, row)| row).map(|(column, _)| *column).collect();
        let shown = |text: &str| shortened(&printable(text), MAX_CELL_CHARACTERS).into_owned();
        let lines = || {
            let headings = ["instance", "name"]
                .into_iter()
                .chain(filled.iter().map(|&column| self.columns[column].as_str()));
            let rows = self.subjects.iter().flat_map(|(subject, rows)| {
                let mut label = [
                    format!("#{} {}", subject.instance, subject.entity),
                    shown(subject.name.as_deref().unwrap_or_default()),
                ];
                let filled = &filled;
                rows.iter().map(move |row| {
                    let cells = filled.iter().map(|&column| shown(&joined(&cell(row, column))));
                    std::mem::take(&mut label).into_iter().chain(cells).collect()
                })
            });
            std::iter::once(headings.map(shown).collect::<Vec<_>>()).chain(rows)
        };
        let mut widths = vec![0; filled.len() + 2];
        for line in lines() {
            widths.iter_mut().zip(line).for_each(|(width, cell)| *width = cell.width().max(*width));
        }
        for (index, line) in lines().enumerate().filter(|_| !self.subjects.is_empty()) {
            let cells = line.iter().zip(&widths).map(|(cell, width)| padded(cell, width + 2));
            let style = if index == 0 { BOLD } else { anstyle::Style::new() };
            writeln!(out, "{}", cells.collect::<String>().trim_end().painted(style))?;
        }
        let (rows, instances) =
            (counted(self.sparse_rows().count(), "row"), counted(self.instances, "instance"));
        let mut summary = format!(
            "{rows} for {} of {instances} of {}",
            grouped(self.subjects.len()),
            listed(&self.entities, "or", 3)
        );
        let empty = self.columns.iter().enumerate().filter(|(column, _)| !filled.contains(column));
        let empty: Vec<_> = empty.map(|(_, name)| name).collect();
        if !empty.is_empty() && !self.subjects.is_empty() {
            summary += &format!("; no value for {}", listed(&empty, "or", 12));
        }
        writeln!(out, "{}", printable(&summary).painted(DIM))?;
        if let Some(note) = &self.note_on_encoding {
            writeln!(out, "{} {}", "note:".painted(YELLOW), printable(note))?;
        }
        Ok(())
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut writer = csv::writer(out)?;
        let text = |text: &str| csv::guarded(text).into_owned();
        let headings = ["instance", "entity", "global_id", "name"]
            .into_iter()
            .chain(self.columns.iter().map(String::as_str));
        writer.write_record(headings.map(text)).map_err(csv::io_error)?;
        for (subject, row) in self.sparse_rows() {
            let [global_id, name] = [&subject.global_id, &subject.name]
                .map(|value| text(value.as_deref().unwrap_or_default()));
            let values = (0..self.columns.len()).map(|column| match &cell(row, column)[..] {
                [] => String::new(),
                [Datum::Number(number)] => number.to_string(),
                values => text(&joined(values)),
            });
            let identity =
                [subject.instance.to_string(), subject.entity.to_owned(), global_id, name];
            writer.write_record(identity.into_iter().chain(values)).map_err(csv::io_error)?;
        }
        writer.flush()
    }
}

impl Serialize for Table<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Document<'t> {
            format: u32,
            model: &'t str,
            #[serde(skip_serializing_if = "Option::is_none")]
            guessed_encoding: Option<&'t str>,
            template: &'t str,
            instances: usize,
            columns: &'t [String],
            rows: Vec<NamedRow<'t>>,
        }
        let Self { model, template, instances, columns, .. } = self;
        let rows = self
            .sparse_rows()
            .map(|(subject, row)| NamedRow { subject, values: Values(columns, row) })
            .collect();
        Document {
            format: FORMAT,
            model,
            guessed_encoding: self.guessed_encoding,
            template,
            instances: *instances,
            columns,
            rows,
        }
        .serialize(serializer)
    }
}

#[derive(Serialize)]
struct NamedRow<'t> {
    #[serde(flatten)]
    subject: &'t Subject<'t>,
    values: Values<'t>,
}

/// An object with a key for each column, in their order.
struct Values<'t>(&'t [String], &'t Row<'t>);

impl Serialize for Values<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        #[serde(untagged)]
        enum Bound<'t> {
            AtMostOnce(Option<&'t Datum<'t>>),
            Repeatedly(Vec<&'t Datum<'t>>),
        }
        let cells = (0..self.0.len()).map(|column| cell(self.1, column)).map(|values| {
            if values.len() > 1 {
                Bound::Repeatedly(values)
            } else {
                Bound::AtMostOnce(values.first().copied())
            }
        });
        serializer.collect_map(self.0.iter().zip(cells))
    }
}
