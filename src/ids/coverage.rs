//! Which specifications and requirements the test models show to be met, and which to be unmet.

use super::eval::{Evaluation, Evaluator};
use super::plan::{Plan, SpecificationPlan};
use super::wording::{FEW, Mood};
use crate::model::Model;
use crate::result::{Exercised, Exercises, Seen};
use crate::{ConceptResult, Outcome};

/// By the position of each specification, which is the same in every schema.
#[derive(Default)]
pub(crate) struct Coverage(Vec<Entry>);

struct Entry {
    whole: Exercised,
    /// Empty if there is only one, which says no more than its specification.
    requirements: Vec<Exercised>,
}

impl Coverage {
    /// `results` are those of `plan` on `model`.
    pub fn add(&mut self, plan: &Plan<'_>, model: &Model, results: &[ConceptResult]) {
        if plan.specifications.is_empty() {
            return;
        }
        if self.0.is_empty() {
            self.0 = plan.specifications.iter().map(Entry::new).collect();
        }
        let evaluation = Evaluation::new(plan, model);
        let evaluator = Evaluator::new(&evaluation);
        for ((entry, specification), result) in
            self.0.iter_mut().zip(&plan.specifications).zip(results)
        {
            entry.whole.seen.add(Seen::of_concept(result));
            match result.is_count_met {
                // To select nothing is the only way not to meet these.
                Some(true) if specification.is_prohibited() => {
                    entry.whole.seen.add(Seen::of(Outcome::Unmet))
                }
                Some(false) => entry.whole.seen.add(Seen::of(Outcome::Unmet)),
                _ => {}
            }
            let instances =
                result.met.iter().chain(&result.unmet).filter_map(|&it| model.by_number(it));
            for subject in instances.filter_map(|instance| evaluator.subject(instance)) {
                for (one, facet) in entry.requirements.iter_mut().zip(&specification.requirements) {
                    one.seen.add(Seen::of(evaluator.decide(facet, &subject).outcome));
                }
            }
        }
    }

    pub fn list(&self, exercises: &mut Exercises) {
        for entry in &self.0 {
            exercises.concepts.push(entry.whole.clone());
            exercises.rules.extend_from_slice(&entry.requirements);
        }
    }
}

impl Entry {
    fn new(specification: &SpecificationPlan<'_>) -> Self {
        let (name, file) = (&specification.source.name, &specification.document.file);
        let mut requirements = Vec::new();
        if specification.requirements.len() > 1 {
            for facet in &specification.requirements {
                let (text, location) =
                    (facet.sentence(Mood::Demand, FEW), file.location(facet.source.at.start));
                requirements.push(Exercised::rule(name, &text, location));
            }
        }
        Self {
            whole: Exercised::concept(name, &specification.entity, specification.location()),
            requirements,
        }
    }
}
