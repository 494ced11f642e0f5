//! The values of an attribute of an instance.

use std::sync::{Arc, OnceLock};

use super::Evaluation;
use crate::model::{Instance, InverseIndex, Value};
use crate::mvdxml::plan::{Access, AccessSource, AttributeId, InverseId};
use crate::schema::{EntityId, Named};

/// One value of an attribute: never an aggregate, and `Unset` only where a row reaches an unset attribute.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Item<'m> {
    pub value: Value<'m>,
    pub kind: Option<Named>,
    /// Whether the file names its type, as in `IFCLABEL('x')`, because the schema leaves it open.
    pub names_its_type: bool,
    pub owner: Instance,
}

impl Item<'_> {
    pub fn instance(&self) -> Option<Instance> {
        if let Value::Instance(instance) = self.value { Some(instance) } else { None }
    }

    pub fn is_unset(&self) -> bool {
        matches!(self.value, Value::Unset)
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.value, Value::Text(text) if text.decode().trim().is_empty())
    }

    pub fn characters(&self) -> Option<usize> {
        if let Value::Text(text) = self.value { Some(text.decode().chars().count()) } else { None }
    }
}

/// The attributes that were decoded last. The walks and templates of one instance read the same few.
pub(super) struct Recent<'m>(Box<[(u64, Value<'m>)]>);

impl Default for Recent<'_> {
    fn default() -> Self {
        Self(vec![(u64::MAX, Value::Unset); 1 << Self::BITS].into())
    }
}

impl<'m> Recent<'m> {
    const BITS: u32 = 9;

    #[inline]
    pub fn explicit(
        &mut self,
        shared: &Evaluation<'m>,
        access: &Access,
        owner: Instance,
    ) -> Value<'m> {
        let AccessSource::Explicit(position) = access.source else {
            return shared.explicit(access, owner);
        };
        let key = (position as u64) << 32 | owner.index() as u64;
        let entry =
            &mut self.0[(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - Self::BITS)) as usize];
        if entry.0 != key {
            *entry = (key, shared.model.attribute(owner, position));
        }
        entry.1
    }
}

