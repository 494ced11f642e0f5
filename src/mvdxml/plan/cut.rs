//! A template cut down to the branches that lead to some RuleIDs. Rows are ways down such a cut.

use rustc_hash::{FxHashMap, FxHashSet};

use super::shape::{AttributeId, EntityRuleId};
use super::{Compiler, Plan};
use crate::mvdxml::rule::Operand;

use crate::mvdxml::view::{TemplateId, TemplateRef, index_types, same_name, without_prefix};

index_types!(CutId, CallId, StepId);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct PrefixId(usize);

/// A RuleID, as its position in `Cut::names`. The position after the last is `SELF`.
pub(crate) type Slot = usize;

pub(crate) struct Cut {
    /// In lower case, sorted.
    pub names: Vec<String>,
    pub top: Branch,
    pub calls: Vec<Call>,
    /// Whether a RuleID lies in or beneath a template that references itself.
    pub is_recursive: bool,
    /// Whether it leads to RuleIDs through one such template under several prefixes.
    pub has_twin_calls: bool,
    /// Whether it is that of a circular constraint, or leads to one; see `TemplateShape`.
    pub has_circular_constraint: bool,
}

/// An attribute rule that leads to a RuleID.
pub(crate) struct Step {
    pub id: StepId,
    pub attribute: AttributeId,
    /// Tells apart the uses of one template under different prefixes, alike in every cut.
    pub prefix: PrefixId,
    pub slot: Option<Slot>,
    pub branches: Vec<(EntityRuleId, Branch)>,
}

/// What is asked of one value: by an entity rule, or by a concept of its instance.
#[derive(Default)]
pub(crate) struct Branch {
    pub slot: Option<Slot>,
    pub steps: Vec<Step>,
    pub calls: Vec<CallId>,
}

/// A use of a template. All the uses with one prefix are one call, so a cut is never unfolded.
pub(crate) struct Call {
    pub template: TemplateId,
    pub steps: Vec<Step>,
    /// The sub-templates that take its place on the instances that they fit.
    pub stand_ins: Vec<CallId>,
    /// If not, it is here for its constraints, or as one of a heading's sub-templates.
    pub leads_to_names: bool,
}

impl Cut {
    pub fn self_slot(&self) -> Slot {
        self.names.len()
    }

    /// The steps directly under a branch, with those of its templates and their stand-ins.
    pub fn steps_under<'c>(&'c self, branch: &'c Branch) -> Vec<&'c Step> {
        let mut steps: Vec<_> = branch.steps.iter().collect();
        let mut calls: Vec<_> = branch.calls.iter().rev().collect();
        while let Some(call) = calls.pop() {
            steps.extend(&self.calls[call.index()].steps);
            calls.extend(self.calls[call.index()].stand_ins.iter().rev());
        }
        steps
    }

    /// The deepest attribute rule that every RuleID lies at or beneath.
    pub fn common_step(&self) -> Option<StepId> {
        let mut passed = Vec::new();
        let mut next = self.steps_under(&self.top);
        while let [step] = next[..] {
            if passed.contains(&step.id) {
                break;
            }
            passed.push(step.id);
            if step.binds() {
                break;
            }
            next = step.branches.iter().flat_map(|(_, branch)| self.steps_under(branch)).collect();
        }
        passed.pop()
    }

    /// Every step, each once.
    pub fn steps(&self) -> Vec<&Step> {
        let mut steps: Vec<_> =
            self.top.steps.iter().chain(self.calls.iter().flat_map(|call| &call.steps)).collect();
        let mut next = 0;
        while let Some(&step) = steps.get(next) {
            next += 1;
            steps.extend(step.branches.iter().flat_map(|(_, branch)| &branch.steps));
        }
        steps
    }
}

impl Step {
    /// Whether a RuleID is on it, or on one of its entity rules.
    pub fn binds(&self) -> bool {
        self.slot.is_some() || self.branches.iter().any(|(_, branch)| branch.slot.is_some())
    }
}

impl Branch {
    pub fn is_empty(&self) -> bool {
        self.slot.is_none() && self.steps.is_empty() && self.calls.is_empty()
    }
}

pub(super) fn sorted_names<'o>(operands: impl Iterator<Item = &'o Operand>) -> Vec<String> {
    let mut names: Vec<_> =
        operands.filter(|o| !o.is_self()).map(|o| o.name.to_lowercase()).collect();
    names.sort_unstable();
    names.dedup();
    names
}

/// Templates with their prefixes, and the RuleIDs wanted of them.
pub(super) type CutKey = (Vec<(TemplateId, String)>, Vec<String>);

impl Compiler<'_, '_> {
    pub(super) fn cut(&mut self, templates: &[TemplateRef], names: Vec<String>) -> CutId {
        let targets =
            templates.iter().filter_map(|t| Some((t.link.target?, t.prefix.to_lowercase())));
        let key = (targets.collect(), names);
        if let Some(&known) = self.cut_ids.get(&key) {
            return known;
        }
        let id = self.add_cut(key.1.clone(), |cutter| Branch {
            calls: cutter.calls(templates, ""),
            ..Branch::default()
        });
        self.cut_ids.insert(key, id);
        id
    }

    pub(super) fn cut_beneath(&mut self, rule: EntityRuleId, names: Vec<String>) -> CutId {
        self.add_cut(names, |cutter| Branch { slot: None, ..cutter.branch(rule, "") })
    }

