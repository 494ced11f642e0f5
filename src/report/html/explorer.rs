//! The findings as data for the page's script, which shows a few of them at a time.

use std::io::{Result, Write};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::summary::{NO_ENTITY, NO_STOREY};

use crate::report::describe::rest;
use crate::report::groups::{Topic, topics};
use crate::report::markup::{escaped, xml_safe};
use crate::report::{Finding, ModelReport};
use crate::words::grouped;

const CONTROLS: &str = include_str!("explorer.html");
const CAUSES_WITHOUT_SCRIPT: usize = 500;

/// Each text is held once, and named by its index. `Data` in page.js reads this.
#[derive(Default, Serialize)]
struct Data {
    texts: Vec<String>,
    /// A title and an entity.
    topics: Vec<[usize; 2]>,
    /// A topic, a severity, the cause, the advice, and then each exchange with its severity.
    causes: Vec<Vec<usize>>,
    /// A label, an entity, a `GlobalId`, a name, a storey and a line.
    elements: Vec<[usize; 6]>,
    /// A cause, an element, a state against the baseline, and a detail.
    findings: Vec<[usize; 4]>,
}

#[derive(Default)]
struct Packer<'r> {
    data: Data,
    texts: FxHashMap<&'r str, usize>,
    elements: FxHashMap<[usize; 6], usize>,
}

impl<'r> Packer<'r> {
    fn text(&mut self, text: impl Into<Option<&'r str>>) -> usize {
        let text = text.into().unwrap_or("");
        *self
            .texts
            .entry(text)
            .or_insert_with(|| push(&mut self.data.texts, xml_safe(text).into_owned()))
    }

    /// `fate` is `fixed` or `removed`, for the findings of a baseline.
    fn add(&mut self, topic: &Topic<'r>, fate: Option<&'static str>) {
        let heading = [self.text(topic.title), self.text(topic.concept.map(|c| c.entity.as_str()))];
        let topic_index = push(&mut self.data.topics, heading);
        for cause in &topic.causes {
            let first = cause.first();
            let kind = fate.unwrap_or(first.severity.word());
            // A cause with one finding reads best as that finding's whole message.
            let is_alone = cause.findings.len() == 1 && fate.is_none();
            let sentence = if is_alone { &first.message } else { &first.cause };
            let mut texts = vec![kind, sentence, first.advice.as_deref().unwrap_or("")];
            for exchange in &first.exchanges {
                texts.push(exchange);
                let there = topic.concept.and_then(|concept| {
                    concept.consequences_in(exchange).severity_of(first.outcome())
                });
                texts.push(fate.unwrap_or(there.unwrap_or(first.severity).word()));
            }
            let texts = texts.into_iter().map(|text| self.text(text));
            let row = [topic_index].into_iter().chain(texts).collect();
            let cause_index = push(&mut self.data.causes, row);
            for finding in &cause.findings {
                let state = fate.or(finding.novelty());
                let row = [
                    cause_index,
                    self.element(finding, fate.is_some()),
                    self.text(state),
                    self.text((!is_alone).then(|| finding.detail())),
                ];
                self.data.findings.push(row);
            }
        }
    }

    /// An earlier finding's line was one of the earlier file, and is left out.
    fn element(&mut self, finding: &'r Finding, is_gone: bool) -> usize {
        let row = [
            self.text(finding.label.as_deref()),
            self.text(finding.entity.as_deref().unwrap_or(NO_ENTITY)),
            self.text(finding.global_id.as_deref()),
            self.text(finding.name.as_deref()),
            self.text(finding.storey.as_deref().unwrap_or(NO_STOREY)),
            finding.line.filter(|_| !is_gone).unwrap_or(0) as usize,
        ];
        *self.elements.entry(row).or_insert_with(|| push(&mut self.data.elements, row))
    }
}

fn push<T>(list: &mut Vec<T>, item: T) -> usize {
    list.push(item);
    list.len() - 1
}

pub(super) fn write(out: &mut dyn Write, model: &ModelReport) -> Result<()> {
    if !model.has_findings_to_show() {
        return Ok(());
    }
    let open = model.topics();
    let mut packer = Packer::default();
    for topic in &open {
        packer.add(topic, None);
    }
    for (fate, findings) in model.gone() {
        for topic in topics(findings, &model.concepts) {
            packer.add(&topic, Some(fate));
        }
    }
    writeln!(out, r#"<section class="card explorer"><h2>What to fix</h2>"#)?;
    write_causes(out, &open)?;
    // With no `<` in it, nothing in a model can end the element.
    let json = serde_json::to_string(&packer.data)?.replace('<', "\\u003c");
    writeln!(out, r#"{CONTROLS}<script type="application/json">{json}</script></section>"#)
}

/// For mail and file previews, which run no script. The script takes this list away.
fn write_causes(out: &mut dyn Write, topics: &[Topic<'_>]) -> Result<()> {
    let causes: Vec<_> = topics.iter().flat_map(|topic| &topic.causes).collect();
    writeln!(out, r#"<div class="preview"><ul class="remarks">"#)?;
    for cause in causes.iter().take(CAUSES_WITHOUT_SCRIPT) {
        let (first, count) = (cause.first(), grouped(cause.findings.len()));
        let (title, text) = (escaped(first.title()), escaped(&first.cause));
        writeln!(out, "<li>{}: <b>{title}</b>: {count} × {text}</li>", first.severity)?;
    }
    let rest =
        rest(causes.len(), CAUSES_WITHOUT_SCRIPT).map(|rest| rest + ". ").unwrap_or_default();
    writeln!(
        out,
        r#"</ul><p class="muted">{rest}Open this file in a browser to see the elements.</p></div>"#
    )
}
