//! Files by stage, and concepts by file.

use std::io::{Result, Write};

use super::digest;
use crate::certify::Certificate;
use crate::certify::certificate::File;
use crate::certify::coverage::{Coverage, Mark, Row};
use crate::report::markup::escaped;
use crate::words::{counted, grouped};
use crate::{StageOutcome, StageResult};

/// A larger suite has the counts and the first files that fail; the JSON has every cell.
const FILE_COLUMNS: usize = 100;
const NAMED_FILES: usize = 5;
/// A longer list of concepts starts folded, unless they failed.
const UNFOLDED_ROWS: usize = 30;

pub(super) fn write_stages(
    out: &mut dyn Write,
    certificate: &Certificate,
    anchors: &[String],
) -> Result<()> {
    writeln!(out, r#"<section class="card stages"><h2>Files by stage</h2><div class="scroll">"#)?;
    write!(out, r#"<table><thead><tr><th colspan="2">File and SHA-256</th>"#)?;
    certificate.stages().iter().try_for_each(|stage| write!(out, "<th>{}</th>", stage.title()))?;
    writeln!(out, "<th>Verdict</th></tr></thead><tbody>")?;
    for ((number, anchor), (file, report)) in (1..).zip(anchors).zip(certificate.files()) {
        let (path, digest) = (escaped(&file.path), file.sha256.as_deref().map(digest));
        write!(out, r#"<tr><td class="number muted">{number}</td><th scope="row">"#)?;
        write!(out, r##"<a href="#{anchor}">{path}</a>{}</th>"##, digest.unwrap_or_default())?;
        let verdict = match report {
            Ok(model) => {
                model.stages.iter().try_for_each(|result| write_stage(out, result))?;
                model.verdict.to_string()
            }
            Err(model) => {
                let (stages, cause) = (certificate.stages().len(), escaped(&model.sentence()));
                write!(out, r#"<td colspan="{stages}" class="muted">{cause}</td>"#)?;
                "unreadable".to_owned()
            }
        };
        writeln!(out, r#"<td><span class="badge {verdict}">{verdict}</span></td></tr>"#)?;
    }
    writeln!(out, r#"</tbody></table></div><ul class="remarks">"#)?;
    certificate
        .remarks()
        .iter()
        .try_for_each(|text| writeln!(out, "<li>{}</li>", escaped(text)))?;
    writeln!(out, "</ul></section>")
}

fn write_stage(out: &mut dyn Write, result: &StageResult) -> Result<()> {
    let class = match result.outcome {
        StageOutcome::Failed => "error",
        StageOutcome::Passed if result.warnings > 0 => "warning",
        StageOutcome::Skipped => "muted",
        outcome => outcome.word(),
    };
    write!(out, r#"<td class="cell {class}">{}"#, result.brief())?;
    if result.outcome != StageOutcome::Passed && result.warnings > 0 {
        write!(out, "<small>{}</small>", counted(result.warnings, "warning"))?;
    }
    if result.waived > 0 && result.errors + result.warnings > 0 {
        write!(out, "<small>{} waived</small>", grouped(result.waived))?;
    }
    write!(out, "</td>")
}

impl Mark {
    fn class_and_sign(self) -> (&'static str, char) {
        match self {
            Self::Failed => ("error", '✗'),
            Self::Undetermined => ("undetermined", '?'),
            Self::NotExercised => ("rest", '·'),
            Self::Met => ("passed", '✓'),
        }
    }
}

pub(super) fn write_concepts(
    out: &mut dyn Write,
    coverage: &Coverage,
    files: &[File],
    anchors: &[String],
) -> Result<()> {
    let Some(percent) = coverage.percent else { return Ok(()) };
    writeln!(out, r#"<section class="card coverage"><h2>Concepts by file</h2>"#)?;
    let (exercised, rated) =
        (grouped(coverage.exercised), counted(coverage.rated, "rated concept"));
    write!(
        out,
        r#"<div class="overall"><b>{percent}%</b><span>{exercised} of {rated} exercised</span>"#
    )?;
    write!(out, r#"<span class="bar">"#)?;
    for mark in [Mark::Met, Mark::Failed, Mark::Undetermined, Mark::NotExercised] {
        if let (count @ 1.., (class, _)) = (coverage.rows_marked(mark).len(), mark.class_and_sign())
        {
            write!(out, r#"<i class="{class}" style="flex:{count}"></i>"#)?;
        }
    }
    writeln!(out, "</span></div>")?;
    let columns = if files.len() <= FILE_COLUMNS { files } else { &[] };
    let legend = Mark::ALL.map(|mark| format!("{} {}", mark.class_and_sign().1, mark.words()));
    match columns {
        [] => writeln!(
            out,
            r#"<p class="muted">Files are numbered as above. The JSON certificate names all of them.</p>"#
        )?,
        _ => writeln!(
            out,
            r#"<p class="muted">Files are numbered as above. {}</p>"#,
            legend.join(" &emsp;")
        )?,
    }
    for mark in Mark::ALL {
        let rows = coverage.rows_marked(mark);
        if rows.is_empty() {
            continue;
        }
        let open = if mark == Mark::Failed || rows.len() <= UNFOLDED_ROWS { " open" } else { "" };
        let count = counted(rows.len(), "concept");
        writeln!(out, "<details{open}><summary>{count} {}</summary>", mark.words())?;
        match mark {
            Mark::NotExercised => write_idle(out, &rows)?,
            _ => write_rows(out, &rows, columns, anchors)?,
        }
        writeln!(out, "</details>")?;
    }
    writeln!(out, "</section>")
}

fn write_idle(out: &mut dyn Write, rows: &[&Row]) -> Result<()> {
    writeln!(out, r#"<div class="idle"><ul>"#)?;
    rows.iter().try_for_each(|row| writeln!(out, "<li>{}</li>", title(row)))?;
    writeln!(out, "</ul></div>")
}

fn title(row: &Row) -> String {
    format!(r#"{} <span class="muted">{}</span>"#, escaped(&row.name), escaped(&row.entity))
}

fn write_rows(
    out: &mut dyn Write,
    rows: &[&Row],
    columns: &[File],
    anchors: &[String],
) -> Result<()> {
    write!(out, r#"<div class="scroll"><table><thead><tr><th>Concept</th>"#)?;
    write!(out, r#"<th class="number">Met</th><th class="number">Failed</th>"#)?;
    for ((number, file), anchor) in (1..).zip(columns).zip(anchors) {
        let path = escaped(&file.path);
        write!(out, r##"<th class="mark"><a href="#{anchor}" title="{path}">{number}</a></th>"##)?;
    }
    let names_files = columns.is_empty() && rows.iter().any(|row| !row.failed.is_empty());
    if names_files {
        write!(out, "<th>Fails in</th>")?;
    }
    writeln!(out, "</tr></thead><tbody>")?;
    for row in rows {
        write!(out, r#"<tr><th scope="row">{}</th>"#, title(row))?;
        for files in [&row.met, &row.failed] {
            write!(out, r#"<td class="number">{}</td>"#, grouped(files.len()))?;
        }
        if names_files {
            let mut links = Vec::new();
            for &position in row.failed.iter().take(NAMED_FILES) {
                links.push(format!(r##"<a href="#{}">{}</a>"##, anchors[position], position + 1));
            }
            let more = if row.failed.len() > NAMED_FILES { ", …" } else { "" };
            write!(out, "<td>{}{more}</td>", links.join(", "))?;
        }
        for position in 0..columns.len() {
            let (class, sign) = row.in_file(position).class_and_sign();
            write!(out, r#"<td class="cell mark {class}">{sign}</td>"#)?;
        }
        writeln!(out, "</tr>")?;
    }
    writeln!(out, "</tbody></table></div>")
}
