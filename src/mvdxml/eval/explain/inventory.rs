//! Searches the sets and properties that an object has, whether or not a template reads them.
//!
//! A large set, and a type, are searched once for each name, however many objects share them.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Explainer;
use crate::model::Instance;
use crate::near_miss::NearMiss;

pub(super) const MOST_NAMES: usize = 5;

/// A smaller set is read again sooner than looked up.
const WORTH_REMEMBERING: usize = 32;

/// A set or a property, by its name.
pub(super) type Named<'m> = (Cow<'m, str>, Instance);

/// Where a set, or a property in it, was found.
#[derive(Debug, Clone, Copy)]
pub(super) struct Location {
    pub instance: Instance,
    /// The complex property or quantity that holds it.
    pub complex: Option<Instance>,
}

/// The properties of a set, as they bear on one name.
#[derive(Default)]
pub(super) struct Members<'m> {
    /// One more than a sentence lists, of the `count` directly in the set.
    pub first_names: Vec<Cow<'m, str>>,
    pub count: usize,
    pub exact: Option<Location>,
    pub near: Option<(NearMiss, Named<'m>)>,
}

/// The name that is the likeliest slip for `wanted`.
pub(super) fn nearest_name<'m>(names: &[Named<'m>], wanted: &str) -> Option<(NearMiss, Named<'m>)> {
    let misses =
        names.iter().filter_map(|named| Some((NearMiss::between(&named.0, wanted)?, named)));
    let (miss, named) = misses.min_by_key(|&(miss, named)| (miss, &named.0))?;
    Some((miss, named.clone()))
}

impl<'a> Explainer<'_, 'a> {
    pub(super) fn type_of(&self, instance: Instance) -> Option<Instance> {
        self.evaluator.shared.objects.type_of(instance)
    }

    /// Looks for a set, for a property in any set, or for a property in a set.
    pub(super) fn locate(
        &self,
        object: Instance,
        set: Option<&'a str>,
        property: Option<&'a str>,
    ) -> Option<Location> {
        let key = (object, set, property);
        if let Some(known) = self.known.locations.get(&key) {
            return known;
        }
        let sets = self.evaluator.shared.objects.sets_of(object);
        let found = sets.into_iter().filter_map(|own| self.locate_in(own, set, property));
        let location = found.min_by_key(|location| location.complex.is_some());
        if object != self.subject {
            self.known.locations.insert(key, location);
        }
        location
    }

    pub(super) fn locate_in(
        &self,
        own: Instance,
        set: Option<&'a str>,
        property: Option<&'a str>,
    ) -> Option<Location> {
        if set.is_some() && self.model.text(own, "Name").as_deref() != set {
            return None;
        }
        match property {
            Some(property) => self.members(own, property).exact,
            None => Some(Location { instance: own, complex: None }),
        }
    }

    pub(super) fn members(&self, set: Instance, wanted: &'a str) -> Rc<Members<'a>> {
        if let Some(known) = self.known.members.get(&(set, wanted)) {
            return known;
        }
        let properties = self.properties_within(set);
        let (mut direct, mut exact) = (Vec::new(), None);
        for &(instance, complex) in &properties {
            let Some(name) = self.model.text(instance, "Name") else { continue };
            if exact.is_none() && name == wanted {
                exact = Some(Location { instance, complex });
            }
            if complex.is_none() {
                direct.push((name, instance));
            }
        }
        let members = Rc::new(Members {
            first_names: direct.iter().take(MOST_NAMES + 1).map(|(name, _)| name.clone()).collect(),
            count: direct.len(),
            exact,
            near: nearest_name(&direct, wanted),
        });
        if properties.len() >= WORTH_REMEMBERING {
            self.known.members.insert((set, wanted), members.clone());
        }
        members
    }

    /// The properties of a set, then those in its complex properties, each with the one it is in.
    pub(super) fn properties_within(&self, set: Instance) -> Vec<(Instance, Option<Instance>)> {
        let objects = &self.evaluator.shared.objects;
        let mut all: Vec<_> = objects.properties_of(set).into_iter().map(|p| (p, None)).collect();
        let mut opened = FxHashSet::default();
        let mut next = 0;
        while let Some(&(property, _)) = all.get(next) {
            next += 1;
            if objects.is_complex(property) && opened.insert(property) {
                let parts = objects.properties_of(property);
                all.extend(parts.into_iter().map(|part| (part, Some(property))));
            }
        }
        all
    }
}
