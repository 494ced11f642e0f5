//! The shapes of alignments and the curves in them.

use rustc_hash::FxHashSet;

use crate::ifc::alignment::Layer;
use crate::model::{Model, Node};
use crate::rules::breaches::Breaches;
use crate::words::{listed, quoted};

/// A list in a finding names so many instances.
pub(super) const MOST_LISTED: usize = 3;

/// A shared shape with a longer list is not read again for each product.
const MOST_SHARED: usize = 16;

/// A representation, with a product that has it.
#[derive(Clone, Copy)]
pub(super) struct Shape<'m> {
    pub product: Node<'m>,
    pub representation: Node<'m>,
}

/// A representation that several products share comes once, with the first.
pub(super) fn shapes_of<'m>(products: impl Iterator<Item = Node<'m>>) -> Vec<Shape<'m>> {
    let mut seen = FxHashSet::default();
    let mut shapes = Vec::new();
    for product in products {
        if let Some(definition) = product.node("Representation")
            && seen.insert(definition.instance)
        {
            for representation in definition.nodes("Representations") {
                if seen.insert(representation.instance) {
                    shapes.push(Shape { product, representation });
                }
            }
        }
    }
    shapes
}

/// For a rule that compares a shape with its product: a shared representation comes with each.
pub(super) fn shapes_of_each<'m>(
    model: &'m Model,
    entity: &str,
    breaches: &mut Breaches,
) -> Vec<Shape<'m>> {
    let mut large = FxHashSet::default();
    let mut shapes = Vec::new();
    for product in model.nodes_of(entity) {
        let mut may_read = |owner: Node, list: &str| {
            let is_small = owner.value(list).members().nth(MOST_SHARED).is_none();
            if is_small || large.insert(owner.instance) {
                return true;
            }
            breaches.leave_unchecked(product, "it shares a shape of many items with others");
            false
        };
        if let Some(definition) = product.node("Representation")
            && may_read(definition, "Representations")
        {
            for representation in definition.nodes("Representations") {
                if may_read(representation, "Items") {
                    shapes.push(Shape { product, representation });
                }
            }
        }
    }
    shapes
}

pub(super) fn shapes_of_alignments(model: &Model) -> Vec<Shape<'_>> {
    shapes_of(model.nodes_of("IfcAlignment"))
}

impl Shape<'_> {
    pub fn has_label(self, attribute: &str, label: &str) -> bool {
        self.representation.text(attribute).is_some_and(|own| own == label)
    }

    /// `subject` names the shapes that must comply: `the shape of a cant layout`.
    pub fn require_axis(self, subject: &str, kind: &str, items: &[&str], breaches: &mut Breaches) {
        self.require_label(subject, "RepresentationIdentifier", &["Axis"], breaches);
        self.require_label(subject, "RepresentationType", &[kind], breaches);
        self.require_items(subject, items, breaches);
    }

    pub fn require_label(
        self,
        subject: &str,
        attribute: &str,
        allowed: &[&str],
        breaches: &mut Breaches,
    ) {
        if allowed.iter().any(|label| self.has_label(attribute, label)) {
            return;
        }
        let allowed: Vec<_> = allowed.iter().map(|label| quoted(label)).collect();
        let allowed = listed(&allowed, "or", allowed.len());
        let own = self.representation.text(attribute).map_or("none".to_owned(), |own| quoted(&own));
        let cause = format!("{subject} must have the {attribute} {allowed}");
        breaches.add(self.product, &cause, &format!("{} has {own}", self.representation));
    }

    /// Subtypes do not count: an IfcGradientCurve is an IfcCompositeCurve, but is no curve in plan.
    pub fn require_items(self, subject: &str, allowed: &[&str], breaches: &mut Breaches) {
        let items = self.representation.nodes("Items");
        let others: Vec<_> = items.filter(|item| !allowed.contains(&item.entity_name())).collect();
        if !others.is_empty() {
            let cause =
                format!("{subject} must hold only {}", listed(allowed, "or", allowed.len()));
            let others = listed(&others, "and", MOST_LISTED);
            breaches.add(self.product, &cause, &format!("{} holds {others}", self.representation));
        }
    }
}

/// The curve, if it is made of segments, and the lower layers that it rests on.
pub(super) fn layers_of(curve: Node<'_>) -> impl Iterator<Item = (Layer, Node<'_>)> {
    let top = Layer::of_curve(curve).map(|layer| (layer, curve));
    std::iter::successors(top, |&(upper, curve)| {
        let base = curve.node("BaseCurve")?;
        Layer::of_curve(base).filter(|&layer| layer < upper).map(|layer| (layer, base))
    })
}

/// The curves of segments that the shapes refer to at any depth, each with the first shape that does.
pub(super) fn curves_within<'m>(shapes: &[Shape<'m>]) -> Vec<(Node<'m>, Shape<'m>)> {
    let mut seen = FxHashSet::default();
    let mut curves = Vec::new();
    for &shape in shapes {
        let model = shape.representation.model;
        let mut pending = vec![shape.representation.instance];
        while let Some(instance) = pending.pop() {
            let Some(node) = model.node(instance) else { continue };
            if node.is_any(&["IfcCartesianPoint", "IfcDirection"]) || !seen.insert(instance) {
                continue;
            }
            if Layer::of_curve(node).is_some() {
                curves.push((node, shape));
            }
            for value in model.attributes(instance) {
                value.for_each_leaf(&mut |leaf| pending.extend(leaf.instance()));
            }
        }
    }
    curves.sort_by_key(|(curve, _)| curve.instance);
    curves
}