    fn add_cut(
        &mut self,
        names: Vec<String>,
        top: impl FnOnce(&mut Cutter<'_>) -> Branch,
    ) -> CutId {
        let mut cutter = Cutter {
            plan: &self.plan,
            names: &names,
            prefixes: &mut self.prefixes,
            calls: Vec::new(),
            call_ids: FxHashMap::default(),
            step_count: 0,
        };
        let top = top(&mut cutter);
        let calls = cutter.calls;
        let (mut recursive, mut has_twin_calls) = (FxHashSet::default(), false);
        for call in &calls {
            if call.leads_to_names && self.plan[call.template].is_recursive {
                has_twin_calls |= !recursive.insert(call.template);
            }
        }
        let is_recursive = !recursive.is_empty();
        let has_circular_constraint = self.plan.leads_to_circular_constraint(&calls);
        self.plan.cuts.push(Cut {
            names,
            top,
            calls,
            is_recursive,
            has_twin_calls,
            has_circular_constraint,
        });
        CutId::new(self.plan.cuts.len() - 1)
    }
}

struct Cutter<'c> {
    plan: &'c Plan<'c>,
    names: &'c [String],
    prefixes: &'c mut FxHashMap<String, PrefixId>,
    calls: Vec<Call>,
    /// Without a prefix where no RuleID is wanted, since a template may add to its own for ever.
    call_ids: FxHashMap<(TemplateId, Option<String>), CallId>,
    step_count: usize,
}

impl<'c> Cutter<'c> {
    fn wanted<'p>(&self, prefix: &'p str) -> impl Iterator<Item = (Slot, &'c str)> + use<'c, 'p> {
        self.names
            .iter()
            .enumerate()
            .filter_map(|(slot, name)| Some((slot, without_prefix(name, prefix)?)))
    }

    fn slot(&self, rule_id: &Option<String>, prefix: &str) -> Option<Slot> {
        let rule_id = rule_id.as_ref()?;
        self.wanted(prefix).find(|(_, name)| same_name(rule_id, name)).map(|(slot, _)| slot)
    }

    fn calls(&mut self, references: &[TemplateRef], prefix: &str) -> Vec<CallId> {
        let mut calls = Vec::new();
        for reference in references {
            let Some(template) = reference.link.target else { continue };
            let prefix = format!("{prefix}{}", reference.prefix.to_lowercase());
            if self.plan[template].is_constrained || self.leads_to_names(template, &prefix) {
                calls.push(self.call(template, &prefix));
            }
        }
        calls
    }

    fn leads_to_names(&self, template: TemplateId, prefix: &str) -> bool {
        self.wanted(prefix).any(|(_, name)| self.plan.search().in_template(template, name))
    }

    fn call(&mut self, template: TemplateId, prefix: &str) -> CallId {
        let (plan, views) = (self.plan, self.plan.views);
        let leads_to_names = self.leads_to_names(template, prefix);
        let key = (template, leads_to_names.then(|| prefix.to_owned()));
        if let Some(&known) = self.call_ids.get(&key) {
            return known;
        }
        let id = CallId::new(self.calls.len());
        self.call_ids.insert(key, id);
        self.calls.push(Call {
            template,
            steps: Vec::new(),
            stand_ins: Vec::new(),
            leads_to_names,
        });
        if leads_to_names {
            self.calls[id.index()].steps = self.steps(&plan[template].rules, prefix);
        }
        let own_rules = &views[template].rules;
        let lacking: Vec<_> = self
            .wanted(prefix)
            .filter(|(_, name)| !plan.search().in_own_rules(template, name))
            .collect();
        for &sub in &views[template].sub_templates {
            if own_rules.is_empty()
                || lacking.iter().any(|(_, name)| plan.search().in_template(sub, name))
            {
                let stand_in = self.call(sub, prefix);
                self.calls[id.index()].stand_ins.push(stand_in);
            }
        }
        id
    }

    fn steps(&mut self, attributes: &[AttributeId], prefix: &str) -> Vec<Step> {
        let Some(&first) = attributes.first() else { return Vec::new() };
        let names = self.wanted(prefix).map(|(_, name)| name);
        let attributes = match self.plan.wide_lists.leading_to(self.plan[first].source, names) {
            Some(positions) => positions.into_iter().map(|at| attributes[at]).collect(),
            None => attributes.to_vec(),
        };
        let mut steps: Vec<_> =
            attributes.into_iter().filter_map(|attribute| self.step(attribute, prefix)).collect();
        // Names first: they are cheap, and often make the rest needless.
        steps.sort_by_key(|step| !step.branches.is_empty());
        steps
    }

    fn step(&mut self, attribute: AttributeId, prefix: &str) -> Option<Step> {
        let shape = &self.plan[attribute];
        let slot = self.slot(&shape.source.rule_id, prefix);
        let mut branches: Vec<_> =
            shape.entity_rules.iter().map(|&rule| (rule, self.branch(rule, prefix))).collect();
        let leads_on = |branch: &Branch| {
            branch.slot.is_some()
                || !branch.steps.is_empty()
                || branch.calls.iter().any(|call| self.calls[call.index()].leads_to_names)
        };
        if !branches.iter().any(|(_, branch)| leads_on(branch)) {
            slot?;
        }
        if !shape.is_constrained && branches.iter().all(|(_, branch)| branch.is_empty()) {
            branches.clear();
        }
        let next_prefix = PrefixId(self.prefixes.len());
        let prefix = *self.prefixes.entry(prefix.to_owned()).or_insert(next_prefix);
        self.step_count += 1;
        Some(Step { id: StepId::new(self.step_count - 1), attribute, prefix, slot, branches })
    }

    fn branch(&mut self, rule: EntityRuleId, prefix: &str) -> Branch {
        let shape = &self.plan[rule];
        Branch {
            slot: self.slot(&shape.source.rule_id, prefix),
            steps: self.steps(&shape.rules, prefix),
            calls: self.calls(&shape.source.references, prefix),
        }
    }
}
