//! How each specification comes out for one instance, facet by facet.

use super::eval::{Evaluation, Evaluator, Subject};
use super::plan::{FacetPlan, Plan, SpecificationPlan};
use super::sentences::Explainer;
use super::wording::{FEW, Mood};
use crate::explanation::{ConceptExplanation, RuleTrace};
use crate::model::{Instance, Model};
use crate::result::levels_in_words;
use crate::{Options, Outcome};

/// How many alternatives a facet lists. Who asks about one instance wants to see what is allowed.
const MANY: usize = 100;

/// The specifications that may select the instance, or would if IDS selected subtypes; with
/// `options.concept`, all that were asked for.
pub(crate) fn explain(
    plan: &Plan<'_>,
    model: &Model,
    instance: Instance,
    options: &Options,
) -> Vec<ConceptExplanation> {
    let mut concepts = Vec::new();
    if plan.specifications.is_empty() {
        return concepts;
    }
    let evaluation = Evaluation::new(plan, model);
    let mut explainer = Explainer::new(&evaluation);
    let Some(subject) = explainer.evaluator.subject(instance) else { return concepts };
    for specification in &plan.specifications {
        let mut candidates = specification.candidates.iter();
        let is_near = candidates.any(|&entity| plan.schema.is_subtype(subject.entity, entity));
        if is_near || options.concept.is_some() {
            concepts.push(of_specification(&mut explainer, specification, &subject));
        }
    }
    concepts
}

fn of_specification<'a>(
    explainer: &mut Explainer<'a>,
    specification: &SpecificationPlan<'_>,
    subject: &Subject<'a>,
) -> ConceptExplanation {
    let evaluator = &explainer.evaluator;
    let outcome = match specification.may_select(subject.entity) {
        true => evaluator.outcome(specification, subject, &mut Vec::new()),
        false => None,
    };
    let mut rules = Vec::new();
    if outcome.is_some() {
        rules.push(of_clause(evaluator, specification, Mood::Condition, subject));
        if !specification.requirements.is_empty() && !specification.is_invalid {
            rules.push(of_clause(evaluator, specification, Mood::Demand, subject));
        }
    }
    let exemption = exemption(evaluator, specification, subject, outcome);
    let severity = outcome.and_then(|outcome| specification.source.level().severity_of(outcome));
    let sentences = severity.map(|_| explainer.sentences(specification, subject));
    let plan = explainer.evaluator.shared.plan;
    let requirements = plan.levels_of(specification);
    ConceptExplanation {
        uuid: specification.source.id.clone(),
        name: specification.source.name.clone(),
        entity: specification.entity.clone(),
        levels: levels_in_words(&requirements, plan.exchanges.len(), ", "),
        requirements,
        outcome,
        severity,
        exemption,
        advice: sentences.as_ref().and_then(|it| specification.advice(&it.failing)),
        message: sentences.map(|sentences| sentences.message),
        location: specification.location(),
        rules,
    }
}

fn exemption<'a>(
    evaluator: &Evaluator<'a>,
    specification: &SpecificationPlan<'_>,
    subject: &Subject<'a>,
    outcome: Option<Outcome>,
) -> Option<String> {
    if specification.is_invalid {
        let fault = specification
            .faults
            .iter()
            .find(|fault| fault.effect == super::fault::Effect::Invalid)?;
        return Some(format!("the specification is invalid: {}", fault.message));
    }
    let (_, facet) =
        evaluator.rejecting_facet(specification, subject).filter(|_| outcome.is_none())?;
    let (condition, found) =
        (facet.sentence(Mood::Condition, FEW), evaluator.found(facet, subject));
    Some(format!("it applies where {condition}; {}", found.specific))
}

fn of_clause<'a>(
    evaluator: &Evaluator<'a>,
    specification: &SpecificationPlan<'_>,
    mood: Mood,
    subject: &Subject<'a>,
) -> RuleTrace {
    let (text, facets) = match mood {
        Mood::Condition => ("applicability", &specification.applicability),
        Mood::Demand => ("requirements", &specification.requirements),
    };
    let parts: Vec<_> =
        facets.iter().map(|it| of_facet(evaluator, specification, it, mood, subject)).collect();
    let has = |outcome| parts.iter().any(|part| part.outcome == Some(outcome));
    let outcome = [Outcome::Unmet, Outcome::Undetermined].into_iter().find(|&outcome| has(outcome));
    RuleTrace {
        outcome: outcome.or(Some(Outcome::Met)),
        text: text.to_owned(),
        line: None,
        seen: Vec::new(),
        parts,
    }
}

fn of_facet<'a>(
    evaluator: &Evaluator<'a>,
    specification: &SpecificationPlan<'_>,
    facet: &FacetPlan<'_>,
    mood: Mood,
    subject: &Subject<'a>,
) -> RuleTrace {
    RuleTrace {
        outcome: Some(evaluator.decide(facet, subject).outcome),
        text: facet.sentence(mood, MANY),
        line: Some(specification.document.file.line_at(facet.source.at.start).0),
        seen: vec![evaluator.found(facet, subject).specific],
        parts: Vec::new(),
    }
}
