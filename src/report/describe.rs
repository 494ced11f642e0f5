//! Phrases that every format words alike.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::ModelReport;
use super::{Changes, ConceptResult, Doubt, Finding, FindingFacts, FindingRef, Report, Verdict};
use crate::Stage;
use crate::words::{counted, grouped, listed, printable, shortened};

const MAX_NAME: usize = 80;

impl<'r> FindingFacts<'r> {
    /// Its concept, or its code where it has none.
    #[inline]
    pub(super) fn title(&self) -> &'r str {
        self.concept_name.unwrap_or(self.code)
    }

    /// The advice, unless it only repeats the concept's name, as many views' definitions do.
    pub(super) fn useful_advice(&self) -> Option<&'r str> {
        self.advice.filter(|advice| !is_same_phrase(advice, self.title()))
    }

    /// What to do about it, after who says so: the waiver, the rule or the view.
    pub(super) fn guidance(&self) -> Option<(&'static str, &'r str)> {
        if let Some(reason) = self.waiver {
            return Some(("Waived:", reason));
        }
        let is_of_rule = matches!(self.stage, Some(Stage::Schema | Stage::Rules));
        Some((if is_of_rule { "To mend:" } else { "The view says:" }, self.useful_advice()?))
    }

    pub(super) fn guidance_sentence(&self) -> Option<String> {
        self.guidance().map(|(source, text)| format!("{source} {text}"))
    }

    /// `IfcWall 2O2Fr$t4X7Zf8NOew3FLOH 'North wall'`
    pub(super) fn element(&self) -> String {
        let name = self.name.filter(|name| !name.is_empty());
        let name = name.map(|name| format!("'{}'", shortened(name, MAX_NAME)));
        let parts = [self.entity, self.global_id, name.as_deref()].into_iter().flatten();
        parts.collect::<Vec<_>>().join(" ")
    }

    /// The element after its label; empty if the finding is on no instance.
    pub(super) fn subject(&self) -> String {
        let subject = self.label.map(|label| format!("{label} {}", self.element()));
        subject.unwrap_or_default().trim_end().to_owned()
    }

    /// The subject with its type, tag, storey and line, or "the model".
    pub(super) fn located_subject(&self) -> String {
        let mut parts = vec![self.subject()];
        if let Some(name) =
            self.type_name.filter(|&name| !name.is_empty() && Some(name) != self.name)
        {
            parts.push(format!("type '{}'", shortened(name, MAX_NAME)));
        }
        if let Some(tag) = self.tag.filter(|tag| !tag.is_empty()) {
            parts.push(format!("tag {}", shortened(tag, MAX_NAME)));
        }
        parts.extend(self.storey.map(|storey| format!("on {}", shortened(storey, MAX_NAME))));
        parts.extend(self.line.map(|line| format!("line {line}")));
        parts.retain(|part| !part.is_empty());
        if parts.is_empty() { "the model".to_owned() } else { parts.join(", ") }
    }
}

pub(super) const WAIVED: &str = "waived";

/// `new` or `known`, against a baseline.
pub(super) fn novelty(is_new: Option<bool>) -> Option<&'static str> {
    is_new.map(|is_new| if is_new { "new" } else { "known" })
}

impl ModelReport {
    /// The findings of the baseline that it no longer has, under the word for each kind.
    pub(crate) fn gone(&self) -> [(&'static str, &[Finding]); 2] {
        [("fixed", self.fixed()), ("removed", self.removed())]
    }

    /// Of both kinds.
    pub(super) fn gone_findings(&self) -> impl Iterator<Item = FindingRef<'_>> {
        self.fixed().iter().chain(self.removed()).map(FindingRef::Whole)
    }

    pub(crate) fn note_on_encoding(&self) -> Option<String> {
        let encoding = printable(self.guessed_encoding.as_ref()?);
        Some(format!(
            "its text was read as {encoding}, which is a guess; if names look garbled, give --encoding"
        ))
    }

    pub(crate) fn has_findings_to_show(&self) -> bool {
        self.has_findings() || self.waived + self.fixed().len() + self.removed().len() > 0
    }
}

