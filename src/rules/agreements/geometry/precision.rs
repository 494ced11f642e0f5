//! The distance within which two points are the same, in the model's unit of length.
//!
//! It is the Precision of the context of the representation that an item is in. Nearly always all
//! representations agree on it, and then it holds for the whole model. If not, an item that is in
//! several takes the coarsest, and one that is in none takes the default.

use crate::model::{Instance, Model, Node};

/// For a context that states none, or none that is above zero.
pub(crate) const DEFAULT_PRECISION: f64 = 1e-5;
/// A valid subcontext is a child of a main context. This ends a circle of them.
const MAX_CONTEXT_DEPTH: usize = 8;

pub(super) struct Precisions<'m> {
    model: &'m Model,
    pub finest: f64,
    pub coarsest: f64,
}

impl<'m> Precisions<'m> {
    pub fn of(model: &'m Model) -> Self {
        let contexts = || model.nodes_of("IfcGeometricRepresentationContext");
        let mut range = range_of(contexts());
        if range.is_some_and(|(finest, coarsest)| finest < coarsest) {
            range = range_of(contexts().filter(|context| is_in_use(*context)));
        }
        let (finest, coarsest) = match range {
            Some((finest, coarsest)) if finest < coarsest => {
                (finest.min(DEFAULT_PRECISION), coarsest.max(DEFAULT_PRECISION))
            }
            Some(agreed) => agreed,
            None => (DEFAULT_PRECISION, DEFAULT_PRECISION),
        };
        Self { model, finest, coarsest }
    }

    /// If the contexts disagree, the first call walks all the geometry. A rule avoids that where
    /// `finest` or `coarsest` shows that the item passes.
    pub fn at(&self, item: Node) -> f64 {
        if self.finest == self.coarsest {
            return self.finest;
        }
        let owner = self.model.representation_of_each(owners_in)[item.instance.index()];
        self.model.node(owner).map_or(DEFAULT_PRECISION, of_representation)
    }
}

fn is_in_use(context: Node) -> bool {
    context.inverse("RepresentationsInContext").next().is_some()
}

/// The finest and the coarsest precision.
fn range_of<'m>(contexts: impl Iterator<Item = Node<'m>>) -> Option<(f64, f64)> {
    let ranges = contexts.map(of_context).map(|precision| (precision, precision));
    ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

pub(crate) fn of_representation(representation: Node) -> f64 {
    representation.node("ContextOfItems").map_or(DEFAULT_PRECISION, of_context)
}

pub(crate) fn of_context(context: Node) -> f64 {
    let ancestors = std::iter::successors(Some(context), |context| context.node("ParentContext"));
    let stated = ancestors.take(MAX_CONTEXT_DEPTH).last().and_then(|main| main.real("Precision"));
    stated.filter(|stated| *stated > 0.0 && stated.is_finite()).unwrap_or(DEFAULT_PRECISION)
}

/// By instance: the representation whose precision it has. One that is in none stands for itself, and
/// has no context.
fn owners_in(model: &Model) -> Vec<Instance> {
    let mut representations: Vec<_> = model
        .nodes_of("IfcRepresentation")
        .map(|representation| (of_representation(representation), representation))
        .collect();
    representations.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut owners: Vec<_> = (0..model.instance_count()).map(Instance::from_index).collect();
    let mut pending = Vec::new();
    for (_, representation) in representations {
        pending.push(representation.instance);
        while let Some(instance) = pending.pop() {
            for part in model.references(instance) {
                // A mapped representation has a context of its own, so no walk may enter another.
                if owners[part.index()] == part
                    && model.node(part).is_some_and(|part| !part.is("IfcRepresentation"))
                {
                    owners[part.index()] = representation.instance;
                    pending.push(part);
                }
            }
        }
    }
    owners
}
