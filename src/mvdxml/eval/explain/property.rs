//! Where a required set or property is missing: what is there instead, and what comes near.

use std::borrow::Cow;
use std::rc::Rc;

use super::Explainer;
use super::claim::Found;
use super::near_miss::NearMiss;
use super::place::Role;
use super::reading::{Reading, quoted};
use crate::model::{Instance, Value};
use crate::mvdxml::eval::compare::values_at;
use crate::mvdxml::eval::listing::ListedRow;
use crate::mvdxml::plan::Slot;
use crate::words::{listed, shortened};

const MOST_NAMES: usize = 5;

/// A set or a property, by its name.
pub(super) type Named<'m> = (Cow<'m, str>, Instance);

impl<'a> Explainer<'_, 'a> {
    /// The second result says whether something comes near.
    pub(super) fn missing_set(
        &self,
        reading: &Reading<'a>,
        slot: Slot,
        wanted: &str,
        rows: &[ListedRow<'a>],
    ) -> (Found, bool) {
        let sets = names_at(rows.iter(), slot);
        if let Some(found) =
            self.out_of_reach(&sets, self.sets_held(reading, slot).iter().cloned(), wanted)
        {
            return (found, true);
        }
        let is_on_type = reading.places[slot].is_on_type;
        let holder = if is_on_type { "its type" } else { "it" };
        let lacks = Found::plain(format!("{holder} has no such set")).naming_type_if(is_on_type);
        let near = self
            .near_name(&sets, wanted)
            .or_else(|| self.in_another_set(reading, rows))
            .or_else(|| self.on_the_type(reading));
        if let Some(near) = near {
            return (lacks.and(", but ", &near), true);
        }
        if sets.is_empty() {
            return (lacks, false);
        }
        (Found { specific: format!("{}, only {}", lacks.specific, list(&sets)), ..lacks }, false)
    }

    /// `in_set` are the rows of the right set, or all rows where the rule names none.
    pub(super) fn missing_property(
        &self,
        reading: &Reading<'a>,
        slot: Slot,
        wanted: &str,
        (rows, in_set): (&[ListedRow<'a>], &[&ListedRow<'a>]),
        outer_set: Option<Instance>,
    ) -> (Found, bool) {
        let is_on_type = reading.places[slot].is_on_type;
        let own_set = slot_of(reading, Role::SetName).filter(|_| reading.set.is_some());
        let sets = own_set.map(|slot| names_at(in_set.iter().copied(), slot)).unwrap_or_default();
        let sets: Vec<_> = sets.into_iter().map(|(_, set)| set).chain(outer_set).collect();
        // From the sets themselves, since rows leave out the kinds of property that the template does.
        let properties = match sets.is_empty() {
            true => names_at(in_set.iter().copied(), slot),
            false => sets.iter().flat_map(|&set| self.properties_of(set)).collect(),
        };
        let held = self.sets_held(reading, slot);
        let anywhere =
            held.iter().filter(|_| sets.is_empty()).flat_map(|&(_, set)| self.properties_of(set));
        let seen = names_at(rows.iter(), slot);
        if let Some(found) =
            self.out_of_reach(&seen, properties.iter().cloned().chain(anywhere), wanted)
        {
            return (found, true);
        }
        let near = self
            .near_name(&properties, wanted)
            .or_else(|| self.in_another_set(reading, rows))
            .or_else(|| self.on_the_type(reading));
        let Some(&set) = sets.first() else {
            let lacks = Found::plain(format!(
                "{} has none of that name",
                if is_on_type { "its type" } else { "it" }
            ))
            .naming_type_if(is_on_type);
            return near.map_or((lacks.clone(), false), |near| (lacks.and(", but ", &near), true));
        };
        let there = if is_on_type { "the set is on its type" } else { "the set is there" };
        let holding = match near {
            Some(_) => "without it".to_owned(),
            None if properties.is_empty() => "with no properties".to_owned(),
            None => format!("with {}", list(&properties)),
        };
        let specific = format!("{there} ({}), {holding}", self.model.label(set));
        let found = Found::new(specific, format!("{there}, without it")).naming_type_if(is_on_type);
        match near {
            Some(near) => (found.and(", but ", &near), true),
            None => (found, false),
        }
    }

    /// All the sets of the instance, or of its type, whether or not the template reads them.
    fn sets_held(&self, reading: &Reading<'a>, slot: Slot) -> Rc<[Named<'a>]> {
        let is_on_type = reading.places[slot].is_on_type;
        let sets = self.sets[usize::from(is_on_type)].get_or_init(|| {
            let holder = if is_on_type { self.type_of(self.subject) } else { Some(self.subject) };
            let objects = &self.evaluator.shared.objects;
            self.with_names(holder.map_or_else(Vec::new, |holder| objects.sets_of(holder))).into()
        });
        // Under a condition the rule looks at one set only, so the others are not left out by mistake.
        if self.evaluator.pins().is_empty() { sets.clone() } else { Rc::default() }
    }

    /// What is wanted is in the model, but not in the rows that count. `seen` are those of all rows.
    fn out_of_reach(
        &self,
        seen: &[Named<'a>],
        mut held: impl Iterator<Item = Named<'a>>,
        wanted: &str,
    ) -> Option<Found> {
        let (_, instance) = held.find(|(name, _)| name == wanted)?;
        let why = match seen.iter().any(|&(_, other)| other == instance) {
            true => "but not together with the rest of the rule".to_owned(),
            false => format!("but the rule's template leaves out this {}", self.entity(instance)),
        };
        Some(Found::new(
            format!("it is there ({}), {why}", self.model.label(instance)),
            format!("it is there, {why}"),
        ))
    }

    fn near_name(&self, names: &[Named<'a>], wanted: &str) -> Option<Found> {
        let misses = names.iter().filter_map(|(name, instance)| {
            Some((NearMiss::between(name, wanted)?, name, *instance))
        });
        let (miss, name, instance) = misses.min()?;
        let (name, miss) = (quoted(name), miss.phrase());
        Some(Found::new(
            format!("{name} ({}) {miss}", self.model.label(instance)),
            format!("{name} {miss}"),
        ))
    }

    fn in_another_set(&self, reading: &Reading<'a>, rows: &[ListedRow<'a>]) -> Option<Found> {
        let (wanted, set_slot) = (reading.property?, slot_of(reading, Role::SetName)?);
        let term = reading
            .terms
            .iter()
            .find(|term| term.role == Role::PropertyName && term.named() == Some(wanted))?;
        let has_it = rows.iter().filter(|row| self.term_holds(term, row));
        let (set, instance) = names_at(has_it, set_slot)
            .into_iter()
            .find(|(name, _)| Some(&**name) != reading.set)?;
        let general = format!("{wanted} is in the set {}", quoted(&set));
        Some(Found::new(format!("{general} ({})", self.model.label(instance)), general))
    }

    /// The property is on the type, and the rule looks only at the instance.
    fn on_the_type(&self, reading: &Reading<'a>) -> Option<Found> {
        if self.looks_at_type
            || self.owner.is_some()
            || reading.places.iter().any(|place| place.is_on_type)
        {
            return None;
        }
        let object_type = self.type_of(self.subject)?;
        let sets = self.with_names(self.evaluator.shared.objects.sets_of(object_type));
        let mut sets = sets.iter().filter(|(name, _)| reading.set.is_none_or(|set| set == name));
        sets.find(|(_, set)| {
            reading.property.is_none_or(|wanted| {
                self.properties_of(*set).iter().any(|(name, _)| name == wanted)
            })
        })?;
        let remark = "has it, where this rule does not look";
        Some(Found::new(
            format!("its type ({}) {remark}", self.model.label(object_type)),
            format!("its type {remark}"),
        ))
    }

    pub(super) fn type_of(&self, instance: Instance) -> Option<Instance> {
        self.evaluator.shared.objects.type_of(instance)
    }

    fn properties_of(&self, set: Instance) -> Vec<Named<'a>> {
        self.with_names(self.evaluator.shared.objects.properties_of(set))
    }

    /// Those that have a `Name`.
    fn with_names(&self, instances: Vec<Instance>) -> Vec<Named<'a>> {
        let named = instances
            .into_iter()
            .filter_map(|instance| Some((self.model.text(instance, "Name")?, instance)));
        named.collect()
    }
}

fn slot_of(reading: &Reading<'_>, role: Role) -> Option<Slot> {
    reading.places.iter().position(|place| place.role == role)
}

/// The names bound to a RuleID, each with the instance that bears it.
fn names_at<'r, 'm: 'r>(
    rows: impl Iterator<Item = &'r ListedRow<'m>>,
    slot: Slot,
) -> Vec<Named<'m>> {
    let mut items: Vec<_> =
        rows.flat_map(|row| values_at(&row.bindings, slot)).map(|binding| binding.item).collect();
    items.dedup_by_key(|item| item.owner);
    let named = items.into_iter().filter_map(|item| {
        if let Value::Text(text) = item.value { Some((text.decode(), item.owner)) } else { None }
    });
    named.collect()
}

fn list(names: &[Named<'_>]) -> String {
    let names: Vec<_> =
        names.iter().map(|(name, _)| shortened(name, super::reading::MOST_CHARACTERS)).collect();
    listed(&names, "and", MOST_NAMES)
}
