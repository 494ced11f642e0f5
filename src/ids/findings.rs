//! Makes findings of outcomes: one for each instance and specification, which names every facet that fails.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::eval::{Evaluation, Evaluator, Outcomes, Subject};
use super::explain::selection::Samples;
use super::plan::{Plan, SpecificationPlan};
use super::sentences::{Explainer, Failing, Sentences};
use super::wording::FEW;
use crate::model::Instance;
use crate::parallel::in_chunks_with;
use crate::result::{CauseFacts, ElementFacts, PackedFinding, by_concept, fair_shares};
use crate::{Finding, Outcome, Severity};

/// At this many different texts, a thread forgets them and starts again.
const MOST_SHARED_TEXTS: usize = 1 << 14;

/// A specification by index, and an instance that is an error of it.
type Case = (usize, Instance);

/// About `most` of them, shared among the specifications. `counts_met` tells which have a wrong count.
pub(super) fn findings(
    evaluation: &Evaluation<'_>,
    outcomes: &[Outcomes],
    counts_met: &[Option<bool>],
    most: Option<usize>,
) -> Vec<PackedFinding> {
    let specifications = &evaluation.plan.specifications;
    let mut lists = Vec::new();
    for (specification, outcomes) in specifications.iter().zip(outcomes) {
        lists.push(if specification.is_prohibited() { &outcomes.met } else { &outcomes.unmet });
    }
    let lengths: Vec<_> = lists.iter().map(|list| list.len()).collect();
    let mut cases: Vec<Case> = Vec::new();
    for (index, share) in fair_shares(&lengths, most).into_iter().enumerate() {
        cases.extend(lists[index][..share].iter().map(|&instance| (index, instance)));
    }
    // By instance, so that what one has is read once. The sort merges the specifications' lists.
    cases.sort_by_key(|&(index, instance)| (instance, index));
    let chunks = in_chunks_with(&cases, || Packer::new(evaluation), Packer::pack);
    drop(cases);

    let (evaluator, mut samples) = (Evaluator::new(evaluation), Samples::default());
    let mut of_counts = Vec::new();
    for (index, specification) in specifications.iter().enumerate() {
        if counts_met[index] == Some(false) {
            let count = outcomes[index].selected();
            let found = found_count(&evaluator, specification, count, &mut samples);
            of_counts.push(of_count(evaluation.plan, index, count, &found));
        }
    }
    let mut findings = Vec::new();
    by_concept(&mut findings, std::iter::once(of_counts).chain(chunks).collect());
    findings
}

impl SpecificationPlan<'_> {
    /// The instructions of the specification and of the facets that fail, or else its description.
    pub(super) fn advice(&self, failing: &[usize]) -> Option<String> {
        let of_facets =
            failing.iter().map(|&position| &self.requirements[position].source.instructions);
        let mut instructions: Vec<&str> = Vec::new();
        for text in std::iter::once(&self.source.instructions).chain(of_facets).flatten() {
            if !instructions.contains(&text.as_str()) {
                instructions.push(text);
            }
        }
        if instructions.is_empty() {
            self.source.description.clone()
        } else {
            Some(instructions.join(" "))
        }
    }

    fn cause(&self, plan: &Plan<'_>, code: &str, text: &str, failing: &[usize]) -> CauseFacts {
        CauseFacts {
            concept: Some(self.source.id.clone()),
            concept_name: Some(self.source.name.clone()),
            exchanges: plan.exchanges.clone(),
            advice: self.advice(failing).map(Into::into),
            facets: failing.iter().map(|&position| self.key_of(position)).collect(),
            ..CauseFacts::new(Severity::Error, code, text)
        }
    }

    /// A second facet on the same thing is `attribute Name (2)`.
    fn key_of(&self, position: usize) -> String {
        let key = &self.requirements[position].key;
        match self.requirements[..position].iter().filter(|other| other.key == *key).count() {
            0 => key.clone(),
            earlier => format!("{key} ({})", earlier + 1),
        }
    }
}

