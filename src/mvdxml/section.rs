//! Evaluates views on a model, and gives what they find as a section.

use rayon::prelude::*;

use super::compiled::Compiled;
use super::doubts::doubts;
use super::eval::{ConceptOutcome, Evaluation, Outcomes};
use super::findings::findings;
use super::plan::{ConceptPlan, Plan, Test};
use super::view::RuleBody;
use super::{remarks, withhold};
use crate::Options;
use crate::model::{Instance, Model};
use crate::parallel::Progress;
use crate::result::{ConceptResult, RowUse, Section, SectionKind};
use crate::validate::Faulty;

impl Compiled<'_> {
    /// With `faulty`, a failure that may only follow from one of those faults is held back.
    pub fn section(
        &self,
        model: &Model,
        options: &Options,
        faulty: Option<&Faulty<'_>>,
        progress: Progress<'_>,
    ) -> Section {
        let plan = &self.plan;
        let evaluation = Evaluation::new(plan, model);
        let mut outcomes = evaluation.run(progress);
        let mut views: Vec<_> = plan
            .checked_views
            .iter()
            .map(|&id| plan.views[id].identity.display_name().to_owned())
            .collect();
        views.dedup();
        let exchanges = plan.exchanges.iter().filter(|exchange| exchange.is_wanted);
        let mut section = Section {
            kind: SectionKind::Concepts,
            views,
            exchanges: exchanges
                .map(|exchange| (exchange.name.clone(), exchange.uuid.clone()))
                .collect(),
            notes: remarks::notes(&evaluation, &outcomes, options),
            doubts: doubts(self, &evaluation, &outcomes),
            ..Section::default()
        };
        section.view_faults = remarks::view_faults(self, &outcomes, &section.doubts);
        if let Some(faulty) = faulty {
            withhold::withhold(self, &evaluation, faulty, &mut outcomes, &mut section);
        }
        section.findings = findings(&evaluation, &outcomes, options);
        section.concepts = concept_results(plan, model, outcomes);
        section
    }
}

fn concept_results(plan: &Plan<'_>, model: &Model, outcomes: Outcomes) -> Vec<ConceptResult> {
    let pairs = plan.concepts.par_iter().zip(outcomes.concepts);
    pairs.map(|(concept, outcome)| concept_result(plan, model, concept, outcome)).collect()
}

fn concept_result(
    plan: &Plan<'_>,
    model: &Model,
    concept: &ConceptPlan<'_>,
    outcome: ConceptOutcome,
) -> ConceptResult {
    let has_rows = !concept.is_rated() && outcome.applied() > 0;
    ConceptResult {
        uuid: concept.source.identity.uuid.clone(),
        name: concept.source.identity.display_name().to_owned(),
        entity: plan.entity_name(concept.root).to_owned(),
        view: plan.views[plan.roots[concept.root].source.view].identity.display_name().to_owned(),
        level: concept.ratings.first().map(|rating| rating.level),
        requirements: plan.requirements(concept),
        errors: 0,
        warnings: 0,
        waived: Vec::new(),
        is_count_met: None,
        is_count_waived: false,
        is_capability: concept.is_capability,
        rows: if has_rows { row_uses(concept.test.table_rows(), &outcome) } else { Vec::new() },
        met: numbers(model, outcome.met),
        unmet: numbers(model, outcome.unmet),
        undetermined: numbers(model, outcome.undetermined),
    }
}

fn numbers(model: &Model, instances: Vec<Instance>) -> Vec<u64> {
    instances.into_par_iter().with_min_len(1 << 14).map(|instance| model.number(instance)).collect()
}

fn row_uses(rows: &[Test<'_>], outcome: &ConceptOutcome) -> Vec<RowUse> {
    let mut uses = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let Some(source) = row.source else { continue };
        let RuleBody::Leaf { expression: Some(expression), .. } = &source.body else { continue };
        let rule = expression.text.trim().to_owned();
        let values = expression
            .parsed
            .as_ref()
            .ok()
            .filter(|_| !row.is_negated)
            .and_then(|parsed| named_values(&parsed.expr));
        let label = values.or_else(|| source.description.clone()).unwrap_or_else(|| rule.clone());
        uses.push(RowUse {
            rule,
            label,
            instances: outcome.row_counts.get(index).copied().unwrap_or(0),
        });
    }
    uses
}

/// `Pset_WallCommon / FireRating`, if the rule only names values.
fn named_values(expr: &super::rule::Expr) -> Option<String> {
    let mut values = Vec::new();
    for comparison in expr.comparisons() {
        values.push(comparison.literal().filter(|_| comparison.is_equality())?);
    }
    if expr.is_conjunction() { Some(values.join(" / ")) } else { None }
}
