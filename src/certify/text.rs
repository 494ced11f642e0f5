//! The certificate for a terminal: what to fix in each file, then the suite.

use std::io::{Result, Write};

use unicode_width::UnicodeWidthStr;

use super::Certificate;
use super::coverage::{Coverage, Mark, Row};
use super::scorecard::{self, Score};
use crate::Length;
use crate::report::text::{
    SEE_ALL, write_absent_models, write_doubts, write_doubts_of_run, write_findings,
    write_unused_waivers,
};
use crate::terminal::padded;
use crate::terminal::{BOLD, CYAN, DIM, GREEN, Painted, RED, YELLOW};
use crate::words::{counted, grouped, printable, shortened};
use crate::{ModelReport, StageOutcome, StageResult, Verdict, ViewFault};

const CONCEPTS_OF_A_MARK: usize = 10;
const VIEW_FAULTS: usize = 5;
const EXPORTERS: usize = 5;
/// A larger suite has counts in place of a column for each file.
const FILE_COLUMNS: usize = 40;

pub(crate) fn write(out: &mut dyn Write, certificate: &Certificate, length: Length) -> Result<()> {
    if length != Length::Summary {
        let models = &certificate.report.models;
        models.iter().try_for_each(|model| write_model(out, model, length))?;
        write_faults_of_view(out, models, length)?;
        if let Some(coverage) = &certificate.statement.coverage {
            write_concepts(out, coverage, certificate.statement.files.len(), length)?;
        }
        if let Some(scores) = &certificate.statement.scorecard {
            write_scorecard(out, scores)?;
        }
    } else {
        write_guesses(out, &certificate.report.models)?;
    }
    write_stages(out, certificate)?;
    write_statement(out, certificate, length)
}

/// A summary has no other notes.
fn write_guesses(out: &mut dyn Write, models: &[ModelReport]) -> Result<()> {
    for model in models {
        if let Some(note) = model.note_on_encoding() {
            writeln!(out, "{} {}: {note}", "note:".painted(YELLOW), printable(&model.path))?;
        }
    }
    Ok(())
}

fn write_model(out: &mut dyn Write, model: &ModelReport, length: Length) -> Result<()> {
    if !model.has_findings_to_show()
        && model.notes.is_empty()
        && model.counted_doubts().next().is_none()
    {
        return Ok(());
    }
    let (path, verdict) = (printable(&model.path), model.verdict.painted(model.verdict.style()));
    writeln!(out, "{}: {verdict}: {}", path.painted(BOLD), printable(&model.reason))?;
    if let Some(comparison) = &model.baseline {
        writeln!(out, "  since the baseline: {}", comparison.summary().painted(BOLD))?;
    }
    for note in &model.notes {
        writeln!(out, "  {} {}", "note:".painted(DIM), printable(note))?;
    }
    write_findings(out, model, length)?;
    // A merge has no line of source to show, and reads as one run does.
    write_doubts(out, model, &[], length)?;
    writeln!(out)
}

/// Each once, however many files it touches.
fn write_faults_of_view(out: &mut dyn Write, models: &[ModelReport], length: Length) -> Result<()> {
    fn place(fault: &ViewFault) -> impl Ord {
        (&fault.file, fault.line, fault.column, &fault.code)
    }
    let mut faults: Vec<_> = models.iter().flat_map(|model| &model.view_faults).collect();
    faults.sort_by_key(|fault| (place(fault), !fault.affects_result));
    faults.dedup_by_key(|fault| place(fault));
    if faults.is_empty() {
        return Ok(());
    }
    writeln!(out, "{}", "Faults of the view, for its author to mend".painted(BOLD))?;
    faults.sort_by_key(|fault| !fault.affects_result);
    let shown = faults.len().min(length.most(VIEW_FAULTS));
    for fault in &faults[..shown] {
        writeln!(out, "  {}: {}", fault.location().painted(YELLOW), printable(&fault.message))?;
    }
    if shown < faults.len() {
        let more = format!("… and {} more; {SEE_ALL}", grouped(faults.len() - shown));
        writeln!(out, "  {}", more.painted(DIM))?;
    }
    writeln!(out)
}

impl Mark {
    fn sign(self) -> impl std::fmt::Display {
        match self {
            Self::Failed => 'x'.painted(RED),
            Self::Undetermined => '?'.painted(YELLOW),
            Self::NotExercised => '.'.painted(DIM),
            Self::Met => '+'.painted(GREEN),
        }
    }
}

fn write_concepts(
    out: &mut dyn Write,
    coverage: &Coverage,
    files: usize,
    length: Length,
) -> Result<()> {
    if coverage.concepts.is_empty() {
        return Ok(());
    }
    write!(out, "{}", "Concepts by file".painted(BOLD))?;
    if files <= FILE_COLUMNS {
        write!(out, ", in the order below:")?;
        Mark::ALL.iter().try_for_each(|mark| write!(out, "  {} {}", mark.sign(), mark.words()))?;
    }
    writeln!(out)?;
    for mark in Mark::ALL {
        let rows = coverage.rows_marked(mark);
        let shown = rows.len().min(length.most(CONCEPTS_OF_A_MARK));
        rows[..shown].iter().try_for_each(|row| write_concept(out, row, files))?;
        if shown < rows.len() {
            let more =
                format!("… and {} more {}; {SEE_ALL}", grouped(rows.len() - shown), mark.words());
            writeln!(out, "  {}", more.painted(DIM))?;
        }
    }
    writeln!(out)
}

