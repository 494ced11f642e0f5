use rustc_hash::FxHashSet;

use super::layouts::{parent_of, parts, wholes};
use crate::model::{Instance, Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};

pub(super) const RULE: Rule = Rule {
    code: "ALB004",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "Alignments belong to the project",
    demand: "A chain of IfcRelAggregates leads from the project down to each alignment. Being \
        contained in a site or a facility is not enough.",
    mend: "Aggregate the alignment to the IfcProject with an IfcRelAggregates. A child alignment \
        is aggregated to its parent instead.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    if model.nodes_of("IfcAlignment").next().is_none() {
        return;
    }
    let in_project = parts_of_projects(model);
    breaches.check_each(model, "IfcAlignment", |alignment, breaches| {
        if !in_project.contains(&alignment.instance) {
            report(alignment, breaches);
        }
    });
}

/// At any depth.
fn parts_of_projects(model: &Model) -> FxHashSet<Instance> {
    let mut reached = FxHashSet::default();
    let mut pending: Vec<_> = model.nodes_of("IfcProject").collect();
    while let Some(whole) = pending.pop() {
        if reached.insert(whole.instance) {
            pending.extend(parts(whole));
        }
    }
    reached
}

fn report(alignment: Node, breaches: &mut Breaches) {
    // Mending the parent mends its children.
    if parent_of(alignment).is_some_and(|parent| wholes(parent).next().is_none()) {
        return;
    }
    let found = match wholes(alignment).next() {
        Some(whole) => format!("it is a part of {whole}, which is no part of the project"),
        None => "it is aggregated to nothing".to_owned(),
    };
    breaches.add(alignment, "an alignment must be aggregated under the project", &found);
}
