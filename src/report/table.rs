//! The report as rows, for CSV and the workbook.

use std::borrow::Cow;

use super::caveat::Caveat;
use super::describe::{WAIVED, novelty};
use super::{FindingFacts, FindingRef, ModelReport, Report};

pub(super) enum Cell<'r> {
    Text(Cow<'r, str>),
    Number(u64),
}

impl Cell<'_> {
    pub const EMPTY: Self = Self::Text(Cow::Borrowed(""));
}

impl<'r> From<&'r str> for Cell<'r> {
    fn from(text: &'r str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Cell<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl From<u64> for Cell<'_> {
    fn from(number: u64) -> Self {
        Self::Number(number)
    }
}

impl From<usize> for Cell<'_> {
    fn from(count: usize) -> Self {
        Self::Number(count as u64)
    }
}

impl<'r, T: Into<Cell<'r>>> From<Option<T>> for Cell<'r> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::EMPTY, Into::into)
    }
}

/// A heading, and a width in characters.
pub(super) type Column = (&'static str, u8);

pub(super) const COLUMNS: [Column; 17] = [
    ("Model", 20),
    ("Severity", 12),
    ("Concept", 32),
    ("Entity", 22),
    ("GlobalId", 27),
    ("Name", 28),
    ("Storey", 16),
    ("Message", 80),
    ("Cause", 50),
    ("Advice", 50),
    ("Exchanges", 24),
    ("Instance", 11),
    ("Line", 9),
    ("Code", 14),
    ("Baseline", 11),
    ("Type", 28),
    ("Tag", 12),
];

pub(super) type Row<'r> = [Cell<'r>; COLUMNS.len()];

/// What stands in the way of a verdict, so that it is read before any finding.
pub(super) fn caveat_rows(report: &Report) -> impl Iterator<Item = Row<'_>> {
    let unreadable = report.unreadable.iter().map(|model| caveat_row(&model.path, model.caveat()));
    let of_run = report.caveats().into_iter().map(|(file, caveat)| caveat_row(file, caveat));
    unreadable.chain(of_run).chain(report.models.iter().flat_map(|model| {
        model.caveats().into_iter().map(|caveat| caveat_row(&model.path, caveat))
    }))
}

pub(super) fn finding_rows(report: &Report) -> impl Iterator<Item = Row<'_>> {
    report.models.iter().flat_map(|model| {
        findings_in_order(model).into_iter().map(|finding| open_row(model, finding))
    })
}

/// By concept, and then by cause.
pub(super) fn findings_in_order(model: &ModelReport) -> Vec<FindingRef<'_>> {
    let causes = model.topics().into_iter().flat_map(|topic| topic.causes);
    causes.flat_map(|cause| cause.findings).collect()
}

/// The row of a finding that the model still has.
pub(super) fn open_row<'r>(model: &'r ModelReport, finding: FindingRef<'r>) -> Row<'r> {
    let finding = finding.facts();
    finding_row(model, finding, finding.severity.word(), novelty(finding.is_new))
}

/// Their severity is `waived`, and their advice is the reason.
pub(super) fn waived_rows(report: &Report) -> impl Iterator<Item = Row<'_>> {
    report.models.iter().flat_map(|model| {
        model.all_waived().map(|finding| finding_row(model, finding.facts(), WAIVED, None))
    })
}

/// Their severity is `fixed` or `removed`, so that a filter for errors does not find them.
pub(super) fn fixed_rows(report: &Report) -> impl Iterator<Item = Row<'_>> {
    report.models.iter().flat_map(|model| {
        model.gone().into_iter().flat_map(move |(fate, findings)| {
            findings
                .iter()
                .map(move |finding| finding_row(model, finding.facts(), fate, Some(fate)))
        })
    })
}

fn finding_row<'r>(
    model: &'r ModelReport,
    finding: FindingFacts<'r>,
    severity: &'r str,
    baseline: Option<&'r str>,
) -> Row<'r> {
    [
        model.path.as_str().into(),
        severity.into(),
        finding.concept_name.into(),
        finding.entity.into(),
        finding.element_id().into(),
        finding.name.into(),
        finding.storey.into(),
        Cell::Text(finding.message.text()),
        finding.cause.into(),
        finding.waiver.or(finding.advice).into(),
        match finding.exchanges {
            [only] => only.as_str().into(),
            several => several.join(", ").into(),
        },
        finding.label.into(),
        finding.line.into(),
        finding.code.into(),
        baseline.into(),
        finding.type_name.into(),
        finding.tag.into(),
    ]
}

fn caveat_row<'r>(path: &'r str, caveat: Caveat<'r>) -> Row<'r> {
    let mut row = [Cell::EMPTY; COLUMNS.len()];
    let [model, severity, concept, _, _, _, _, message, cause, _, _, instance, line, code, ..] =
        &mut row;
    *model = path.into();
    *severity = caveat.kind.word().into();
    *concept = caveat.concept.into();
    *message = caveat.message.into();
    *cause = caveat.kind.title().into();
    *instance = caveat.label.into();
    *line = caveat.line.into();
    *code = caveat.code.into();
    row
}
