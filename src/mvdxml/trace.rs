//! How each concept comes out for one instance, rule by rule.

use super::eval::explain::{ConceptTrace, Explainer, Trace};
use super::eval::{Evaluation, Evaluator, Truth};
use super::plan::{ConceptPlan, Plan};
use crate::explanation::{ConceptExplanation, RuleTrace};
use crate::model::{Instance, Model};
use crate::result::levels_in_words;
use crate::{Options, Outcome};

/// The concepts on its entity; with `options.concept`, all that were asked for.
pub(crate) fn explain(
    plan: &Plan<'_>,
    model: &Model,
    instance: Instance,
    options: &Options,
) -> Vec<ConceptExplanation> {
    let evaluation = Evaluation::new(plan, model);
    let mut explainer = Explainer::new(Evaluator::new(&evaluation), options.language.as_deref());
    let is_asked_for = options.concept.is_some();
    let entity = model.entity(instance);
    let mut concepts = Vec::new();
    for concept in &plan.concepts {
        let covers = |&root: &usize| entity.is_some_and(|entity| plan.root_covers(root, entity));
        if is_asked_for || concept.selected_by.iter().any(covers) {
            let trace = explainer.concept_trace(concept, instance);
            concepts.push(of_concept(&evaluation, concept, trace, is_asked_for));
        }
    }
    concepts
}

/// The rules of a concept that does not apply are kept only if it `is_asked_for`.
fn of_concept(
    evaluation: &Evaluation<'_>,
    concept: &ConceptPlan<'_>,
    trace: ConceptTrace,
    is_asked_for: bool,
) -> ConceptExplanation {
    let (plan, identity) = (evaluation.plan, &concept.source.identity);
    let outcome = trace.outcome.outcome();
    let requirements = plan.requirements(concept);
    let rules = trace.trace.filter(|_| is_asked_for || outcome.is_some());
    ConceptExplanation {
        uuid: identity.uuid.clone(),
        name: identity.display_name().to_owned(),
        entity: plan.roots[concept.root].source.entity.text.clone(),
        levels: levels_in_words(&requirements, plan.exchanges.len(), ", "),
        requirements,
        outcome,
        severity: outcome.and_then(|outcome| concept.consequences().severity_of(outcome)),
        exemption: trace.exemption,
        advice: trace
            .explanation
            .as_ref()
            .and_then(|sentences| sentences.advice.as_deref().map(Into::into)),
        message: trace.explanation.map(|sentences| sentences.message()),
        location: plan.views.location(identity.span),
        rules: rules.iter().map(|rules| of_rule(evaluation, rules)).collect(),
    }
}

fn of_rule(evaluation: &Evaluation<'_>, trace: &Trace) -> RuleTrace {
    let mut seen = Vec::new();
    for of_rule_id in &trace.seen {
        let mut values = Vec::new();
        for (value, holder) in &of_rule_id.values {
            values.push(format!("{value} line {}", evaluation.model.line(*holder)));
        }
        if of_rule_id.count > values.len() {
            values.push(format!("{} more", of_rule_id.count - values.len()));
        }
        let values = if values.is_empty() { "no value".to_owned() } else { values.join(", ") };
        seen.push(format!("{}: {values}", of_rule_id.rule_id));
    }
    RuleTrace {
        outcome: trace.truth.outcome(),
        text: trace.text.to_string(),
        line: trace.span.map(|span| evaluation.plan.views.line(span)),
        seen,
        parts: trace.parts.iter().map(|part| of_rule(evaluation, part)).collect(),
    }
}

impl Truth {
    /// `None` where it does not apply.
    pub(super) fn outcome(self) -> Option<Outcome> {
        match self {
            Self::True => Some(Outcome::Met),
            Self::False => Some(Outcome::Unmet),
            Self::Undetermined => Some(Outcome::Undetermined),
            Self::Dropped => None,
        }
    }
}
