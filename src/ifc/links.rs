//! Follows references forwards and relationships backwards, and remembers where one led nowhere.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use crate::model::{Instance, InverseIndex, Model, Value};
use crate::schema::{EntityId, Schema};

pub(crate) type Instances = SmallVec<[Instance; 4]>;

/// A reference to a number that no record has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Dangling {
    pub owner: Instance,
    pub number: u64,
}

/// What was read, which is not all if a reference on the way dangles.
#[derive(Debug, Clone, Default)]
pub(crate) struct Read<T> {
    pub found: T,
    pub dangling: Option<Dangling>,
}

pub(super) struct Links<'m> {
    model: &'m Model,
    dangling: Option<Dangling>,
}

impl<'m> Links<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self { model, dangling: None }
    }

    /// The instances in an attribute, at any depth.
    pub fn all(&mut self, owner: Instance, attribute: &str) -> Instances {
        let mut instances = Instances::new();
        self.model.get(owner, attribute).for_each_leaf(&mut |leaf| match leaf {
            Value::Instance(instance) => instances.push(instance),
            Value::Dangling(number) => _ = self.dangling.get_or_insert(Dangling { owner, number }),
            _ => {}
        });
        instances
    }

    pub fn one(&mut self, owner: Instance, attribute: &str) -> Option<Instance> {
        self.all(owner, attribute).first().copied()
    }

    pub fn finish<T>(self, found: T) -> Read<T> {
        Read { found, dangling: self.dangling }
    }
}

/// The instances of one entity, by what they name in one attribute. The index is built when it is
/// first needed.
pub(super) struct Relationships {
    entity: EntityId,
    position: usize,
    index: OnceLock<Arc<InverseIndex>>,
}

impl Relationships {
    /// `None` if the release has no such entity.
    pub fn new(schema: &Schema, entity: &str, attribute: &str) -> Option<Self> {
        let entity = schema.entity_named(entity)?;
        let position = schema.position(entity, attribute)?;
        Some(Self { entity, position, index: OnceLock::new() })
    }

    pub fn of<'r>(&'r self, model: &Model, object: Instance) -> &'r [Instance] {
        model.inverse_index_in(&self.index, self.entity, self.position).get(object)
    }
}

/// Whether an instance is of this entity or of a subtype.
pub(super) fn is_a(model: &Model, instance: Instance, entity: Option<EntityId>) -> bool {
    match (model.entity(instance), entity) {
        (Some(own), Some(wanted)) => model.schema().is_subtype(own, wanted),
        _ => false,
    }
}
