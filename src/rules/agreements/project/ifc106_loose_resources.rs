use std::sync::Arc;

use crate::model::{Instance, InverseIndex, Model};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::schema::EntityId;

pub(super) const RULE: Rule = Rule {
    code: "IFC106",
    kind: Kind::Practice,
    releases: EVERY_RELEASE,
    title: "No loose resources",
    demand: "Each resource, which is an instance without a GlobalId, can be reached from an \
        instance that has one. The way follows references, and goes backwards only to \
        styles, colour and texture maps, layers, shape aspects, subcontexts, coordinate \
        operations, well-known texts, and from IFC4 on the properties of materials and \
        profiles. An IfcResourceLevelRelationship need not be reached, and leads nowhere.",
    mend: "Use the instance where it was meant to be used, or do not write it. Begin with those \
        that nothing refers to: the others go with them. The rule also takes some useful data for \
        loose: the unassigned entries of a classification, what only a relationship between \
        resources names, and the properties of materials in IFC2X3. To keep those, waive it.",
    check,
};

const FOLLOWED_INVERSES: [&str; 11] = [
    "HasColours",
    "HasCoordinateOperation",
    "HasProperties",
    "HasRepresentation",
    "HasShapeAspects",
    "HasSubContexts",
    "HasTextures",
    "LayerAssignment",
    "LayerAssignments",
    "StyledByItem",
    "WellKnownText",
];

/// The indexes of the followed inverses that one entity has.
type Inverses = Vec<Arc<InverseIndex>>;

/// A set of instances, at one bit for each in the model.
struct Marks(Vec<u64>);

impl Marks {
    fn new(model: &Model) -> Self {
        Self(vec![0; model.instance_count().div_ceil(64)])
    }

    fn contains(&self, instance: Instance) -> bool {
        self.0[instance.index() / 64] & 1 << (instance.index() % 64) != 0
    }

    /// Whether it is new.
    fn insert(&mut self, instance: Instance) -> bool {
        let is_new = !self.contains(instance);
        self.0[instance.index() / 64] |= 1 << (instance.index() % 64);
        is_new
    }
}

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let inverses: Vec<_> =
        model.schema().entities().map(|entity| followed_inverses(model, entity)).collect();
    let reached = reach_from_roots(model, &inverses);
    let loose: Vec<_> = all_instances(model).filter(|&it| !reached.contains(it)).collect();
    let mut used_by_loose = Marks::new(model);
    let mut attached_to_loose = Marks::new(model);
    for &instance in &loose {
        for target in model.references(instance) {
            used_by_loose.insert(target);
        }
        for attached in attached_to(model, instance, &inverses) {
            attached_to_loose.insert(attached);
        }
    }
    breaches.check_instances(model, &loose, &|node, breaches| {
        // Nothing can refer to a relationship between resources.
        if node.is("IfcResourceLevelRelationship") {
            return;
        }
        let cause = "a resource should not serve only resources that are unused themselves";
        if used_by_loose.contains(node.instance) {
            breaches.add(node, cause, "no object or relationship leads to those that refer to it");
        } else if attached_to_loose.contains(node.instance) {
            breaches.add(node, cause, "no object or relationship leads to what it is attached to");
        } else {
            let cause = "a resource should be used by an object or a relationship";
            breaches.add(node, cause, "nothing refers to it");
        }
    });
}

fn all_instances(model: &Model) -> impl Iterator<Item = Instance> {
    (0..model.instance_count()).map(Instance::from_index)
}

fn reach_from_roots(model: &Model, inverses: &[Inverses]) -> Marks {
    let mut reached = Marks::new(model);
    let mut waiting = Vec::new();
    for root in all_instances(model) {
        // A record that cannot be read may be a rooted one.
        let may_be_root = model.node(root).is_none_or(|node| node.is("IfcRoot"));
        if may_be_root && reached.insert(root) {
            waiting.push(root);
        }
        while let Some(instance) = waiting.pop() {
            if model.entity(instance).is_none() {
                waiting.extend(model.mentions(instance).filter(|&next| reached.insert(next)));
                continue;
            }
            waiting.extend(model.references(instance).filter(|&next| reached.insert(next)));
            let attached = attached_to(model, instance, inverses);
            waiting.extend(attached.filter(|&next| reached.insert(next)));
        }
    }
    reached
}

/// What the followed inverses lead to, such as the style of an item. `inverses` is by entity.
fn attached_to(
    model: &Model,
    instance: Instance,
    inverses: &[Inverses],
) -> impl Iterator<Item = Instance> {
    let indexes = model.entity(instance).map_or(&[][..], |entity| &inverses[entity.index()]);
    indexes.iter().flat_map(move |index| index.get(instance)).copied()
}

fn followed_inverses(model: &Model, entity: EntityId) -> Inverses {
    let mut indexes = Vec::new();
    if model.count_of(entity) > 0 {
        for inverse in &model.schema().entity(entity).inverses {
            if FOLLOWED_INVERSES.contains(&inverse.name.as_str()) {
                indexes.push(model.inverse_index(inverse.source, inverse.position));
            }
        }
    }
    indexes
}
