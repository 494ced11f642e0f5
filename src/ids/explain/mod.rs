//! What an instance has where a facet looks, in words, with the likely slip if there is one.

mod associations;
mod attribute;
mod entity;
mod part_of;
mod property;
pub(super) mod selection;
mod values;

use super::constraint::Constraint;
use super::document::FacetKind;
use super::eval::{Evaluator, Subject};
use super::plan::FacetPlan;
use crate::model::Instance;
use crate::near_miss::NearMiss;
use crate::words::{listed_of, quoted};

/// How many names or values a sentence lists.
const MOST_LISTED: usize = 5;

/// How many names of the model, and how many of a constraint, are searched for a near miss.
const MOST_SEARCHED: usize = 256;

#[derive(Debug, Clone, Default)]
pub(super) struct Found {
    /// With the values and the labels of this instance.
    pub specific: String,
    /// Without them, for all the instances that one change would mend. Empty if that says nothing.
    pub generic: String,
    /// Whether it has something that looks like what was asked for.
    pub is_near: bool,
    /// Set if a property is missing, and there is no more to say.
    pub lack: Option<Lack>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Lack {
    Set,
    Property,
}

impl Found {
    pub fn alike(words: impl Into<String>) -> Self {
        let specific = words.into();
        Self { generic: specific.clone(), specific, ..Self::default() }
    }

    pub fn only_specific(specific: String) -> Self {
        Self { specific, ..Self::default() }
    }

    /// Goes on with words that hold for every instance of the cause.
    fn push(&mut self, words: &str) {
        self.specific += words;
        if !self.generic.is_empty() {
            self.generic += words;
        }
    }

    /// Goes on with words that have the label of an instance between them.
    fn push_labelled(&mut self, before: &str, label: &str, after: &str) {
        self.push(before);
        self.specific += &format!(" ({label})");
        self.push(after);
    }
}

impl<'a> Evaluator<'a> {
    pub(super) fn found(&self, facet: &FacetPlan<'_>, subject: &Subject<'a>) -> Found {
        match &facet.source.kind {
            FacetKind::Entity(entity) => self.found_entity(facet, entity, subject),
            FacetKind::Attribute { name, value } => {
                self.found_attribute(facet, name, value.as_ref(), subject)
            }
            FacetKind::Property(property) => self.found_property(facet, property, subject),
            FacetKind::Classification { system, value } => {
                self.found_classification(system.as_ref(), value.as_ref(), subject)
            }
            FacetKind::Material { value } => self.found_material(value.as_ref(), subject),
            FacetKind::PartOf { relation, whole } => {
                self.found_whole(facet, *relation, whole.as_ref(), subject)
            }
        }
    }

    fn entity_of(&self, instance: Instance) -> &'a str {
        let entity = self.model.entity(instance);
        entity.map_or("unreadable record", |entity| &self.model.schema().entity(entity).name)
    }

    /// `IfcSpace 'Kitchen' (#12)`
    fn named_instance(&self, instance: Instance) -> String {
        let (entity, label) = (self.entity_of(instance), self.model.label(instance));
        match self.model.text(instance, "Name").filter(|name| !name.is_empty()) {
            Some(name) => format!("{entity} {} ({label})", quoted(&name)),
            None => format!("{entity} {label}"),
        }
    }

    /// The nearest that a text comes to one of the literals, without being it.
    fn near_miss(&self, text: &str, wanted: &Constraint) -> Option<NearMiss> {
        let literals = wanted.literals.iter().take(MOST_SEARCHED);
        let search = || literals.filter_map(|literal| NearMiss::between(text, &literal.text)).min();
        if wanted.literals.len() <= MOST_LISTED {
            return search();
        }
        let key = (std::ptr::from_ref(wanted).addr(), text.to_owned());
        *self.near_misses.get(&key).unwrap_or_else(|| self.near_misses.insert(key, 0, search()))
    }

    /// The one of `names` that is the likeliest slip for what is wanted.
    fn nearest_of<'n, T: Copy>(
        &self,
        names: impl Iterator<Item = (&'n str, T)>,
        wanted: &Constraint,
    ) -> Option<(NearMiss, &'n str, T)> {
        let mut nearest: Option<(NearMiss, &str, T)> = None;
        for (name, bearer) in names.take(MOST_SEARCHED) {
            if let Some(miss) = self.near_miss(name, wanted)
                && nearest.is_none_or(|(best, ..)| miss < best)
                && !wanted.has_literal(name)
            {
                nearest = Some((miss, name, bearer));
            }
        }
        nearest
    }
}

/// `'A', 'B' and 3 more`
fn listed_texts<'t>(texts: impl ExactSizeIterator<Item = &'t str>) -> String {
    let count = texts.len();
    let first: Vec<_> = texts.take(MOST_LISTED + 1).map(quoted).collect();
    listed_of(&first, Some(count), "and", MOST_LISTED)
}
