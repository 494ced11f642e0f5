//! Searches a template for the place where the way down ends nearest to the goal.

use std::rc::Rc;

use super::Explainer;
use super::place::{Hop, Place, is_glue};
use crate::model::Instance;
use crate::mvdxml::eval::Item;
use crate::mvdxml::eval::fits::Depth;
use crate::mvdxml::plan::{AttributeId, ConstraintShape, EntityRuleId};
use crate::mvdxml::view::{Cardinality, TemplateId};

/// Bounds on the search for the nearest miss. What it finds is true wherever it stops.
pub(super) const MOST_VALUES_TRIED: usize = 32;
const MOST_ATTRIBUTES_TRIED: usize = 500;
pub(super) const DEEPEST: usize = 40;

/// In values read.
const WORTH_REMEMBERING: u64 = 32;

/// Where the way down a template ends.
pub(super) struct Miss<'a> {
    pub path: Vec<Hop>,
    pub owner: Instance,
    pub kind: MissKind<'a>,
    pub items: Vec<Item<'a>>,
    /// How many rules beside it are violated too.
    others: usize,
    /// How many instances on the way to it are in the rows that came nearest.
    anchors: usize,
}

#[derive(Clone, Copy)]
pub(super) enum MissKind<'a> {
    NoValue,
    /// With the one entity rule that leads on, where only one does.
    OtherEntity(Option<EntityRuleId>),
    Constraint(&'a ConstraintShape<'a>),
    Count(Cardinality),
}

impl Miss<'_> {
    fn nearness(&self) -> (std::cmp::Reverse<usize>, usize, bool) {
        (std::cmp::Reverse(self.others), self.path.len(), !matches!(self.kind, MissKind::NoValue))
    }
}

/// The nearest, with the values of those that end at the same rule.
pub(super) fn nearest(misses: Vec<Miss<'_>>) -> Option<Miss<'_>> {
    let depth = misses.iter().map(|miss| miss.path.len()).max()?;
    let mut misses: Vec<_> = misses.into_iter().filter(|miss| miss.path.len() == depth).collect();
    misses.sort_by_key(|miss| std::cmp::Reverse(miss.nearness()));
    misses.into_iter().reduce(|mut best, other| {
        if (&other.path, other.nearness()) == (&best.path, best.nearness())
            && !matches!(best.kind, MissKind::Count(_))
        {
            let is_new = |item: &Item<'_>| {
                best.items
                    .iter()
                    .all(|known| (known.owner, known.instance()) != (item.owner, item.instance()))
            };
            best.items.extend(other.items.into_iter().filter(is_new).collect::<Vec<_>>());
        }
        best
    })
}