fn of_count(plan: &Plan<'_>, index: usize, count: usize, found: &str) -> PackedFinding {
    let specification = &plan.specifications[index];
    // To a baseline, too few where there were too many is new.
    let side = if count < specification.source.occurs.min { "minOccurs" } else { "maxOccurs" };
    let cause =
        specification.cause(plan, Finding::OF_COUNT, &specification.demand_of_count(FEW), &[]);
    let cause = CauseFacts { facets: vec![side.to_owned()], ..cause };
    let entity = Some(specification.entity.as_str().into());
    let element = ElementFacts { entity, ..ElementFacts::default() };
    PackedFinding { concept_index: Some(index), ..PackedFinding::with_found(cause, element, found) }
}

fn found_count<'p>(
    evaluator: &Evaluator<'_>,
    specification: &'p SpecificationPlan<'_>,
    count: usize,
    samples: &mut Samples<'p>,
) -> String {
    let mut found = match count {
        0 => "it has none".to_owned(),
        _ => format!("it has {}", crate::words::grouped(count)),
    };
    if count >= specification.source.occurs.min {
        return found;
    }
    if specification.candidates.is_empty() {
        found += &format!(", and {} has no such entity", evaluator.model.schema_name());
    }
    if let Some(rejection) = evaluator.nearest_rejected(specification, samples) {
        found += &format!("; {}", rejection.words);
    }
    if let Some(passed) = evaluator.passed_over(specification).first() {
        let subtypes = evaluator.counted_entities(&passed.subtypes);
        found += &format!("; IDS selects no subtypes, so it passed over {subtypes}");
    }
    found
}

/// One thread's explainer, and the words that it has met.
struct Packer<'a> {
    explainer: Explainer<'a>,
    causes: FxHashMap<(usize, Failing, String), Arc<CauseFacts>>,
    texts: FxHashSet<Arc<str>>,
}

impl<'a> Packer<'a> {
    fn new(evaluation: &'a Evaluation<'a>) -> Self {
        Self {
            explainer: Explainer::new(evaluation),
            causes: FxHashMap::default(),
            texts: FxHashSet::default(),
        }
    }

    /// By specification, and then in the order of `cases`.
    fn pack(&mut self, cases: &[Case]) -> Vec<PackedFinding> {
        let mut findings = Vec::with_capacity(cases.len());
        for of_instance in cases.chunk_by(|a, b| a.1 == b.1) {
            let Some(subject) = self.explainer.evaluator.subject(of_instance[0].1) else {
                continue;
            };
            let element =
                Arc::new(ElementFacts::of(self.explainer.evaluator.model, subject.instance));
            for &(index, _) in of_instance {
                findings.push(self.finding(index, &subject, element.clone()));
            }
        }
        findings.sort_by_key(|finding| finding.concept_index);
        findings
    }

    fn finding(
        &mut self,
        index: usize,
        subject: &Subject<'a>,
        element: Arc<ElementFacts>,
    ) -> PackedFinding {
        let plan = self.explainer.evaluator.shared.plan;
        let specification = &plan.specifications[index];
        let Sentences { failing, message, cause, found, expected } =
            self.explainer.sentences(specification, subject);
        let message = if expected.is_some() { None } else { Some(self.shared_text(&message)) };
        let found = self.shared_text(&found);
        let cause =
            self.causes.entry((index, failing, cause)).or_insert_with_key(|(_, failing, text)| {
                let outcome =
                    if specification.is_prohibited() { Outcome::Met } else { Outcome::Unmet };
                let cause = specification.cause(plan, Finding::code_of(outcome), text, failing);
                Arc::new(CauseFacts { expected: expected.unwrap_or(cause.text.clone()), ..cause })
            });
        PackedFinding {
            cause: cause.clone(),
            element,
            found,
            message,
            stage: None,
            concept_index: Some(index),
        }
    }

    fn shared_text(&mut self, text: &str) -> Arc<str> {
        if let Some(known) = self.texts.get(text) {
            return known.clone();
        }
        let text: Arc<str> = text.into();
        if self.texts.len() == MOST_SHARED_TEXTS {
            self.texts.clear();
        }
        self.texts.insert(text.clone());
        text
    }
}
