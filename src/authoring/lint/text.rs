//! Lints for a terminal, with repeats folded and the errors last, nearest to the prompt.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::{Lint, LintReport};
use crate::Severity;
use crate::terminal::{BOLD, DIM, GREEN, Painted};
use crate::words::{counted, listed, printable};

/// How many different messages of one code a file shows, unless all are asked for.
const SHOWN_WARNINGS: usize = 3;
const SHOWN_ERRORS: usize = 12;
const SHOWN_LINES: usize = 8;

pub(crate) fn write_text(
    out: &mut dyn Write,
    report: &LintReport,
    shows_all: bool,
) -> io::Result<()> {
    for severity in [Severity::Warning, Severity::Error] {
        for of_file in report.diagnostics.chunk_by(|a, b| a.fault.file == b.fault.file) {
            let lints = of_file.iter().filter(|lint| lint.severity == severity);
            if shows_all {
                lints.into_iter().try_for_each(|lint| write_repeats(out, &[lint]))?;
            } else {
                write_folded(out, lints, severity)?;
            }
        }
    }
    for note in &report.notes {
        writeln!(out, "{} {}", "note:".painted(BOLD), printable(note))?;
    }
    let subject = match &report.files[..] {
        [only] => printable(only).into_owned(),
        files => counted(files.len(), "file"),
    };
    let (errors, style) = match report.errors {
        0 => ("no errors".to_owned(), GREEN),
        errors => (counted(errors, "error"), Severity::Error.style()),
    };
    let warnings = if report.warnings == 0 {
        "no warnings".to_owned()
    } else {
        counted(report.warnings, "warning")
    };
    writeln!(out, "{subject}: {}, {warnings}", errors.painted(style))
}

fn write_folded<'l>(
    out: &mut dyn Write,
    lints: impl Iterator<Item = &'l Lint>,
    severity: Severity,
) -> io::Result<()> {
    let most = if severity == Severity::Error { SHOWN_ERRORS } else { SHOWN_WARNINGS };
    for of_code in grouped_by(lints, |lint| &lint.fault.code) {
        let repeats = grouped_by(of_code.iter().copied(), |lint| &lint.fault.message);
        let shown = if repeats.len() > most + 1 { most } else { repeats.len() };
        repeats[..shown].iter().try_for_each(|repeats| write_repeats(out, repeats))?;
        let rest = repeats[shown..].concat();
        if let Some(first) = rest.first() {
            let (file, more) = (printable(&first.fault.file), crate::words::grouped(rest.len()));
            writeln!(
                out,
                "{}: {more} more in {file}, at {}; --all shows them\n",
                heading(first),
                lines(&rest)
            )?;
        }
    }
    Ok(())
}

/// In the order of each group's first member.
fn grouped_by<'l>(
    lints: impl Iterator<Item = &'l Lint>,
    key: impl Fn(&'l Lint) -> &'l String,
) -> Vec<Vec<&'l Lint>> {
    let (mut groups, mut positions) = (Vec::<Vec<_>>::new(), FxHashMap::default());
    for lint in lints {
        let position = *positions.entry(key(lint)).or_insert(groups.len());
        groups.resize_with(groups.len().max(position + 1), Vec::new);
        groups[position].push(lint);
    }
    groups
}

fn heading(lint: &Lint) -> impl std::fmt::Display {
    format!("{}[{}]", lint.severity, lint.fault.code).painted(lint.severity.style())
}

fn write_repeats(out: &mut dyn Write, repeats: &[&Lint]) -> io::Result<()> {
    let Lint { severity, fault } = repeats[0];
    writeln!(out, "{}: {}", heading(repeats[0]), printable(&fault.message).painted(BOLD))?;
    writeln!(out, "  {} {}", "-->".painted(DIM), fault.location())?;
    fault.write_excerpt(out, "  ", severity.style())?;
    if repeats.len() > 1 {
        let margin = " ".repeat(fault.line.to_string().len());
        let times = counted(repeats.len() - 1, "more time");
        writeln!(out, "  {margin} {} and {times}, at {}", "=".painted(DIM), lines(&repeats[1..]))?;
    }
    writeln!(out)
}

fn lines(lints: &[&Lint]) -> String {
    let mut lines: Vec<_> = lints.iter().map(|lint| lint.fault.line).collect();
    lines.sort_unstable();
    lines.dedup();
    format!(
        "line{} {}",
        if lines.len() == 1 { "" } else { "s" },
        listed(&lines, "and", SHOWN_LINES)
    )
}
