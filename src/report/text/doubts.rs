//! The doubts, each with its place and its mend.

use std::io::{Result, Write};

use super::{Length, SEE_ALL};
use crate::report::caveat::Kind;
use crate::report::{Doubt, ModelReport, Report};
use crate::terminal::{BOLD, DIM, Painted, YELLOW};
use crate::words::{grouped, printable};
use crate::{ConceptResult, ViewFault};

const DOUBTS: usize = 8;

/// A doubt about one of the `marked` faults shows its line of source.
pub(crate) fn write_doubts(
    out: &mut dyn Write,
    model: &ModelReport,
    marked: &[ViewFault],
    length: Length,
) -> Result<()> {
    write_list(out, &model.counted_doubts().collect::<Vec<_>>(), &model.concepts, marked, length)
}

pub(crate) fn write_doubts_of_run(
    out: &mut dyn Write,
    report: &Report,
    length: Length,
) -> Result<()> {
    write_list(out, &report.doubts.iter().collect::<Vec<_>>(), &[], &[], length)
}

fn write_list(
    out: &mut dyn Write,
    doubts: &[&Doubt],
    concepts: &[ConceptResult],
    marked: &[ViewFault],
    length: Length,
) -> Result<()> {
    if doubts.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n{}", Kind::Doubt.title().painted(BOLD))?;
    let shown = doubts.len().min(length.most(DOUBTS));
    for doubt in &doubts[..shown] {
        write_doubt(out, doubt, concepts, marked)?;
    }
    if shown < doubts.len() {
        let more = format!("… and {} more; {SEE_ALL}", grouped(doubts.len() - shown));
        writeln!(out, "  {}", more.painted(DIM))?;
    }
    Ok(())
}

fn write_doubt(
    out: &mut dyn Write,
    doubt: &Doubt,
    concepts: &[ConceptResult],
    marked: &[ViewFault],
) -> Result<()> {
    let (location, code) = (doubt.location(), format!("[{}]", printable(&doubt.code)));
    writeln!(
        out,
        "  {}: {} {}",
        printable(&location).painted(YELLOW),
        printable(&doubt.message),
        code.painted(DIM)
    )?;
    // A stored report has no line of source.
    if let Some(fault) = marked.iter().find(|fault| doubt.is_about(fault) && fault.has_excerpt()) {
        fault.write_marked_line(out, "    ", YELLOW)?;
    }
    writeln!(out, "    {} {}", "help:".painted(DIM), printable(&doubt.help))?;
    match doubt.concept_names(concepts) {
        Some(names) => writeln!(out, "    {} {}", "in doubt:".painted(DIM), printable(&names)),
        None => Ok(()),
    }
}
