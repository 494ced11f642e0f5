//! Explains a rule from its rows: the one that came nearest, or the one that should not be there.

use std::rc::Rc;

use super::Explainer;
use super::limit::push_unit;
use super::miss::MOST_VALUES_TRIED;
use super::phrase::phrase;
use super::place::Role;
use super::reading::{Reading, Setting, Term};
use super::shortfall::{Found, Shortfall};
use crate::ifc::units::ValuePlace;
use crate::model::Instance;
use crate::mvdxml::eval::compare::values_at;
use crate::mvdxml::eval::listing::{ListedRow, Sample};
use crate::mvdxml::eval::sample::Identity;
use crate::mvdxml::eval::{Binding, Item};
use crate::mvdxml::plan::{Check, Compare, Formula, RuleRef, Slot, WalkId};

/// Past this many rows a finding says only what was expected.
pub(super) const MOST_ROWS: usize = 20_000;

/// The nearest of a long `or` is looked for among its first alternatives.
const MOST_ALTERNATIVES: usize = 256;

/// Nearness for each term that holds.
pub(super) const TERM_HELD: usize = 4;

/// What there is where a term is missed, from the farthest to the nearest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Closeness {
    Nothing,
    /// The place is there, and unset.
    NoValue,
    WrongValue,
    NearValue,
    /// A set or a property that seems to be the one meant.
    NearName,
}

impl Closeness {
    fn nearness(self) -> usize {
        match self {
            Self::Nothing => 0,
            Self::NoValue => 1,
            Self::WrongValue => 2,
            Self::NearValue => 3,
            // A misspelt name tells more than the right set without the property.
            Self::NearName => TERM_HELD + 1,
        }
    }
}

