//! Evaluates IDS files on a model, and gives what they find as a section.

use super::document::Occurs;
use super::doubts::add_doubts;
use super::eval::{Evaluation, Outcomes};
use super::findings::findings;
use super::notes::notes;
use super::plan::{Plan, SpecificationPlan};
use crate::Options;
use crate::model::{Instance, Model};
use crate::parallel::Progress;
use crate::result::{ConceptResult, Section, SectionKind};

impl Plan<'_> {
    /// Each specification is one concept, in the order of the files.
    pub fn section(&self, model: &Model, options: &Options, progress: Progress<'_>) -> Section {
        let mut section = Section { kind: SectionKind::Concepts, ..Section::default() };
        if self.documents.is_empty() {
            return section;
        }
        let evaluation = Evaluation::new(self, model);
        let outcomes = evaluation.run(progress);
        let mut counts_met = Vec::new();
        for (specification, outcomes) in self.specifications.iter().zip(&outcomes) {
            counts_met.push(self.is_count_met(specification, outcomes));
        }
        section.views = self.documents.iter().map(|document| document.title.clone()).collect();
        section.notes = notes(&evaluation, &outcomes);
        add_doubts(&mut section, &evaluation, &outcomes);
        section.findings =
            findings(&evaluation, &outcomes, &counts_met, options.detail.max_findings);
        for ((specification, outcomes), is_count_met) in
            self.specifications.iter().zip(outcomes).zip(counts_met)
        {
            section.concepts.push(ConceptResult {
                is_count_met,
                ..concept(self, specification, model, outcomes)
            });
        }
        section
    }

    /// `None` if no count is asked for, or none can be told.
    fn is_count_met(
        &self,
        specification: &SpecificationPlan<'_>,
        outcomes: &Outcomes,
    ) -> Option<bool> {
        let occurs = specification.source.occurs;
        let candidates = &specification.candidates;
        // `--entity` leaves some out, and an entity that the schema lacks is not the one asked for.
        let sees_all = self.only_entity.is_none()
            || (!candidates.is_empty() && candidates.iter().all(|&entity| self.covers(entity)));
        if specification.is_invalid || occurs == Occurs::OPTIONAL {
            return None;
        }
        let (at_least, at_most) = (outcomes.met.len() + outcomes.unmet.len(), outcomes.selected());
        if occurs.max.is_some_and(|max| at_least > max) {
            // Each instance of a prohibited specification is an error of its own.
            return if specification.is_prohibited() { None } else { Some(false) };
        }
        if !sees_all {
            None
        } else if at_most < occurs.min {
            Some(false)
        } else if occurs.allows(at_least) && occurs.allows(at_most) {
            Some(true)
        } else {
            None
        }
    }
}

fn concept(
    plan: &Plan<'_>,
    specification: &SpecificationPlan<'_>,
    model: &Model,
    outcomes: Outcomes,
) -> ConceptResult {
    let numbers =
        |instances: Vec<Instance>| instances.into_iter().map(|it| model.number(it)).collect();
    ConceptResult {
        uuid: specification.source.id.clone(),
        name: specification.source.name.clone(),
        entity: specification.entity.clone(),
        view: specification.document.title.clone(),
        level: Some(specification.source.level()),
        requirements: plan.levels_of(specification),
        errors: 0,
        warnings: 0,
        met: numbers(outcomes.met),
        unmet: numbers(outcomes.unmet),
        undetermined: numbers(outcomes.undetermined),
        waived: Vec::new(),
        is_count_met: None,
        is_count_waived: false,
        is_capability: false,
        rows: Vec::new(),
    }
}
