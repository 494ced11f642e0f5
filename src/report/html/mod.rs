//! One HTML page that needs no network. Its script lists the findings; all else is plain markup.

mod bar;
mod concepts;
mod explorer;
mod summary;

use std::io::{Result, Write};

use explorer::Explorer;

use super::caveat::{Caveat, Kind};
use super::describe::rest;
use super::markup::{escaped, write_page_start};
use super::{ModelReport, Report};
use crate::words::file_name;
use crate::words::grouped;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";
const MAX_CAVEATS: usize = 200;

pub(crate) fn write(out: &mut dyn Write, report: &Report) -> Result<()> {
    let title = match (&report.models[..], &report.unreadable[..]) {
        ([model], []) => format!("{}: {}", model.file_name(), model.verdict),
        ([], [model]) => format!("{}: unreadable", file_name(&model.path)),
        _ => report.summary(),
    };
    write_page(out, &title, |out| {
        if report.models.len() + report.unreadable.len() > 1 {
            summary::write_overview(out, report)?;
        }
        write_models(out, report)?;
        write_unused_waivers(out, report)
    })
}

pub(crate) fn write_unused_waivers(out: &mut dyn Write, report: &Report) -> Result<()> {
    write_caveats(out, &report.caveats_of_kind(Kind::UnusedWaiver), &[Kind::UnusedWaiver])
}

/// The frame of a page, with the report's style and script.
pub(crate) fn write_page(
    out: &mut dyn Write,
    title: &str,
    write_body: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    write_page_start(out, title, POLICY, STYLE)?;
    writeln!(out, "<main>")?;
    write_body(out)?;
    let version = env!("CARGO_PKG_VERSION");
    writeln!(out, "</main>\n<footer>Checked with mvdcheck {version}</footer>")?;
    writeln!(out, "<script type=\"module\">\n{SCRIPT}</script>\n</body>\n</html>")
}

/// An article for each model, with the ids `unreadable-1` and `model-1` onwards.
pub(crate) fn write_models(out: &mut dyn Write, report: &Report) -> Result<()> {
    write_all_but_models(out, report)?;
    for (number, model) in (1..).zip(&report.models) {
        write_model(out, number, model)?;
    }
    Ok(())
}

/// What is said of the run, and the files that could not be read.
pub(crate) fn write_all_but_models(out: &mut dyn Write, report: &Report) -> Result<()> {
    if let Some(note) = report.note_on_absent_models(usize::MAX) {
        writeln!(out, r#"<p class="notice baseline">Note: {}</p>"#, escaped(&note))?;
    }
    write_caveats(out, &report.caveats_of_kind(Kind::Doubt), &[Kind::Doubt])?;
    for (number, model) in (1..).zip(&report.unreadable) {
        writeln!(out, r#"<article id="unreadable-{number}">"#)?;
        summary::write_unreadable(out, model)?;
        writeln!(out, "</article>")?;
    }
    Ok(())
}

pub(crate) fn write_model(out: &mut dyn Write, number: usize, model: &ModelReport) -> Result<()> {
    writeln!(out, r#"<article id="model-{number}">"#)?;
    summary::write_verdict(out, model)?;
    let caveats = model.caveats();
    write_caveats(out, &caveats, &[Kind::Doubt])?;
    let mut breakdowns = Vec::new();
    let (explorer, written) =
        rayon::join(|| Explorer::of(model), || summary::write_breakdowns(&mut breakdowns, model));
    written?;
    out.write_all(&breakdowns)?;
    explorer.write(out)?;
    concepts::write(out, model)?;
    // The verdict and the table of concepts show the other kinds.
    write_caveats(out, &caveats, &[Kind::ModelFault, Kind::ViewFault])?;
    if !model.notes.is_empty() {
        write_list(out, "Notes", model.notes.iter().cloned())?;
    }
    writeln!(out, "</article>")
}

fn write_caveats(out: &mut dyn Write, caveats: &[Caveat<'_>], kinds: &[Kind]) -> Result<()> {
    for alike in caveats.chunk_by(|a, b| a.kind == b.kind) {
        if kinds.contains(&alike[0].kind) {
            let shown = alike.iter().take(MAX_CAVEATS).map(Caveat::sentence);
            let heading = format!("{} ({})", alike[0].kind.title(), grouped(alike.len()));
            write_list(out, &heading, shown.chain(rest(alike.len(), MAX_CAVEATS)))?;
        }
    }
    Ok(())
}

fn write_list(
    out: &mut dyn Write,
    heading: &str,
    items: impl Iterator<Item = String>,
) -> Result<()> {
    writeln!(out, r#"<section class="card"><h2>{}</h2><ul class="remarks">"#, escaped(heading))?;
    for item in items {
        writeln!(out, "<li>{}</li>", escaped(&item))?;
    }
    writeln!(out, "</ul></section>")
}
