//! Names the element that a face, a curve or a placement belongs to.
//!
//! Such an instance has no name and no GlobalId, and a modeller can only mend what it is a part of.

use rustc_hash::FxHashMap;

use crate::model::{Instance, Model, Node};
use crate::result::{PackedFinding, Section};
use crate::words::quoted;

/// What can be a part of a product's shape or placement.
const PARTS: [&str; 6] = [
    "IfcRepresentationItem",
    "IfcProfileDef",
    "IfcRepresentation",
    "IfcProductRepresentation",
    "IfcRepresentationMap",
    "IfcObjectPlacement",
];

/// Adds to what was found. Of several elements that share a part, the first in the file is named.
pub(super) fn name_owners(model: &Model, section: &mut Section) {
    let mut owners = FxHashMap::default();
    for finding in section.findings.iter().chain(&section.waived) {
        if let Some(part) = part_of(model, finding) {
            owners.insert(part, None);
        }
    }
    if owners.is_empty() {
        return;
    }
    find_owners(model, &mut owners);
    for finding in section.findings.iter_mut().chain(&mut section.waived) {
        if let Some(part) = part_of(model, finding)
            && let Some(owner) = owners[&part]
        {
            finding.found = format!("{} (in {})", finding.found, in_words(owner)).into();
        }
    }
}

fn part_of(model: &Model, finding: &PackedFinding) -> Option<Instance> {
    let node = model.node(model.by_number(finding.element.instance?)?)?;
    node.is_any(&PARTS).then_some(node.instance)
}

/// Visits each instance at most once, and stops when all have an owner.
fn find_owners<'m>(model: &'m Model, owners: &mut FxHashMap<Instance, Option<Node<'m>>>) {
    let mut is_seen = vec![false; model.instance_count()];
    let mut left = owners.len();
    let mut stack = Vec::new();
    for owner in model.nodes_of("IfcProduct").chain(model.nodes_of("IfcTypeProduct")) {
        if left == 0 {
            return;
        }
        for attribute in ["Representation", "RepresentationMaps", "ObjectPlacement"] {
            stack.extend(owner.nodes(attribute).map(|node| node.instance));
        }
        while let Some(instance) = stack.pop() {
            if std::mem::replace(&mut is_seen[instance.index()], true) {
                continue;
            }
            if let Some(slot) = owners.get_mut(&instance) {
                *slot = Some(owner);
                left -= 1;
            }
            if let Some(node) = model.node(instance) {
                push_parts(node, &mut stack);
            }
        }
    }
}

fn push_parts(node: Node, stack: &mut Vec<Instance>) {
    if node.is("IfcObjectPlacement") {
        // The placement that it is relative to is another element's.
        stack.extend(node.nodes("RelativePlacement").map(|axes| axes.instance));
    } else if !node.is("IfcCartesianPoint") && !node.is("IfcRepresentationContext") {
        stack.extend(node.model.mentions(node.instance));
    }
}

/// `IfcWall #12 2O2Fr$t4X7Zf8NOew3FLOH 'North wall'`
fn in_words(owner: Node) -> String {
    let mut words = owner.to_string();
    if let Some(id) = owner.text("GlobalId").filter(|id| id.len() == 22) {
        words += &format!(" {id}");
    }
    if let Some(name) = owner.text("Name").filter(|name| !name.is_empty()) {
        words += &format!(" {}", quoted(&name));
    }
    words
}
