//! Finds the element that a face, a placement or a property belongs to.
//!
//! A modeller can only mend the element, a viewer can only show it, and only its GlobalId lasts from
//! one export to the next. Of several elements that share a part, the first in the file counts.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Instance, Model, Node};
use crate::words::quoted;

/// What can be a part of a product's shape or placement.
const OF_SHAPES: [&str; 6] = [
    "IfcRepresentationItem",
    "IfcProfileDef",
    "IfcRepresentation",
    "IfcProductRepresentation",
    "IfcRepresentationMap",
    "IfcObjectPlacement",
];
const OF_SETS: [&str; 3] = ["IfcPropertySetDefinition", "IfcProperty", "IfcPhysicalQuantity"];

/// Each search has a mark for every instance, and walks shared geometry anew.
const MAX_SEARCHES: usize = 4;

pub(super) type Owners<'m> = FxHashMap<Instance, Node<'m>>;

pub(super) fn owners_of(model: &Model, instances: impl Iterator<Item = Instance>) -> Owners<'_> {
    let (mut of_shapes, mut of_sets) = (FxHashSet::default(), FxHashSet::default());
    for node in instances.filter_map(|instance| model.node(instance)) {
        if node.is_any(&OF_SHAPES) {
            of_shapes.insert(node.instance);
        } else if node.is_any(&OF_SETS) {
            of_sets.insert(node.instance);
        }
    }
    let (mut owners, by_sets) =
        rayon::join(|| search_shapes(model, of_shapes), || search_sets(model, of_sets));
    owners.extend(by_sets);
    owners
}

/// Each thread searches from a range of the elements, and the earlier range wins.
fn search_shapes(model: &Model, wanted: FxHashSet<Instance>) -> Owners<'_> {
    if wanted.is_empty() {
        return Owners::default();
    }
    let elements: Vec<_> =
        model.nodes_of("IfcProduct").chain(model.nodes_of("IfcTypeProduct")).collect();
    let length = elements.len().div_ceil(rayon::current_num_threads().min(MAX_SEARCHES));
    let searches = elements.par_chunks(length.max(1)).map(|range| {
        let mut search = Search::new(model, wanted.clone());
        for &owner in range {
            for attribute in ["Representation", "RepresentationMaps", "ObjectPlacement"] {
                search.go_down(owner, owner.nodes(attribute));
            }
        }
        search.owners
    });
    searches.collect::<Vec<_>>().into_iter().rev().flatten().collect()
}

fn search_sets(model: &Model, wanted: FxHashSet<Instance>) -> Owners<'_> {
    let mut search = Search::new(model, wanted);
    for relation in model.nodes_of("IfcRelDefinesByProperties") {
        if search.wanted.is_empty() {
            break;
        }
        if let Some(owner) = relation.nodes("RelatedObjects").next() {
            search.go_down(owner, relation.nodes("RelatingPropertyDefinition"));
        }
    }
    for owner in model.nodes_of("IfcTypeObject") {
        search.go_down(owner, owner.nodes("HasPropertySets"));
    }
    search.owners
}

/// Visits each instance at most once.
struct Search<'m> {
    wanted: FxHashSet<Instance>,
    owners: Owners<'m>,
    is_seen: Vec<bool>,
}

impl<'m> Search<'m> {
    fn new(model: &Model, wanted: FxHashSet<Instance>) -> Self {
        Self { wanted, owners: Owners::default(), is_seen: vec![false; model.instance_count()] }
    }

    fn go_down(&mut self, owner: Node<'m>, parts: impl Iterator<Item = Node<'m>>) {
        if self.wanted.is_empty() {
            return;
        }
        let mut stack: Vec<_> = parts.map(|part| part.instance).collect();
        while let Some(instance) = stack.pop() {
            if std::mem::replace(&mut self.is_seen[instance.index()], true) {
                continue;
            }
            if self.wanted.remove(&instance) {
                self.owners.insert(instance, owner);
            }
            if let Some(node) = owner.model.node(instance) {
                push_parts(node, &mut stack);
            }
        }
    }
}

fn push_parts(node: Node, stack: &mut Vec<Instance>) {
    if node.is("IfcObjectPlacement") {
        // The placement that it is relative to is another element's.
        stack.extend(node.nodes("RelativePlacement").map(|axes| axes.instance));
    } else if !node.is("IfcSimpleProperty") && !node.is("IfcRepresentationContext") {
        stack.extend(node.model.references(node.instance));
    }
}

/// `IfcWall #12 2O2Fr$t4X7Zf8NOew3FLOH 'North wall'`
pub(super) fn in_words(owner: Node) -> String {
    let mut words = owner.to_string();
    if let Some(id) = owner.text("GlobalId").filter(|id| id.len() == 22) {
        words += &format!(" {id}");
    }
    if let Some(name) = owner.text("Name").filter(|name| !name.is_empty()) {
        words += &format!(" {}", quoted(&name));
    }
    words
}
