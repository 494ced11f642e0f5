//! Makes findings of outcomes, and has each one that will be written explained.

use super::eval::explain::{Explainer, Sentences};
use super::eval::{Evaluation, Evaluator, Outcomes, in_chunks_with};
use super::plan::Plan;
use super::view::wording;
use crate::model::Instance;
use crate::{Finding, Options, Outcome, Severity};

/// A concept by index, and an instance with the outcome that is a finding.
type Case = (usize, Instance, Outcome);

pub(super) fn findings(
    evaluation: &Evaluation<'_>,
    outcomes: &Outcomes,
    options: &Options,
) -> Vec<Finding> {
    let (plan, language) = (evaluation.plan, options.language.as_deref());
    let mut cases = cases(plan, outcomes, options.detail.max_findings);
    // By instance, so that the concepts of one share its rows.
    cases.sort_unstable_by_key(|&(concept, instance, _)| (instance, concept));
    let chunks = in_chunks_with(
        &cases,
        || Explainer::new(Evaluator::new(evaluation), language),
        |explainer, chunk| {
            let mut findings = Vec::with_capacity(chunk.len());
            for &(concept, instance, outcome) in chunk {
                let source = &plan.concepts[concept];
                let severity =
                    source.consequences().severity_of(outcome).unwrap_or(Severity::Warning);
                let explanation =
                    explainer.explain(source, instance, outcome == Outcome::Met, severity);
                findings.push(of_concept(evaluation, (concept, instance, outcome), explanation));
            }
            findings
        },
    );
    let broken_bounds =
        (0..plan.roots.len()).filter(|&root| outcomes.is_within_bounds(plan, root) == Some(false));
    let mut findings: Vec<_> =
        broken_bounds.map(|root| of_bounds(plan, outcomes, root, language)).collect();
    findings.extend(chunks.into_iter().flatten());
    findings.sort_by_cached_key(|finding| finding.concept_index);
    findings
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
    lists.sort_by_key(|(_, instances, _)| instances.len());
    let mut left = most.unwrap_or(usize::MAX);
    let mut cases = Vec::new();
    for (done, &(concept, instances, outcome)) in lists.iter().enumerate() {
        let share = instances.len().min(left.div_ceil(lists.len() - done));
        cases.extend(instances[..share].iter().map(|&instance| (concept, instance, outcome)));
        left -= share;
    }
    cases
}

fn of_concept(
    evaluation: &Evaluation<'_>,
    (index, instance, outcome): Case,
    explanation: Sentences,
) -> Finding {
    let (plan, concept) = (evaluation.plan, &evaluation.plan.concepts[index]);
    let severity = concept.consequences().severity_of(outcome).unwrap_or(Severity::Warning);
    let ratings =
        concept.ratings.iter().filter(|rating| rating.level.severity_of(outcome).is_some());
    let (message, cause) = (explanation.message(), explanation.cause.to_string());
    Finding {
        concept: Some(concept.source.identity.uuid.clone()),
        concept_name: Some(concept.source.identity.display_name().to_owned()),
        concept_index: Some(index),
        exchanges: ratings
            .filter_map(|rating| Some(plan.exchanges[rating.exchange?].name.clone()))
            .collect(),
        found: explanation.found.to_string(),
        advice: explanation.advice.as_deref().map(Into::into),
        ..Finding::new(
            severity,
            Finding::code_of(outcome),
            Some((evaluation.model, instance)),
            message,
            cause,
        )
    }
}

fn of_bounds(
    plan: &Plan<'_>,
    outcomes: &Outcomes,
    index: usize,
    language: Option<&str>,
) -> Finding {
    let root = &plan.roots[index];
    let which =
        if root.applicability.is_some() { " that this root's applicability selects" } else { "" };
    let bounds = root.occurrences.map(|bounds| bounds.to_string()).unwrap_or_default();
    let cause = format!("the model must have {bounds} {}{which}", root.source.entity.text);
    let found = format!("it has {}", outcomes.roots[index].trues);
    let messages =
        root.source.applicability.as_ref().map_or(&[][..], |applicability| &applicability.messages);
    Finding {
        entity: Some(root.source.entity.text.clone()),
        concept: Some(root.source.identity.uuid.clone()),
        concept_name: Some(root.source.identity.display_name().to_owned()),
        exchanges: plan
            .exchanges
            .iter()
            .filter(|exchange| exchange.is_wanted)
            .map(|e| e.name.clone())
            .collect(),
        advice: wording::failure(messages, language)
            .or_else(|| wording::definition(&root.source.identity, language)),
        found: found.clone(),
        ..Finding::new(Severity::Error, "occurrences", None, format!("{cause}; {found}"), cause)
    }
}
