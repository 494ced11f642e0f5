//! The report for a terminal.

use std::io::{Result, Write};

use unicode_width::UnicodeWidthStr;

use super::groups::{Cause, Topic};
use super::style::{BOLD, DIM, GREEN, Painted, RED, YELLOW};
use super::{ConceptResult, Finding, ModelFault, ModelReport, Verdict, ViewFault};
use crate::words::{counted, grouped, listed, printable, shortened};

const SEE_ALL: &str = "--all lists them";
const FINDINGS_OF_A_CAUSE: usize = 5;
const CAUSES_OF_A_CONCEPT: usize = 6;
const FAULTS_OF_A_KIND: usize = 3;
const VIEW_FAULTS: usize = 5;
const MAX_CONCEPT_NAME: usize = 60;
const MAX_ADVICE: usize = 300;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Length {
    /// The verdicts alone.
    Summary,
    /// Long lists are cut.
    Usual,
    Full,
}

impl Length {
    fn most(self, usual: usize) -> usize {
        if self == Self::Full { usize::MAX } else { usual }
    }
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
    write_exchanges(out, model)?;
    if length == Length::Summary {
        return Ok(());
    }
    write_concepts(out, &model.concepts)?;
    let topics = model.topics();
    topics.iter().try_for_each(|topic| write_topic(out, topic, model.exchanges.len(), length))?;
    write_model_faults(out, &model.model_faults, length)?;
    write_view_faults(out, &model.view_faults, length)?;
    if !model.notes.is_empty() {
        writeln!(out, "\n{}", "Notes".painted(BOLD))?;
        model.notes.iter().try_for_each(|note| writeln!(out, "  {}", printable(note)))?;
    }
    // The first line has scrolled away by now.
    if !topics.is_empty() {
        writeln!(out)?;
        write_verdict(out, model)?;
    }
    Ok(())
}

/// One line over several models.
pub(crate) fn write_total(
    out: &mut dyn Write,
    verdicts: &[Verdict],
    unreadable: usize,
) -> Result<()> {
    let kinds = [Verdict::Conforms, Verdict::Fails, Verdict::Inconclusive, Verdict::Unrated];
    let counts = kinds.map(|kind| {
        (kind.to_string(), verdicts.iter().filter(|&&verdict| verdict == kind).count())
    });
    let counts = counts
        .into_iter()
        .chain([("unreadable".to_owned(), unreadable)])
        .filter(|(_, count)| *count > 0);
    let counts: Vec<_> = counts.map(|(kind, count)| format!("{kind} {}", grouped(count))).collect();
    writeln!(
        out,
        "{}: {}",
        counted(verdicts.len() + unreadable, "model").painted(BOLD),
        counts.join(", ")
    )
}

fn write_verdict(out: &mut dyn Write, model: &ModelReport) -> Result<()> {
    let verdict = model.verdict.painted(model.verdict.style());
    writeln!(out, "{}: {verdict}: {}", printable(&model.path).painted(BOLD), model.reason)
}

