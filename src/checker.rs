//! Runs a check, from model and views to report.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, PoisonError};

use crate::Result;
use crate::model::{FaultKind, Instance, Model};
use crate::mvdxml::eval::{ConceptOutcome, Evaluation, Outcomes, Progress};
use crate::mvdxml::findings::{Detail, findings};
use crate::mvdxml::plan::{self, ConceptPlan, Options, Plan, Test, display_name};
use crate::mvdxml::view::{Code, Diagnostic, RuleBody, Views};
use crate::result::judge::{Consequences, Counts};
use crate::result::{
    ConceptResult, ExchangeResult, ModelFault, ModelReport, Requirement, RowUse, Severity,
    ViewFault,
};
use crate::schema::Schema;
use crate::words::{counted, grouped, listed};

/// Checks a model against views, and explains every finding.
///
/// It runs on the current rayon pool, and gives the same report on any number of threads.
///
/// # Errors
/// If `options` name a view, exchange, concept or entity that does not exist.
pub fn check(model: &Model, views: &Views, options: &Options) -> Result<ModelReport> {
    let mut report = Checker::new(views, options)?.check(model, Detail::All, &|_, _| {})?;
    crate::result::locate(model, &mut report);
    Ok(report)
}

/// Checks any number of models, and compiles the views once for each schema.
pub(crate) struct Checker<'v> {
    views: &'v Views,
    options: &'v Options,
    plans: Mutex<Vec<Arc<Plan<'v>>>>,
}

impl<'v> Checker<'v> {
    pub fn new(views: &'v Views, options: &'v Options) -> Result<Self> {
        plan::validate(views, options)?;
        Ok(Self { views, options, plans: Mutex::default() })
    }

