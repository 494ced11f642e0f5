//! Explains from a template's structure: where the way down ends, and what is there instead.

use std::rc::Rc;
use std::sync::Arc;

use super::Explainer;
use super::claim::{Claim, Verb};
use super::miss::{DEEPEST, MOST_VALUES_TRIED, Miss, MissKind, nearest};
use super::phrase::{Modal, Phrase, phrase};
use super::phraser::Phraser;
use super::place::{Hop, Place, is_glue};
use super::shortfall::{Found, Shortfall};
use super::values::with_unknown_entities;
use crate::model::Instance;
use crate::mvdxml::eval::fits::Depth;
use crate::mvdxml::eval::{Binding, Item};
use crate::mvdxml::plan::{AttributeId, ConstraintCheck, ConstraintShape, EntityRuleId, Matches};
use crate::mvdxml::view::{TemplateId, wording};
use crate::words::quoted;
use crate::words::{listed, listed_of};

impl<'a> Explainer<'_, 'a> {
    /// Why a template alone does not hold.
    pub(super) fn template_shortfall(
        &mut self,
        template: TemplateId,
        instance: Instance,
    ) -> Option<Shortfall> {
        if let Some(subs) = self.plan.stands_for(template) {
            let subs: Vec<_> =
                subs.iter().filter(|&&sub| self.evaluator.applies_to(sub, instance)).collect();
            let shortfalls = subs
                .into_iter()
                .filter_map(|&sub| self.template_shortfall(sub, instance))
                .collect();
            return self.any_of(shortfalls).or_else(|| {
                let name = quoted(&self.plan.views[template].identity.name);
                let expected = phrase!["it ", Modal::Must, " follow the template ", name];
                let found = phrase!["no part of that template is for ", self.entity(instance)];
                Some(Shortfall::new(expected, Found::plain(found), 0))
            });
        }
        self.attributes_tried = 0;
        let misses = self.misses_in(template, instance, &[], Depth::Whole, true);
        let shortfalls = misses.into_iter().map(|miss| self.phrase(miss)).collect();
        self.any_of(shortfalls)
    }

    /// Why an instance has no rows at all.
    pub(super) fn violated_constraint(
        &mut self,
        templates: impl Iterator<Item = TemplateId>,
    ) -> Option<Shortfall> {
        self.attributes_tried = 0;
        self.needs_more_than_layout = true;
        let misses: Vec<_> = templates
            .flat_map(|t| self.misses_in(t, self.subject, &[], Depth::Constraints, false))
            .collect();
        nearest(misses).map(|miss| self.phrase(miss))
    }

    /// What makes a template hold that should not.
    pub(super) fn template_excess(
        &mut self,
        template: TemplateId,
        instance: Instance,
    ) -> Option<Shortfall> {
        if let Some(subs) = self.plan.stands_for(template) {
            let holding = subs.iter().find(|&&sub| {
                self.evaluator.applies_to(sub, instance)
                    && self.evaluator.holds_alone(sub, instance)
            });
            return self.template_excess(*holding?, instance);
        }
        let mut rules = self.plan[template].rules.clone();
        rules.sort_by_key(|&rule| std::cmp::Reverse(self.evaluator.precedence(rule, instance)));
        let met = rules
            .into_iter()
            .find(|&rule| self.evaluator.rule_state(rule, instance, Depth::Whole).is_met)?;
        let (path, claim) = &*self.headline(&[], self.first_hop(met));
        let mut items = vec![self.evaluator.shared.item_of(instance, instance)];
        for hop in path {
            let owners: Vec<_> =
                items.iter().filter_map(Item::instance).take(MOST_VALUES_TRIED).collect();
            items =
                owners.into_iter().flat_map(|owner| self.values_of(hop.attribute, owner)).collect();
            let rules = &self.plan[hop.attribute].entity_rules;
            items.retain(|item| {
                rules.is_empty()
                    || rules
                        .iter()
                        .any(|&rule| self.evaluator.fits(rule, hop.attribute, item, Depth::Whole))
            });
        }
        let found = if items.is_empty() {
            Found::plain("it has")
        } else {
            self.are(&self.place(path), &items, &[], false)
        };
        Some(Shortfall::new(claim.clone().negated_if(true), found, 0))
    }

    /// How far the paths to a RuleID get, when none reaches it.
    pub(super) fn dead_end(&mut self, paths: &[Vec<Hop>]) -> Found {
        self.attributes_tried = 0;
        self.needs_more_than_layout = true;
        let misses = paths.iter().filter_map(|path| self.follow(path, 0, self.subject)).collect();
        let Some(miss) = nearest(misses) else { return Found::plain("it has no value there") };
        if matches!(miss.kind, MissKind::NoValue) {
            let looks_at_type = paths.iter().any(|path| self.place(path).is_on_type);
            let was_looking = self.looks_at_type;
            self.looks_at_type |= looks_at_type;
            let found = self.missing_value(&miss).1;
            self.looks_at_type = was_looking;
            return found;
        }
        let is_on_type = self.place(&miss.path).is_on_type;
        let unknown = self.unknown_entities(&miss);
        let Shortfall { expected, found, .. } = self.phrase_plainly(miss);
        let proviso = phrase![", and the view sees it only if ", expected.statement()];
        let found = Found::new(phrase![found.specific, proviso], phrase![found.general, proviso]);
        with_unknown_entities(found, &unknown).naming_type_if(is_on_type)
    }

    /// With the headline of what is missing.
    fn missing_value(&self, miss: &Miss<'a>) -> (Rc<(Vec<Hop>, Claim)>, Found) {
        let (before, last) = (&miss.path[..miss.path.len() - 1], miss.path[miss.path.len() - 1]);
        // A relationship is known by its kind, and an attribute may lead to several kinds.
        let last = if is_glue(self.plan, last) { last } else { self.first_hop(last.attribute) };
        let headline = self.headline(before, last);
        let place = self.place(&headline.0);
        let mut found = self.lacks(&place, miss.owner);
        if place.is_set() && headline.0.len() == miss.path.len() && !miss.items.is_empty() {
            // A viewer shows the other kinds of set as property sets too.
            let others: Vec<_> = miss.items.iter().map(|item| self.value(item)).collect();
            let count = Some(others.len()).filter(|&count| count < MOST_VALUES_TRIED);
            let others = listed_of(&others, count, "and", super::values::MOST_VALUES);
            found.specific.push(&phrase![" of that kind, only ", others]);
        }
        (headline, found)
    }

    pub(super) fn lacks(&self, place: &Place, owner: Instance) -> Found {
        let attribute = place.path.last().map(|hop| hop.attribute);
        let can_have = attribute
            .is_none_or(|attribute| self.evaluator.shared.access(attribute, owner).is_some());
        let lacks = match place.noun.as_str() {
            _ if !can_have && !place.is_instance => {
                return Found::plain(format!(
                    "{} has no attribute {}",
                    self.entity(owner),
                    place.noun
                ));
            }
            _ if owner != self.subject
                && self.is_relationship(owner)
                && let Some(attribute) = attribute =>
            {
                let lacks = format!("has no {}", self.plan[attribute].source.attribute.text);
                return Found::new(
                    format!("{} {lacks}", self.instance(owner)),
                    format!("{} {lacks}", self.entity(owner)),
                );
            }
            "container" => "is contained in nothing".to_owned(),
            noun => format!("has no {noun}"),
        };
        let found = if owner == self.subject {
            self.with_whereabouts(Found::plain(phrase!["it ", lacks]), place)
        } else {
            let holder = if place.holder == "it" { self.entity(owner) } else { &place.holder };
            Found::new(phrase![self.instance(owner), " ", lacks], phrase![holder, " ", lacks])
                .naming_type_if(place.is_on_type && place.holder == "its type")
        };
        self.with_association_of_type(found, place, owner)
    }

    fn phrase(&mut self, miss: Miss<'a>) -> Shortfall {
        let unknown = self.unknown_entities(&miss);
        let shortfall = self.phrase_plainly(miss);
        Shortfall { found: with_unknown_entities(shortfall.found, &unknown), ..shortfall }
    }

    /// The entities that would have led on, if the model's schema has none of them.
    fn unknown_entities(&self, miss: &Miss<'a>) -> Vec<&'a str> {
        let (plan, mut names) = (self.plan, Vec::new());
        if let (MissKind::OtherEntity(only), Some(hop)) = (&miss.kind, miss.path.last()) {
            let all = &plan[hop.attribute].entity_rules[..];
            for &rule in only.as_ref().map_or(all, std::slice::from_ref) {
                if !matches!(plan[rule].matches, Matches::Unknown) {
                    return Vec::new();
                }
                names.push(&*plan[rule].source.entity.text);
            }
        }
        names.dedup();
        names
    }

    fn phrase_plainly(&mut self, miss: Miss<'a>) -> Shortfall {
        let (plan, nearness) = (self.plan, miss.path.len());
        let place = self.place(&miss.path);
        let attribute = miss.path[miss.path.len() - 1].attribute;
        let (claim, found, advice) = match miss.kind {
            MissKind::NoValue => {
                let (headline, found) = self.missing_value(&miss);
                let found = match miss.owner == self.subject {
                    true => self.with_any_association_of_type(found, &miss.path),
                    false => found,
                };
                (headline.1.clone(), found, None)
            }
            MissKind::OtherEntity(only) => {
                let rules =
                    only.as_ref().map_or(&plan[attribute].entity_rules[..], std::slice::from_ref);
                let claim = Claim {
                    objects: self.entity_names(rules).into_iter().map(Phrase::from).collect(),
                    ..Claim::new(&place.phrase, Verb::Be, "")
                };
                let typed = |item: &Item<'a>| {
                    item.kind
                        .filter(|_| item.instance().is_none())
                        .map(|kind| plan.schema.name_of(kind))
                };
                let mut found = self.are(&place, &miss.items, &[], true);
                if let Some(kind) = typed(&miss.items[0]) {
                    found = match miss.items.iter().all(|item| typed(item) == Some(kind)) {
                        true => found.and(", of type ", &Found::plain(kind)),
                        false => found.and(", ", &Found::plain("of other types")),
                    };
                }
                (claim, found, None)
            }
            MissKind::Count(bounds) => {
                let claim = Claim::new(
                    &place.holder,
                    Verb::Have,
                    format!("{bounds} {}", place.counted(bounds.max.is_some())),
                );
                let at_least = if miss.items.len() >= MOST_VALUES_TRIED { "at least " } else { "" };
                let general = format!("it has {at_least}{}", miss.items.len());
                let values: Vec<_> = miss.items.iter().map(|item| self.located(item)).collect();
                (
                    claim,
                    Found::new(
                        format!(
                            "{general}: {}",
                            listed(&values, "and", super::values::MOST_VALUES)
                        ),
                        general,
                    ),
                    None,
                )
            }
            MissKind::Constraint(constraint) => {
                let bindings: Vec<_> = miss
                    .items
                    .iter()
                    .map(|item| Binding {
                        slot: 0,
                        item: *item,
                        size: self.evaluator.size_at(attribute, None, item),
                    })
                    .collect();
                let compares = if let ConstraintCheck::Direct(formula) = &constraint.check {
                    for (_, limit) in Phraser::at(plan, &place).of(formula).limits(formula) {
                        self.note_unit(&limit, miss.items.iter().copied());
                    }
                    formula.compares()
                } else {
                    Vec::new()
                };
                let advice =
                    wording::failure(&constraint.source.messages, self.language).map(Arc::from);
                // "The identifier must be 'Box'" would have people rename a representation, not add one.
                let holder = miss.path[..miss.path.len() - 1].split_last().filter(|(last, _)| {
                    self.place(&[**last]).is_many
                        && last.rule == plan[last.attribute].entity_rules.first().copied()
                });
                let claim = holder.map(|(last, before)| self.headline(before, *last).1.clone());
                let noun = Phrase::from(&*place.noun);
                let claim = claim.filter(|claim| claim.objects[0].includes(&noun));
                (
                    claim.unwrap_or_else(|| self.constraint_claim(constraint, &place)),
                    self.miss(&place, &bindings, &compares).0,
                    advice,
                )
            }
        };
        Shortfall { advice, ..Shortfall::new(claim, found, nearness) }
    }

    fn constraint_claim(&self, constraint: &ConstraintShape<'_>, place: &Place) -> Claim {
        match &constraint.check {
            ConstraintCheck::Direct(formula) => {
                Phraser::at(self.plan, place).of(formula).formula(formula)
            }
            ConstraintCheck::Beneath(_) => {
                Claim::new(&place.phrase, Verb::Satisfy, constraint.source.expression.text.trim())
            }
        }
    }

    fn entity_names(&self, rules: &[EntityRuleId]) -> Vec<String> {
        let mut names: Vec<_> =
            rules.iter().map(|&rule| self.plan[rule].source.entity.text.clone()).collect();
        names.dedup();
        names
    }

    pub(super) fn first_hop(&self, attribute: AttributeId) -> Hop {
        Hop { attribute, rule: self.plan[attribute].entity_rules.first().copied() }
    }

    /// What a hop asks for, past any relationship: "it must have a representation whose
    /// RepresentationType is 'Brep'". With the path to it.
    pub(super) fn headline(&self, before: &[Hop], hop: Hop) -> Rc<(Vec<Hop>, Claim)> {
        let key = before.iter().copied().chain([hop]).collect();
        self.known.headlines.get_or(key, || Rc::new(self.new_headline(before.to_vec(), hop)))
    }

    fn new_headline(&self, mut path: Vec<Hop>, mut hop: Hop) -> (Vec<Hop>, Claim) {
        let plan = self.plan;
        let beneath = |rule: EntityRuleId| {
            plan[rule]
                .rules
                .iter()
                .chain(plan[rule].references.iter().flat_map(|&t| &plan[t].rules))
                .copied()
        };
        loop {
            path.push(hop);
            let is_instance = |&next: &AttributeId| {
                Place::new(plan, &[Hop { attribute: next, rule: None }], false).is_instance
            };
            match hop
                .rule
                .filter(|_| is_glue(plan, hop) && path.len() < DEEPEST)
                .and_then(|rule| beneath(rule).find(is_instance))
            {
                Some(next) => hop = self.first_hop(next),
                None => break,
            }
        }
        let (place, attribute) = (Place::new(plan, &path, false), hop.attribute);
        let constraints = |attribute: AttributeId| {
            let shape = &plan[attribute];
            shape.constraints.iter().chain(
                shape
                    .entity_rules
                    .iter()
                    .filter(|&&rule| !plan[rule].names_entity())
                    .flat_map(|&rule| &plan[rule].constraints),
            )
        };
        if let Some(constraint) = constraints(attribute).next() {
            return (path, self.constraint_claim(constraint, &place));
        }
        let mut claim = Phraser::at(plan, &place).existence(&place);
        let rules = &plan[attribute].entity_rules;
        let demands =
            rules.first().into_iter().flat_map(|&rule| beneath(rule)).filter_map(|next| {
                let last = Hop { attribute: next, rule: None };
                let mut place = Place::new(plan, &[last], false);
                // Only the whole path tells the unit of a limit.
                place.path = [&path[..], &[last]].concat();
                let claim = self.constraint_claim(constraints(next).next()?, &place);
                Some(Claim { subject: place.noun, ..claim }.stated())
            });
        let demands: Vec<_> = demands.collect();
        if !demands.is_empty() {
            claim.objects[0].push(&phrase![" whose ", Phrase::joined(&demands, " and whose ")]);
        } else if place.is_instance && !rules.is_empty() {
            claim.objects[0].push(&phrase![" (", listed(&self.entity_names(rules), "or", 3), ")"]);
        }
        (path, claim)
    }
}
