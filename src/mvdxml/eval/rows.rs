//! Walks a cut template over an instance, and yields its distinct rows.

use smallvec::smallvec;

use super::facts::{Row, Rows, remove_repeats};
use super::fits::Depth;
use super::limits::{Limit, MAX_DISTINCT_ROWS, MAX_KEPT_VALUES};
use super::{Binding, Evaluator, Item};
use crate::model::{Instance, Value};
use crate::mvdxml::plan::{
    Branch, Call, CallId, Cut, EntityRuleId, Probe, Probes, Slot, Step, Walk, WalkId,
};
use crate::schema::Named;

/// Looking for dominated rows pays between these numbers of rows.
const PRUNED_PRODUCTS_FROM: usize = 32;
const PRUNED_FACTORS_UP_TO: usize = 1024;

/// How a cut is walked.
#[derive(Clone, Copy)]
pub(super) struct Pass<'a> {
    pub cut: &'a Cut,
    pub walk: Option<(WalkId, &'a Walk<'a>)>,
    /// Every row keeps its values, so none is merged with another or remembered.
    pub keeps_values: bool,
    pub max_rows: usize,
    /// Whether this is still on the path to a pinned value.
    pub follows_pins: bool,
}

/// How a walk goes on where a template references itself.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Route {
    /// Straight down, which is quickest, until a circle turns up.
    UntilCircle,
    /// It does not: a row stands for what lies there, in the mesh of this index.
    Mesh(usize),
    EveryWay,
}

impl<'a> Pass<'a> {
    fn probes(&self, slot: Slot) -> Option<&'a Probes> {
        self.walk.map(|(_, walk)| &walk.probes[slot])
    }

    fn row_limit(&self) -> Limit {
        if self.cut.is_recursive {
            Limit::RecursiveRows(self.max_rows)
        } else {
            Limit::Rows(self.max_rows)
        }
    }

    fn value_limit(&self) -> Limit {
        if self.cut.is_recursive { Limit::RecursiveKeptValues } else { Limit::KeptValues }
    }

    fn needs_size(&self, slot: Slot) -> bool {
        self.probes(slot).is_some_and(|probes| probes.needs_size)
    }
}