impl<'a> Evaluation<'a> {
    pub fn item_of(&self, instance: Instance, owner: Instance) -> Item<'a> {
        let kind = self.model.entity(instance).map(Named::Entity);
        Item { value: Value::Instance(instance), kind, names_its_type: true, owner }
    }

    /// `None` if the instance's entity has no such attribute.
    #[inline]
    pub fn access(&self, attribute: AttributeId, owner: Instance) -> Option<&'a Access> {
        self.plan[self.plan[attribute].read].access(self.model.entity(owner)?)
    }

    /// Calls `visit` on each value until it returns true, and tells whether it did.
    #[inline]
    pub fn any_value(
        &self,
        access: &Access,
        owner: Instance,
        visit: &mut impl FnMut(Item<'a>) -> bool,
    ) -> bool {
        self.any_value_in(self.explicit(access, owner), access, owner, visit)
    }

    /// As `any_value`, for a caller that has the attribute's `explicit` value at hand.
    #[inline]
    pub(super) fn any_value_in(
        &self,
        value: Value<'a>,
        access: &Access,
        owner: Instance,
        visit: &mut impl FnMut(Item<'a>) -> bool,
    ) -> bool {
        match access.source {
            AccessSource::Inverse(first, second) => {
                std::iter::once(first).chain(second).any(|inverse| {
                    self.inverse(inverse)
                        .get(owner)
                        .iter()
                        .any(|&source| visit(self.item_of(source, owner)))
                })
            }
            _ => self.any_member(
                Item { value, kind: access.value_type, names_its_type: false, owner },
                visit,
            ),
        }
    }

    /// An explicit value as one item, which may be `Unset`; `None` for an aggregate or an inverse.
    #[inline]
    pub(super) fn only_item(
        &self,
        value: Value<'a>,
        access: &Access,
        owner: Instance,
    ) -> Option<Item<'a>> {
        let item = match value {
            _ if !access.is_explicit() => return None,
            Value::Typed(typed) => Item {
                value: typed.value(),
                kind: typed.type_id().map(Named::Type),
                names_its_type: true,
                owner,
            },
            value => Item { value, kind: access.value_type, names_its_type: false, owner },
        };
        match item.value {
            Value::List(_) | Value::Typed(_) => None,
            Value::Instance(instance) => Some(self.item_of(instance, owner)),
            Value::Derived | Value::Dangling(_) | Value::Invalid => {
                Some(Item { value: Value::Unset, ..item })
            }
            _ => Some(item),
        }
    }

    fn any_member(&self, item: Item<'a>, visit: &mut impl FnMut(Item<'a>) -> bool) -> bool {
        match item.value {
            Value::Unset | Value::Derived | Value::Dangling(_) | Value::Invalid => false,
            Value::Instance(instance) => visit(self.item_of(instance, item.owner)),
            Value::List(list) => {
                list.iter().any(|value| self.any_member(Item { value, ..item }, visit))
            }
            Value::Typed(typed) => {
                let kind = typed.type_id().map(Named::Type);
                self.any_member(
                    Item { value: typed.value(), kind, names_its_type: true, ..item },
                    visit,
                )
            }
            _ => visit(item),
        }
    }

    #[inline]
    fn explicit(&self, access: &Access, owner: Instance) -> Value<'a> {
        match access.source {
            AccessSource::Explicit(position) => self.model.attribute(owner, position),
            AccessSource::Inherited { position, parent } => {
                let parent_of = |&context: &Instance| match self.model.attribute(context, parent) {
                    Value::Instance(parent) => Some(parent),
                    _ => None,
                };
                // The schema allows one level; the bound is for contexts that are each other's parent.
                let topmost = std::iter::successors(Some(owner), parent_of).take(8).last();
                topmost.map_or(Value::Unset, |context| self.model.attribute(context, position))
            }
            AccessSource::Inverse(..) => Value::Unset,
        }
    }

    /// The length of the attribute's aggregate, else the characters of its text, else 1.
    pub fn size(&self, access: &Access, owner: Instance) -> usize {
        if let AccessSource::Inverse(first, second) = access.source {
            return std::iter::once(first)
                .chain(second)
                .map(|id| self.inverse(id).get(owner).len())
                .sum();
        }
        let value = match self.explicit(access, owner) {
            Value::Typed(typed) => typed.value(),
            value => value,
        };
        let is_there = |value: &Value<'_>| {
            !matches!(value, Value::Unset | Value::Derived | Value::Dangling(_) | Value::Invalid)
        };
        match value {
            Value::List(list) => list.iter().filter(is_there).count(),
            Value::Text(text) => text.decode().chars().count(),
            value => usize::from(is_there(&value)),
        }
    }

    #[inline]
    pub(super) fn inverse(&self, id: InverseId) -> &InverseIndex {
        self.index_in(&self.inverses[id.index()], self.plan.inverses[id.index()])
    }

    /// From each object to its `IfcRelDefinesByType`, whether or not the plan asks for it.
    pub(super) fn type_relationships(&self) -> Option<&InverseIndex> {
        self.related_objects(&self.type_relationships, "IfcRelDefinesByType")
    }

    pub(super) fn set_relationships(&self) -> Option<&InverseIndex> {
        self.related_objects(&self.set_relationships, "IfcRelDefinesByProperties")
    }

    fn related_objects<'c>(
        &self,
        cell: &'c OnceLock<Arc<InverseIndex>>,
        relationship: &str,
    ) -> Option<&'c InverseIndex> {
        let source = self.plan.schema.entity_named(relationship)?;
        Some(self.index_in(cell, (source, self.plan.schema.position(source, "RelatedObjects")?)))
    }

    #[inline]
    fn index_in<'c>(
        &self,
        cell: &'c OnceLock<Arc<InverseIndex>>,
        (source, position): (EntityId, usize),
    ) -> &'c InverseIndex {
        cell.get().unwrap_or_else(|| {
            // Built outside the cell: a thread that waits for a parallel build runs other work meanwhile.
            let index = self.model.inverse_index(source, position);
            cell.get_or_init(|| index)
        })
    }
}
