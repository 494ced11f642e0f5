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
        self.findings.iter().all(|finding| finding.detail() == detail)
    }
}

impl<'r> Topic<'r> {
    fn of(finding: &FindingFacts<'r>, concepts: &'r [ConceptResult]) -> Self {
        Self {
            title: finding.title(),
            concept: finding.concept_index.and_then(|index| concepts.get(index)),
            severity: finding.severity,
            causes: Vec::new(),
            unlisted: 0,
        }
    }

    /// Gives its position.
    fn add_cause(&mut self, severity: Severity) -> usize {
        self.severity = self.severity.min(severity);
        self.causes.push(Cause { findings: Vec::new() });
        self.causes.len() - 1
    }

    pub fn listed(&self) -> usize {
        self.causes.iter().map(|cause| cause.findings.len()).sum()
    }

    pub fn total(&self) -> usize {
        let findings = self.causes.iter().flat_map(|cause| &cause.findings);
        findings.map(|finding| finding.count()).sum::<usize>() + self.unlisted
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

    pub(crate) fn waived_topics(&self) -> Vec<Topic<'_>> {
        let mut topics = topics(self.all_waived(), &self.concepts);
        for topic in &mut topics {
            let total = topic.concept.map_or(0, ConceptResult::waived_count);
            topic.unlisted = total.saturating_sub(topic.listed());
        }
        topics
    }

    /// In the order of their first findings. An element that is not packed comes once for each finding.
    pub(super) fn failing_elements(&self) -> Vec<FailingElement<'_>> {
        let mut elements = Vec::new();
        let mut indexes = FxHashMap::default();
        for finding in self.all_findings() {
            let index = *indexes.entry(finding.element_address()).or_insert(elements.len());
            if index == elements.len() {
                elements.push(FailingElement { finding, errors: 0, warnings: 0 });
            }
            match finding.severity() {
                Severity::Error => elements[index].errors += 1,
                Severity::Warning => elements[index].warnings += 1,
            }
        }
        elements
    }
}

pub(super) struct FailingElement<'r> {
    /// One of its findings.
    pub finding: FindingRef<'r>,
    pub errors: usize,
    pub warnings: usize,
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
    let mut topic_indexes = FxHashMap::default();
    // The causes by what they say; and with their topics, by where they are held.
    let mut by_words = FxHashMap::default();
    let mut by_address = FxHashMap::default();
    for listed in findings {
        let &mut (topic, cause) = by_address.entry(listed.cause_address()).or_insert_with(|| {
            let finding = listed.facts();
            let heading = (finding.concept_index, finding.title());
            let topic = *topic_indexes.entry(heading).or_insert(topics.len());
            if topic == topics.len() {
                topics.push(Topic::of(&finding, concepts));
            }
            let cause = by_words.entry((topic, finding.severity, finding.cause, finding.waiver));
            (topic, *cause.or_insert_with(|| topics[topic].add_cause(finding.severity)))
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
