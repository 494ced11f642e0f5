//! Which concepts and rules the test models show to be true, and which to be false.

use rustc_hash::FxHashMap;

use crate::ConceptResult;
use crate::model::{Instance, Model};
use crate::mvdxml::eval::{Evaluation, Evaluator};
use crate::mvdxml::plan::{Plan, Test, TestKind};
use crate::mvdxml::view::{Concept, Rule, RuleBody, Span, ViewSet};
use crate::result::{Exercised, Exercises, Seen};

/// By the place of each concept and rule in its file, which is the same in every schema.
#[derive(Default)]
pub(crate) struct Coverage {
    concepts: FxHashMap<Span, Seen>,
    rules: FxHashMap<Span, Seen>,
}

impl Coverage {
    /// `results` are those of `plan` on `model`.
    pub fn add(&mut self, plan: &Plan<'_>, model: &Model, results: &[ConceptResult]) {
        let mut cases = Vec::new();
        for (concept, result) in plan.concepts.iter().zip(results) {
            self.concepts
                .entry(concept.source.identity.span)
                .or_default()
                .add(Seen::of_concept(result));
            if matches!(concept.test.kind, TestKind::Group { .. }) {
                let numbers = result.met.iter().chain(&result.unmet).chain(&result.undetermined);
                cases.extend(
                    numbers.filter_map(|&number| Some((model.by_number(number)?, &concept.test))),
                );
            }
        }
        // By instance, so that the concepts of one share its rows.
        cases.sort_by_key(|(instance, _)| *instance);
        let evaluation = Evaluation::new(plan, model);
        let chunks = evaluation.in_chunks(&cases, |evaluator, chunk| {
            let mut rules = FxHashMap::default();
            chunk.iter().for_each(|&(instance, test)| {
                decide_each_rule(evaluator, test, instance, &mut rules)
            });
            rules
        });
        for (span, seen) in chunks.into_iter().flatten() {
            self.rules.entry(span).or_default().add(seen);
        }
    }

    pub fn list(&self, views: &ViewSet, exercises: &mut Exercises) {
        // One that only takes its base away applies to nothing by design.
        for concept in views.concepts.iter().filter(|concept| !concept.only_overrides()) {
            let (name, span) = (concept.identity.display_name(), concept.identity.span);
            let whole =
                Exercised::concept(name, &views[concept.root].entity.text, views.location(span));
            let seen = self.concepts.get(&span).copied().unwrap_or_default();
            exercises.concepts.push(Exercised { seen, ..whole });
            for (rule, seen) in self.rules_of(concept) {
                let text = rule.expression().map_or("", |expression| expression.text.trim());
                exercises.rules.push(Exercised {
                    seen,
                    ..Exercised::rule(name, text, views.location(rule.span))
                });
            }
        }
    }

    /// The rules in a concept's groups. A lone rule says no more than its concept.
    fn rules_of<'v>(&self, concept: &'v Concept) -> Vec<(&'v Rule, Seen)> {
        let leaves = concept
            .demand
            .rules()
            .into_iter()
            .filter(|rule| !matches!(rule.body, RuleBody::Group { .. }));
        let mut rules: Vec<_> =
            leaves.filter_map(|rule| Some((rule, *self.rules.get(&rule.span)?))).collect();
        rules.sort_by_key(|(rule, _)| rule.span);
        if rules.len() > 1 { rules } else { Vec::new() }
    }
}

/// Decides every rule, where deciding the concept would stop at the first that settles it.
fn decide_each_rule<'a>(
    evaluator: &mut Evaluator<'a>,
    test: &'a Test<'a>,
    instance: Instance,
    rules: &mut FxHashMap<Span, Seen>,
) {
    let mut decide = |evaluator: &mut Evaluator<'a>| {
        if let TestKind::Group { children, .. } = &test.kind {
            children.iter().for_each(|child| decide_each_rule(evaluator, child, instance, rules));
        } else if let Some(rule) = test.source {
            let truth = evaluator.decide_unconditionally(test, instance.into());
            rules
                .entry(rule.span)
                .or_default()
                .add(truth.outcome().map(Seen::of).unwrap_or_default());
        }
        false
    };
    let Some(condition) = &test.condition else {
        decide(evaluator);
        return;
    };
    if evaluator.for_each_selected(condition, instance.into(), &mut decide).selected == 0 {
        list_unreached(test, rules);
    }
}

fn list_unreached(test: &Test<'_>, rules: &mut FxHashMap<Span, Seen>) {
    match &test.kind {
        TestKind::Group { children, .. } => {
            children.iter().for_each(|child| list_unreached(child, rules))
        }
        _ => test.source.iter().for_each(|rule| _ = rules.entry(rule.span).or_default()),
    }
}
