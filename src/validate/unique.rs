//! Checks the UNIQUE rules of entities.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::key;
use super::problem::{Breach, Problem};
use crate::model::{Instance, Model, Value};
use crate::schema::{EntityId, UniqueRule};

/// One breach for each instance that repeats the values of an earlier one.
pub(super) fn check(model: &Model) -> Vec<Breach<'_>> {
    let schema = model.schema();
    let rules = schema.entities().flat_map(|entity| {
        schema.entity(entity).unique_rules.iter().map(move |rule| (entity, rule))
    });
    let mut breaches: Vec<_> =
        rules.flat_map(|(entity, rule)| repeats(model, entity, rule)).collect();
    // A copied record may break several rules, and is one fault.
    breaches.sort_by_key(|breach| breach.instance);
    breaches.dedup_by_key(|breach| breach.instance);
    breaches
}

fn repeats<'m>(model: &'m Model, entity: EntityId, rule: &'m UniqueRule) -> Vec<Breach<'m>> {
    let values = |instance| rule.attributes.iter().map(move |name| model.get(instance, name));
    let mix = |hash: u64, value| {
        (!matches!(value, Value::Unset)).then(|| hash.rotate_left(21) ^ key::hash(value))
    };
    let instances: Vec<Instance> = model.instances_of(entity).collect();
    let mut hashed: Vec<(u64, Instance)> = instances
        .into_par_iter()
        .filter_map(|instance| Some((values(instance).try_fold(0, mix)?, instance)))
        .collect();
    hashed.par_sort_unstable();

    let mut breaches = Vec::new();
    for alike in hashed.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
        let mut first_with = FxHashMap::<Vec<String>, Instance>::default();
        for &(_, instance) in alike.iter().filter(|(_, instance)| model.is_sound(*instance)) {
            let Some(key) = values(instance).map(key::exact).collect() else { continue };
            let first = *first_with.entry(key).or_insert(instance);
            if first != instance {
                let problem = Problem::NotUnique { first, rule };
                breaches.push(Breach { instance, attribute: &rule.attributes[0], problem });
            }
        }
    }
    breaches
}
