//! The unit of a number in a rule.
//!
//! That is the view's unit for the kind of measure, or else the unit of the value that it is
//! compared with. A property may hold any kind, so often only a value can tell.

use std::rc::Rc;

use super::Explainer;
use super::place::Hop;
use super::reading::Reading;
use crate::mvdxml::eval::Item;
use crate::mvdxml::eval::compare::values_at;
use crate::mvdxml::eval::listing::ListedRow;
use crate::mvdxml::plan::{Matches, Numbers, RuleRef, Slot};
use crate::schema::Named;

#[derive(Debug)]
pub(super) struct Limit {
    /// The address of its formula, and the RuleID there. Its unit goes by these.
    pub origin: (usize, Slot),
    /// What is limited, in words that are the same on an instance and on its type.
    pub measured: String,
    pub numbers: Numbers,
    /// To the attribute that is limited; empty if there are several.
    pub path: Vec<Hop>,
}

/// Limits are equal if they read alike, so that their claims can be merged.
impl PartialEq for Limit {
    fn eq(&self, other: &Self) -> bool {
        self.measured == other.measured
    }
}

impl Eq for Limit {}

/// `810 mm`, but `30°`.
pub(super) fn push_unit(number: &mut String, unit: &str) {
    if unit != "°" {
        number.push(' ');
    }
    number.push_str(unit);
}

impl<'a> Explainer<'_, 'a> {
    /// Learns the units of a rule's limits from the rows that have its set and its property.
    pub(super) fn note_units(&mut self, reading: &Reading<'a>, rows: &[ListedRow<'a>]) {
        if reading.limits.is_empty() {
            return;
        }
        let mut named: Vec<_> = rows.iter().collect();
        for term in &reading.terms {
            if term.role.is_name() {
                named.retain(|row| self.term_holds(term, row));
            }
        }
        self.needs_more_than_layout |= !named.is_empty();
        for (slot, limit) in &reading.limits {
            if reading.mixes_with_names(*slot) {
                continue;
            }
            let values = named.iter().flat_map(|row| values_at(&row.bindings, *slot));
            self.note_unit(limit, values.map(|value| value.item));
        }
    }

    /// As `note_units`, for a rule whose rows are not at hand.
    pub(super) fn look_up_units(&mut self, rule: RuleRef, reading: &Reading<'a>) {
        if !reading.limits.is_empty()
            && let Some(sample) = self.rows_of(rule.walk, self.subject)
        {
            self.note_units(reading, &sample.rows);
        }
    }

    /// Values in several units give a limit none.
    pub(super) fn note_unit(&mut self, limit: &Rc<Limit>, values: impl Iterator<Item = Item<'a>>) {
        let shared = self.evaluator.shared;
        let mut units = values
            .filter(|item| item.value.real().is_some())
            .map(|item| shared.unit_of_comparison(&item, limit.numbers));
        if let Some(first) = units.next() {
            let is_only = units.all(|unit| unit == first);
            self.units.push((limit.clone(), first.filter(|_| is_only)));
        }
    }

    /// "On it or its type" is worded from the own rule. Its limits take the units found on the type
    /// if that side is explained, or if the instance gave them none.
    pub(super) fn share_units(&mut self, limits: &[[Rc<Limit>; 2]], is_type_explained: bool) {
        for [own, of_type] in limits {
            if (is_type_explained || self.noted_unit(own).is_none())
                && let Some(unit) = self.noted_unit(of_type).cloned()
            {
                self.units.insert(0, (own.clone(), unit));
            }
        }
    }

    fn noted_unit(&self, limit: &Limit) -> Option<&Option<String>> {
        let mut units = self.units.iter();
        let noted = units.find(|(noted, _)| noted.origin == limit.origin && **noted == *limit);
        noted.map(|(_, unit)| unit)
    }

    pub(super) fn unit_of_limit(&self, limit: &Limit) -> Option<String> {
        if let Some(unit) = self.noted_unit(limit) {
            return unit.clone();
        }
        let (last, before) = limit.path.split_last()?;
        let owner = match before.last() {
            None => self.model.entity(self.subject)?,
            Some(hop) => match self.plan[hop.rule?].matches {
                Matches::Named(Named::Entity(entity)) => entity,
                _ => return None,
            },
        };
        let declared = self.plan[self.plan[last.attribute].read].access(owner)?.value_type?;
        self.evaluator.shared.unit_of_type(declared.type_id()?, limit.numbers)
    }
}
