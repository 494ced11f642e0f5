//! The entities in a model that a view does not reach.

mod reach;

use std::cmp::Reverse;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::compiled::Compiled;
use super::header::{other_schemas, whole_views};
use crate::model::{Instance, Model, Value};
use crate::result::{
    CauseFacts, ElementFacts, PackedFinding, Section, Severity, Stage, Target, Waiving,
};
use crate::schema::EntityId;
use crate::validate::Faulty;
use crate::words::counted;

/// When a certification makes errors of the entities that its view does not reach.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ScopeMode {
    /// If it is a whole model view, written for the model's release.
    #[default]
    Auto,
    /// Always.
    On,
    /// Never.
    Off,
}

/// An entity that the model has and the view does not reach.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) struct Outsider {
    pub entity: String,
    pub instances: usize,
    /// False if only other instances out of scope use it, so that it has no finding.
    pub is_reported: bool,
}

/// The scope stage, with every entity of the model that lies outside the view.
pub(crate) fn section(
    mode: ScopeMode,
    view: Option<&Compiled<'_>>,
    model: &Model,
    faulty: &Faulty<'_>,
    waiving: &Waiving,
) -> (Section, Vec<Outsider>) {
    // Only its error makes it safe to skip the scope of a file of another release.
    let is_release_waived = waiving.matches(Target::of_code("view-schema", None));
    let skipped = |reason| (Section::skipped(Stage::Scope, reason), Vec::new());
    let view = match (mode, view) {
        (ScopeMode::Off, _) => return skipped("--scope is off"),
        (_, None) => return skipped("no view was given"),
        (_, Some(view)) if view.plan.views.sources.is_empty() => {
            return skipped("an IDS file has no scope");
        }
        (ScopeMode::Auto, Some(view)) if whole_views(&view.plan).is_empty() => {
            return skipped("the view is no whole model view; --scope on checks it all the same");
        }
        (ScopeMode::Auto, Some(view))
            if other_schemas(&view.plan).is_some() && !is_release_waived =>
        {
            return skipped("the view is written for another schema");
        }
        (_, Some(view)) => view,
    };
    let (findings, outsiders) =
        check(model, view.scope.get_or_init(|| reach::reach(&view.plan)), faulty);
    (Section { findings, ..Section::of_stage(Stage::Scope) }, outsiders)
}

const UNUSED: u32 = u32::MAX;
/// Only by instances out of scope.
const USED_OUTSIDE: u32 = u32::MAX - 1;

/// To give an item a style or a layer is not to use it.
const DECORATIONS: [(&str, &str); 2] =
    [("IfcStyledItem", "Item"), ("IfcPresentationLayerAssignment", "AssignedItems")];

/// One finding for each entity out of scope, unless only others out of scope use it.
fn check(
    model: &Model,
    in_scope: &[bool],
    faulty: &Faulty<'_>,
) -> (Vec<PackedFinding>, Vec<Outsider>) {
    let schema = model.schema();
    // An instance of an abstract entity is a fault of the schema.
    let is_outside = |id: EntityId| {
        !in_scope[id.index()] && !schema.entity(id).is_abstract && model.count_of(id) > 0
    };
    let outside: Vec<bool> = schema.entities().map(is_outside).collect();
    if !outside.contains(&true) {
        return Default::default();
    }
    let uses = uses(model, in_scope);
    let object = schema.entity_named("IfcObjectDefinition");
    let instances = model.instances_where(&outside);
    let mut first_heads = vec![None; outside.len()];
    for &instance in &instances {
        let Some(entity) = model.entity(instance) else { continue };
        let uses = uses[instance.index()].load(Relaxed);
        // An object stands for itself, whichever relationships name it.
        let is_head = uses < USED_OUTSIDE
            || object.is_some_and(|object| schema.is_subtype(entity, object))
            || (uses == UNUSED && !faulty.is_mentioned(instance));
        if is_head {
            first_heads[entity.index()].get_or_insert(instance);
        }
    }
    // Instances that only use each other, in a circle, must not pass.
    if first_heads.iter().all(Option::is_none)
        && !instances.iter().any(|&instance| faulty.is_mentioned(instance))
        && let Some(entity) = model.entity(instances[0])
    {
        first_heads[entity.index()] = Some(instances[0]);
    }
    let mut entities: Vec<_> = schema.entities().filter(|id| outside[id.index()]).collect();
    entities.sort_by_key(|&id| (first_heads[id.index()].is_none(), Reverse(model.count_of(id))));
    let findings = entities.iter().filter_map(|&id| {
        let first = first_heads[id.index()]?;
        Some(finding(model, id, first, uses[first.index()].load(Relaxed)))
    });
    let outsiders = entities.iter().map(|&id| Outsider {
        entity: schema.entity(id).name.clone(),
        instances: model.count_of(id),
        is_reported: first_heads[id.index()].is_some(),
    });
    (findings.collect(), outsiders.collect())
}

/// For each instance, the index of the first instance in scope that uses it, or one of the marks.
fn uses(model: &Model, in_scope: &[bool]) -> Vec<AtomicU32> {
    let schema = model.schema();
    let using_positions = |id: EntityId| -> Vec<bool> {
        let attributes = schema.entity(id).attributes.iter().filter(|_| model.count_of(id) > 0);
        let mut is_use: Vec<_> =
            attributes.map(|a| !reach::targets(schema, a).is_empty()).collect();
        for (entity, attribute) in DECORATIONS {
            if schema.entity_named(entity).is_some_and(|entity| schema.is_subtype(id, entity))
                && let Some(is_use) =
                    schema.position(id, attribute).and_then(|at| is_use.get_mut(at))
            {
                *is_use = false;
            }
        }
        // What follows the last reference, such as a mesh's indexes, need not be read.
        is_use.truncate(is_use.iter().rposition(|&is_use| is_use).map_or(0, |last| last + 1));
        is_use
    };
    let using_positions: Vec<_> = schema.entities().map(using_positions).collect();
    let uses: Vec<_> = (0..model.instance_count()).map(|_| AtomicU32::new(UNUSED)).collect();
    (0..uses.len()).into_par_iter().map(Instance::from_index).for_each(|user| {
        let Some(entity) = model.entity(user) else { return };
        let mark = if in_scope[entity.index()] { user.index() as u32 } else { USED_OUTSIDE };
        let attributes = using_positions[entity.index()].iter().zip(model.attributes(user));
        for (_, attribute) in attributes.filter(|(is_use, _)| **is_use) {
            attribute.for_each_leaf(&mut |leaf| {
                if let Value::Instance(used) = leaf {
                    uses[used.index()].fetch_min(mark, Relaxed);
                }
            });
        }
    });
    uses
}

fn finding(model: &Model, entity: EntityId, first: Instance, used_by: u32) -> PackedFinding {
    let name = |id| &model.schema().entity(id).name;
    let cause = format!("{} is outside the view", name(entity));
    let mut found = format!("the file has {}", counted(model.count_of(entity), "instance"));
    if let Some(user) = (used_by < USED_OUTSIDE).then(|| Instance::from_index(used_by as usize))
        && let Some(entity) = model.entity(user)
    {
        found += &format!(", as in {} {}", name(entity), model.label(user));
    }
    // It speaks of the entity: a baseline must know it again, whichever instance comes first.
    let element =
        ElementFacts { global_id: None, name: None, tag: None, ..ElementFacts::of(model, first) };
    PackedFinding::with_found(
        CauseFacts::new(Severity::Error, "out-of-scope", &cause),
        element,
        &found,
    )
}