    pub fn plan(&self, schema: &Arc<Schema>) -> Result<Arc<Plan<'v>>> {
        let mut plans = self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = plans.iter().find(|plan| Arc::ptr_eq(&plan.schema, schema)) {
            return Ok(known.clone());
        }
        let plan = Arc::new(Plan::new(self.views, schema, self.options)?);
        plans.push(plan.clone());
        Ok(plan)
    }

    pub fn check(
        &self,
        model: &Model,
        detail: Detail,
        progress: Progress<'_>,
    ) -> Result<ModelReport> {
        self.check_revised(model, detail, progress, |_, _| {})
    }

    /// `revise` may change the outcomes before anything is made of them.
    pub fn check_revised(
        &self,
        model: &Model,
        detail: Detail,
        progress: Progress<'_>,
        revise: impl FnOnce(&Evaluation<'_>, &mut Outcomes),
    ) -> Result<ModelReport> {
        let plan = self.plan(model.schema())?;
        let evaluation = Evaluation::new(&plan, model);
        let mut outcomes = evaluation.run(progress);
        revise(&evaluation, &mut outcomes);
        let unread = FaultKind::ALL
            .iter()
            .filter(|kind| kind.loses_data())
            .map(|&kind| model.fault_count(kind) as usize)
            .sum();
        let counts = Counts::of(&plan, &outcomes, None, unread);
        let exchanges =
            plan.exchanges.iter().enumerate().filter(|(_, exchange)| exchange.is_wanted).map(
                |(index, exchange)| {
                    let counts = Counts::of(&plan, &outcomes, Some(index), unread);
                    let (name, uuid) = (exchange.name.clone(), exchange.uuid.clone());
                    ExchangeResult {
                        name,
                        uuid,
                        verdict: counts.verdict(),
                        errors: counts.errors,
                        warnings: counts.warnings,
                    }
                },
            );
        let mut views: Vec<_> = plan
            .checked_views
            .iter()
            .map(|&id| display_name(&self.views[id].identity).to_owned())
            .collect();
        views.dedup();
        Ok(ModelReport {
            path: model.name().to_owned(),
            schema: model.schema_name().to_owned(),
            instances: model.instance_count(),
            time_stamp: model.header().time_stamp.clone(),
            project: crate::result::locate::project_id(model),
            only_entity: self.options.entity.clone(),
            is_incomplete: counts.undetermined_concepts + unread > 0,
            baseline: None,
            stages: Vec::new(),
            verdict: counts.verdict(),
            reason: counts.reason(),
            errors: counts.errors,
            warnings: counts.warnings,
            views,
            exchanges: exchanges.collect(),
            findings: findings(&evaluation, &outcomes, detail, self.options.language.as_deref()),
            model_faults: model_faults(model),
            view_faults: view_faults(&plan, &outcomes),
            notes: self.notes(&plan, model, &outcomes),
            concepts: concept_results(&plan, model, outcomes),
        })
    }

    fn notes(&self, plan: &Plan<'_>, model: &Model, outcomes: &Outcomes) -> Vec<String> {
        let mut notes = [model.notes(), &self.views.notes, &plan.notes].concat();
        for &kind in FaultKind::ALL {
            let kept = model.faults().iter().filter(|fault| fault.kind == kind).count();
            let all = model.fault_count(kind) as usize;
            if kept > 0 && all > kept {
                notes.push(format!(
                    "{}: {} cases, of which the first {} are listed",
                    kind.summary(),
                    grouped(all),
                    grouped(kept)
                ));
            }
        }
        notes.extend(
            self.options
                .concept
                .iter()
                .map(|text| format!("only the concepts with '{text}' in their name were checked")),
        );
        notes.extend(
            self.options
                .entity
                .iter()
                .map(|name| format!("only the instances of {name} were checked")),
        );
        let applied = || {
            plan.concepts
                .iter()
                .zip(&outcomes.concepts)
                .filter(|(_, outcome)| outcome.applied() > 0)
        };
        let of_user = applied()
            .filter(|(concept, _)| !self.views[concept.source.identity.span.file].is_built_in);
        let leniencies: BTreeSet<_> =
            of_user.flat_map(|(concept, _)| &concept.leniencies).collect();
        notes.extend(
            leniencies.into_iter().map(|leniency| format!("{leniency} (--strict turns this off)")),
        );
        for (concept, _) in applied().filter(|(_, outcome)| outcome.obstacles.has_passed_limit) {
            let name = display_name(&concept.source.identity);
            notes.push(format!("'{name}' is undetermined where the model has more ways through its template than the limit"));
        }
        let lacking = plan.roots.iter().filter(|root| {
            root.entity.is_none() && !self.views[root.source.entity.span.file].is_built_in
        });
        let lacking: BTreeSet<_> =
            lacking.map(|root| format!("`{}`", root.source.entity.text)).collect();
        if !lacking.is_empty() {
            let names = listed(&Vec::from_iter(lacking), "or", 5);
            notes.push(format!(
                "{} has no entity {names}, so the concepts there apply to nothing",
                model.schema_name()
            ));
        }
        let skipped = self
            .views
            .diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.code == Code::UnknownContent);
        if let Some(first) = skipped.clone().next() {
            let place = self.views.location(first.span);
            notes.push(format!(
                "skipped {} that mvdXML does not define, first at {place}",
                counted(skipped.count(), "part")
            ));
        }
        notes
    }
}

fn concept_results(plan: &Plan<'_>, model: &Model, outcomes: Outcomes) -> Vec<ConceptResult> {
    use rayon::prelude::*;
    let numbers = |instances: Vec<Instance>| {
        instances
            .into_par_iter()
            .with_min_len(1 << 14)
            .map(|instance| model.number(instance))
            .collect()
    };
    let result = |(concept, outcome): (&ConceptPlan<'_>, ConceptOutcome)| {
        let (root, consequences) = (&plan.roots[concept.root], Consequences::of(&concept.ratings));
        let requirements = concept.ratings.iter().map(|rating| Requirement {
            exchange: rating.exchange.map(|index| plan.exchanges[index].name.clone()),
            level: rating.level,
        });
        ConceptResult {
            uuid: concept.source.identity.uuid.clone(),
            name: display_name(&concept.source.identity).to_owned(),
            entity: root
                .entity
                .map_or(&root.source.entity.text, |entity| &plan.schema.entity(entity).name)
                .clone(),
            view: display_name(&plan.views[root.source.view].identity).to_owned(),
            level: concept.ratings.first().map(|rating| rating.level),
            requirements: requirements.collect(),
            errors: consequences.count(Severity::Error, &outcome),
            warnings: consequences.count(Severity::Warning, &outcome),
            rows: if concept.is_rated() || outcome.applied() == 0 {
                Vec::new()
            } else {
                row_uses(concept.test.table_rows(), &outcome)
            },
            met: numbers(outcome.met),
            unmet: numbers(outcome.unmet),
            undetermined: numbers(outcome.undetermined),
        }
    };
    plan.concepts.par_iter().zip(outcomes.concepts).map(result).collect()
}