impl<'a> Evaluator<'a> {
    pub(super) fn pass(&self, id: WalkId, follows_pins: bool) -> Pass<'a> {
        let walk = &self.plan[id];
        Pass {
            cut: &self.plan[walk.cut],
            walk: Some((id, walk)),
            keeps_values: false,
            max_rows: MAX_DISTINCT_ROWS,
            follows_pins,
        }
    }

    /// The rows of an instance: none if it violates a constraint, and otherwise at least one.
    pub(super) fn rows(&mut self, pass: &Pass<'a>, subject: Instance) -> Rows {
        let Some(beneath) = self.branch_rows(pass, &pass.cut.top, subject) else {
            return Rows::new();
        };
        let itself = Binding {
            slot: pass.cut.self_slot(),
            item: self.shared.item_of(subject, subject),
            size: 1,
        };
        let itself = self.observe(pass, itself);
        self.product(pass, smallvec![itself], beneath)
    }

    /// `None` if a template of the branch is violated.
    fn branch_rows(
        &mut self,
        pass: &Pass<'a>,
        branch: &'a Branch,
        instance: Instance,
    ) -> Option<Rows> {
        let mut rows = self.sibling_rows(pass, &branch.steps, instance);
        for &call in &branch.calls {
            let called = self.call_rows(pass, call, instance)?;
            rows = self.product(pass, rows, called);
        }
        Some(rows)
    }

    fn call_rows(&mut self, pass: &Pass<'a>, id: CallId, instance: Instance) -> Option<Rows> {
        let call = &pass.cut.calls[id.index()];
        let (mut is_replaced, mut alternatives) = (false, None::<Rows>);
        for &stand_in in &call.stand_ins {
            if self.applies_to(pass.cut.calls[stand_in.index()].template, instance) {
                is_replaced = true;
                if let Some(rows) = self.call_rows(pass, stand_in, instance) {
                    alternatives.get_or_insert_default().extend(rows);
                }
            }
        }
        if is_replaced {
            return alternatives;
        }
        let shape = &self.plan[call.template];
        if shape.is_recursive && (call.leads_to_names || shape.has_circular_constraint) {
            return self.recursive_rows(pass, id, instance);
        }
        self.own_rows(pass, call, instance)
    }

    #[inline]
    fn own_rows(&mut self, pass: &Pass<'a>, call: &'a Call, instance: Instance) -> Option<Rows> {
        if self.violates_constraints(call.template, instance) {
            return None;
        }
        Some(self.sibling_rows(pass, &call.steps, instance))
    }

    fn recursive_rows(&mut self, pass: &Pass<'a>, id: CallId, instance: Instance) -> Option<Rows> {
        let call = &pass.cut.calls[id.index()];
        if let Route::Mesh(mesh) = self.route {
            return self.entry_in_mesh(mesh, pass, id, instance);
        }
        // A twin ends a way that is no circle, so another way here may have other rows.
        self.assumptions += u64::from(pass.cut.has_twin_calls);
        let entry = (call.template, None, instance);
        let rows = match (self.route, pass.walk) {
            (Route::UntilCircle, Some((walk, _))) => {
                let place = (walk, call.template, instance);
                let mut rows = None;
                if !self.leads_to_circle.contains(&place) {
                    rows = self.inside(entry, |this| this.own_rows(pass, call, instance));
                }
                if rows.is_none() {
                    self.start_again();
                } else if self.is_starting_again() {
                    self.leads_to_circle.insert(place);
                }
                rows
            }
            _ => {
                self.listed_entries += usize::from(pass.keeps_values);
                if self.listed_entries > self.max_listed_entries {
                    self.give_up_at(pass.row_limit());
                }
                let carries_values = pass.walk.is_some_and(|(_, walk)| walk.carries_values);
                let rows = self.inside(entry, |this| {
                    if carries_values && !pass.keeps_values {
                        this.count_entry();
                    }
                    this.own_rows(pass, call, instance)
                });
                if rows.is_none() {
                    self.count_circle();
                }
                rows
            }
        };
        rows.unwrap_or(Some(Rows::new()))
    }

    #[inline]
    pub(super) fn sibling_rows(
        &mut self,
        pass: &Pass<'a>,
        steps: &'a [Step],
        owner: Instance,
    ) -> Rows {
        let mut rows = Rows::new();
        for step in steps {
            let sibling = match self.plain_row(pass, step, owner) {
                Some(row) => smallvec![row],
                None => self.step_rows(pass, step, owner),
            };
            let is_key = !pass.keeps_values
                && step.slot.and_then(|slot| pass.probes(slot)).is_some_and(|probes| probes.is_key);
            if is_key && sibling.iter().all(Row::has_no_facts) {
                return Rows::new();
            }
            rows = self.product(pass, rows, sibling);
        }
        rows
    }

    /// The usual end of a path, without the general machinery: a RuleID on one unconstrained value.
    #[inline]
    fn plain_row(&mut self, pass: &Pass<'a>, step: &Step, owner: Instance) -> Option<Row> {
        let is_plain = step.branches.is_empty() && !pass.keeps_values && !pass.follows_pins;
        let slot = step.slot.filter(|&slot| {
            is_plain && !pass.needs_size(slot) && !self.plan[step.attribute].is_constrained
        })?;
        let Some(access) = self.shared.access(step.attribute, owner) else {
            return Some(Row::default());
        };
        self.work += 1;
        let value = self.read(access, owner);
        Some(match self.shared.only_item(value, access, owner)? {
            item if item.is_unset() => Row::default(),
            item => self.observe(pass, Binding { slot, item, size: 0 }),
        })
    }

    fn step_rows(&mut self, pass: &Pass<'a>, step: &'a Step, owner: Instance) -> Rows {
        let mut rows = Rows::new();
        let mut size = None;
        let mut add_value = |this: &mut Self, item: Item<'a>| {
            this.work += 1;
            this.add_value_rows(pass, step, &item, &mut size, &mut rows);
            if rows.len() > pass.max_rows {
                remove_repeats(&mut rows);
                if rows.len() > pass.max_rows / 2 {
                    this.give_up_at(pass.row_limit());
                }
            }
            this.is_giving_up
        };
        let shared = self.shared;
        if let Some(pinned) = self.pinned_value(pass.follows_pins, step, owner) {
            if !pinned.is_unset() {
                add_value(self, pinned);
            }
        } else if let Some(access) = shared.access(step.attribute, owner) {
            let value = self.read(access, owner);
            shared.any_value_in(value, access, owner, &mut |item| add_value(self, item));
        }
        if let (Some(slot), true) = (step.slot, rows.is_empty()) {
            // Reaching a RuleID counts as binding it, even to nothing.
            let item = Item::unset(owner);
            let unset = Binding { slot, item, size: 0 };
            rows.push(if pass.keeps_values {
                self.store.with_binding(Row::default(), unset)
            } else {
                Row::default()
            });
        }
        if !pass.keeps_values {
            remove_repeats(&mut rows);
        }
        rows
    }

    #[inline]
    fn add_value_rows(
        &mut self,
        pass: &Pass<'a>,
        step: &'a Step,
        item: &Item<'a>,
        size: &mut Option<usize>,
        rows: &mut Rows,
    ) {
        if !self.constraints_hold(&self.plan[step.attribute].constraints, step.attribute, item) {
            return;
        }
        let mut own = Rows::new();
        let (mut is_matched, mut is_fitting) = (false, false);
        for (rule, branch) in &step.branches {
            if !self.matches(*rule, item) {
                continue;
            }
            is_matched = true;
            let Some(mut beneath) = self.rows_or_sample(pass, step, *rule, branch, item) else {
                continue;
            };
            is_fitting = true;
            if let Some(slot) = branch.slot {
                let size = if pass.needs_size(slot) {
                    self.size_at(step.attribute, Some(*rule), item)
                } else {
                    0
                };
                let bound = self.observe(pass, Binding { slot, item: *item, size });
                beneath = self.product(pass, smallvec![bound], beneath);
            }
            own = self.product(pass, own, beneath);
        }
        if is_matched && !is_fitting {
            return;
        }
        if let Some(slot) = step.slot {
            let size = if pass.needs_size(slot) {
                *size.get_or_insert_with(|| self.size_at(step.attribute, None, item))
            } else {
                0
            };
            let bound = self.observe(pass, Binding { slot, item: *item, size });
            own = self.product(pass, smallvec![bound], own);
        }
        if rows.last() != own.last() || own.len() > 1 {
            rows.extend_from_slice(&own);
        }
    }

    /// `None` if the value does not fit the entity rule's constraints.
    pub(super) fn rows_of_entity_rule(
        &mut self,
        pass: &Pass<'a>,
        step: &Step,
        rule: EntityRuleId,
        branch: &'a Branch,
        item: &Item<'a>,
    ) -> Option<Rows> {
        let shape = &self.plan[rule];
        if !self.constraints_hold(&shape.constraints, step.attribute, item) {
            return None;
        }
        let Some(instance) = item.instance() else { return Some(Rows::new()) };
        let follows_pins = pass.follows_pins && self.is_pinned_owner(instance);
        let pass = &Pass { follows_pins, ..*pass };
        if let (Route::Mesh(mesh), false) = (self.route, follows_pins) {
            return self.rows_beneath_in_mesh(mesh, pass, (step.id, rule, instance), branch);
        }
        let walk = pass.walk.map(|(id, _)| id).filter(|_| !follows_pins && !pass.keeps_values);
        let step_bit = 1 << (step.id.index() % 64);
        if let Some(walk) = walk
            && self.remembering_steps[walk.index()] & step_bit != 0
            && let Some(known) = self.rows_beneath.get(&(walk, step.id, rule, instance))
        {
            return known.clone();
        }
        let mark = self.mark();
        let rows = self.rows_if_fitting(pass, rule, branch, instance);
        if let Some(walk) = walk
            && self.is_worth_remembering(mark)
        {
            self.remembering_steps[walk.index()] |= step_bit;
            self.store.keep_bindings(rows.as_deref().unwrap_or_default());
            self.rows_beneath.insert((walk, step.id, rule, instance), rows.clone());
        }
        rows
    }

    #[inline]
    pub(super) fn rows_if_fitting(
        &mut self,
        pass: &Pass<'a>,
        rule: EntityRuleId,
        branch: &'a Branch,
        instance: Instance,
    ) -> Option<Rows> {
        let shape = &self.plan[rule];
        if shape.is_constrained && self.any_violated(&shape.rules, instance, Depth::Constraints) {
            return None;
        }
        self.branch_rows(pass, branch, instance)
    }

    /// Every row of one with every row of the other. A side that bound nothing removes nothing.
    #[inline]
    fn product(&mut self, pass: &Pass<'a>, left: Rows, right: Rows) -> Rows {
        match (&left[..], &right[..]) {
            ([], _) => right,
            (_, []) => left,
            _ if let Route::Mesh(mesh) = self.route
                && let Some(row) = self.product_in_mesh(mesh, &left, &right) =>
            {
                smallvec![row]
            }
            (&[a], &[b]) => smallvec![self.store.join(a, b)],
            _ => self.larger_product(pass, left, right),
        }
    }

    fn larger_product(&mut self, pass: &Pass<'a>, mut left: Rows, mut right: Rows) -> Rows {
        if let Some((_, walk)) = pass.walk.filter(|_| !pass.keeps_values)
            && left.len().min(right.len()) > 1
            && left.len() * right.len() >= PRUNED_PRODUCTS_FROM
        {
            for factor in [&mut left, &mut right]
                .into_iter()
                .filter(|factor| factor.len() <= PRUNED_FACTORS_UP_TO)
            {
                self.store.drop_dominated(factor, &walk.effects);
            }
        }
        if left.len() * right.len() > pass.max_rows {
            self.give_up_at(pass.row_limit());
        }
        if self.store.bindings_in_use() > MAX_KEPT_VALUES {
            self.give_up_at(pass.value_limit());
        }
        if self.is_giving_up {
            return Rows::new();
        }
        let mut rows = Rows::with_capacity(left.len() * right.len());
        for &a in &left {
            rows.extend(right.iter().map(|&b| self.store.join(a, b)));
        }
        if !pass.keeps_values {
            remove_repeats(&mut rows);
        }
        rows
    }

    /// The comparisons with literals that a value passes.
    #[inline]
    fn passed(&mut self, probes: &Probes, item: &Item<'a>) -> Row {
        let mut row = Row::default();
        match item.value {
            _ if probes.equalities.is_empty() => {}
            Value::Text(text) => {
                for &atom in probes.by_text.get(&*text.decode()).into_iter().flatten() {
                    row = self.store.with_atom(row, atom);
                }
            }
            _ => row = self.probed(row, &probes.equalities, item),
        }
        self.probed(row, &probes.others, item)
    }

    #[inline]
    fn probed(&mut self, mut row: Row, probes: &[Probe], item: &Item<'a>) -> Row {
        for probe in probes {
            match (self.shared.passes(&probe.predicate, item), probe.unconvertible) {
                (Some(true), _) => row = self.store.with_atom(row, probe.atom),
                (None, Some(atom)) => row = self.store.with_atom(row, atom),
                _ => {}
            }
        }
        row
    }

    /// The row of one bound value: the facts that are true of it.
    fn observe(&mut self, pass: &Pass<'a>, binding: Binding<'a>) -> Row {
        let item = &binding.item;
        let mut row = Row::default();
        let probes = pass.probes(binding.slot);
        if pass.keeps_values || probes.is_some_and(|probes| probes.is_carried) {
            row = self.store.with_binding(row, binding);
        }
        let (Some(probes), Some((walk, _))) = (probes, pass.walk) else { return row };
        let passed = match item.kind {
            _ if probes.equalities.is_empty() && probes.others.is_empty() => Row::default(),
            // An instance compares as its entity, of which a model has few.
            Some(Named::Entity(entity)) => {
                match self.facts_of_entities.get(&(walk, binding.slot, entity)) {
                    Some(&known) => known,
                    None => {
                        let passed = self.passed(probes, item);
                        *self
                            .facts_of_entities
                            .entry((walk, binding.slot, entity))
                            .or_insert(passed)
                    }
                }
            }
            _ => self.passed(probes, item),
        };
        row = self.store.join(row, passed);
        let mut add = |atom| row = self.store.with_atom(row, atom);
        for &(operator, size, atom) in &probes.sizes {
            if operator.accepts((binding.size as f64).partial_cmp(&size)) {
                add(atom);
            }
        }
        probes
            .exists
            .filter(|_| !item.is_blank())
            .into_iter()
            .chain(probes.has_value)
            .for_each(add);
        row
    }
}