impl Report {
    /// Names up to `most` of the baseline's models that this run does not have.
    pub(crate) fn note_on_absent_models(&self, most: usize) -> Option<String> {
        let described = self
            .absent_models
            .iter()
            .map(|model| format!("{} ({})", model.path, counted(model.not_rechecked, "finding")));
        let described: Vec<_> = described.collect();
        (!described.is_empty()).then(|| {
            let models = listed(&described, "and", most.min(described.len()));
            format!("in the baseline, but not in this run, so not rechecked: {models}")
        })
    }

    /// `3 models: conforms 2, unreadable 1`
    pub(crate) fn summary(&self) -> String {
        let kinds = [Verdict::Conforms, Verdict::Fails, Verdict::Inconclusive, Verdict::Unrated];
        let counts = kinds.map(|kind| {
            (kind.to_string(), self.models.iter().filter(|m| m.verdict == kind).count())
        });
        let counts = counts.into_iter().chain([("unreadable".to_owned(), self.unreadable.len())]);
        let counts = counts
            .filter(|(_, count)| *count > 0)
            .map(|(kind, count)| format!("{kind} {}", grouped(count)));
        let models = counted(self.models.len() + self.unreadable.len(), "model");
        let summary = format!("{models}: {}", counts.collect::<Vec<_>>().join(", "));
        match self.doubts.len() {
            0 => summary,
            doubts => format!("{summary}; {} passed over", counted(doubts, "file")),
        }
    }
}

impl Doubt {
    /// `file:line:column`, as far as it has them.
    pub(crate) fn location(&self) -> String {
        let mut location = self.file.clone();
        for number in self.line.into_iter().chain(self.column.map(|column| column as u64)) {
            location += &format!(":{number}");
        }
        location
    }

    /// `'A' and 'B'`; `None` for a doubt of the whole check.
    pub(crate) fn concept_names(&self, concepts: &[ConceptResult]) -> Option<String> {
        let mut names = Vec::new();
        for concept in self.concept_indexes.iter().filter_map(|&index| concepts.get(index)) {
            names.push(format!("'{}'", shortened(&concept.name, MAX_NAME)));
        }
        let mut seen = BTreeSet::new();
        names.retain(|name| seen.insert(name.clone()));
        if names.is_empty() { None } else { Some(listed(&names, "and", 3)) }
    }
}

impl Changes {
    /// `2 fixed, 1 removed, 5 known`
    pub(crate) fn tally(fixed: usize, removed: usize, known: usize) -> String {
        let removed =
            if removed > 0 { format!("{} removed, ", grouped(removed)) } else { String::new() };
        format!("{} fixed, {removed}{} known", grouped(fixed), grouped(known))
    }

    /// `1 new error, 2 new warnings`, or `nothing new`
    pub(super) fn news(errors: usize, warnings: usize) -> String {
        let mut parts = Vec::new();
        for (count, noun) in [(errors, "new error"), (warnings, "new warning")] {
            if count > 0 {
                parts.push(counted(count, noun));
            }
        }
        if parts.is_empty() { "nothing new".to_owned() } else { parts.join(", ") }
    }

    /// `1 new error, 2 fixed, 5 known`
    pub(crate) fn summary(&self) -> String {
        let mut parts = vec![Self::news(self.new_errors, self.new_warnings)];
        if self.path.is_none() {
            return format!("{} (the model is not in the baseline)", parts.join(", "));
        }
        parts.push(Self::tally(self.fixed.len(), self.removed.len(), self.known));
        if self.not_rechecked > 0 {
            parts.push(format!("{} not rechecked", grouped(self.not_rechecked)));
        }
        parts.join(", ")
    }
}

fn is_same_phrase(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|phrase| phrase.trim().trim_end_matches('.'));
    a.eq_ignore_ascii_case(b)
}

/// `… and 12 more`, for a list that shows `most` of its `count` items.
pub(super) fn rest(count: usize, most: usize) -> Option<String> {
    (count > most).then(|| format!("… and {} more", grouped(count - most)))
}

/// Tells apart the names that a list repeats: the second is `Name (2)`.
#[derive(Default)]
pub(super) struct Numbering(FxHashMap<(String, String), usize>);

impl Numbering {
    /// Names count as equal only if what stands `beside` them is equal too.
    pub fn distinct(&mut self, name: &str, beside: &str) -> String {
        let uses = self.0.entry((name.to_owned(), beside.to_owned())).or_default();
        *uses += 1;
        if *uses == 1 { name.to_owned() } else { format!("{name} ({uses})") }
    }
}