fn write_exchanges(out: &mut dyn Write, model: &ModelReport) -> Result<()> {
    let names: Vec<_> = model
        .exchanges
        .iter()
        .map(|e| printable(&shortened(&e.name, MAX_CONCEPT_NAME)).into_owned())
        .collect();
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

fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

fn write_concepts(out: &mut dyn Write, concepts: &[ConceptResult]) -> Result<()> {
    let applied: Vec<_> = concepts.iter().filter(|concept| concept.applied() > 0).collect();
    let name_of = |concept: &ConceptResult| {
        printable(&shortened(&concept.name, MAX_CONCEPT_NAME)).into_owned()
    };
    let level_of = |concept: &ConceptResult| concept.level.map_or("unrated", |level| level.word());
    let width_of = |title: &str, cell: &dyn Fn(&ConceptResult) -> usize| {
        applied.iter().map(|c| cell(c)).fold(title.len(), usize::max)
    };
    let names = width_of("Concept", &|concept| name_of(concept).width());
    let entities = width_of("Entity", &|concept| concept.entity.len());
    let levels = width_of("Level", &|concept| level_of(concept).len());
    let counts = width_of("Unmet", &|concept| grouped(concept.applied()).len());
    let has_undetermined = applied.iter().any(|concept| !concept.undetermined.is_empty());
    if !applied.is_empty() {
        let last = if has_undetermined { "  Undetermined" } else { "" };
        let header = format!(
            "{:names$}  {:entities$}  {:levels$}  {:>counts$}  {:>counts$}{last}",
            "Concept", "Entity", "Level", "Met", "Unmet"
        );
        writeln!(out, "\n         {}", header.painted(BOLD))?;
    }
    for &concept in &applied {
        let (mark, style) = match concept.level {
            _ if concept.errors > 0 => ("error", RED),
            _ if concept.warnings > 0 => ("warning", YELLOW),
            _ if !concept.undetermined.is_empty() => ("unknown", YELLOW),
            Some(crate::view::Level::NotRelevant) | None => ("", DIM),
            Some(_) => ("ok", GREEN),
        };
        let (name, entity, level) =
            (padded(&name_of(concept), names), printable(&concept.entity), level_of(concept));
        let (met, unmet) = (grouped(concept.met.len()), grouped(concept.unmet.len()));
        write!(
            out,
            "{:7}  {name}  {entity:entities$}  {level:levels$}  {met:>counts$}  {unmet:>counts$}",
            mark.painted(style)
        )?;
        if has_undetermined {
            write!(out, "  {:>12}", grouped(concept.undetermined.len()))?;
        }
        writeln!(out)?;
        for row in concept.rows.iter().filter(|row| row.instances > 0) {
            let width = names + entities + levels + 2;
            let label = padded(&printable(&shortened(&row.label, width)), width);
            writeln!(
                out,
                "           {}",
                format!("{label}  {:>counts$}", grouped(row.instances)).painted(DIM)
            )?;
        }
    }
    match concepts.len() - applied.len() {
        0 => Ok(()),
        idle => writeln!(
            out,
            "         {}",
            format!("{} with no instance to apply to", counted(idle, "concept")).painted(DIM)
        ),
    }
}

fn write_topic(
    out: &mut dyn Write,
    topic: &Topic<'_>,
    exchanges: usize,
    length: Length,
) -> Result<()> {
    write!(
        out,
        "\n{}: {}",
        topic.severity.painted(topic.severity.style()),
        printable(topic.title).painted(BOLD)
    )?;
    if let Some(concept) = topic.concept {
        let rated_in = &topic.causes[0].first().exchanges;
        let only_in = if rated_in.len() < exchanges && !rated_in.is_empty() {
            format!(", in {}", listed(rated_in, "and", 3))
        } else {
            String::new()
        };
        let (total, applied) = (grouped(topic.total()), grouped(concept.applied()));
        write!(
            out,
            " ({total} of {applied} {}{})",
            printable(&concept.entity),
            printable(&only_in)
        )?;
    }
    writeln!(out)?;
    let (shown, hidden) =
        topic.causes.split_at(topic.causes.len().min(length.most(CAUSES_OF_A_CONCEPT)));
    let mut last_advice = None;
    for cause in shown {
        if let Some(advice) = cause
            .first()
            .advice
            .as_ref()
            .filter(|&advice| last_advice.replace(advice) != Some(advice))
        {
            writeln!(
                out,
                "  {} {}",
                "The view says:".painted(DIM),
                printable(&shortened(advice, length.most(MAX_ADVICE)))
            )?;
        }
        write_cause(out, cause, length)?;
    }
    if !hidden.is_empty() {
        let findings = hidden.iter().map(|cause| cause.findings.len()).sum();
        let more = format!(
            "… and {} with {}; {SEE_ALL}",
            grouped(findings),
            counted(hidden.len(), "other cause")
        );
        writeln!(out, "  {}", more.painted(DIM))?;
    }
    if topic.total() > topic.listed() {
        let more = format!(
            "… and {} more, not sorted by cause; {SEE_ALL}",
            grouped(topic.total() - topic.listed())
        );
        writeln!(out, "  {}", more.painted(DIM))?;
    }
    Ok(())
}

fn write_cause(out: &mut dyn Write, cause: &Cause<'_>, length: Length) -> Result<()> {
    let count = cause.findings.len();
    match &cause.findings[..] {
        [only] => writeln!(out, "  {}", printable(&only.message))?,
        _ => writeln!(
            out,
            "  {} {}",
            format!("{} ×", grouped(count)).painted(BOLD),
            printable(&cause.first().cause)
        )?,
    }
    let shown = count.min(length.most(FINDINGS_OF_A_CAUSE));
    for finding in &cause.findings[..shown] {
        write_instance(out, finding)?;
        if count > 1 && finding.message != finding.cause {
            let detail = if finding.found.is_empty() { &finding.message } else { &finding.found };
            writeln!(out, "        {}", printable(detail).painted(DIM))?;
        }
    }
    if shown < count {
        writeln!(
            out,
            "    {}",
            format!("… and {} more; {SEE_ALL}", grouped(count - shown)).painted(DIM)
        )?;
    }
    Ok(())
}

fn write_instance(out: &mut dyn Write, finding: &Finding) -> Result<()> {
    let Some(line) = finding.line else { return Ok(()) };
    let name = finding
        .name
        .as_ref()
        .filter(|name| !name.is_empty())
        .map(|name| format!("'{}'", shortened(name, 80)));
    let parts = [&finding.label, &finding.entity, &finding.global_id, &name].into_iter().flatten();
    let parts: String = parts.map(|part| format!("{} ", printable(part))).collect();
    writeln!(out, "    {parts}{}", format!("line {line}").painted(DIM))
}

fn write_model_faults(out: &mut dyn Write, faults: &[ModelFault], length: Length) -> Result<()> {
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

fn write_view_faults(out: &mut dyn Write, faults: &[ViewFault], length: Length) -> Result<()> {
    if faults.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n{}", "Faults of the view, for its author to mend".painted(BOLD))?;
    let mut shown: Vec<&ViewFault> = Vec::new();
    for fault in faults {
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
