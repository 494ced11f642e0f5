//! Decides a rule whose template references itself, where the model has circles too.
//!
//! Each way through a mesh of connected instances is a row of its own, and a grid of 25 has
//! millions. So the mesh is read once, into a graph of alternatives and combinations (`graph`).
//! The rule becomes a choice of *goals*, each some atoms that a row must have and some that it
//! must lack (`goals`). Most goals are settled by whether an atom can be reached, and whether it
//! can be avoided; for `Name='A'` that is all. The others need a search for one row (`search`).

mod goals;
mod graph;
mod search;

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::Evaluator;
use super::facts::{Row, Rows};
use super::limits::{Limit, STEPS};
use super::rows::{Pass, Route};
use crate::model::Instance;
use crate::mvdxml::plan::{Branch, CallId, EntityRuleId, Formula, RuleRef, StepId};
use goals::{Certainty, Goal};
use graph::{Graph, NodeId};

/// What one walk has read of the model.
#[derive(Default)]
pub(super) struct Mesh {
    graph: Graph,
    /// `None` where the instance violates the template.
    entries: FxHashMap<(CallId, Instance), Option<NodeId>>,
    /// The same on the way to a pinned value, which hold for one reading only.
    pinned_entries: FxHashMap<(CallId, Instance), Option<NodeId>>,
    /// The entries whose rows are still to be read, with whether they follow the pins.
    unread: Vec<(NodeId, CallId, Instance, bool)>,
    beneath: FxHashMap<(StepId, EntityRuleId, Instance), Option<Rows>>,
}

impl Mesh {
    fn entries(&mut self, pass: &Pass<'_>) -> &mut FxHashMap<(CallId, Instance), Option<NodeId>> {
        if pass.follows_pins { &mut self.pinned_entries } else { &mut self.entries }
    }
}

/// The rule is true in too many different ways to search for each.
pub(super) struct TooManyGoals;

impl<'a> Evaluator<'a> {
    /// Whether some row satisfies the rule; `None` if an obstacle keeps that open.
    pub(super) fn truth_in_mesh(
        &mut self,
        rule: RuleRef,
        subject: Instance,
        follows_pins: bool,
    ) -> Result<Option<bool>, TooManyGoals> {
        let pass = self.pass(rule.walk, follows_pins);
        let next = self.meshes.len();
        let mesh = *self.mesh_indexes.entry((rule.walk, follows_pins)).or_insert(next);
        if mesh == next {
            self.meshes.push(Mesh::default());
        }
        // A pinned instance is in the graph once more, with the one value.
        self.meshes[mesh].graph.has_twins = follows_pins || pass.cut.has_twin_calls;
        self.route = Route::Mesh(mesh);
        let top = self.read_mesh(mesh, &pass, subject);
        if self.is_giving_up {
            self.meshes[mesh] = Mesh::default();
            return Ok(None);
        }
        let Some(top) = top else { return Ok(Some(false)) };

        let formula = self.plan.formula(rule);
        let goals = self.goals(mesh, top, formula, Certainty::Surely)?;
        let is_true = self.reaches_a_goal(mesh, top, &goals, subject, follows_pins);
        if is_true || formula.compares().iter().all(|compare| compare.unconvertible.is_none()) {
            return Ok(Some(is_true));
        }
        let goals = self.goals(mesh, top, formula, Certainty::Possibly)?;
        Ok(if self.reaches_a_goal(mesh, top, &goals, subject, follows_pins) {
            None
        } else {
            Some(false)
        })
    }

    fn goals(
        &mut self,
        mesh: usize,
        top: NodeId,
        formula: &Formula<'_>,
        certainty: Certainty,
    ) -> Result<Vec<Goal>, TooManyGoals> {
        let graph = &mut self.meshes[mesh].graph;
        goals::of(formula, certainty, &mut |atom| graph.in_all_rows(top, atom, &self.store))
    }

    fn reaches_a_goal(
        &mut self,
        mesh: usize,
        top: NodeId,
        goals: &[Goal],
        subject: Instance,
        follows_pins: bool,
    ) -> bool {
        let steps = STEPS.of(self.shared, subject);
        let mut left = if follows_pins { steps.saturating_sub(self.spent.steps) } else { steps };
        let found = search::any_row(&mut self.meshes[mesh].graph, top, goals, &mut left);
        // A constraint's search is spared where its result is remembered, so it must not add up.
        if follows_pins {
            self.spent.steps = steps - left;
        }
        if found.is_none() {
            self.give_up_at(Limit::Steps(steps));
        }
        found == Some(true)
    }

    /// The node of the subject's rows, if it has any, with all that it leads to.
    fn read_mesh(&mut self, mesh: usize, pass: &Pass<'a>, subject: Instance) -> Option<NodeId> {
        self.meshes[mesh].pinned_entries.clear();
        let rows = self.rows(pass, subject);
        while !self.is_giving_up
            && let Some((entry, call, instance, follows_pins)) = self.meshes[mesh].unread.pop()
        {
            let steps = &pass.cut.calls[call.index()].steps;
            let inside = self.sibling_rows(&Pass { follows_pins, ..*pass }, steps, instance);
            self.meshes[mesh].graph.fill_entry(entry, &inside);
        }
        if rows.is_empty() { None } else { Some(self.meshes[mesh].graph.any_of(&rows)) }
    }

    /// One row that stands for all those of a template on an instance; `None` if that violates it.
    pub(super) fn entry_in_mesh(
        &mut self,
        mesh: usize,
        pass: &Pass<'a>,
        call: CallId,
        instance: Instance,
    ) -> Option<Rows> {
        if let Some(&known) = self.meshes[mesh].entries(pass).get(&(call, instance)) {
            return Some(smallvec![Row::standing_for(known?)]);
        }
        let template = pass.cut.calls[call.index()].template;
        let is_violated = self.violates_constraints(template, instance);
        let mesh = &mut self.meshes[mesh];
        let mut entry = None;
        if !is_violated {
            let node = mesh.graph.add_entry(template, instance);
            mesh.unread.push((node, call, instance, pass.follows_pins));
            entry = Some(node);
        }
        mesh.entries(pass).insert((call, instance), entry);
        Some(smallvec![Row::standing_for(entry?)])
    }

    /// The rows beneath an entity rule, read once: a relationship may join thousands of instances.
    pub(super) fn rows_beneath_in_mesh(
        &mut self,
        mesh: usize,
        pass: &Pass<'a>,
        place: (StepId, EntityRuleId, Instance),
        branch: &'a Branch,
    ) -> Option<Rows> {
        if let Some(known) = self.meshes[mesh].beneath.get(&place) {
            return known.clone();
        }
        let (_, rule, instance) = place;
        let mark = self.mark();
        let mut rows = self.rows_if_fitting(pass, rule, branch, instance);
        if let Some(rows) = &mut rows
            && rows.len() > 1
            && rows.iter().any(|row| row.stands_for().is_some())
        {
            *rows = smallvec![Row::standing_for(self.meshes[mesh].graph.any_of(rows))];
        }
        if self.is_worth_remembering(mark) {
            self.meshes[mesh].beneath.insert(place, rows.clone());
        }
        rows
    }

    /// The product as one row that stands for it; `None` if it can be worked out at once.
    pub(super) fn product_in_mesh(
        &mut self,
        mesh: usize,
        left: &Rows,
        right: &Rows,
    ) -> Option<Row> {
        left.iter().chain(right).find_map(|row| row.stands_for())?;
        Some(Row::standing_for(self.meshes[mesh].graph.product(left, right)))
    }
}
