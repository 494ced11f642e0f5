//! The findings as data for the page's script, which shows a few of them at a time.

use std::borrow::Cow;
use std::io::{BufWriter, Result, Write};

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::ser::Formatter;

use super::summary::{NO_ENTITY, NO_STOREY, type_of};
use crate::report::describe::{WAIVED, novelty, rest};
use crate::report::groups::{Topic, earlier_topics};
use crate::report::markup::{escaped, xml_safe};
use crate::report::{FindingRef, ModelReport};
use crate::words::grouped;

const CONTROLS: &str = include_str!("explorer.html");
const CAUSES_WITHOUT_SCRIPT: usize = 500;

/// Each text is held once, and named by its index. `Data` in page.js reads this.
#[derive(Default, Serialize)]
struct Data<'r> {
    texts: Vec<Cow<'r, str>>,
    /// A title and an entity.
    topics: Vec<[usize; 2]>,
    /// A topic, a severity, the cause, who advises and what, and then each exchange with its severity.
    causes: Vec<Vec<usize>>,
    /// A label, an entity, a `GlobalId`, a name, a storey, a type, a tag and a line.
    elements: Vec<[usize; 8]>,
    /// A cause, an element, a state, and a detail.
    findings: Vec<[usize; 4]>,
}

#[derive(Default)]
struct Packer<'r> {
    data: Data<'r>,
    texts: FxHashMap<&'r str, usize>,
    elements: FxHashMap<[usize; 8], usize>,
    /// Packed findings share these, and so most are known without reading them.
    elements_by_address: FxHashMap<usize, usize>,
    details_by_address: FxHashMap<(usize, usize), usize>,
}

impl<'r> Packer<'r> {
    fn text(&mut self, text: &'r str) -> usize {
        *self.texts.entry(text).or_insert_with(|| push(&mut self.data.texts, xml_safe(text)))
    }

    /// `fate` is `waived`; or `fixed` or `removed`, for the findings of a baseline.
    fn add(&mut self, topic: &Topic<'r>, fate: Option<&'static str>) {
        let heading = [self.text(topic.title), self.text(topic.concept.map_or("", |c| &c.entity))];
        let is_earlier = fate.is_some_and(|fate| fate != WAIVED);
        let topic_index = push(&mut self.data.topics, heading);
        for cause in &topic.causes {
            let first = cause.first();
            let kind = fate.unwrap_or(first.severity.word());
            let has_one_message = !is_earlier && cause.has_one_message();
            let sentence = if has_one_message {
                push(&mut self.data.texts, xml_safe(&first.message.text()).into_owned().into())
            } else {
                self.text(first.cause)
            };
            let (source, advice) = first.guidance().unwrap_or_default();
            let mut row =
                vec![topic_index, self.text(kind), sentence, self.text(source), self.text(advice)];
            for exchange in first.exchanges {
                let there = topic.concept.and_then(|concept| {
                    concept.consequences_in(exchange).severity_of(first.outcome())
                });
                row.push(self.text(exchange));
                row.push(self.text(fate.unwrap_or(there.unwrap_or(first.severity).word())));
            }
            let cause_index = push(&mut self.data.causes, row);
            let no_text = self.text("");
            for &finding in &cause.findings {
                let state =
                    fate.or(novelty(finding.is_new())).map_or(no_text, |state| self.text(state));
                let detail = if has_one_message { no_text } else { self.detail(finding.detail()) };
                let element = self.element(finding, is_earlier);
                self.data.findings.push([cause_index, element, state, detail]);
            }
        }
    }

    fn detail(&mut self, detail: &'r str) -> usize {
        let address = (detail.as_ptr().addr(), detail.len());
        if let Some(&index) = self.details_by_address.get(&address) {
            return index;
        }
        let index = self.text(detail);
        self.details_by_address.insert(address, index);
        index
    }

    /// An earlier finding's line was one of the earlier file, and is left out.
    fn element(&mut self, finding: FindingRef<'r>, is_gone: bool) -> usize {
        let address = finding.element_address();
        if let Some(&index) = self.elements_by_address.get(&address) {
            return index;
        }
        let finding = &finding.facts();
        let row = [
            self.text(finding.label.unwrap_or("")),
            self.text(finding.entity.unwrap_or(NO_ENTITY)),
            self.text(finding.element_id().unwrap_or("")),
            self.text(finding.name.unwrap_or("")),
            self.text(finding.storey.unwrap_or(NO_STOREY)),
            self.text(type_of(finding)),
            self.text(finding.tag.unwrap_or("")),
            finding.line.filter(|_| !is_gone).unwrap_or(0) as usize,
        ];
        let index = *self.elements.entry(row).or_insert_with(|| push(&mut self.data.elements, row));
        self.elements_by_address.insert(address, index);
        index
    }
}

/// JSON with no `<` in it, so that nothing in a model can end the element that holds it.
struct InScript;

impl Formatter for InScript {
    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, text: &str) -> Result<()> {
        if text.contains('<') {
            out.write_all(text.replace('<', "\\u003c").as_bytes())
        } else {
            out.write_all(text.as_bytes())
        }
    }
}

fn push<T>(list: &mut Vec<T>, item: T) -> usize {
    list.push(item);
    list.len() - 1
}

pub(super) struct Explorer<'r> {
    open: Vec<Topic<'r>>,
    data: Data<'r>,
}

impl<'r> Explorer<'r> {
    pub fn of(model: &'r ModelReport) -> Self {
        let open = model.topics();
        let count = open.iter().map(Topic::listed).sum();
        let mut packer = Packer::default();
        packer.data.findings.reserve(count);
        // To grow, the table would read every text again.
        packer.texts.reserve(count);
        for topic in &open {
            packer.add(topic, None);
        }
        for topic in model.waived_topics() {
            packer.add(&topic, Some(WAIVED));
        }
        for (fate, findings) in model.gone() {
            for topic in earlier_topics(findings, &model.concepts) {
                packer.add(&topic, Some(fate));
            }
        }
        Self { open, data: packer.data }
    }

    pub fn write(&self, out: &mut dyn Write) -> Result<()> {
        if self.data.findings.is_empty() {
            return Ok(());
        }
        writeln!(out, r#"<section class="card explorer"><h2>What to fix</h2>"#)?;
        write_causes(out, &self.open)?;
        let mut out = BufWriter::with_capacity(1 << 17, out);
        write!(out, r#"{CONTROLS}<script type="application/json">"#)?;
        self.data.serialize(&mut serde_json::Serializer::with_formatter(&mut out, InScript))?;
        writeln!(out, "</script></section>")?;
        out.flush()
    }
}

/// For mail and file previews, which run no script. The script takes this list away.
fn write_causes(out: &mut dyn Write, topics: &[Topic<'_>]) -> Result<()> {
    let causes: Vec<_> = topics.iter().flat_map(|topic| &topic.causes).collect();
    writeln!(out, r#"<div class="preview"><ul class="remarks">"#)?;
    for cause in causes.iter().take(CAUSES_WITHOUT_SCRIPT) {
        let (first, count) = (cause.first(), grouped(cause.findings.len()));
        let (title, text) = (escaped(first.title()), escaped(first.cause));
        writeln!(out, "<li>{}: <b>{title}</b>: {count} × {text}</li>", first.severity)?;
    }
    let rest =
        rest(causes.len(), CAUSES_WITHOUT_SCRIPT).map(|rest| rest + ". ").unwrap_or_default();
    writeln!(
        out,
        r#"</ul><p class="muted">{rest}Open this file in a browser to see the elements.</p></div>"#
    )
}
