//! The findings, by concept and cause.

use std::io::{Result, Write};

use super::{Length, SEE_ALL};
use crate::report::describe::WAIVED;
use crate::report::groups::{Cause, Topic, earlier_topics, topics};
use crate::report::{Changes, Finding, FindingFacts, ModelReport};
use crate::terminal::YELLOW;
use crate::terminal::{BOLD, DIM, GREEN, Painted};
use crate::words::{counted, grouped, listed, printable, shortened};

const FINDINGS_OF_A_CAUSE: usize = 5;
const CAUSES_OF_A_CONCEPT: usize = 6;
const MAX_ADVICE: usize = 300;
const MAX_REASON: usize = 80;

/// Against a baseline: what is new, then what is known, then what is fixed or removed. What is waived
/// comes last.
pub(crate) fn write_findings(
    out: &mut dyn Write,
    model: &ModelReport,
    length: Length,
) -> Result<()> {
    match &model.baseline {
        Some(changes) => write_changes(out, model, changes, length)?,
        None => write_topics(out, model, &model.topics(), "", length)?,
    }
    write_waived(out, model, length)
}

fn write_topics(
    out: &mut dyn Write,
    model: &ModelReport,
    topics: &[Topic<'_>],
    prefix: &str,
    length: Length,
) -> Result<()> {
    for topic in topics {
        write_topic(out, topic, prefix, model.exchanges.len(), length)?;
    }
    Ok(())
}

fn write_changes(
    out: &mut dyn Write,
    model: &ModelReport,
    changes: &Changes,
    length: Length,
) -> Result<()> {
    let those = |is_new| {
        topics(model.all_findings().filter(|f| f.is_new() == Some(is_new)), &model.concepts)
    };
    write_topics(out, model, &those(true), "new ", length)?;
    if length == Length::Full {
        write_topics(out, model, &those(false), "known ", length)?;
    } else if changes.known > 0 {
        let known =
            format!("{} from the baseline; {SEE_ALL}", counted(changes.known, "known finding"));
        writeln!(out, "\n{}", known.painted(DIM))?;
    }
    for ((fate, findings), style) in model.gone().into_iter().zip([GREEN, YELLOW]) {
        for topic in earlier_topics(findings, &model.concepts) {
            writeln!(out, "\n{}: {}", fate.painted(style), printable(topic.title).painted(BOLD))?;
            write_causes(out, &topic, length, write_gone)?;
        }
    }
    Ok(())
}

/// Each rule or concept with its count and its reasons. Only the full report has the instances.
fn write_waived(out: &mut dyn Write, model: &ModelReport, length: Length) -> Result<()> {
    let topics = model.waived_topics();
    if length == Length::Full {
        return write_topics(out, model, &topics, "waived ", length);
    }
    if !topics.is_empty() {
        writeln!(out)?;
    }
    for topic in &topics {
        let mut reasons: Vec<_> = topic.causes.iter().filter_map(|it| it.first().waiver).collect();
        reasons.sort_unstable();
        reasons.dedup();
        let reasons: Vec<_> = reasons.into_iter().map(|it| shortened(it, MAX_REASON)).collect();
        let (count, reasons) = (counted(topic.total(), "finding"), listed(&reasons, "and", 2));
        let line = format!("{WAIVED}: {} ({count}): {reasons}", topic.title);
        writeln!(out, "{}", printable(&line).painted(DIM))?;
    }
    Ok(())
}

/// Without instance numbers and lines, which were those of the earlier file.
fn write_gone(out: &mut dyn Write, cause: &Cause<'_>, length: Length) -> Result<()> {
    let count = cause.findings.len();
    writeln!(
        out,
        "  {} {}",
        format!("{} ×", grouped(count)).painted(BOLD),
        printable(cause.first().cause)
    )?;
    let shown = count.min(length.most(FINDINGS_OF_A_CAUSE));
    let findings = cause.findings[..shown].iter().map(|finding| finding.facts());
    for finding in findings.filter(|finding| finding.instance.is_some()) {
        writeln!(out, "    {}", printable(&finding.element()))?;
    }
    write_rest(out, count - shown)
}

fn write_rest(out: &mut dyn Write, hidden: usize) -> Result<()> {
    match hidden {
        0 => Ok(()),
        _ => writeln!(
            out,
            "    {}",
            format!("… and {} more; {SEE_ALL}", grouped(hidden)).painted(DIM)
        ),
    }
}

fn write_topic(
    out: &mut dyn Write,
    topic: &Topic<'_>,
    prefix: &str,
    exchanges: usize,
    length: Length,
) -> Result<()> {
    write!(
        out,
        "\n{}: {}",
        format!("{prefix}{}", topic.severity).painted(topic.severity.style()),
        printable(topic.title).painted(BOLD)
    )?;
    if let Some(concept) = topic.concept {
        let rated_in = topic.causes[0].first().exchanges;
        let only_in = if rated_in.len() < exchanges && !rated_in.is_empty() {
            format!(", in {}", listed(rated_in, "and", 3))
        } else {
            String::new()
        };
        let share = match topic.total().saturating_sub(concept.errors_of_count()) {
            0 => String::new(),
            failing => format!("{} of {} ", grouped(failing), grouped(concept.applied())),
        };
        write!(out, " ({share}{}{})", printable(&concept.entity), printable(&only_in))?;
    } else if topic.total() > topic.listed() {
        write!(out, " ({})", counted(topic.total(), "finding"))?;
    }
    writeln!(out)?;
    let mut last_advice = None;
    write_causes(out, topic, length, |out, cause, length| {
        if let Some((source, advice)) = cause.first().guidance()
            && last_advice.replace(advice) != Some(advice)
        {
            let advice = shortened(advice, length.most(MAX_ADVICE));
            writeln!(out, "  {} {}", source.painted(DIM), printable(&advice))?;
        }
        write_cause(out, cause, length)
    })
}

fn write_causes<'r>(
    out: &mut dyn Write,
    topic: &Topic<'r>,
    length: Length,
    mut write: impl FnMut(&mut dyn Write, &Cause<'r>, Length) -> Result<()>,
) -> Result<()> {
    let (shown, hidden) =
        topic.causes.split_at(topic.causes.len().min(length.most(CAUSES_OF_A_CONCEPT)));
    shown.iter().try_for_each(|cause| write(out, cause, length))?;
    if !hidden.is_empty() {
        let findings = hidden.iter().flat_map(|cause| &cause.findings).map(|it| it.count()).sum();
        let more = format!(
            "… and {} with {}; {SEE_ALL}",
            grouped(findings),
            counted(hidden.len(), "other cause")
        );
        writeln!(out, "  {}", more.painted(DIM))?;
    }
    if topic.unlisted > 0 {
        let more =
            format!("… and {} more, not sorted by cause; {SEE_ALL}", grouped(topic.unlisted));
        writeln!(out, "  {}", more.painted(DIM))?;
    }
    Ok(())
}

fn write_cause(out: &mut dyn Write, cause: &Cause<'_>, length: Length) -> Result<()> {
    let (count, first) = (cause.findings.len(), cause.first());
    let has_one_message = cause.has_one_message();
    let sentence = if has_one_message { first.message.text() } else { first.cause.into() };
    let sentence = on_lines(&sentence, &first, "\n    also: ");
    match count {
        1 => writeln!(out, "  {sentence}")?,
        _ => writeln!(out, "  {} {sentence}", format!("{} ×", grouped(count)).painted(BOLD))?,
    }
    let shown = count.min(length.most(FINDINGS_OF_A_CAUSE));
    let mut last_detail = "";
    for finding in &cause.findings[..shown] {
        let finding = finding.facts();
        write_instance(out, &finding)?;
        let detail = if has_one_message { "" } else { finding.detail() };
        if !detail.is_empty() {
            let detail = if detail == last_detail { "likewise" } else { detail };
            writeln!(out, "        {}", on_lines(detail, &finding, "\n        ").painted(DIM))?;
        }
        last_detail = detail;
    }
    write_rest(out, count - shown)
}

/// Printable, and with `line_start` before the sentence for each further facet.
fn on_lines(text: &str, finding: &FindingFacts<'_>, line_start: &str) -> String {
    match finding.facets.len() {
        0 | 1 => printable(text).into_owned(),
        _ => printable(text).replace(Finding::ALSO, line_start),
    }
}

fn write_instance(out: &mut dyn Write, finding: &FindingFacts<'_>) -> Result<()> {
    let Some(line) = finding.line else { return Ok(()) };
    let parts = [
        printable(&finding.subject()).into_owned(),
        format!("line {line}").painted(DIM).to_string(),
    ];
    writeln!(out, "    {}", parts.join(" ").trim_start())
}