fn row_uses(rows: &[Test<'_>], outcome: &ConceptOutcome) -> Vec<RowUse> {
    let uses = rows.iter().enumerate().filter_map(|(index, row)| {
        let RuleBody::Leaf { expression: Some(expression), .. } = &row.source?.body else {
            return None;
        };
        let rule = expression.text.trim().to_owned();
        let names_values =
            |expr: &&crate::mvdxml::rule::Expr| expr.is_conjunction() && !row.is_negated;
        let literals = expression
            .parsed
            .iter()
            .map(|parsed| &parsed.expr)
            .filter(names_values)
            .flat_map(|expr| expr.comparisons());
        let literals: Option<Vec<_>> = literals
            .map(|comparison| comparison.literal().filter(|_| comparison.is_equality()))
            .collect();
        let label =
            literals.filter(|literals| !literals.is_empty()).map(|literals| literals.join(" / "));
        let label =
            label.or_else(|| row.source?.description.clone()).unwrap_or_else(|| rule.clone());
        Some(RowUse { rule, label, instances: outcome.row_counts.get(index).copied().unwrap_or(0) })
    });
    uses.collect()
}

fn model_faults(model: &Model) -> Vec<ModelFault> {
    let faults = model.faults().iter().map(|fault| ModelFault {
        code: fault.kind.code().to_owned(),
        line: fault.line,
        instance: fault.instance.map(|instance| model.number(instance)),
        label: fault.instance.map(|instance| model.label(instance)),
        message: fault.message.clone(),
        loses_data: fault.kind.loses_data(),
    });
    faults.collect()
}

/// In file order, each once.
fn view_faults(plan: &Plan<'_>, outcomes: &Outcomes) -> Vec<ViewFault> {
    let mut faults: BTreeMap<_, (&Diagnostic, bool)> = BTreeMap::new();
    let mut add = |fault, affects_result: bool| {
        let fault: &Diagnostic = fault;
        faults.entry((fault.span, fault.code)).or_insert((fault, false)).1 |= affects_result;
    };
    for (concept, outcome) in plan.concepts.iter().zip(&outcomes.concepts) {
        let roots = concept.selected_by.iter().chain(&concept.overridden_by);
        let tests = roots
            .filter_map(|&root| plan.roots[root].applicability.as_ref())
            .chain([&concept.test]);
        tests.flat_map(Test::faults).for_each(|fault| add(fault, outcome.applied() > 0));
    }
    for (root, tally) in
        plan.roots.iter().zip(&outcomes.roots).filter(|(root, _)| root.occurrences.is_some())
    {
        root.applicability
            .iter()
            .flat_map(Test::faults)
            .for_each(|fault| add(fault, tally.undetermined > 0));
    }
    // These break no rule, but change which rules are checked, or for which exchange.
    for fault in &plan.views.diagnostics {
        use Code::*;
        if matches!(
            fault.code,
            MissingView | MissingRoot | MissingBaseConcept | MissingExchange | InvalidValue
        ) {
            add(fault, true);
        }
    }
    for fault in plan.diagnostics.iter().filter(|fault| !plan.views[fault.span.file].is_built_in) {
        // A likely slip matters; an entity of another release is only noted.
        add(fault, fault.help.is_some());
    }
    faults
        .into_values()
        .map(|(fault, affects_result)| ViewFault::new(plan.views, fault, affects_result))
        .collect()
}
