//! The certificate as one HTML page: the suite, then the report of each file.

mod matrices;
mod packed;
mod scorecard;

use std::io::{Result, Write};

use super::Certificate;
use crate::report::html::{write_models, write_page, write_unused_waivers};
use crate::report::markup::escaped;
use crate::words::counted;

const STYLE: &str = include_str!("certificate.css");

/// A larger suite shows the report of one file at a time.
const MAX_REPORTS_SHOWN: usize = 25;

pub(crate) fn write(out: &mut dyn Write, certificate: &Certificate) -> Result<()> {
    let statement = &certificate.statement;
    let heading = if statement.shard.is_some() { "Part of a certificate" } else { "Certificate" };
    write_page(out, &format!("{heading}: {}", certificate.headline()), |out| {
        writeln!(out, "<style>\n{STYLE}</style>\n<article>")?;
        write_statement(out, certificate, heading)?;
        let anchors = anchors(certificate);
        matrices::write_stages(out, certificate, &anchors)?;
        write_unused_waivers(out, &certificate.report)?;
        if let Some(scores) = &statement.scorecard {
            scorecard::write(out, scores, &anchors)?;
        }
        if let Some(coverage) = &statement.coverage {
            matrices::write_concepts(out, coverage, &statement.files, &anchors)?;
        }
        writeln!(out, "</article>")?;
        if certificate.report.models.len() > MAX_REPORTS_SHOWN {
            return packed::write(out, &certificate.report);
        }
        write_models(out, &certificate.report)
    })
}

/// For each file, the id that `write_models` gives to its report.
fn anchors(certificate: &Certificate) -> Vec<String> {
    let mut unreadable = 0;
    let anchors = certificate.statement.files.iter().map(|file| match file.model {
        Some(index) => format!("model-{}", index + 1),
        None => {
            unreadable += 1;
            format!("unreadable-{unreadable}")
        }
    });
    anchors.collect()
}

fn digest(sha256: &str) -> String {
    format!(r#"<code class="digest" title="SHA-256">{}</code>"#, escaped(sha256))
}

fn write_statement(out: &mut dyn Write, certificate: &Certificate, heading: &str) -> Result<()> {
    let (statement, headline) = (&certificate.statement, certificate.headline());
    let class = if statement.shard.is_some() { "inconclusive" } else { &headline };
    writeln!(out, r#"<header class="card verdict {class}"><h1>{heading}</h1>"#)?;
    let reason = escaped(&statement.reason);
    writeln!(out, r#"<p class="reason"><span class="badge">{headline}</span> {reason}</p>"#)?;
    if let Some(changes) = certificate.since_baseline() {
        writeln!(out, r#"<p class="notice baseline">Since the baseline: <b>{changes}</b></p>"#)?;
    }
    let terms = &statement.terms;
    let exporters = statement.exporters.iter().map(|exporter| {
        let (name, files) = (escaped(&exporter.name()), counted(exporter.files, "file"));
        format!(r#"{name} <span class="muted">· {files}</span>"#)
    });
    let document = |file: &super::terms::Document| escaped(&file.path) + &digest(&file.sha256);
    let flags = terms.options.flags().join(" ");
    let options = if flags.is_empty() { "the defaults".to_owned() } else { escaped(&flags) };
    let waivers = certificate.waivers_in_words().into_iter();
    let facts: [(&str, Vec<String>); 8] = [
        ("Exporter", exporters.collect()),
        ("Views", terms.views.iter().map(document).collect()),
        ("Schema", terms.schema_file.iter().map(document).collect()),
        ("Rules", vec![escaped(&certificate.rules_in_words())]),
        ("Waivers", waivers.chain(terms.waiver_files.iter().map(document)).collect()),
        ("Options", vec![options]),
        ("Coverage", statement.coverage.iter().map(|coverage| coverage.sentence()).collect()),
        ("Checked with", vec![escaped(&certificate.checked_with())]),
    ];
    writeln!(out, r#"<dl class="facts">"#)?;
    for (name, values) in facts.iter().filter(|(_, values)| !values.is_empty()) {
        writeln!(out, "<dt>{name}</dt><dd>{}</dd>", values.join("</dd><dd>"))?;
    }
    writeln!(out, "</dl></header>")
}
