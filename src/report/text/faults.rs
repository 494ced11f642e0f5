//! What is wrong with the files themselves.

use std::io::{Result, Write};

use super::{Length, SEE_ALL};
use crate::report::ModelReport;
use crate::report::{ModelFault, ViewFault};
use crate::terminal::{BOLD, DIM, Painted, RED, YELLOW};
use crate::words::{counted, grouped, printable};
use rustc_hash::FxHashSet;

const FAULTS_OF_A_KIND: usize = 3;
const VIEW_FAULTS: usize = 5;

pub(super) fn write_model_faults(
    out: &mut dyn Write,
    faults: &[ModelFault],
    length: Length,
) -> Result<()> {
    if faults.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n{}", "Faults of the model's file".painted(BOLD))?;
    let mut faults: Vec<_> = faults.iter().collect();
    faults.sort_by_key(|fault| (!fault.loses_data, &fault.code));
    for kind in faults.chunk_by(|a, b| a.code == b.code) {
        let shown = kind.len().min(length.most(FAULTS_OF_A_KIND));
        for fault in &kind[..shown] {
            let label = fault
                .label
                .as_ref()
                .map(|label| format!(", {}", printable(label)))
                .unwrap_or_default();
            let place = format!("line {}{label}", fault.line).painted(if fault.loses_data {
                RED
            } else {
                YELLOW
            });
            writeln!(
                out,
                "  {place}: {} {}",
                printable(&fault.message),
                format!("[{}]", fault.code).painted(DIM)
            )?;
        }
        if shown < kind.len() {
            writeln!(
                out,
                "  {}",
                format!("… and {} more of this kind; {SEE_ALL}", grouped(kind.len() - shown))
                    .painted(DIM)
            )?;
        }
    }
    Ok(())
}

/// Those that are shown as doubts are left out.
pub(super) fn write_view_faults(
    out: &mut dyn Write,
    model: &ModelReport,
    length: Length,
) -> Result<()> {
    let doubted: FxHashSet<_> = model
        .counted_doubts()
        .map(|doubt| (&doubt.file, doubt.line, doubt.column, &doubt.code))
        .collect();
    let mut faults: Vec<_> = model.view_faults.iter().collect();
    faults.retain(|fault| {
        !doubted.contains(&(&fault.file, Some(fault.line), Some(fault.column), &fault.code))
    });
    if faults.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n{}", "Faults of the view, for its author to mend".painted(BOLD))?;
    let mut shown: Vec<&ViewFault> = Vec::new();
    for &fault in &faults {
        let is_news = || {
            fault.affects_result
                && shown.len() < VIEW_FAULTS
                && shown.iter().all(|other| other.message != fault.message)
        };
        if length == Length::Full || is_news() {
            writeln!(
                out,
                "  {}: {} {}",
                fault.location().painted(YELLOW),
                printable(&fault.message),
                format!("[{}]", fault.code).painted(DIM)
            )?;
            fault.write_excerpt(out, "    ", YELLOW)?;
            shown.push(fault);
        }
    }
    let more = match faults.len() - shown.len() {
        0 => return Ok(()),
        hidden if shown.is_empty() => {
            format!("{} where this model is not touched; {SEE_ALL}", counted(hidden, "fault"))
        }
        hidden => format!("… and {} more; {SEE_ALL}", grouped(hidden)),
    };
    writeln!(out, "  {}", more.painted(DIM))
}
