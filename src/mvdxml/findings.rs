//! Makes findings of outcomes, and has each one that will be written explained.

use crate::model::{Instance, Model};
use crate::mvdxml::eval::explain::{Explainer, Explanation};
use crate::mvdxml::eval::{Evaluation, Evaluator, Outcomes, in_chunks_with};
use crate::mvdxml::plan::{Plan, display_name};
use crate::mvdxml::view::wording;
use crate::result::judge::{Consequences, is_within_bounds};
use crate::result::{Finding, Severity};

/// How many findings to explain and list. The counts in a report are always complete.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    All,
    /// About this many, shared among the concepts; those with few findings keep them all.
    AtMost(usize),
}

/// A concept by index, an instance, and whether that meets it.
type Case = (usize, Instance, bool);

pub(crate) fn findings(
    evaluation: &Evaluation<'_>,
    outcomes: &Outcomes,
    detail: Detail,
    language: Option<&str>,
) -> Vec<Finding> {
    let plan = evaluation.plan;
    let mut cases = cases(plan, outcomes, detail);
    // By instance, so that the concepts of one share its rows.
    cases.sort_unstable_by_key(|&(concept, instance, _)| (instance, concept));
    let chunks = in_chunks_with(
        &cases,
        || Explainer::new(Evaluator::new(evaluation), language),
        |explainer, chunk| {
            let explained = chunk.iter().map(|&(concept, instance, is_met)| {
                let explanation = explainer.explain(&plan.concepts[concept], instance, is_met);
                of_concept(evaluation, (concept, instance, is_met), explanation)
            });
            explained.collect::<Vec<_>>()
        },
    );
    let broken_bounds =
        (0..plan.roots.len()).filter(|&root| is_within_bounds(plan, outcomes, root) == Some(false));
    let mut findings: Vec<_> =
        broken_bounds.map(|root| of_bounds(plan, outcomes, root, language)).collect();
    findings.extend(chunks.into_iter().flatten());
    findings.sort_by_cached_key(|finding| finding.concept_index);
    findings
}

fn cases(plan: &Plan<'_>, outcomes: &Outcomes, detail: Detail) -> Vec<Case> {
    let mut lists: Vec<(usize, &[Instance], bool)> = Vec::new();
    for (index, (concept, outcome)) in plan.concepts.iter().zip(&outcomes.concepts).enumerate() {
        let consequences = Consequences::of(&concept.ratings);
        lists.extend(consequences.of_unmet.map(|_| (index, &outcome.unmet[..], false)));
        lists.extend(consequences.of_met.map(|_| (index, &outcome.met[..], true)));
    }
    lists.sort_by_key(|(_, instances, _)| instances.len());
    let mut left = if let Detail::AtMost(most) = detail { most } else { usize::MAX };
    let mut cases = Vec::new();
    for (done, &(concept, instances, is_met)) in lists.iter().enumerate() {
        let share = instances.len().min(left.div_ceil(lists.len() - done));
        cases.extend(instances[..share].iter().map(|&instance| (concept, instance, is_met)));
        left -= share;
    }
    cases
}

impl Finding {
    /// A finding of no concept, on an instance or on the model as a whole.
    pub(crate) fn new(
        severity: Severity,
        code: &str,
        on: Option<(&Model, Instance)>,
        message: String,
        cause: String,
    ) -> Self {
        let text = |attribute| {
            on.and_then(|(model, instance)| Some(model.text(instance, attribute)?.into_owned()))
        };
        Self {
            severity,
            stage: None,
            code: code.to_owned(),
            instance: on.map(|(model, instance)| model.number(instance)),
            label: on.map(|(model, instance)| model.label(instance)),
            entity: on.and_then(|(model, instance)| {
                Some(model.schema().entity(model.entity(instance)?).name.clone())
            }),
            global_id: text("GlobalId"),
            name: text("Name"),
            line: on.map(|(model, instance)| model.line(instance)),
            storey: None,
            position: None,
            concept: None,
            concept_name: None,
            concept_index: None,
            exchanges: Vec::new(),
            message,
            found: String::new(),
            cause,
            advice: None,
            is_new: None,
        }
    }
}

fn of_concept(
    evaluation: &Evaluation<'_>,
    (index, instance, is_met): Case,
    explanation: Explanation,
) -> Finding {
    let (plan, concept) = (evaluation.plan, &evaluation.plan.concepts[index]);
    let severity_of = |consequences: Consequences| {
        if is_met { consequences.of_met } else { consequences.of_unmet }
    };
    let severity = severity_of(Consequences::of(&concept.ratings)).unwrap_or(Severity::Warning);
    let ratings =
        concept.ratings.iter().filter(|rating| severity_of(Consequences::of([*rating])).is_some());
    let Explanation { message, found, cause, advice } = explanation;
    let code = if is_met { "excluded" } else { "unmet" };
    Finding {
        concept: Some(concept.source.identity.uuid.clone()),
        concept_name: Some(display_name(&concept.source.identity).to_owned()),
        concept_index: Some(index),
        exchanges: ratings
            .filter_map(|rating| Some(plan.exchanges[rating.exchange?].name.clone()))
            .collect(),
        found,
        advice,
        ..Finding::new(severity, code, Some((evaluation.model, instance)), message, cause)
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
        concept_name: Some(display_name(&root.source.identity).to_owned()),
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
