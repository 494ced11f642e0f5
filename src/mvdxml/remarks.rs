//! What a report says of the views themselves: their faults, and how they were read.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::compiled::Compiled;
use super::eval::{Evaluation, Outcomes};
use super::plan::{Plan, Test};
use super::view::{Code, Diagnostic, Span};
use crate::Options;
use crate::result::{Doubt, ViewFault};
use crate::words::{counted, listed};

pub(super) fn notes(
    evaluation: &Evaluation<'_>,
    outcomes: &Outcomes,
    options: &Options,
) -> Vec<String> {
    let (plan, views) = (evaluation.plan, evaluation.plan.views);
    let mut notes = [&views.notes[..], &plan.notes].concat();
    if let Some(text) = &options.concept {
        notes.push(format!("only the concepts with '{text}' in their name were checked"));
    }
    if let Some(name) = &options.entity {
        notes.push(format!("only the instances of {name} were checked"));
    }
    add_notes_on_concepts(plan, outcomes, &mut notes);
    notes.extend(evaluation.units.note_on_assumed_kinds());
    let mut lacking = BTreeSet::new();
    for root in plan.roots.iter().filter(|root| root.entity.is_none()) {
        if !views.is_built_in(root.source.entity.span) {
            lacking.insert(format!("`{}`", root.source.entity.text));
        }
    }
    if !lacking.is_empty() {
        let (schema, names) = (plan.schema.name(), listed(&Vec::from_iter(lacking), "or", 5));
        notes.push(format!(
            "{schema} has no entity {names}, so the concepts there apply to nothing"
        ));
    }
    let skipped: Vec<_> = views
        .diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.code == Code::UnknownContent)
        .collect();
    if let Some(first) = skipped.first() {
        let (parts, place) = (counted(skipped.len(), "part"), views.location(first.span));
        notes.push(format!("skipped {parts} that mvdXML does not define, first at {place}"));
    }
    notes
}

fn add_notes_on_concepts(plan: &Plan<'_>, outcomes: &Outcomes, notes: &mut Vec<String>) {
    let mut leniencies = BTreeSet::new();
    let mut at_limit = Vec::new();
    for (concept, outcome) in plan.concepts.iter().zip(&outcomes.concepts) {
        let identity = &concept.source.identity;
        if outcome.applied() > 0 && !plan.views.is_built_in(identity.span) {
            leniencies.extend(&concept.leniencies);
        }
        if let Some(limit) = outcome.obstacles.limit {
            at_limit.push((identity.display_name(), limit.words()));
        }
    }
    for leniency in leniencies {
        notes.push(format!("{leniency} (--strict turns this off)"));
    }
    for (name, limit) in at_limit {
        notes.push(format!("'{name}' is undetermined where the model passes the limit of {limit}"));
    }
}

/// In file order, each once.
pub(super) fn view_faults(
    compiled: &Compiled<'_>,
    outcomes: &Outcomes,
    doubts: &[Doubt],
) -> Vec<ViewFault> {
    let plan = &compiled.plan;
    let mut faults = Faults::default();
    let in_doubt: FxHashSet<_> =
        doubts.iter().map(|doubt| (&doubt.file, doubt.line, doubt.column)).collect();
    // First, since the lints word a fault best.
    for fault in compiled.faults.iter().map(|fault| &fault.diagnostic) {
        let shown = ViewFault::new(plan.views, fault, true);
        let is_doubt = in_doubt.contains(&(&shown.file, Some(shown.line), Some(shown.column)));
        faults.add(fault, is_doubt);
    }
    for (concept, outcome) in plan.concepts.iter().zip(&outcomes.concepts) {
        let of_roots = concept.roots().filter_map(|root| plan.roots[root].applicability.as_ref());
        for fault in of_roots.chain([&concept.test]).flat_map(Test::faults) {
            faults.add(fault, outcome.applied() > 0);
        }
    }
    for fault in &plan.views.diagnostics {
        match fault.code {
            // These break no rule, but change which rules are checked, or for which exchange.
            Code::MissingView
            | Code::MissingRoot
            | Code::MissingBaseConcept
            | Code::MissingExchange
            | Code::InvalidValue => faults.add(fault, true),
            Code::SkippedContent => faults.add(fault, false),
            _ => {}
        }
    }
    for fault in plan.diagnostics.iter().filter(|fault| !plan.views.is_built_in(fault.span)) {
        // A likely slip matters; an entity of another release is only noted.
        faults.add(fault, fault.help.is_some());
    }
    faults
        .0
        .into_values()
        .map(|(fault, affects_result)| ViewFault::new(plan.views, fault, affects_result))
        .collect()
}

/// Each with whether it affects the result.
#[derive(Default)]
struct Faults<'f>(BTreeMap<(Span, Code), (&'f Diagnostic, bool)>);

impl<'f> Faults<'f> {
    fn add(&mut self, fault: &'f Diagnostic, affects_result: bool) {
        self.0.entry((fault.span, fault.code)).or_insert((fault, false)).1 |= affects_result;
    }
}