impl<'a> Explainer<'_, 'a> {
    /// The rows of the instance being explained. The concepts of one instance share most walks.
    pub(super) fn rows_of(&mut self, walk: WalkId, subject: Instance) -> Option<Rc<Sample<'a>>> {
        let is_shared = subject == self.subject && self.evaluator.pins().is_empty();
        let sample = match self.rows.iter().find(|(known, _)| is_shared && *known == walk) {
            Some((_, known)) => known.clone(),
            None => {
                let sample = self.evaluator.sample_walk(walk, subject, MOST_ROWS).map(Rc::new);
                if is_shared {
                    self.rows.push((walk, sample.clone()));
                }
                sample
            }
        };
        self.is_sampled |= sample.as_ref().is_none_or(|sample| sample.has_left_out);
        sample
    }

    pub(super) fn reading(
        &self,
        walk: WalkId,
        formula: &'a Formula<'a>,
        setting: Setting<'_, 'a>,
    ) -> Rc<Reading<'a>> {
        let key = (
            std::ptr::from_ref(formula),
            [setting.as_own, setting.is_pinned],
            setting.base.into(),
            [setting.set, setting.property],
        );
        let cut = &self.plan[self.plan[walk].cut];
        self.known.readings.get_or(key, || Rc::new(Reading::new(self.plan, cut, formula, setting)))
    }

    /// A rule's formula, split at an outer `OR` unless one clause can list the alternatives.
    pub(super) fn alternatives(
        &self,
        rule: RuleRef,
        setting: Setting<'_, 'a>,
    ) -> Vec<Rc<Reading<'a>>> {
        let formula = self.plan.formula(rule);
        let whole = self.reading(rule.walk, formula, setting);
        match formula {
            Formula::Any(terms) if whole.terms[0].slots.len() > 1 => terms
                .iter()
                .take(MOST_ALTERNATIVES)
                .map(|term| self.reading(rule.walk, term, setting))
                .collect(),
            _ => vec![whole],
        }
    }

    pub(super) fn term_holds(&self, term: &Term<'a>, row: &ListedRow<'a>) -> bool {
        term.formula
            .holds(&mut |compare| self.evaluator.holds_in_listed(compare, row, self.subject))
    }

    /// `wanted` says whether some row should satisfy the rule, or none.
    pub(super) fn rule_shortfall(
        &mut self,
        rule: RuleRef,
        rows: Option<&[ListedRow<'a>]>,
        wanted: bool,
        setting: Setting<'_, 'a>,
    ) -> Option<Shortfall> {
        let readings = self.alternatives(rule, setting);
        let expected = |reading: &Reading<'_>| {
            if wanted { reading.required.clone() } else { reading.forbidden.clone() }
        };
        let Some(rows) = rows else {
            let found = Found::plain("it has too many values there to say which comes nearest");
            return self.any_of(
                readings
                    .iter()
                    .map(|reading| Shortfall::new(expected(reading), found.clone(), 0))
                    .collect(),
            );
        };
        for reading in &readings {
            self.note_units(reading, rows);
        }
        if !wanted {
            self.needs_more_than_layout = true;
            return readings.iter().find_map(|reading| {
                Some(Shortfall::new(expected(reading), self.offending_row(reading, rows)?, 0))
            });
        }
        if rows.is_empty() && setting.base.is_empty() {
            let cut = &self.plan[self.plan[rule.walk].cut];
            return self.violated_constraint(
                cut.top.calls.iter().map(|call| cut.calls[call.index()].template),
            );
        }
        let was_looking = self.looks_at_type;
        self.looks_at_type |= readings.iter().any(|reading| reading.touches_type());
        let shortfalls = readings.iter().map(|reading| self.nearest_row(reading, rows)).collect();
        self.looks_at_type = was_looking;
        self.any_of(shortfalls)
    }

    /// Keeps the rows that satisfy each term in turn. The first term to leave none is the one missed.
    fn nearest_row(&mut self, reading: &Reading<'a>, rows: &[ListedRow<'a>]) -> Shortfall {
        let expected = reading.required.clone();
        let mut nearest: Vec<_> = rows.iter().collect();
        for (held, term) in reading.terms.iter().enumerate() {
            let is_name = term.role.is_name();
            self.needs_more_than_layout |= !is_name || term.named().is_none();
            let is_last = held + 1 == reading.terms.len();
            if is_last || !nearest.iter().any(|row| self.term_holds(term, row)) {
                let (found, closeness) = self.missed_term(reading, term, rows, &nearest);
                let has_value = matches!(closeness, Closeness::WrongValue | Closeness::NearValue);
                return Shortfall {
                    has_wrong_value: is_last && has_value,
                    ..Shortfall::new(expected, found, held * TERM_HELD + closeness.nearness())
                };
            }
            nearest.retain(|row| self.term_holds(term, row));
        }
        Shortfall::new(expected, Found::plain("it has nothing there"), 0)
    }

    fn missed_term(
        &mut self,
        reading: &Reading<'a>,
        term: &Term<'a>,
        rows: &[ListedRow<'a>],
        nearest: &[&ListedRow<'a>],
    ) -> (Found, Closeness) {
        let (found, is_near) = match (term.role, term.named()) {
            (Role::SetName, Some(set)) => self.missing_set(reading, term.slots[0], set, rows),
            (Role::PropertyName, Some(property)) => {
                self.missing_property(reading, term.slots[0], property, (rows, nearest))
            }
            _ => {
                if nearest.len() < rows.len() {
                    self.anchors = anchors_in(nearest);
                }
                let mut slots = term.slots.clone();
                slots.extend(term.compares.iter().take(1).filter_map(|c| {
                    if let Check::Against(other, ..) = c.check { Some(other) } else { None }
                }));
                let misses: Vec<_> = slots
                    .iter()
                    .map(|&slot| self.missed_at(reading, term, slot, nearest))
                    .collect();
                self.anchors.clear();
                let joined = misses.into_iter().reduce(|(all, most), (found, closeness)| {
                    (all.and(", and ", &found), most.max(closeness))
                });
                return joined
                    .unwrap_or((Found::plain("it has nothing there"), Closeness::Nothing));
            }
        };
        (found, if is_near { Closeness::NearName } else { Closeness::Nothing })
    }

    fn missed_at(
        &mut self,
        reading: &Reading<'a>,
        term: &Term<'a>,
        slot: Slot,
        rows: &[&ListedRow<'a>],
    ) -> (Found, Closeness) {
        self.wanted_association = self.association_named(&reading.places[slot], term, slot);
        let missed = self.missed_value(reading, term, slot, rows);
        self.wanted_association = None;
        missed
    }

    fn missed_value(
        &mut self,
        reading: &Reading<'a>,
        term: &Term<'a>,
        slot: Slot,
        rows: &[&ListedRow<'a>],
    ) -> (Found, Closeness) {
        let place = &reading.places[slot];
        let values = distinct(rows.iter().flat_map(|row| values_at(&row.bindings, slot)));
        if !values.is_empty() {
            let of_slot: Vec<_>;
            let compares = if term.slots == [slot] {
                &term.compares
            } else {
                let reads_slot = |compare: &&Compare<'_>| {
                    compare.slot == slot
                        || matches!(compare.check, Check::Against(other, ..) if other == slot)
                };
                of_slot = term.compares.iter().copied().filter(reads_slot).collect();
                &of_slot
            };
            if matches!(compares.first().map(|compare| &compare.check), Some(Check::Exists(false)))
            {
                return (
                    self.are(
                        place,
                        &values.iter().map(|value| value.item).collect::<Vec<_>>(),
                        compares,
                        false,
                    ),
                    Closeness::WrongValue,
                );
            }
            let (mut found, is_near) = self.miss(place, &values, compares);
            if self.wanted_association.is_some()
                && values[0].item.owner == self.subject
                && let Some(&hop) = place.path.last()
            {
                found = self.with_other_association_of_type(found, hop);
            }
            return (found, if is_near { Closeness::NearValue } else { Closeness::WrongValue });
        }
        let reached =
            rows.iter().flat_map(|row| &row.bindings).find(|binding| binding.slot == slot);
        let property = || {
            let names = rows
                .iter()
                .flat_map(|row| &row.bindings)
                .filter(|b| reading.places[b.slot].role == Role::PropertyName);
            names.map(|binding| binding.item.owner).next()
        };
        match (reached, property()) {
            (Some(shortfall), _) if place.role == Role::PropertyValue => {
                let lacking = if place.is_some_value() { "value" } else { &place.noun };
                let found = Found::new(
                    phrase!["it is there", shortfall.item.owner, " with no ", lacking],
                    phrase!["it is there with no ", lacking],
                );
                (found, Closeness::NoValue)
            }
            (None, Some(property)) if place.role == Role::PropertyValue => {
                let kind = format!("as {}, which has no {}", self.entity(property), place.noun);
                (
                    Found::new(
                        phrase!["it is there", property, " ", kind],
                        format!("it is there {kind}"),
                    ),
                    Closeness::NoValue,
                )
            }
            (Some(shortfall), _) => (self.lacks(place, shortfall.item.owner), Closeness::NoValue),
            (None, _) => (self.dead_end(&reading.paths[slot]), Closeness::Nothing),
        }
    }

    /// What a row that satisfies every term holds.
    fn offending_row(&mut self, reading: &Reading<'a>, rows: &[ListedRow<'a>]) -> Option<Found> {
        let offending: Vec<_> = rows
            .iter()
            .filter(|row| reading.terms.iter().all(|term| self.term_holds(term, row)))
            .collect();
        let first = *offending.first()?;
        let Some(term) = reading.terms.last().filter(|term| !term.slots.is_empty()) else {
            return Some(Found::plain("it does"));
        };
        if let (Role::SetName | Role::PropertyName, Some(_)) = (term.role, term.named()) {
            let owner = values_at(&first.bindings, term.slots[0]).next()?.item.owner;
            let place = if reading.is_on_type() { "on its type" } else { "there" };
            let value = self
                .nominal_value(owner)
                .map(|value| {
                    format!(", with {}", if value == "''" { "an empty value" } else { &value })
                })
                .unwrap_or_default();
            return Some(Found::new(
                phrase!["it is ", place, owner, value],
                format!("it is {place}"),
            ));
        }
        let founds = term.slots.iter().filter_map(|&slot| {
            let values = distinct(offending.iter().flat_map(|row| values_at(&row.bindings, slot)));
            let compares: Vec<_> = term
                .compares
                .iter()
                .copied()
                .filter(|compare| compare.slot == slot)
                .take(1)
                .collect();
            let place = &reading.places[slot];
            (!values.is_empty()).then(|| match compares[0].check {
                Check::Size(..) | Check::Unique(..) => self.miss(place, &values, &compares).0,
                _ => self.are(
                    place,
                    &values.iter().map(|value| value.item).collect::<Vec<_>>(),
                    &compares,
                    false,
                ),
            })
        });
        let found = founds.reduce(|all, found| all.and(", and ", &found));
        Some(found.unwrap_or_else(|| self.missed_at(reading, term, term.slots[0], &offending).0))
    }

    fn nominal_value(&self, property: Instance) -> Option<String> {
        let position = self.plan.schema.position(self.model.entity(property)?, "NominalValue")?;
        let crate::model::Value::Typed(typed) = self.model.attribute(property, position) else {
            return None;
        };
        let item = Item::untyped(typed.value(), property);
        let mut value = self.bare_value(&self.rounded_beside(&item, &[]));
        let place = ValuePlace { owner: property, position: position as u16, member: 0 };
        if typed.value().real().is_some()
            && let Some(measure) = self.evaluator.shared.units.measure(typed.type_id(), place)
            && let Some(unit) = measure.symbol()
        {
            push_unit(&mut value, &unit);
        }
        Some(value)
    }
}

/// The instances that the first of these rows pass through, as far as their values tell.
fn anchors_in(rows: &[&ListedRow<'_>]) -> Vec<Instance> {
    let mut anchors = Vec::new();
    for binding in rows.iter().take(MOST_VALUES_TRIED).flat_map(|row| &row.bindings) {
        anchors.push(binding.item.owner);
        anchors.extend(binding.item.instance());
    }
    anchors
}

/// Rows repeat a value for each sibling that it combines with.
pub(super) fn distinct<'b, 'm: 'b>(
    bindings: impl Iterator<Item = &'b Binding<'m>>,
) -> Vec<Binding<'m>> {
    let mut values: Vec<_> = bindings.copied().collect();
    if values.len() > 1 {
        let mut seen = rustc_hash::FxHashSet::default();
        values.retain(|value| seen.insert(Identity::of(&value.item)));
    }
    values
}
