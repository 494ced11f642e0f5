//! An Excel workbook: the verdicts, the findings and the concepts, each with filters.

mod parts;
mod sheet;
mod workbook;

use std::io::{self, Write};

use workbook::Workbook;

use super::rate::Rate;
use super::table::{COLUMNS, Cell, Column, caveat_rows, finding_rows, fixed_rows, waived_rows};
use super::{Date, ModelReport, Report};
use crate::Level;

/// Excel's limit, below the headings.
const MAX_ROWS: usize = 1_048_575;

const VIEWS: [Column; 8] = [
    ("Model", 30),
    ("View", 36),
    ("Verdict", 14),
    ("Passed %", 12),
    ("Passed", 10),
    ("Errors", 10),
    ("Warnings", 12),
    ("Undetermined", 16),
];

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
    let mut book = Workbook::new(out, MAX_ROWS);
    book.add_sheets("Summary", &SUMMARY, summary_rows(report))?;
    book.add_sheets("Findings", &COLUMNS, finding_rows(report))?;
    if caveat_rows(report).next().is_some() {
        book.add_sheets("Faults", &COLUMNS, caveat_rows(report))?;
    }
    if report.models.iter().any(|model| model.waived > 0) {
        book.add_sheets("Waived", &COLUMNS, waived_rows(report))?;
    }
    if report.models.iter().any(|model| model.baseline.is_some()) {
        book.add_sheets("Fixed", &COLUMNS, fixed_rows(report))?;
    }
    book.add_sheets("Concepts", &CONCEPTS, report.models.iter().flat_map(concept_rows))?;
    if report.models.iter().any(|model| model.view_results.len() > 1) {
        book.add_sheets("Views", &VIEWS, report.models.iter().flat_map(view_rows))?;
    }
    book.finish(date)
}

fn view_rows(model: &ModelReport) -> impl Iterator<Item = [Cell<'_>; VIEWS.len()]> {
    model.view_results.iter().map(|view| {
        [
            model.path.as_str().into(),
            view.name.as_str().into(),
            view.verdict.to_string().into(),
            Rate::of_view(model, view).share().into(),
            view.passed.into(),
            view.errors.into(),
            view.warnings.into(),
            view.undetermined.into(),
        ]
    })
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