fn write_concept(out: &mut dyn Write, row: &Row, files: usize) -> Result<()> {
    write!(out, "  ")?;
    if files <= FILE_COLUMNS {
        (0..files).try_for_each(|position| write!(out, "{}", row.in_file(position).sign()))?;
    } else {
        let [met, failed, open] = [&row.met, &row.failed, &row.undetermined].map(Vec::len);
        let width = files.to_string().len();
        write!(out, "{met:width$} met, {failed:width$} failed, {open:width$} undetermined")?;
    }
    writeln!(out, "  {}: {}", printable(&row.entity), printable(&shortened(&row.name, 80)))
}

fn write_scorecard(out: &mut dyn Write, scores: &[Score]) -> Result<()> {
    writeln!(out, "{}", "Scorecard: the parts of IFC that the suite uses".painted(BOLD))?;
    let (used, unused): (Vec<_>, Vec<_>) = scores.iter().partition(|score| score.is_used());
    let width = used.iter().map(|score| score.part.width()).max().unwrap_or(0);
    for score in used {
        let style = match score.word() {
            "invalid" => RED,
            "valid" => GREEN,
            _ => CYAN,
        };
        let (part, files) = (padded(&printable(&score.part), width), score.by_files());
        writeln!(out, "  {:8} {part}  {}", score.word().painted(style), printable(&files))?;
    }
    if !unused.is_empty() {
        let parts: Vec<_> = unused.iter().map(|score| score.part.as_str()).collect();
        writeln!(out, "  {}", printable(&format!("not used {}", parts.join("; "))).painted(DIM))?;
    }
    writeln!(out)
}

fn write_stages(out: &mut dyn Write, certificate: &Certificate) -> Result<()> {
    let cells = |model: &ModelReport| -> Vec<_> {
        model.stages.iter().map(|result| (result.brief(), style(result))).collect()
    };
    let rows: Vec<_> = certificate
        .files()
        .map(|(file, report)| (printable(&file.path), report.map(|model| (model, cells(model)))))
        .collect();
    if rows.is_empty() {
        return Ok(());
    }
    let paths = rows.iter().map(|(path, _)| path.width()).fold("File".len(), usize::max);
    let stages = certificate.stages();
    let mut widths: Vec<_> = stages.iter().map(|stage| stage.title().len()).collect();
    for (_, cells) in rows.iter().flat_map(|(_, row)| row) {
        widths.iter_mut().zip(cells).for_each(|(width, (cell, _))| *width = cell.len().max(*width));
    }
    let titles = stages.iter().zip(&widths).map(|(stage, width)| padded(stage.title(), width + 2));
    let heading = format!("{}  {}Verdict", padded("File", paths), titles.collect::<String>());
    writeln!(out, "{}", heading.painted(BOLD))?;
    for (path, row) in &rows {
        write!(out, "{}  ", padded(path, paths))?;
        match row {
            Ok((model, cells)) => {
                for ((cell, style), width) in cells.iter().zip(widths.iter().copied()) {
                    write!(out, "{:width$}  ", cell.painted(*style))?;
                }
                writeln!(out, "{}", model.verdict.painted(model.verdict.style()))?;
            }
            Err(model) => {
                writeln!(out, "{}: {}", "unreadable".painted(RED), printable(&model.sentence()))?;
            }
        }
    }
    writeln!(out)
}

fn style(result: &StageResult) -> anstyle::Style {
    match result.outcome {
        StageOutcome::Failed => RED,
        StageOutcome::Inconclusive => YELLOW,
        StageOutcome::Passed if result.warnings > 0 => YELLOW,
        StageOutcome::Passed => GREEN,
        StageOutcome::Unrated => CYAN,
        StageOutcome::Skipped => DIM,
    }
}

fn write_statement(out: &mut dyn Write, certificate: &Certificate, length: Length) -> Result<()> {
    let statement = &certificate.statement;
    write_doubts_of_run(out, &certificate.report, length)?;
    write_absent_models(out, &certificate.report, length)?;
    write_unused_waivers(out, &certificate.report, length)?;
    for remark in certificate.remarks() {
        writeln!(out, "{}", printable(&remark).painted(DIM))?;
    }
    writeln!(out)?;
    let mut fact =
        |name: &str, text: &str| writeln!(out, "{:9} {}", name.painted(BOLD), printable(text));
    let shown = statement.exporters.len().min(length.most(EXPORTERS));
    for exporter in &statement.exporters[..shown] {
        fact("Exporter", &format!("{}: {}", exporter.name(), counted(exporter.files, "file")))?;
    }
    if shown < statement.exporters.len() {
        fact("Exporter", &format!("… and {} more", statement.exporters.len() - shown))?;
    }
    let views: Vec<_> = statement.terms.views.iter().map(|view| view.path.clone()).collect();
    fact("Views", &views.join(", "))?;
    fact("Rules", &certificate.rules_in_words())?;
    if let Some(waivers) = certificate.waivers_in_words() {
        fact("Waivers", &waivers)?;
    }
    if let flags @ [_, ..] = &statement.terms.options.flags()[..] {
        fact("Options", &flags.join(" "))?;
    }
    if !statement.checked_with.is_empty() {
        fact("Version", &certificate.checked_with())?;
    }
    statement.coverage.iter().try_for_each(|coverage| fact("Coverage", &coverage.sentence()))?;
    if let Some(scores) = &statement.scorecard {
        fact("Scorecard", &scorecard::sentence(scores))?;
    }
    certificate.since_baseline().iter().try_for_each(|changes| fact("Baseline", changes))?;
    let headline = certificate.headline().painted(statement.verdict.map_or(CYAN, Verdict::style));
    writeln!(out, "{:9} {headline}: {}", "Suite".painted(BOLD), statement.reason)
}
