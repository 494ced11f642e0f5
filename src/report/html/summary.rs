//! The top of a model's page: its verdict, its pass rates and where its findings are.

use std::cmp::Reverse;
use std::fmt::Display;
use std::io::{Result, Write};

use crate::report::rate::Rate;
use rustc_hash::FxHashMap;

use crate::report::caveat::Kind;
use crate::report::describe::rest;
use crate::report::groups::FailingElement;
use crate::report::markup::escaped;
use crate::report::{FindingFacts, ModelReport, Report, Unreadable, Verdict};
use crate::words::file_name;
use crate::words::{counted, grouped, listed};

/// The rows of a breakdown that are shown before it is unfolded.
const LEADING_ROWS: usize = 8;
/// Some exporters give each element a type of its own.
const MOST_ROWS: usize = 200;

pub(super) const NO_ENTITY: &str = "(no entity)";
const NO_TYPE: &str = "(no type)";
pub(super) const NO_STOREY: &str = "(no storey)";

fn badge(verdict: impl Display) -> String {
    format!(r#"<span class="badge {verdict}">{verdict}</span>"#)
}

pub(super) fn write_overview(out: &mut dyn Write, report: &Report) -> Result<()> {
    writeln!(out, r#"<nav class="card"><h1>{}</h1><div class="rates">"#, report.summary())?;
    for (number, model) in (1..).zip(&report.unreadable) {
        let link = format!(r##"<a href="#unreadable-{number}">{}</a>"##, escaped(&model.path));
        write_rate(out, &link, "unreadable", Rate::default(), "")?;
    }
    for (number, model) in (1..).zip(&report.models) {
        let mut link = format!(r##"<a href="#model-{number}">{}</a>"##, escaped(&model.path));
        let mut rate = Rate::of_model(model);
        let shortfall = rate.shortfall();
        if let Some((of_view, view)) = Rate::of_worst_view(model) {
            link += &format!("<small>lowest rate: {}</small>", escaped(view));
            rate = of_view;
        }
        write_rate(out, &link, model.verdict, rate, &shortfall)?;
    }
    writeln!(out, "</div></nav>")
}

fn write_rate(
    out: &mut dyn Write,
    name: &str,
    verdict: impl Display,
    rate: Rate,
    remark: &str,
) -> Result<()> {
    writeln!(
        out,
        r#"<div><span class="name">{name}</span>{}{}<b>{}</b><span class="muted">{remark}</span></div>"#,
        badge(verdict),
        rate.bar(),
        rate.percent()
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
    let name = file_name(path);
    writeln!(out, "<h1>{}</h1>", escaped(name))?;
    if name != path {
        writeln!(out, "<small>{}</small>", escaped(path))?;
    }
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
    if model.view_results.len() > 1 {
        write_views(out, model)?;
    } else if model.verdict != Verdict::Unrated {
        let rate = Rate::of_model(model);
        let (percent, sentence, bar) = (rate.percent(), rate.sentence(), rate.bar());
        writeln!(
            out,
            r#"<div class="overall"><b>{percent}</b><span>{sentence}</span>{bar}</div>"#
        )?;
    }
    if !model.exchanges.is_empty() {
        writeln!(out, r#"<div class="rates">"#)?;
        for exchange in &model.exchanges {
            let rate = Rate::of_exchange(model, exchange);
            write_rate(out, &escaped(&exchange.name), exchange.verdict, rate, &rate.shortfall())?;
        }
        writeln!(out, "</div>")?;
    }
    writeln!(out, "</header>")
}

/// Each has its own rate, and there is none of them all.
fn write_views(out: &mut dyn Write, model: &ModelReport) -> Result<()> {
    for view in &model.view_results {
        let rate = Rate::of_view(model, view);
        writeln!(
            out,
            r#"<div class="overall"><b>{}</b><strong>{}</strong>{}<span>{}</span>{}</div>"#,
            rate.percent(),
            escaped(&view.name),
            badge(view.verdict),
            rate.sentence(),
            rate.bar()
        )?;
    }
    Ok(())
}

pub(super) fn write_breakdowns(out: &mut dyn Write, model: &ModelReport) -> Result<()> {
    if !model.has_findings() {
        return Ok(());
    }
    let elements = model.failing_elements();
    writeln!(out, r#"<div class="breakdowns">"#)?;
    write_breakdown(out, &elements, "entity", |finding| finding.entity.unwrap_or(NO_ENTITY))?;
    if elements.iter().any(|element| element.finding.facts().type_name.is_some()) {
        write_breakdown(out, &elements, "type", |finding| type_of(&finding))?;
    }
    write_breakdown(out, &elements, "storey", |finding| finding.storey.unwrap_or(NO_STOREY))?;
    writeln!(out, "</div>")
}

pub(super) fn type_of<'r>(finding: &FindingFacts<'r>) -> &'r str {
    finding.type_name.filter(|name| !name.is_empty()).unwrap_or(NO_TYPE)
}

/// Each row is a button that sets the findings' filter of the same name.
fn write_breakdown(
    out: &mut dyn Write,
    elements: &[FailingElement<'_>],
    filter: &str,
    key: impl Fn(FindingFacts<'_>) -> &str,
) -> Result<()> {
    let mut rates: FxHashMap<&str, Rate> = FxHashMap::default();
    for element in elements {
        let rate = rates.entry(key(element.finding.facts())).or_default();
        rate.errors += element.errors;
        rate.warnings += element.warnings;
    }
    let mut rates = Vec::from_iter(rates);
    rates.sort_unstable_by_key(|&(name, rate)| (Reverse(rate.total()), name));
    let unlisted = rest(rates.len(), MOST_ROWS);
    rates.truncate(MOST_ROWS);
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
        if let Some(unlisted) = unlisted {
            writeln!(out, r#"<p class="muted">{unlisted}, which the filter below has.</p>"#)?;
        }
        writeln!(out, "</details>")?;
    }
    writeln!(out, "</section>")
}
