//! The top of a model's page: its verdict, its pass rates and where its findings are.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{Result, Write};

use super::rate::Rate;
use crate::report::caveat::Kind;
use crate::report::markup::escaped;
use crate::report::{Finding, ModelReport, Report, Severity, Unreadable, Verdict};
use crate::words::file_name;
use crate::words::{counted, grouped, listed};

/// The rows of a breakdown that are shown before it is unfolded.
const LEADING_ROWS: usize = 8;

pub(super) const NO_ENTITY: &str = "(no entity)";
pub(super) const NO_STOREY: &str = "(no storey)";

fn badge(verdict: impl Display) -> String {
    format!(r#"<span class="badge {verdict}">{verdict}</span>"#)
}

pub(super) fn write_overview(out: &mut dyn Write, report: &Report) -> Result<()> {
    writeln!(out, r#"<nav class="card"><h1>{}</h1><div class="rates">"#, report.summary())?;
    for (number, model) in (1..).zip(&report.unreadable) {
        let link = format!(r##"<a href="#unreadable-{number}">{}</a>"##, escaped(&model.path));
        write_rate(out, &link, "unreadable", Rate::default())?;
    }
    for (number, model) in (1..).zip(&report.models) {
        let link = format!(r##"<a href="#model-{number}">{}</a>"##, escaped(&model.path));
        write_rate(out, &link, model.verdict, Rate::of_model(model))?;
    }
    writeln!(out, "</div></nav>")
}

fn write_rate(out: &mut dyn Write, name: &str, verdict: impl Display, rate: Rate) -> Result<()> {
    writeln!(
        out,
        r#"<div><span class="name">{name}</span>{}{}<b>{}</b><span class="muted">{}</span></div>"#,
        badge(verdict),
        rate.bar(),
        rate.percent(),
        rate.shortfall()
    )
}

/// Opens the header, for the caller to close.
fn write_heading(
    out: &mut dyn Write,
    path: &str,
    verdict: impl Display,
    reason: &str,
) -> Result<()> {
    writeln!(out, r#"<header class="card verdict {verdict}">"#)?;
    writeln!(out, r#"<h1 title="{}">{}</h1>"#, escaped(path), escaped(file_name(path)))?;
    writeln!(out, r#"<p class="reason">{} {}</p>"#, badge(verdict), escaped(reason))
}

pub(super) fn write_unreadable(out: &mut dyn Write, model: &Unreadable) -> Result<()> {
    write_heading(out, &model.path, "unreadable", &model.sentence())?;
    writeln!(out, "</header>")
}

pub(super) fn write_verdict(out: &mut dyn Write, model: &ModelReport) -> Result<()> {
    write_heading(out, &model.path, model.verdict, &model.reason)?;
    let mut facts = vec![model.schema.clone(), counted(model.instances, "instance")];
    facts.extend(model.time_stamp.get(..10).map(|day| format!("exported {day}")));
    if !model.views.is_empty() {
        facts.push(format!("checked against {}", listed(&model.views, "and", 4)));
    }
    writeln!(out, r#"<p class="muted">{}</p>"#, escaped(&facts.join(" · ")))?;
    if model.is_undecided() {
        let title = Kind::Inconclusive.title();
        writeln!(
            out,
            r#"<p class="notice">{title}: the model may have errors that are not listed here.</p>"#
        )?;
    }
    if let Some(comparison) = &model.baseline {
        let earlier =
            comparison.path.as_ref().map(|path| format!(" ({})", escaped(file_name(path))));
        let (earlier, summary) = (earlier.unwrap_or_default(), comparison.summary());
        writeln!(
            out,
            r#"<p class="notice baseline">Since the baseline{earlier}: <b>{summary}</b></p>"#
        )?;
    }
    let rate = Rate::of_model(model);
    if model.verdict != Verdict::Unrated {
        writeln!(
            out,
            r#"<div class="overall"><b>{}</b><span>{} of {} passed</span>{}</div>"#,
            rate.percent(),
            grouped(rate.passed),
            counted(rate.total(), "check"),
            rate.bar()
        )?;
    }
    if !model.exchanges.is_empty() {
        writeln!(out, r#"<div class="rates">"#)?;
        for exchange in &model.exchanges {
            write_rate(
                out,
                &escaped(&exchange.name),
                exchange.verdict,
                Rate::of_exchange(model, exchange),
            )?;
        }
        writeln!(out, "</div>")?;
    }
    writeln!(out, "</header>")
}

pub(super) fn write_breakdowns(out: &mut dyn Write, model: &ModelReport) -> Result<()> {
    if model.findings.is_empty() {
        return Ok(());
    }
    writeln!(out, r#"<div class="breakdowns">"#)?;
    write_breakdown(out, model, "entity", |finding| {
        finding.entity.as_deref().unwrap_or(NO_ENTITY)
    })?;
    write_breakdown(out, model, "storey", |finding| {
        finding.storey.as_deref().unwrap_or(NO_STOREY)
    })?;
    writeln!(out, "</div>")
}

/// Each row is a button that sets the findings' filter of the same name.
fn write_breakdown(
    out: &mut dyn Write,
    model: &ModelReport,
    filter: &str,
    key: impl Fn(&Finding) -> &str,
) -> Result<()> {
    let mut rates: BTreeMap<&str, Rate> = BTreeMap::new();
    for finding in &model.findings {
        let rate = rates.entry(key(finding)).or_default();
        match finding.severity {
            Severity::Error => rate.errors += 1,
            Severity::Warning => rate.warnings += 1,
        }
    }
    let mut rates = Vec::from_iter(rates);
    rates.sort_by_key(|(_, rate)| Reverse(rate.total()));
    let most = rates.first().map_or(0, |(_, rate)| rate.total());
    let write_rows = |out: &mut dyn Write, rows: &[(&str, Rate)]| {
        rows.iter().try_for_each(|(name, rate)| {
            let (name, words) = (escaped(name), rate.shortfall());
            let (bar, count) = (rate.bar_within(most), grouped(rate.total()));
            write!(out, r#"<button type="button" data-filter="{filter}" value="{name}" title="{name}: {words}">"#)?;
            writeln!(out, "<span>{name}</span>{bar}<b>{count}</b></button>")
        })
    };
    let (leading, others) = rates.split_at(rates.len().min(LEADING_ROWS));
    writeln!(out, r#"<section class="card breakdown"><h2>Findings by {filter}</h2>"#)?;
    write_rows(out, leading)?;
    if !others.is_empty() {
        writeln!(out, "<details><summary>{} more</summary>", grouped(others.len()))?;
        write_rows(out, others)?;
        writeln!(out, "</details>")?;
    }
    writeln!(out, "</section>")
}
