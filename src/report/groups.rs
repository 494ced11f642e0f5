//! Findings gathered by concept and by cause, as every format shows them.

use rustc_hash::FxHashMap;

use super::{ConceptResult, Finding, ModelReport, Severity};

/// The findings of one concept, or of one kind where they belong to no concept.
pub(crate) struct Topic<'r> {
    pub title: &'r str,
    pub concept: Option<&'r ConceptResult>,
    pub severity: Severity,
    /// The most frequent first.
    pub causes: Vec<Cause<'r>>,
    /// How many more findings there are, where only some were explained.
    pub unlisted: usize,
}

/// Findings that one change would mend. Never empty.
pub(crate) struct Cause<'r> {
    pub findings: Vec<&'r Finding>,
}

impl<'r> Cause<'r> {
    pub fn first(&self) -> &'r Finding {
        self.findings[0]
    }
}

impl Topic<'_> {
    pub fn listed(&self) -> usize {
        self.causes.iter().map(|cause| cause.findings.len()).sum()
    }

    pub fn total(&self) -> usize {
        self.listed() + self.unlisted
    }
}

impl ModelReport {
    pub(crate) fn topics(&self) -> Vec<Topic<'_>> {
        let mut topics = topics(&self.findings, &self.concepts);
        for topic in &mut topics {
            let total = topic.concept.map_or(0, |concept| concept.errors + concept.warnings);
            topic.unlisted = total.saturating_sub(topic.listed());
        }
        topics
    }
}

/// Errors first, and otherwise in the order of the view.
pub(super) fn topics<'r>(
    findings: impl IntoIterator<Item = &'r Finding>,
    concepts: &'r [ConceptResult],
) -> Vec<Topic<'r>> {
    let mut topics: Vec<Topic<'_>> = Vec::new();
    let (mut topic_indexes, mut cause_indexes) = (FxHashMap::default(), FxHashMap::default());
    for finding in findings {
        let title = finding.title();
        let index = *topic_indexes.entry((finding.concept_index, title)).or_insert_with(|| {
            let concept = finding.concept_index.and_then(|index| concepts.get(index));
            topics.push(Topic {
                title,
                concept,
                severity: finding.severity,
                causes: Vec::new(),
                unlisted: 0,
            });
            topics.len() - 1
        });
        let topic = &mut topics[index];
        let cause =
            *cause_indexes.entry((index, finding.severity, &finding.cause)).or_insert_with(|| {
                topic.causes.push(Cause { findings: Vec::new() });
                topic.causes.len() - 1
            });
        topic.causes[cause].findings.push(finding);
        topic.severity = topic.severity.min(finding.severity);
    }
    for topic in &mut topics {
        topic
            .causes
            .sort_by_key(|cause| (cause.first().severity, std::cmp::Reverse(cause.findings.len())));
    }
    topics.sort_by_key(|topic| topic.severity);
    topics
}
