//! Findings gathered by concept and by cause, as every format shows them.

use rustc_hash::FxHashMap;

use super::{ConceptResult, Finding, FindingFacts, FindingRef, ModelReport, Severity};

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
    pub findings: Vec<FindingRef<'r>>,
}

impl<'r> Cause<'r> {
    pub fn first(&self) -> FindingFacts<'r> {
        self.findings[0].facts()
    }

    /// Whether all found the same, so that one whole message speaks for them.
    pub fn has_one_message(&self) -> bool {
        let detail = self.first().detail();
        self.findings.iter().all(|finding| finding.facts().detail() == detail)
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
        let mut topics = topics(self.all_findings(), &self.concepts);
        for topic in &mut topics {
            let total = topic.concept.map_or(0, |concept| concept.errors + concept.warnings);
            topic.unlisted = total.saturating_sub(topic.listed());
        }
        topics
    }
}

/// Of findings that a baseline had.
pub(super) fn earlier_topics<'r>(
    findings: &'r [Finding],
    concepts: &'r [ConceptResult],
) -> Vec<Topic<'r>> {
    topics(findings.iter().map(FindingRef::Whole), concepts)
}

/// Errors first, and otherwise in the order of the view.
pub(super) fn topics<'r>(
    findings: impl IntoIterator<Item = FindingRef<'r>>,
    concepts: &'r [ConceptResult],
) -> Vec<Topic<'r>> {
    let mut topics: Vec<Topic<'_>> = Vec::new();
    let (mut topic_indexes, mut cause_indexes) = (FxHashMap::default(), FxHashMap::default());
    for listed in findings {
        let finding = listed.facts();
        let title = finding.title();
        let key = (finding.concept_index, title, finding.severity, finding.cause);
        let &mut (topic, cause) = cause_indexes.entry(key).or_insert_with(|| {
            let index =
                *topic_indexes.entry((finding.concept_index, title)).or_insert(topics.len());
            if index == topics.len() {
                let concept = finding.concept_index.and_then(|index| concepts.get(index));
                let severity = finding.severity;
                topics.push(Topic { title, concept, severity, causes: Vec::new(), unlisted: 0 });
            }
            let topic = &mut topics[index];
            topic.severity = topic.severity.min(finding.severity);
            topic.causes.push(Cause { findings: Vec::new() });
            (index, topic.causes.len() - 1)
        });
        topics[topic].causes[cause].findings.push(listed);
    }
    for topic in &mut topics {
        topic
            .causes
            .sort_by_key(|cause| (cause.first().severity, std::cmp::Reverse(cause.findings.len())));
    }
    topics.sort_by_key(|topic| topic.severity);
    topics
}
