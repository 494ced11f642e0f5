//! Checks how many instances refer to each through its inverse attributes.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::problem::{Breach, Problem};
use crate::model::{Instance, Model};
use crate::schema::{EntityId, Inverse};

/// `known` are the breaches so far, which may explain a reference that is lacking.
pub(super) fn check<'m>(model: &'m Model, known: &[Breach]) -> Vec<Breach<'m>> {
    let schema = model.schema();
    // Subtypes share their supertype's declaration, so each is checked once, for all that have it.
    let mut bounded: Vec<(&Inverse, Vec<bool>)> = Vec::new();
    let mut places = FxHashMap::default();
    for entity in schema.entities().filter(|&entity| model.count_of(entity) > 0) {
        for inverse in
            schema.entity(entity).inverses.iter().filter(|i| i.min > 0 || i.max.is_some())
        {
            let place = *places.entry(Arc::as_ptr(inverse)).or_insert_with(|| {
                bounded.push((inverse, vec![false; schema.entities().len()]));
                bounded.len() - 1
            });
            bounded[place].1[entity.index()] = true;
        }
    }
    let mentioned = OnceLock::new();
    let check = |(inverse, entities): &(&'m Inverse, Vec<bool>)| {
        let mut breaches = too_few(model, inverse, entities);
        if !breaches.is_empty() {
            let mentioned = mentioned.get_or_init(|| mentioned_by_unsound(model));
            breaches.retain(|breach| !mentioned.contains(&breach.instance));
            if breaches.len() <= faulty_sources(model, inverse, known) {
                breaches.clear();
            }
        }
        breaches.extend(too_many(model, inverse, entities));
        breaches
    };
    bounded.par_iter().with_max_len(1).flat_map_iter(check).collect()
}

fn breach(instance: Instance, wanted: &Inverse, found: usize) -> Breach<'_> {
    Breach { instance, attribute: &wanted.name, problem: Problem::Inverse { found, wanted } }
}

fn too_many<'m>(model: &Model, inverse: &'m Inverse, entities: &[bool]) -> Vec<Breach<'m>> {
    let Some(max) = inverse.max.map(|max| max as usize) else { return Vec::new() };
    let has_inverse =
        |target| model.entity(target).is_some_and(|id: EntityId| entities[id.index()]);
    let sound = |sources: &[Instance]| sources.iter().filter(|&&s| model.is_sound(s)).count();
    model
        .inverse_index(inverse.source, inverse.position)
        .iter()
        .filter(|&(target, sources)| {
            sources.len() > max && has_inverse(target) && sound(sources) > max
        })
        .map(|(target, sources)| breach(target, inverse, sources.len()))
        .collect()
}

fn too_few<'m>(model: &Model, inverse: &'m Inverse, entities: &[bool]) -> Vec<Breach<'m>> {
    if inverse.min == 0 {
        return Vec::new();
    }
    let index = model.inverse_index(inverse.source, inverse.position);
    let counted = model.instances_where(entities).into_iter().map(|i| (i, index.get(i).len()));
    counted
        .filter(|&(instance, found)| found < inverse.min as usize && model.is_sound(instance))
        .map(|(instance, found)| breach(instance, inverse, found))
        .collect()
}

/// What the records that could not be read seem to refer to.
fn mentioned_by_unsound(model: &Model) -> FxHashSet<Instance> {
    model.unsound_records().flat_map(|unread| model.mentions(unread)).collect()
}

/// How many instances have a breach in the very attribute that the inverse is for.
fn faulty_sources(model: &Model, inverse: &Inverse, known: &[Breach]) -> usize {
    let schema = model.schema();
    let attribute = &schema.entity(inverse.source).attributes[inverse.position].name;
    let is_source =
        |instance| model.entity(instance).is_some_and(|e| schema.is_subtype(e, inverse.source));
    known.iter().filter(|known| known.attribute == attribute && is_source(known.instance)).count()
}
