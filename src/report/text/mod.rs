//! The report for a terminal.

mod concepts;
mod doubts;
mod faults;
mod findings;

use std::io::{Result, Write};

use concepts::write_concepts;
pub(crate) use doubts::{write_doubts, write_doubts_of_run};
use faults::{write_model_faults, write_view_faults};
pub(crate) use findings::write_findings;
use unicode_width::UnicodeWidthStr;

use super::describe::rest;
use super::rate::Rate;
use super::{Changes, Length, ModelReport, Report};
use crate::terminal::padded;
use crate::terminal::{BOLD, Painted, RED, YELLOW};
use crate::words::{counted, listed, printable, shortened};

pub(crate) const SEE_ALL: &str = "--all lists them";
const ABSENT_MODELS: usize = 10;
const UNUSED_WAIVERS: usize = 20;
const MAX_CONCEPT_NAME: usize = 60;

pub(crate) fn write(out: &mut dyn Write, report: &Report, length: Length) -> Result<()> {
    let is_one = report.models.len() + report.unreadable.len() == 1;
    let write_gap = |out: &mut dyn Write| if is_one { Ok(()) } else { writeln!(out) };
    for model in &report.models {
        write_model(out, model, length)?;
        write_gap(out)?;
    }
    for model in &report.unreadable {
        let (path, cause) = (printable(&model.path), model.sentence());
        writeln!(
            out,
            "{}: {}: {}",
            path.painted(BOLD),
            "unreadable".painted(RED),
            printable(&cause)
        )?;
        write_gap(out)?;
    }
    write_doubts_of_run(out, report, length)?;
    write_absent_models(out, report, length)?;
    write_unused_waivers(out, report, length)?;
    if is_one { Ok(()) } else { write_summary(out, report) }
}

/// Against a baseline it is the new findings that fail a run, whatever the verdicts are.
fn write_summary(out: &mut dyn Write, report: &Report) -> Result<()> {
    let mut summary = report.summary();
    let changes: Vec<_> =
        report.models.iter().filter_map(|model| model.baseline.as_ref()).collect();
    if !changes.is_empty() {
        let errors = changes.iter().map(|changes| changes.new_errors).sum();
        let warnings = changes.iter().map(|changes| changes.new_warnings).sum();
        summary += &format!("; since the baseline: {}", Changes::news(errors, warnings));
    }
    writeln!(out, "{}", summary.painted(BOLD))
}

pub(crate) fn write_absent_models(
    out: &mut dyn Write,
    report: &Report,
    length: Length,
) -> Result<()> {
    let Some(note) = report.note_on_absent_models(length.most(ABSENT_MODELS)) else {
        return Ok(());
    };
    writeln!(out, "{} {}", "note:".painted(YELLOW), printable(&note))
}

pub(crate) fn write_unused_waivers(
    out: &mut dyn Write,
    report: &Report,
    length: Length,
) -> Result<()> {
    let unused = report.unused_waivers();
    let shown = length.most(UNUSED_WAIVERS);
    let sentences = unused.iter().take(shown).map(|waiver| waiver.unused_sentence());
    let more =
        rest(unused.len(), shown).map(|more| format!("{more} waivers match nothing; {SEE_ALL}"));
    for sentence in sentences.chain(more) {
        writeln!(out, "{} {}", "note:".painted(YELLOW), printable(&sentence))?;
    }
    Ok(())
}

pub(crate) fn write_model(out: &mut dyn Write, model: &ModelReport, length: Length) -> Result<()> {
    write_verdict(out, model)?;
    let views = listed(
        &model.views.iter().map(|view| format!("'{}'", shortened(view, 80))).collect::<Vec<_>>(),
        "and",
        4,
    );
    let against = if views.is_empty() {
        "; the files hold no model view".to_owned()
    } else {
        format!(", against {views}")
    };
    writeln!(
        out,
        "  {}, {}{}",
        printable(&model.schema),
        counted(model.instances, "instance"),
        printable(&against)
    )?;
    write_views(out, model)?;
    write_exchanges(out, model)?;
    write_comparison(out, model)?;
    if length == Length::Summary {
        if let Some(note) = model.note_on_encoding() {
            writeln!(out, "  {} {note}", "note:".painted(YELLOW))?;
        }
        return write_doubts(out, model, &model.view_faults, length);
    }
    write_concepts(out, model, length)?;
    write_findings(out, model, length)?;
    write_doubts(out, model, &model.view_faults, length)?;
    write_model_faults(out, &model.model_faults, length)?;
    write_view_faults(out, model, length)?;
    if !model.notes.is_empty() {
        writeln!(out, "\n{}", "Notes".painted(BOLD))?;
        model.notes.iter().try_for_each(|note| writeln!(out, "  {}", printable(note)))?;
    }
    // The first line has scrolled away by now.
    if model.has_findings_to_show() {
        writeln!(out)?;
        write_verdict(out, model)?;
        write_comparison(out, model)?;
    }
    Ok(())
}

fn write_comparison(out: &mut dyn Write, model: &ModelReport) -> Result<()> {
    let Some(comparison) = &model.baseline else { return Ok(()) };
    let earlier = comparison.path.as_ref().filter(|&path| *path != model.path);
    let earlier = earlier.map(|path| format!(" ({})", printable(path))).unwrap_or_default();
    writeln!(out, "  since the baseline{earlier}: {}", comparison.summary().painted(BOLD))
}

fn write_verdict(out: &mut dyn Write, model: &ModelReport) -> Result<()> {
    let verdict = model.verdict.painted(model.verdict.style());
    writeln!(out, "{}: {verdict}: {}", printable(&model.path).painted(BOLD), model.reason)
}

/// The verdict has said it all of a single view.
fn write_views(out: &mut dyn Write, model: &ModelReport) -> Result<()> {
    if model.view_results.len() < 2 {
        return Ok(());
    }
    let names: Vec<_> = model.view_results.iter().map(|view| short_name(&view.name)).collect();
    let width = names.iter().map(|name| name.width()).max().unwrap_or(0);
    for (view, name) in model.view_results.iter().zip(names) {
        write!(
            out,
            "  view {}  {}",
            padded(&name, width),
            view.verdict.painted(view.verdict.style())
        )?;
        let rate = Rate::of_view(model, view);
        if rate.total() > 0 {
            write!(out, ", {} ({})", rate.sentence(), rate.percent())?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn short_name(name: &str) -> String {
    printable(&shortened(name, MAX_CONCEPT_NAME)).into_owned()
}

fn write_exchanges(out: &mut dyn Write, model: &ModelReport) -> Result<()> {
    let names: Vec<_> = model.exchanges.iter().map(|exchange| short_name(&exchange.name)).collect();
    let width = names.iter().map(|name| name.width()).max().unwrap_or(0);
    for (exchange, name) in model.exchanges.iter().zip(names) {
        let counts = [(exchange.errors, "error"), (exchange.warnings, "warning")]
            .into_iter()
            .filter(|(count, _)| *count > 0);
        let counts: String =
            counts.map(|(count, noun)| format!(", {}", counted(count, noun))).collect();
        writeln!(
            out,
            "  exchange {}  {}{counts}",
            padded(&name, width),
            exchange.verdict.painted(exchange.verdict.style())
        )?;
    }
    Ok(())
}
