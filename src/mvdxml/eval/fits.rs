//! Whether a template alone holds, and whether a value fits the constraints on its way.

use super::settle::{Fitting, Question};
use super::{Binding, Evaluator, Item};
use crate::model::Instance;
use crate::mvdxml::plan::{Access, AttributeId, ConstraintCheck, ConstraintShape, EntityRuleId};
use crate::mvdxml::view::TemplateId;
use crate::schema::Named;

/// Which attribute rules count.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Depth {
    Whole,
    /// Only the branches that hold a constraint or cardinality, as when rows are filtered.
    Constraints,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct RuleState {
    pub is_met: bool,
    pub is_violated: bool,
}

impl<'a> Evaluator<'a> {
    pub fn holds_alone(&mut self, template: TemplateId, instance: Instance) -> bool {
        if let Some(subs) = self.plan.stands_for(template) {
            return subs
                .iter()
                .any(|&sub| self.applies_to(sub, instance) && self.holds_alone(sub, instance));
        }
        self.answer(Question { template, instance, depth: Depth::Whole, must_hold: true })
    }

    /// Goes through the template's own rules.
    #[inline]
    pub(super) fn work_out(&mut self, question: Question) -> bool {
        let rules = &self.plan[question.template].rules;
        if question.must_hold {
            self.rules_hold(rules, question.instance)
        } else {
            !self.any_violated(rules, question.instance, question.depth)
        }
    }

    fn rules_hold(&mut self, rules: &[AttributeId], instance: Instance) -> bool {
        let leading = rules
            .iter()
            .filter(|_| rules.len() > 1)
            .map(|&rule| self.precedence(rule, instance))
            .max();
        let mut is_led = rules.is_empty();
        for &rule in rules {
            if !is_led && leading.is_none_or(|leading| self.precedence(rule, instance) == leading) {
                let state = self.rule_state(rule, instance, Depth::Whole);
                if state.is_violated {
                    return false;
                }
                is_led = state.is_met;
            } else if self.is_violated(rule, instance, Depth::Whole) {
                return false;
            }
        }
        is_led
    }

    /// A template's leading rules are those with the highest of these.
    pub fn precedence(&self, rule: AttributeId, instance: Instance) -> u8 {
        let access = self.shared.access(rule, instance);
        let leads = self.plan[rule]
            .leads_to_entities
            .unwrap_or(access.is_some_and(|access| access.leads_to_entities));
        u8::from(leads) + u8::from(leads && access.is_some_and(Access::is_explicit))
    }

    pub fn applies_to(&self, template: TemplateId, instance: Instance) -> bool {
        self.shared
            .model
            .entity(instance)
            .is_some_and(|entity| self.plan[template].fits(&self.plan.schema, entity))
    }

    pub fn is_violated(&mut self, rule: AttributeId, owner: Instance, depth: Depth) -> bool {
        let shape = &self.plan[rule];
        if depth == Depth::Constraints && !shape.is_constrained {
            return false;
        }
        // Any value meets a rule that says no more than its name.
        let asks_something = shape.is_constrained || !shape.entity_rules.is_empty();
        let can_be_violated = |access: &Access| {
            access.is_explicit() || shape.demands_value || shape.cardinality.is_some()
        };
        asks_something
            && self.shared.access(rule, owner).is_some_and(can_be_violated)
            && self.rule_state(rule, owner, depth).is_violated
    }

    pub fn rule_state(&mut self, rule: AttributeId, owner: Instance, depth: Depth) -> RuleState {
        let (shared, shape) = (self.shared, &self.plan[rule]);
        let Some(access) = shared.access(rule, owner) else {
            return RuleState { is_met: false, is_violated: false };
        };
        let most = shape.cardinality.and_then(|bounds| bounds.max);
        let enough = most.map_or(1, |most| most + 1);
        let assumptions = self.assumptions;
        let (mut has_values, mut fitting) = (false, 0);
        let value = self.read(access, owner);
        shared.any_value_in(value, access, owner, &mut |item| {
            self.work += 1;
            if item.is_blank() {
                return false;
            }
            has_values = true;
            let fits = self.constraints_hold(&shape.constraints, rule, &item)
                && (shape.entity_rules.is_empty()
                    || shape.entity_rules.iter().any(|&r| self.fits(r, rule, &item, depth)));
            fitting += usize::from(fits);
            fitting >= enough || self.is_giving_up
        });
        if let Some(most) = most
            && self.assumptions != assumptions
            && shared.size(access, owner) > most
        {
            self.stop_settling();
        }
        let is_wanted = (has_values && (access.is_explicit() || !shape.constraints.is_empty()))
            || shape.demands_value;
        let breaks_cardinality = shape.cardinality.is_some_and(|bounds| !bounds.admits(fitting));
        RuleState {
            is_met: fitting > 0,
            is_violated: (fitting == 0 && is_wanted) || breaks_cardinality,
        }
    }

    /// Settling needs that a value's fitting can only help.
    fn stop_settling(&mut self) {
        if matches!(self.fitting_by, Fitting::Settling(_)) {
            self.start_again();
        }
    }

    #[inline]
    pub fn matches(&self, rule: EntityRuleId, item: &Item<'a>) -> bool {
        self.shared.matches(rule, item)
    }

