//! Where in the building each finding is, and of which type its element is.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ElementFacts, PlaceFacts, Section};
use crate::ifc::objects::Objects;
use crate::ifc::placements::Placements;
use crate::ifc::storeys::Storeys;
use crate::model::{Instance, Model};

/// Neighbours in a file share their outer placements, which each such group works out anew.
const PLACED_TOGETHER: usize = 1024;

/// Gives each finding its storey, its position and its type.
pub(crate) fn locate(model: &Model, sections: &[Section]) {
    let (instances, elements): (Vec<_>, Vec<_>) = elements_of(model, sections).into_iter().unzip();
    if instances.is_empty() {
        return;
    }
    let ((storeys, type_names), positions) = rayon::join(
        || (storeys_of(model, &instances), type_names_of(model, &instances)),
        || positions_of(model, &instances),
    );
    for (((element, storey), position), type_name) in
        elements.into_iter().zip(storeys).zip(positions).zip(type_names)
    {
        element.place.get_or_init(|| PlaceFacts { storey, position, type_name });
    }
}

/// Each once, in the order of the file.
fn elements_of<'s>(model: &Model, sections: &'s [Section]) -> Vec<(Instance, &'s ElementFacts)> {
    let mut seen = FxHashSet::default();
    let mut elements = Vec::new();
    for finding in
        sections.iter().flat_map(|section| section.findings.iter().chain(&section.waived))
    {
        let of_owner = finding.element.owner.as_ref().map(|owner| owner.number);
        if seen.insert(Arc::as_ptr(&finding.element))
            && let Some(instance) =
                of_owner.or(finding.element.instance).and_then(|number| model.by_number(number))
        {
            elements.push((instance, &*finding.element));
        }
    }
    elements.sort_by_key(|&(instance, _)| instance);
    elements
}

/// On one thread: where containment runs in a circle, the storey depends on the order of asking.
fn storeys_of(model: &Model, instances: &[Instance]) -> Vec<Option<Arc<str>>> {
    let mut storeys = Storeys::new(model);
    let mut names: FxHashMap<Instance, Arc<str>> = FxHashMap::default();
    let mut found = Vec::with_capacity(instances.len());
    for &instance in instances {
        let storey = storeys.storey_of(instance);
        found.push(storey.map(|storey| {
            names.entry(storey).or_insert_with(|| storeys.name(storey).into()).clone()
        }));
    }
    found
}

fn type_names_of(model: &Model, instances: &[Instance]) -> Vec<Option<Arc<str>>> {
    let (objects, schema) = (Objects::new(model), model.schema());
    let type_object = schema.entity_named("IfcTypeObject");
    let mut names: FxHashMap<Instance, Option<Arc<str>>> = FxHashMap::default();
    let mut found = Vec::with_capacity(instances.len());
    for &instance in instances {
        let its_type = match model.entity(instance).zip(type_object) {
            Some((entity, type_object)) if schema.is_subtype(entity, type_object) => Some(instance),
            _ => objects.type_of(instance),
        };
        found.push(its_type.and_then(|its_type| {
            let name = names.entry(its_type);
            name.or_insert_with(|| model.text(its_type, "Name").map(Into::into)).clone()
        }));
    }
    found
}

fn positions_of(model: &Model, instances: &[Instance]) -> Vec<Option<[f64; 3]>> {
    let fresh = Placements::new(model);
    // Few groups, so that one long chain of placements is not followed again and again.
    let together = PLACED_TOGETHER.max(instances.len() / (8 * rayon::current_num_threads()));
    let groups = instances.par_chunks(together).flat_map_iter(|group| {
        let mut placements = fresh.clone();
        group.iter().map(move |&instance| placements.position_of(instance))
    });
    groups.collect()
}