impl<'a> Explainer<'_, 'a> {
    pub(super) fn place(&self, path: &[Hop]) -> Rc<Place> {
        self.known.places.get_or(path.into(), || Rc::new(Place::new(self.plan, path, false)))
    }

    /// The values of an attribute, or the one that a condition has pinned.
    pub(super) fn values_of(&self, attribute: AttributeId, owner: Instance) -> Vec<Item<'a>> {
        if let Some(pin) = self
            .evaluator
            .pins()
            .iter()
            .find(|pin| (pin.attribute, pin.item.owner) == (attribute, owner))
        {
            return vec![pin.item];
        }
        let (shared, mut items) = (self.evaluator.shared, Vec::new());
        if let Some(access) = shared.access(attribute, owner) {
            shared.any_value(access, owner, &mut |item| {
                items.extend((!item.is_blank()).then_some(item));
                items.len() >= MOST_VALUES_TRIED
            });
        }
        items
    }

    pub(super) fn follow(&mut self, path: &[Hop], at: usize, owner: Instance) -> Option<Miss<'a>> {
        let hop = *path.get(at)?;
        self.attributes_tried += 1;
        let items = self.values_of(hop.attribute, owner);
        let matching: Vec<_> = items
            .iter()
            .filter(|item| hop.rule.is_none_or(|rule| self.evaluator.matches(rule, item)))
            .copied()
            .collect();
        if matching.is_empty() || self.attributes_tried > MOST_ATTRIBUTES_TRIED {
            let is_missing = items.is_empty() || self.has_other_uses(hop.attribute);
            let end = at + 1;
            let kind = if is_missing { MissKind::NoValue } else { MissKind::OtherEntity(hop.rule) };
            return matching.is_empty().then(|| Miss {
                path: path[..end].to_vec(),
                owner,
                kind,
                items,
                others: 0,
                anchors: 0,
            });
        }
        let mut misses = Vec::new();
        for item in matching {
            let filtered = self.value_miss(hop, &path[..at], &item, Depth::Constraints);
            if let Some(mut miss) = filtered.or_else(|| self.follow(path, at + 1, item.instance()?))
            {
                let is_anchor = item.instance().is_some_and(|at| self.anchors.contains(&at));
                miss.anchors += usize::from(is_anchor);
                misses.push(miss);
            }
        }
        // A branch that fails the rest of the rule is not the one to mend, however far it gets.
        let most_anchors = misses.iter().map(|miss| miss.anchors).max()?;
        misses.retain(|miss| miss.anchors == most_anchors);
        let mut miss = nearest(misses)?;
        self.pass_over_glue(&mut miss, at, owner);
        Some(miss)
    }

    /// "It has no type" reads better than "its typing relationship has none".
    fn pass_over_glue(&self, miss: &mut Miss<'a>, at: usize, owner: Instance) {
        if miss.path.len() == at + 2
            && is_glue(self.plan, miss.path[at])
            && matches!(miss.kind, MissKind::NoValue)
        {
            miss.owner = owner;
        }
    }

    /// Whether values of another entity are no mistake here: other relationships, other kinds of set.
    fn has_other_uses(&self, attribute: AttributeId) -> bool {
        let hop = Hop { attribute, rule: self.plan[attribute].entity_rules.first().copied() };
        is_glue(self.plan, hop) || self.place(&[hop]).is_set()
    }

    /// The first violated rule, or else each leading rule, none of which is met.
    pub(super) fn misses_in(
        &mut self,
        template: TemplateId,
        owner: Instance,
        path: &[Hop],
        depth: Depth,
        must_hold: bool,
    ) -> Vec<Miss<'a>> {
        if let Some(subs) = self.plan.stands_for(template) {
            let subs: Vec<_> =
                subs.iter().filter(|&&sub| self.evaluator.applies_to(sub, owner)).collect();
            return subs
                .into_iter()
                .flat_map(|&sub| self.misses_in(sub, owner, path, depth, must_hold))
                .collect();
        }
        let rules = &self.plan[template].rules;
        if let Some(miss) = self.first_violated(rules, owner, path, depth) {
            return vec![miss];
        }
        if !must_hold || self.evaluator.holds_alone(template, owner) {
            return Vec::new();
        }
        let leading = rules.iter().map(|&rule| self.evaluator.precedence(rule, owner)).max();
        let rules: Vec<_> = rules
            .iter()
            .filter(|&&rule| Some(self.evaluator.precedence(rule, owner)) == leading)
            .collect();
        rules
            .into_iter()
            .filter_map(|&rule| self.attribute_miss(rule, owner, path, depth))
            .collect()
    }

    fn first_violated(
        &mut self,
        rules: &[AttributeId],
        owner: Instance,
        path: &[Hop],
        depth: Depth,
    ) -> Option<Miss<'a>> {
        let violated: Vec<_> =
            rules.iter().copied().filter(|&rule| self.is_violated(rule, owner, depth)).collect();
        let mut miss = self.attribute_miss(*violated.first()?, owner, path, depth)?;
        miss.others += violated.len() - 1;
        Some(miss)
    }

    /// That no value of a long list fits takes all of them to find out.
    fn is_violated(&mut self, rule: AttributeId, owner: Instance, depth: Depth) -> bool {
        if let Some(known) = self.known.violations.get(&(rule, owner, depth)) {
            return known;
        }
        let (mark, work) = (self.evaluator.mark(), self.evaluator.work);
        let is_violated = self.evaluator.is_violated(rule, owner, depth);
        if self.evaluator.work - work >= WORTH_REMEMBERING && self.evaluator.is_reusable(mark) {
            self.known.violations.insert((rule, owner, depth), is_violated);
        }
        is_violated
    }

    fn attribute_miss(
        &mut self,
        attribute: AttributeId,
        owner: Instance,
        before: &[Hop],
        depth: Depth,
    ) -> Option<Miss<'a>> {
        self.attributes_tried += 1;
        if self.attributes_tried > MOST_ATTRIBUTES_TRIED || before.len() > DEEPEST {
            return None;
        }
        let shape = &self.plan[attribute];
        let items = self.values_of(attribute, owner);
        let path =
            [before, &[Hop { attribute, rule: shape.entity_rules.first().copied() }]].concat();
        let mut hops = Vec::new();
        for item in &items {
            let matching = shape
                .entity_rules
                .iter()
                .copied()
                .filter(|&rule| self.evaluator.matches(rule, item))
                .map(Some);
            hops.extend(
                matching
                    .chain(shape.entity_rules.is_empty().then_some(None))
                    .map(|rule| (Hop { attribute, rule }, *item)),
            );
        }
        let (mut misses, mut fitting) = (Vec::new(), Vec::new());
        for (hop, item) in hops {
            match self.value_miss(hop, before, &item, depth) {
                Some(miss) => misses.push(miss),
                None => fitting.push(item),
            }
        }
        if !fitting.is_empty() {
            return shape.cardinality.map(|bounds| Miss {
                path,
                owner,
                kind: MissKind::Count(bounds),
                items: fitting,
                others: 0,
                anchors: 0,
            });
        }
        let is_missing = items.is_empty() || self.has_other_uses(attribute);
        let kind = if is_missing { MissKind::NoValue } else { MissKind::OtherEntity(None) };
        let mut miss =
            nearest(misses).unwrap_or(Miss { path, owner, kind, items, others: 0, anchors: 0 });
        self.pass_over_glue(&mut miss, before.len(), owner);
        Some(miss)
    }

    /// Why a value that matches the hop's entity rule does not fit it; `None` if it does.
    fn value_miss(
        &mut self,
        hop: Hop,
        before: &[Hop],
        item: &Item<'a>,
        depth: Depth,
    ) -> Option<Miss<'a>> {
        let (plan, path) = (self.plan, [before, &[hop]].concat());
        let mut constraints = plan[hop.attribute]
            .constraints
            .iter()
            .chain(hop.rule.iter().flat_map(|&rule| &plan[rule].constraints));
        if let Some(broken) = constraints
            .find(|constraint| !self.evaluator.constraint_holds(constraint, hop.attribute, item))
        {
            return Some(Miss {
                path,
                owner: item.owner,
                kind: MissKind::Constraint(broken),
                items: vec![*item],
                others: 0,
                anchors: 0,
            });
        }
        let rule =
            hop.rule.filter(|&rule| !self.evaluator.fits(rule, hop.attribute, item, depth))?;
        let (shape, instance) = (&plan[rule], item.instance()?);
        let must_hold = depth == Depth::Whole
            && shape.is_only_a_reference()
            && self.evaluator.is_type_object(item);
        self.first_violated(&shape.rules, instance, &path, depth).or_else(|| {
            nearest(
                shape
                    .references
                    .iter()
                    .flat_map(|&template| {
                        self.misses_in(template, instance, &path, depth, must_hold)
                    })
                    .collect(),
            )
        })
    }
}
