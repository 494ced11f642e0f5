//! The answer to a query, as a table for a terminal, as CSV and as JSON.

use std::fmt;
use std::io::{self, Write};

use serde::{Serialize, Serializer};
use unicode_width::UnicodeWidthStr;

use crate::report::style::{BOLD, DIM, Painted};
use crate::report::{csv, json};
use crate::words::{counted, grouped, listed, printable, shortened};

/// The version of the JSON. Fields may be added within one version, never changed.
const FORMAT: u32 = 1;
const MAX_CELL_CHARACTERS: usize = 40;

pub(crate) struct Table {
    pub model: String,
    pub template: String,
    pub entities: Vec<String>,
    /// How many were tried, and how many of them have rows.
    pub instances: usize,
    pub selected: usize,
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
}

#[derive(Serialize)]
pub(crate) struct Row {
    pub instance: u64,
    pub entity: String,
    pub global_id: Option<String>,
    pub name: Option<String>,
    /// By column. A RuleID may be bound twice in one row.
    #[serde(skip)]
    pub values: Vec<Vec<Datum>>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(untagged)]
pub(crate) enum Datum {
    Text(String),
    Number(serde_json::Number),
    Truth(bool),
    Instance { instance: u64, entity: String },
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::Number(number) => number.fmt(f),
            Self::Truth(truth) => f.write_str(if *truth { "TRUE" } else { "FALSE" }),
            Self::Instance { instance, entity } => write!(f, "#{instance} {entity}"),
        }
    }
}

fn joined(values: &[Datum]) -> String {
    values.iter().map(Datum::to_string).collect::<Vec<_>>().join("; ")
}

impl Table {
    /// Leaves out the columns that are empty throughout, and names an instance on its first row only.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (filled, empty): (Vec<_>, Vec<_>) = (0..self.columns.len())
            .partition(|&column| self.rows.iter().any(|row| !row.values[column].is_empty()));
        let shown = |text: &str| shortened(&printable(text), MAX_CELL_CHARACTERS).into_owned();
        let headings = ["instance", "name"]
            .into_iter()
            .chain(filled.iter().map(|&column| self.columns[column].as_str()));
        let mut lines = vec![headings.map(shown).collect::<Vec<_>>()];
        for of_instance in self.rows.chunk_by(|a, b| a.instance == b.instance) {
            let first = &of_instance[0];
            let mut label = [
                format!("#{} {}", first.instance, first.entity),
                shown(first.name.as_deref().unwrap_or_default()),
            ];
            for row in of_instance {
                let cells = filled.iter().map(|&column| shown(&joined(&row.values[column])));
                lines.push(std::mem::take(&mut label).into_iter().chain(cells).collect());
            }
        }
        let widths: Vec<_> = (0..lines[0].len())
            .map(|column| lines.iter().map(|line| line[column].width()).max().unwrap_or(0))
            .collect();
        for (index, line) in lines.iter().enumerate().filter(|_| !self.rows.is_empty()) {
            let padded = line
                .iter()
                .zip(&widths)
                .map(|(cell, width)| format!("{cell}{}", " ".repeat(width + 2 - cell.width())));
            let style = if index == 0 { BOLD } else { anstyle::Style::new() };
            writeln!(out, "{}", padded.collect::<String>().trim_end().painted(style))?;
        }
        let (rows, instances) =
            (counted(self.rows.len(), "row"), counted(self.instances, "instance"));
        let mut summary = format!(
            "{rows} for {} of {instances} of {}",
            grouped(self.selected),
            listed(&self.entities, "or", 3)
        );
        if !empty.is_empty() && !self.rows.is_empty() {
            let names: Vec<_> = empty.iter().map(|&column| &self.columns[column]).collect();
            summary += &format!("; no value for {}", listed(&names, "or", 12));
        }
        writeln!(out, "{}", printable(&summary).painted(DIM))
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut writer = csv::writer(out)?;
        let text = |text: &str| csv::guarded(text).into_owned();
        let headings = ["instance", "entity", "global_id", "name"]
            .into_iter()
            .chain(self.columns.iter().map(String::as_str));
        writer.write_record(headings.map(text)).map_err(csv::io_error)?;
        for row in &self.rows {
            let [global_id, name] =
                [&row.global_id, &row.name].map(|value| text(value.as_deref().unwrap_or_default()));
            let values = row.values.iter().map(|values| match &values[..] {
                [Datum::Number(number)] => number.to_string(),
                _ => text(&joined(values)),
            });
            let identity = [row.instance.to_string(), row.entity.clone(), global_id, name];
            writer.write_record(identity.into_iter().chain(values)).map_err(csv::io_error)?;
        }
        writer.flush()
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct Document<'t> {
            format: u32,
            model: &'t str,
            template: &'t str,
            instances: usize,
            columns: &'t [String],
            rows: Vec<NamedRow<'t>>,
        }
        let Self { model, template, instances, columns, .. } = self;
        let rows = self
            .rows
            .iter()
            .map(|row| NamedRow { row, values: Values(columns, &row.values) })
            .collect();
        json::write(
            out,
            &Document { format: FORMAT, model, template, instances: *instances, columns, rows },
        )
    }
}

#[derive(Serialize)]
struct NamedRow<'t> {
    #[serde(flatten)]
    row: &'t Row,
    values: Values<'t>,
}

/// An object with a key for each column, in their order.
struct Values<'t>(&'t [String], &'t [Vec<Datum>]);

impl Serialize for Values<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        #[serde(untagged)]
        enum Bound<'t> {
            AtMostOnce(Option<&'t Datum>),
            Repeatedly(&'t [Datum]),
        }
        let cells = self.1.iter().map(|values| {
            if values.len() > 1 {
                Bound::Repeatedly(values)
            } else {
                Bound::AtMostOnce(values.first())
            }
        });
        serializer.collect_map(self.0.iter().zip(cells))
    }
}
