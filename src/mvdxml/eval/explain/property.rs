//! Where a required set or property is missing: what is there instead, and what comes near.

use std::borrow::Cow;

use super::Explainer;
use super::inventory::{Location, MOST_NAMES, Members, Named, nearest_name};
use super::phrase::phrase;
use super::place::{Place, Role};
use super::reading::Reading;
use super::shortfall::Found;
use crate::model::{Instance, Value};
use crate::mvdxml::eval::compare::values_at;
use crate::mvdxml::eval::listing::ListedRow;
use crate::mvdxml::plan::Slot;
use crate::near_miss::NearMiss;
use crate::words::{MOST_CHARACTERS, quoted};
use crate::words::{listed_of, shortened};

pub(super) const OUT_OF_SIGHT: &str = "where this rule does not look";

impl<'a> Explainer<'_, 'a> {
    /// The second result says whether something comes near.
    pub(super) fn missing_set(
        &mut self,
        reading: &Reading<'a>,
        slot: Slot,
        wanted: &'a str,
        rows: &[ListedRow<'a>],
    ) -> (Found, bool) {
        let (place, sets) = (&reading.places[slot], names_at(rows.iter(), slot));
        if let Some(location) = self.held(place, Some(wanted), None) {
            return (self.out_of_reach(location, &sets, wanted), true);
        }
        if sets.is_empty() && place.is_of_material {
            return (self.dead_end(&reading.paths[slot]), false);
        }
        let mut lacks = Found::plain(phrase![bearer(place), " has no such set"])
            .naming_type_if(place.is_on_type);
        let similar = nearest_name(&sets, wanted);
        let similar_set = similar.as_ref().map(|(_, (_, set))| *set);
        if let Some(near) = self.near(similar, reading, rows) {
            let mut found = lacks.and(", but ", &near);
            // Renaming that set would not be enough.
            if let (Some(set), Some(property)) = (similar_set, reading.property) {
                let members = self.members(set, property);
                if members.count > 0 && members.exact.is_none() {
                    found.specific.push(&phrase![", though that set has no ", property, " either"]);
                }
            }
            return (found, true);
        }
        if !sets.is_empty() {
            let names: Vec<_> = sets.iter().take(MOST_NAMES + 1).map(|(n, _)| n.clone()).collect();
            lacks.specific.push(", only ");
            lacks.specific.push(&list(&names, self.count(sets.len())));
        }
        if let Some((object_type, set)) = self.set_on_type_without_it(reading) {
            lacks.specific.push(&phrase![", and its type", object_type, " has the set", set]);
            lacks.specific.push(&phrase![" without ", reading.property.unwrap_or_default()]);
        }
        (self.with_hint_at_type(lacks, reading), false)
    }

    /// `in_set` are the rows of the right set, or all rows where the rule names none.
    pub(super) fn missing_property(
        &mut self,
        reading: &Reading<'a>,
        slot: Slot,
        wanted: &'a str,
        (rows, in_set): (&[ListedRow<'a>], &[&ListedRow<'a>]),
    ) -> (Found, bool) {
        let place = &reading.places[slot];
        let own_set = slot_of(reading, Role::SetName).filter(|_| reading.set.is_some());
        let sets = own_set.map(|slot| names_at(in_set.iter().copied(), slot)).unwrap_or_default();
        let sets: Vec<_> = sets.into_iter().map(|(_, set)| set).chain(self.owner).collect();
        let Some(&set) = sets.first() else {
            return self.missing_in_any_set(reading, slot, wanted, (rows, in_set));
        };
        // From the sets themselves, since rows leave out the kinds of property that the template does.
        let members = self.members_of_all(&sets, wanted);
        if let Some(location) = members.exact {
            return (self.out_of_reach(location, &names_at(rows.iter(), slot), wanted), true);
        }
        let near = self.near(members.near, reading, rows);
        let there = if place.is_on_type { "the set is on its type" } else { "the set is there" };
        let holding = match near {
            Some(_) => "without it".to_owned(),
            None if members.count == 0 => "with no properties".to_owned(),
            None => {
                format!("without it, and holds {}", list(&members.first_names, Some(members.count)))
            }
        };
        let found = Found::new(phrase![there, set, ", ", holding], phrase![there, ", without it"])
            .naming_type_if(place.is_on_type);
        match near {
            Some(near) => (found.and(", but ", &near), true),
            None => (self.with_hint_at_type(found, reading), false),
        }
    }

    fn missing_in_any_set(
        &mut self,
        reading: &Reading<'a>,
        slot: Slot,
        wanted: &'a str,
        (rows, in_set): (&[ListedRow<'a>], &[&ListedRow<'a>]),
    ) -> (Found, bool) {
        let (place, seen) = (&reading.places[slot], names_at(rows.iter(), slot));
        let properties = names_at(in_set.iter().copied(), slot);
        let in_rows = properties.iter().find(|(name, _)| name == wanted);
        let in_rows = in_rows.map(|&(_, instance)| Location { instance, complex: None });
        if let Some(location) = in_rows.or_else(|| self.held(place, None, Some(wanted))) {
            return (self.out_of_reach(location, &seen, wanted), true);
        }
        if seen.is_empty() && place.is_of_material {
            return (self.dead_end(&reading.paths[slot]), false);
        }
        let lacks = Found::plain(phrase![bearer(place), " has none of that name"])
            .naming_type_if(place.is_on_type);
        match self.near(nearest_name(&properties, wanted), reading, rows) {
            Some(near) => (lacks.and(", but ", &near), true),
            None => (self.with_hint_at_type(lacks, reading), false),
        }
    }

    fn members_of_all(&self, sets: &[Instance], wanted: &'a str) -> Members<'a> {
        let mut all = Members::default();
        for &set in sets {
            let members = self.members(set, wanted);
            all.first_names.extend_from_slice(&members.first_names);
            all.count += members.count;
            let exact = all.exact.into_iter().chain(members.exact);
            all.exact = exact.min_by_key(|location| location.complex.is_some());
            let near = all.near.into_iter().chain(members.near.clone());
            all.near = near.min_by_key(|(miss, (name, _))| (*miss, name.clone()));
        }
        all
    }

    /// Searches all the sets of the instance, or of its type, whether or not the template reads them.
    fn held(
        &self,
        place: &Place,
        set: Option<&'a str>,
        property: Option<&'a str>,
    ) -> Option<Location> {
        // Under a condition the rule looks at one set only, so the others are not left out by mistake.
        if !self.evaluator.pins().is_empty() || place.is_of_material {
            return None;
        }
        let object = if place.is_on_type { self.type_of(self.subject)? } else { self.subject };
        self.locate(object, set, property)
    }

    /// What is wanted is in the model, but not in the rows that count. `seen` are those of all rows.
    fn out_of_reach(&self, location: Location, seen: &[Named<'a>], wanted: &str) -> Found {
        let (instance, entity) = (location.instance, self.entity(location.instance));
        let is_seen =
            seen.iter().any(|(name, other)| name == wanted && self.entity(*other) == entity);
        let why = match location.complex {
            Some(complex) if !is_seen => {
                let inside = self.inside(complex);
                return Found::new(
                    phrase!["it is there", instance, ", but", inside.specific, ", ", OUT_OF_SIGHT],
                    phrase!["it is there, but", inside.general, ", ", OUT_OF_SIGHT],
                );
            }
            _ if is_seen => "but not together with the rest of the rule".to_owned(),
            _ => format!("but the rule's template leaves out this {entity}"),
        };
        Found::new(phrase!["it is there", instance, ", ", why], phrase!["it is there, ", why])
    }

    /// ` inside the complex property 'Fire' (#90)`
    fn inside(&self, complex: Instance) -> Found {
        let is_quantity = self.entity(complex) == "IfcPhysicalComplexQuantity";
        let noun = if is_quantity { "complex quantity" } else { "complex property" };
        let name = quoted(&self.model.text(complex, "Name").unwrap_or_default());
        Found::new(phrase![" inside the ", noun, " ", name, complex], phrase![" inside a ", noun])
    }

    /// A similar name, or else the property in another set or on the type.
    fn near(
        &self,
        similar: Option<(NearMiss, Named<'a>)>,
        reading: &Reading<'a>,
        rows: &[ListedRow<'a>],
    ) -> Option<Found> {
        let Some((miss, (name, instance))) = similar else {
            return self.in_another_set(reading, rows).or_else(|| self.on_the_type(reading));
        };
        let (name, miss) = (quoted(&name), miss.phrase());
        Some(Found::new(phrase![name, instance, " ", miss], phrase![name, " ", miss]))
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
        let general = phrase![wanted, " is in the set ", quoted(&set)];
        Some(Found::new(phrase![general, instance], general))
    }

    /// The property is on the type, and the rule looks only at the instance.
    fn on_the_type(&self, reading: &Reading<'a>) -> Option<Found> {
        if self.looks_at_type
            || self.owner.is_some()
            || reading.places.iter().any(|place| place.is_on_type || place.is_of_material)
        {
            return None;
        }
        let has_it = self.type_has_it(reading)?;
        Some(Found::new(
            phrase![has_it.specific, ", ", OUT_OF_SIGHT],
            phrase![has_it.general, ", ", OUT_OF_SIGHT],
        ))
    }

    /// As `on_the_type`, where an alternative looks at the type for something else.
    fn with_hint_at_type(&self, mut lacks: Found, reading: &Reading<'a>) -> Found {
        if self.looks_at_type
            && !self.is_in_pair
            && self.asks_for_own(reading)
            && let Some(has_it) = self.type_has_it(reading)
        {
            let unseen = ", where this alternative does not look";
            lacks.specific.push(&phrase![", but ", has_it.specific, unseen]);
        }
        lacks
    }

    fn asks_for_own(&self, reading: &Reading<'a>) -> bool {
        self.owner.is_none()
            && !reading.touches_type()
            && !reading.places.iter().any(|place| place.is_of_material)
    }

    fn type_has_it(&self, reading: &Reading<'a>) -> Option<Found> {
        let object_type = self.type_of(self.subject)?;
        let location = self.locate(object_type, reading.set, reading.property)?;
        let inside = location.complex.map(|complex| self.inside(complex)).unwrap_or_default();
        let what = self.other_kind(reading, location.instance).unwrap_or("it");
        Some(Found::new(
            phrase!["its type", object_type, " has ", what, inside.specific],
            phrase!["its type has ", what, inside.general],
        ))
    }

    /// Where a quantity is asked for and `namesake` is a property, or the reverse.
    fn other_kind(&self, reading: &Reading<'a>, namesake: Instance) -> Option<&'static str> {
        reading.property?;
        let term = reading.terms.iter().find(|term| term.role == Role::PropertyName)?;
        let wants_quantity = reading.places[term.slots[0]].holder.contains("quantity");
        match (wants_quantity, self.entity(namesake).contains("Quantity")) {
            (true, false) => Some("a property of that name"),
            (false, true) => Some("a quantity of that name"),
            _ => None,
        }
    }

    /// The subject's type and its set of the wanted name, if that lacks the property.
    fn set_on_type_without_it(&self, reading: &Reading<'a>) -> Option<(Instance, Instance)> {
        let property = reading.property.filter(|_| self.asks_for_own(reading))?;
        let object_type = self.type_of(self.subject)?;
        let set = self.locate(object_type, Some(reading.set?), None)?.instance;
        self.locate(object_type, reading.set, Some(property))
            .is_none()
            .then_some((object_type, set))
    }
}

/// What has the sets at a place.
fn bearer(place: &Place) -> &'static str {
    match (place.is_of_material, place.is_on_type) {
        (true, true) => "the material of its type",
        (true, false) => "its material",
        (false, true) => "its type",
        (false, false) => "it",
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
    let mut names: Vec<Named<'m>> = Vec::new();
    for row in rows {
        for binding in values_at(&row.bindings, slot) {
            if let Value::Text(text) = binding.item.value
                && names.last().is_none_or(|(_, last)| *last != binding.item.owner)
            {
                names.push((text.decode(), binding.item.owner));
            }
        }
    }
    names
}

fn list(first_names: &[Cow<'_, str>], count: Option<usize>) -> String {
    let names: Vec<_> = first_names.iter().map(|name| shortened(name, MOST_CHARACTERS)).collect();
    listed_of(&names, count, "and", MOST_NAMES)
}
