//! Follows the paths of a footprint through a model, in search of a fault that lies on them.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Evaluation, Item};
use crate::model::Instance;
use crate::mvdxml::plan::{AttributeId, Paths, Plan};
use crate::mvdxml::view::TemplateId;

/// An attribute of an instance.
type Place = (AttributeId, Instance);

pub(crate) struct Follower<'f> {
    evaluation: &'f Evaluation<'f>,
    paths: &'f Paths,
    is_fault: &'f dyn Fn(AttributeId, Instance) -> bool,
    outer_rules: Vec<AttributeId>,
    nested_rules: Vec<AttributeId>,
    /// `None` also while a place is being followed, which ends a circle.
    known: FxHashMap<Place, Option<Place>>,
}

impl<'f> Follower<'f> {
    pub fn new(
        evaluation: &'f Evaluation<'f>,
        paths: &'f Paths,
        is_fault: &'f dyn Fn(AttributeId, Instance) -> bool,
    ) -> Self {
        let top = |templates: &BTreeSet<_>| {
            read_rules(evaluation.plan, paths, templates.iter().copied().collect())
        };
        let (outer_rules, nested_rules) = (top(&paths.outer), top(&paths.nested));
        Self { evaluation, paths, is_fault, outer_rules, nested_rules, known: FxHashMap::default() }
    }

    /// The attribute rules that are read on the instance itself.
    pub fn outer_rules(&self) -> &[AttributeId] {
        &self.outer_rules
    }

    pub fn first_fault(&mut self, subject: Instance) -> Option<Place> {
        (0..self.outer_rules.len()).find_map(|index| self.at(self.outer_rules[index], subject))
    }

    fn at(&mut self, rule: AttributeId, owner: Instance) -> Option<Place> {
        let evaluation = self.evaluation;
        let access = evaluation.access(rule, owner)?;
        if let Some(&known) = self.known.get(&(rule, owner)) {
            return known;
        }
        if (self.is_fault)(rule, owner) {
            return Some((rule, owner));
        }
        let entity_rules = &evaluation.plan[rule].entity_rules;
        if !self.paths.nesting.contains(&rule)
            && !entity_rules.iter().any(|id| self.paths.entity_rules.contains(id))
        {
            return None;
        }
        self.known.insert((rule, owner), None);
        let mut found = None;
        // The depth is the length of a chain in the model, which has no bound.
        stacker::maybe_grow(64 << 10, 1 << 20, || {
            evaluation.any_value(access, owner, &mut |item| {
                found = self.beneath(rule, &item);
                found.is_some()
            })
        });
        self.known.insert((rule, owner), found);
        found
    }

    fn beneath(&mut self, rule: AttributeId, item: &Item<'f>) -> Option<Place> {
        let (plan, value) = (self.evaluation.plan, item.instance()?);
        let mut next =
            if self.paths.nesting.contains(&rule) { self.nested_rules.clone() } else { Vec::new() };
        for &id in &plan[rule].entity_rules {
            if self.paths.entity_rules.contains(&id) && self.evaluation.matches(id, item) {
                next.extend(
                    plan[id].rules.iter().filter(|rule| self.paths.attributes.contains(rule)),
                );
                next.extend(read_rules(plan, self.paths, plan[id].references.clone()));
            }
        }
        next.into_iter().find_map(|rule| self.at(rule, value))
    }
}

/// The top rules of templates, and of the sub-templates that may stand in, as far as they are read.
fn read_rules(plan: &Plan<'_>, paths: &Paths, mut templates: Vec<TemplateId>) -> Vec<AttributeId> {
    let mut rules = Vec::new();
    while let Some(template) = templates.pop() {
        rules.extend(plan[template].rules.iter().filter(|rule| paths.attributes.contains(rule)));
        templates.extend(&plan.views[template].sub_templates);
    }
    rules
}