    pub fn fits(
        &mut self,
        rule: EntityRuleId,
        of: AttributeId,
        item: &Item<'a>,
        depth: Depth,
    ) -> bool {
        let shape = &self.plan[rule];
        if !self.matches(rule, item) || !self.constraints_hold(&shape.constraints, of, item) {
            return false;
        }
        let goes_deeper = match depth {
            Depth::Whole => !shape.rules.is_empty() || !shape.references.is_empty(),
            Depth::Constraints => shape.is_constrained,
        };
        let Some(instance) = item.instance().filter(|_| goes_deeper) else { return true };
        let by_every_way = self.follows_every_way();
        if let Some((last, last_depth, known)) = self.last_fitted[rule.index()]
            && (last, last_depth) == (instance, depth)
            && !by_every_way
        {
            return known;
        }
        let key = (rule, depth, instance, by_every_way);
        if self.remembering_rules[rule.index()]
            && let Some(&known) = self.fitting.get(&key)
        {
            return known;
        }
        let mark = self.mark();
        let fits =
            if depth == Depth::Whole && shape.is_only_a_reference() && self.is_type_object(item) {
                shape.references.iter().all(|&template| self.holds_alone(template, instance))
            } else {
                !self.any_violated(&shape.rules, instance, depth)
                    && !shape
                        .references
                        .iter()
                        .any(|&template| self.template_is_violated(template, instance, depth))
            };
        self.last_fitted[rule.index()] =
            (self.is_reusable(mark) && !by_every_way).then_some((instance, depth, fits));
        if self.is_worth_remembering(mark) {
            self.remembering_rules[rule.index()] = true;
            self.fitting.insert(key, fits);
        }
        fits
    }

    pub fn is_type_object(&self, item: &Item<'a>) -> bool {
        matches!((item.kind, self.shared.type_object), (Some(Named::Entity(entity)), Some(type_object))
            if self.plan.schema.is_subtype(entity, type_object))
    }

    pub(super) fn any_violated(
        &mut self,
        rules: &[AttributeId],
        owner: Instance,
        depth: Depth,
    ) -> bool {
        rules.iter().any(|&rule| self.is_violated(rule, owner, depth))
    }

    fn template_is_violated(
        &mut self,
        template: TemplateId,
        instance: Instance,
        depth: Depth,
    ) -> bool {
        if let Some(subs) = self.plan.stands_for(template) {
            return subs.iter().any(|&sub| self.applies_to(sub, instance))
                && subs.iter().all(|&sub| {
                    !self.applies_to(sub, instance)
                        || self.template_is_violated(sub, instance, depth)
                });
        }
        !self.answer(Question { template, instance, depth, must_hold: false })
    }

    #[inline]
    pub(super) fn violates_constraints(
        &mut self,
        template: TemplateId,
        instance: Instance,
    ) -> bool {
        let shape = &self.plan[template];
        shape.is_constrained && self.any_violated(&shape.rules, instance, Depth::Constraints)
    }

    #[inline]
    pub(super) fn constraints_hold(
        &mut self,
        constraints: &'a [ConstraintShape<'a>],
        on: AttributeId,
        item: &Item<'a>,
    ) -> bool {
        constraints.iter().all(|constraint| self.constraint_holds(constraint, on, item))
    }

    pub fn constraint_holds(
        &mut self,
        constraint: &'a ConstraintShape<'a>,
        on: AttributeId,
        item: &Item<'a>,
    ) -> bool {
        let truth = match (&constraint.check, item.instance()) {
            (ConstraintCheck::Beneath(rule), Some(instance)) => self.truth_beneath(*rule, instance),
            (ConstraintCheck::Beneath(_), None) => Some(false),
            (ConstraintCheck::Direct(formula), _) => formula.truth(&mut |compare| {
                let size = if compare.needs_size() { self.size_at(on, None, item) } else { 0 };
                self.shared.truth_of(compare, &[Binding { slot: compare.slot, item: *item, size }])
            }),
        };
        // Without the constraint it is not known which rows there are.
        if truth.is_none() && !self.is_giving_up {
            self.is_giving_up = true;
            self.obstacles.has_unconvertible = true;
        }
        truth == Some(true)
    }

    /// The `[Size]` of the attribute that `item` is a value of, or of one of its entity rules.
    pub(super) fn size_at(
        &mut self,
        attribute: AttributeId,
        rule: Option<EntityRuleId>,
        item: &Item<'a>,
    ) -> usize {
        let (shared, key) = (self.shared, (attribute, rule, item.owner, self.follows_every_way()));
        let Some(access) = shared.access(attribute, item.owner) else { return 0 };
        if let Some(&known) = self.sizes.get(&key) {
            return known;
        }
        let mark = self.mark();
        let size = match (rule, item.characters().filter(|_| access.is_single)) {
            (_, Some(characters)) => return characters,
            (None, None) => shared.size(access, item.owner),
            (Some(rule), None) => {
                let mut count = 0;
                shared.any_value(access, item.owner, &mut |item| {
                    self.work += 1;
                    let passes =
                        self.constraints_hold(&self.plan[attribute].constraints, attribute, &item);
                    count += usize::from(
                        passes && self.fits(rule, attribute, &item, Depth::Constraints),
                    );
                    false
                });
                count
            }
        };
        self.work += size as u64;
        if self.is_worth_remembering(mark) {
            self.sizes.insert(key, size);
        }
        size
    }
}
