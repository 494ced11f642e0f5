//! How each concept comes out for one instance, rule by rule.

mod text;

use super::eval::explain::{ConceptTrace, Explainer, Trace};
use super::eval::{Evaluation, Evaluator, Truth};
use super::plan::{ConceptPlan, Plan};
use crate::model::{Instance, Model};
use crate::result::levels_in_words;
use crate::{Doubt, Options, Outcome, Requirement, Severity};

/// How each concept on its entity comes out for one instance.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Explanation {
    /// What the file calls the instance: `#12`, or its XML id.
    pub label: String,
    /// Its entity; `None` if its record cannot be read.
    pub entity: Option<String>,
    /// Its `GlobalId`.
    pub global_id: Option<String>,
    /// Its `Name`.
    pub name: Option<String>,
    /// Its line in the model, counted from 1.
    pub line: u64,
    /// What is wrong with its record.
    pub faults: Vec<String>,
    /// Those with something to mend first, and those that do not apply last.
    pub concepts: Vec<ConceptExplanation>,
    /// The doubts that a check of the whole model has, and by whose `concepts` they name theirs.
    /// An outcome may be wrong for any of them.
    pub doubts: Vec<Doubt>,
    model: String,
    note_on_encoding: Option<String>,
    /// How many concepts are for other entities.
    other_concepts: usize,
}

/// One concept on one instance.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ConceptExplanation {
    /// Its id, as written.
    pub uuid: String,
    /// Its name in the view.
    pub name: String,
    /// The entity of its root.
    pub entity: String,
    /// Its level in each exchange that rates it.
    pub requirements: Vec<Requirement>,
    /// `None` if it does not apply to the instance.
    pub outcome: Option<Outcome>,
    /// Set if the outcome is a finding.
    pub severity: Option<Severity>,
    /// Why it does not apply, or why that is undetermined.
    pub exemption: Option<String>,
    /// What was expected and what was found, where it is unmet or should not be met.
    pub message: Option<String>,
    /// The view's own `RuleMessage` or `Definition`, as plain text.
    pub advice: Option<String>,
    levels: String,
    location: String,
    rules: Option<RuleTrace>,
}

/// A rule or group with its result.
#[derive(Debug, Clone)]
struct RuleTrace {
    truth: Truth,
    text: String,
    line: Option<u64>,
    /// The values of each RuleID, in words.
    seen: Vec<String>,
    parts: Vec<RuleTrace>,
}

pub(crate) fn explain(
    plan: &Plan<'_>,
    model: &Model,
    instances: &[Instance],
    doubts: &[Doubt],
    options: &Options,
) -> Vec<Explanation> {
    let evaluation = Evaluation::new(plan, model);
    let mut explainer = Explainer::new(Evaluator::new(&evaluation), options.language.as_deref());
    let is_asked_for = options.concept.is_some();
    let mut explanations = Vec::new();
    for &instance in instances {
        let entity = model.entity(instance);
        let mut concepts = Vec::new();
        for concept in &plan.concepts {
            let covers =
                |&root: &usize| entity.is_some_and(|entity| plan.root_covers(root, entity));
            if is_asked_for || concept.selected_by.iter().any(covers) {
                let trace = explainer.concept_trace(concept, instance);
                concepts.push(of_concept(&evaluation, concept, trace, is_asked_for));
            }
        }
        concepts.sort_by_key(|concept| (concept.message.is_none(), concept.outcome.is_none()));
        let faults = model.faults().iter().filter(|fault| fault.instance == Some(instance));
        explanations.push(Explanation {
            label: model.label(instance),
            entity: entity.map(|entity| model.schema().entity(entity).name.clone()),
            global_id: model.text(instance, "GlobalId").map(Into::into),
            name: model.text(instance, "Name").map(Into::into),
            line: model.line(instance),
            faults: faults.map(|fault| fault.message.clone()).collect(),
            model: model.name().to_owned(),
            note_on_encoding: model.note_on_encoding(),
            doubts: doubts.to_vec(),
            other_concepts: plan.concepts.len() - concepts.len(),
            concepts,
        });
    }
    explanations
}

/// The rules of a concept that does not apply are kept only if it `is_asked_for`.
fn of_concept(
    evaluation: &Evaluation<'_>,
    concept: &ConceptPlan<'_>,
    trace: ConceptTrace,
    is_asked_for: bool,
) -> ConceptExplanation {
    let (plan, identity) = (evaluation.plan, &concept.source.identity);
    let outcome = match trace.outcome {
        Truth::True => Some(Outcome::Met),
        Truth::False => Some(Outcome::Unmet),
        Truth::Undetermined => Some(Outcome::Undetermined),
        Truth::Dropped => None,
    };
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
        rules: rules.map(|rules| of_rule(evaluation, &rules)),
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
        truth: trace.truth,
        text: trace.text.to_string(),
        line: trace.span.map(|span| evaluation.plan.views.line(span)),
        seen,
        parts: trace.parts.iter().map(|part| of_rule(evaluation, part)).collect(),
    }
}
