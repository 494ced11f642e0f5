//! Makes findings of outcomes, and has each one that will be written explained.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::eval::explain::{Explainer, Sentences};
use super::eval::{Evaluation, Evaluator, Outcomes};
use super::plan::{ConceptPlan, Plan};
use super::view::wording;
use crate::model::Instance;
use crate::parallel::in_chunks_with;
use crate::result::{
    CauseFacts, Consequences, ElementFacts, PackedFinding, by_concept, fair_shares,
};
use crate::{Finding, Options, Outcome, Severity};

/// A concept by index, and an instance with the outcome that is a finding.
type Case = (usize, Instance, Outcome);

/// A concept and an outcome, with what is expected, the cause, its key and the advice.
type Wording = (usize, Outcome, Arc<str>, Arc<str>, Option<Arc<str>>, Option<Arc<str>>);

pub(super) fn findings(
    evaluation: &Evaluation<'_>,
    outcomes: &Outcomes,
    options: &Options,
) -> Vec<PackedFinding> {
    let (plan, language) = (evaluation.plan, options.language.as_deref());
    let mut cases = cases(plan, outcomes, options.detail.max_findings);
    // By instance, so that the concepts of one share its rows. The sort merges the concepts' lists.
    cases.sort_by_key(|&(concept, instance, _)| (instance, concept));
    let chunks = in_chunks_with(&cases, || Packer::new(evaluation, language), Packer::pack);
    drop(cases);
    let mut findings = Vec::new();
    for root in 0..plan.roots.len() {
        if outcomes.is_within_bounds(plan, root) == Some(false) {
            findings.push(of_bounds(plan, outcomes, root, language));
        }
    }
    by_concept(&mut findings, chunks);
    findings
}

/// One thread's explainer, and the causes that it has met.
struct Packer<'x, 'a> {
    evaluation: &'a Evaluation<'a>,
    explainer: Explainer<'x, 'a>,
    causes: FxHashMap<Wording, Arc<CauseFacts>>,
}

impl<'x, 'a> Packer<'x, 'a> {
    fn new(evaluation: &'a Evaluation<'a>, language: Option<&'x str>) -> Self {
        let explainer = Explainer::new(Evaluator::new(evaluation), language);
        Self { evaluation, explainer, causes: FxHashMap::default() }
    }

    /// By concept, and then in the order of `cases`.
    fn pack(&mut self, cases: &[Case]) -> Vec<PackedFinding> {
        let plan = self.evaluation.plan;
        let mut findings = Vec::with_capacity(cases.len());
        for of_instance in cases.chunk_by(|a, b| a.1 == b.1) {
            let element = Arc::new(ElementFacts::of(self.evaluation.model, of_instance[0].1));
            for &(index, instance, outcome) in of_instance {
                let concept = &plan.concepts[index];
                let Sentences { expected, found, cause, cause_key, advice } =
                    self.explainer.explain(
                        concept,
                        instance,
                        outcome == Outcome::Met,
                        severity_of(concept, outcome),
                    );
                // An element that lacks a set lacks each of its properties for the same reason.
                let found = match findings.last() {
                    Some(PackedFinding { found: last, .. }) if *last == found => last.clone(),
                    _ => found,
                };
                let wording = (index, outcome, expected, cause, cause_key, advice);
                let cause = self.causes.entry(wording);
                findings.push(PackedFinding {
                    cause: cause.or_insert_with_key(|wording| of_concept(plan, wording)).clone(),
                    element: element.clone(),
                    found,
                    message: None,
                    stage: None,
                    concept_index: Some(index),
                });
            }
        }
        findings.sort_by_key(|finding| finding.concept_index);
        findings
    }
}

/// About `most` of them, shared among the concepts; those with few findings keep them all.
fn cases(plan: &Plan<'_>, outcomes: &Outcomes, most: Option<usize>) -> Vec<Case> {
    let mut lists = Vec::new();
    for (index, (concept, found)) in plan.concepts.iter().zip(&outcomes.concepts).enumerate() {
        for outcome in Outcome::DECIDED {
            if concept.consequences().severity_of(outcome).is_some() {
                lists.push((index, found.instances(outcome), outcome));
            }
        }
    }
    let lengths: Vec<_> = lists.iter().map(|(_, instances, _)| instances.len()).collect();
    let mut cases = Vec::new();
    for ((concept, instances, outcome), share) in lists.into_iter().zip(fair_shares(&lengths, most))
    {
        cases.extend(instances[..share].iter().map(|&instance| (concept, instance, outcome)));
    }
    cases
}

fn severity_of(concept: &ConceptPlan<'_>, outcome: Outcome) -> Severity {
    concept.consequences().severity_of(outcome).unwrap_or(Severity::Warning)
}

fn of_concept(plan: &Plan<'_>, wording: &Wording) -> Arc<CauseFacts> {
    let (index, outcome, expected, text, key, advice) = wording.clone();
    let concept = &plan.concepts[index];
    let mut exchanges = Vec::new();
    for rating in &concept.ratings {
        if let Some(exchange) = rating.exchange
            && Consequences::of_concept([rating.level], concept.is_capability)
                .severity_of(outcome)
                .is_some()
        {
            exchanges.push(plan.exchanges[exchange].name.clone());
        }
    }
    Arc::new(CauseFacts {
        concept: Some(concept.source.identity.uuid.clone()),
        concept_name: Some(concept.source.identity.display_name().to_owned()),
        exchanges,
        expected,
        text,
        key,
        advice,
        ..CauseFacts::new(severity_of(concept, outcome), Finding::code_of(outcome), "")
    })
}

fn of_bounds(
    plan: &Plan<'_>,
    outcomes: &Outcomes,
    index: usize,
    language: Option<&str>,
) -> PackedFinding {
    let root = &plan.roots[index];
    let which =
        if root.applicability.is_some() { " that this root's applicability selects" } else { "" };
    let bounds = root.occurrences.map(|bounds| bounds.to_string()).unwrap_or_default();
    let cause = format!("the model must have {bounds} {}{which}", root.source.entity.text);
    let found = format!("it has {}", outcomes.roots[index].trues);
    let messages =
        root.source.applicability.as_ref().map_or(&[][..], |applicability| &applicability.messages);
    let advice = wording::failure(messages, language)
        .or_else(|| wording::definition(&root.source.identity, language));
    let exchanges = plan.exchanges.iter().filter(|exchange| exchange.is_wanted);
    let cause = CauseFacts {
        view: Some(plan.views[root.source.view].identity.display_name().to_owned()),
        concept: Some(root.source.identity.uuid.clone()),
        concept_name: Some(root.source.identity.display_name().to_owned()),
        exchanges: exchanges.map(|exchange| exchange.name.clone()).collect(),
        advice: advice.map(Into::into),
        ..CauseFacts::new(Severity::Error, Finding::OF_COUNT, &cause)
    };
    let entity = Some(root.source.entity.text.as_str().into());
    PackedFinding::with_found(cause, ElementFacts { entity, ..ElementFacts::default() }, &found)
}
