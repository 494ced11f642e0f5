//! All that may have hidden a finding of a concept.
//!
//! Each fault, of the view or of the model, is given its [`Stakes`]: the concepts and roots that it
//! may decide. It is a doubt if the model has an instance for one of them. So a misspelt attribute in
//! a branch that no rule reads is none, and nor is a broken rule for ramps in a house without any.

mod of_model;
mod of_view;
mod parts;
mod readers;
mod stakes;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

pub(super) use of_view::{DecidingFault, deciding_faults};
use stakes::Stakes;

use super::compiled::Compiled;
use super::eval::{Evaluation, Outcomes};
use crate::result::{Doubt, Severity, ViewFault};
use crate::schema::EntityId;

/// The doubts of the view, in file order, and then those of the model.
pub(super) fn doubts(
    compiled: &Compiled<'_>,
    evaluation: &Evaluation<'_>,
    outcomes: &Outcomes,
) -> Vec<Doubt> {
    let plan = evaluation.plan;
    let mut concepts_by_root = vec![Vec::new(); plan.roots.len()];
    for (index, concept) in plan.concepts.iter().enumerate() {
        for root in concept.roots() {
            concepts_by_root[root].push(index);
        }
    }
    let mut doubter = Doubter {
        compiled,
        evaluation,
        outcomes,
        has_instances: vec![None; plan.concepts.len()],
        is_in_model: FxHashMap::default(),
        concepts_by_root,
        doubts: Vec::new(),
    };
    for DecidingFault { diagnostic, stakes } in &compiled.faults {
        let doubt = Doubt::of_view(&ViewFault::new(plan.views, diagnostic, true));
        // A root whose entity is misspelt has no instances for that very reason.
        let misnamed = stakes
            .roots
            .iter()
            .find(|&&root| plan.roots[root].source.entity.span == diagnostic.span);
        doubter.add_for_roots(doubt, stakes, misnamed.copied());
    }
    doubter.add_dangling_references();
    doubter.add_guessed_encoding();
    doubter.add_obstacles();
    doubter.add_open_bounds();
    doubter.doubts
}

struct Doubter<'d> {
    compiled: &'d Compiled<'d>,
    evaluation: &'d Evaluation<'d>,
    outcomes: &'d Outcomes,
    /// By concept, once it is known: whether its roots select any instance.
    has_instances: Vec<Option<bool>>,
    /// The same by a root's entity, whatever its applicability.
    is_in_model: FxHashMap<Option<EntityId>, bool>,
    concepts_by_root: Vec<Vec<usize>>,
    doubts: Vec<Doubt>,
}

impl Doubter<'_> {
    fn add(&mut self, doubt: Doubt, stakes: &Stakes) {
        self.add_for_roots(doubt, stakes, None);
    }

    fn add_for_roots(&mut self, doubt: Doubt, stakes: &Stakes, misnamed_root: Option<usize>) {
        let plan = self.evaluation.plan;
        let mut roots = BTreeSet::from_iter(stakes.roots.iter().copied());
        roots.retain(|&root| Some(root) == misnamed_root || self.is_in_model(root));
        let mut concepts = BTreeSet::new();
        for &index in &stakes.concepts {
            if plan.concepts[index].is_rated() && self.has_instances(index) {
                concepts.insert(index);
            }
        }
        concepts.extend(roots.iter().flat_map(|&root| &self.concepts_by_root[root]));
        let has_bounds = roots.iter().any(|&root| plan.roots[root].occurrences.is_some());
        let of_whole_check = if has_bounds { Some(Severity::Error) } else { stakes.of_whole_check };
        if let Some(severity) = of_whole_check {
            self.doubts.push(Doubt { severity, ..doubt.clone() });
        }
        if !concepts.is_empty() && of_whole_check != Some(Severity::Error) {
            self.doubts.push(Doubt { concept_indexes: concepts.into_iter().collect(), ..doubt });
        }
    }

    fn is_in_model(&mut self, root: usize) -> bool {
        let evaluation = self.evaluation;
        let known = self.is_in_model.entry(evaluation.plan.roots[root].entity);
        *known.or_insert_with(|| !evaluation.instances_under(&[root]).is_empty())
    }

    fn has_instances(&mut self, index: usize) -> bool {
        let (evaluation, outcome) = (self.evaluation, &self.outcomes.concepts[index]);
        *self.has_instances[index].get_or_insert_with(|| {
            outcome.applied() > 0
                || !evaluation.selected_for(&evaluation.plan.concepts[index]).is_empty()
        })
    }

    /// Bounds are no concept, so the judge cannot see that they are undetermined.
    fn add_open_bounds(&mut self) {
        let (plan, views) = (self.evaluation.plan, self.evaluation.plan.views);
        for (index, root) in plan.roots.iter().enumerate() {
            let is_explained = root.applicability.iter().any(|test| test.faults().next().is_some());
            if self.outcomes.is_within_bounds(plan, index).is_none() && !is_explained {
                let span = root.source.identity.span;
                let message = format!(
                    "how many {} this root selects could not be decided",
                    plan.entity_name(index)
                );
                let doubt = Doubt::new(
                    "undetermined",
                    &views[span.file].name,
                    message,
                    "`mvdcheck explain` shows why",
                );
                self.doubts.push(Doubt { line: Some(views.line(span)), ..doubt });
            }
        }
    }
}
