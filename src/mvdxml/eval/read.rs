//! The values of an attribute of an instance.

use super::{Evaluation, Evaluator};
use crate::ifc::units::ValuePlace;
use crate::model::{Instance, InverseIndex, Value};
use crate::mvdxml::plan::{Access, AccessSource, AttributeId, InverseId};
use crate::mvdxml::plan::{EntityRuleId, Matches};
use crate::schema::Named;

/// One value of an attribute: never an aggregate, and `Unset` only where a row reaches an unset attribute.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Item<'m> {
    pub value: Value<'m>,
    pub kind: Option<Named>,
    /// Whether the file names its type, as in `IFCLABEL('x')`, because the schema leaves it open.
    pub names_its_type: bool,
    pub owner: Instance,
    /// As in `ValuePlace`, which tells the unit of a number.
    position: u16,
    member: u16,
}

impl<'m> Item<'m> {
    /// What an attribute with no value is bound to.
    pub fn unset(owner: Instance) -> Self {
        Self::untyped(Value::Unset, owner)
    }

    pub fn untyped(value: Value<'m>, owner: Instance) -> Self {
        Self { value, kind: None, names_its_type: false, owner, position: u16::MAX, member: 0 }
    }

    #[inline]
    fn of_attribute(value: Value<'m>, access: &Access, owner: Instance) -> Self {
        let position = match access.source {
            AccessSource::Explicit(position) | AccessSource::Inherited { position, .. } => {
                position as u16
            }
            AccessSource::Derived(_) | AccessSource::Inverse(..) => u16::MAX,
        };
        Self { kind: access.value_type, position, ..Self::untyped(value, owner) }
    }

    pub(super) fn place(&self) -> ValuePlace {
        ValuePlace { owner: self.owner, position: self.position, member: self.member }
    }

    pub fn instance(&self) -> Option<Instance> {
        self.value.instance()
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
    fn explicit(&mut self, shared: &Evaluation<'m>, access: &Access, owner: Instance) -> Value<'m> {
        let position = match access.source {
            AccessSource::Explicit(position) => position,
            // From the far end, where no explicit attribute is.
            AccessSource::Derived(attribute) => usize::from(u16::MAX) - attribute.index(),
            _ => return shared.explicit(access, owner),
        };
        let key = (position as u64) << 32 | owner.index() as u64;
        let entry =
            &mut self.0[(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - Self::BITS)) as usize];
        if entry.0 != key {
            *entry = (key, shared.explicit(access, owner));
        }
        entry.1
    }
}

impl<'a> Evaluator<'a> {
    /// The value of an attribute that is not inverse. Gives up on a derived one that cannot be worked
    /// out: taken as unset, it would pass each rule that forbids a value.
    #[inline]
    pub(super) fn read(&mut self, access: &Access, owner: Instance) -> Value<'a> {
        let value = self.recent.explicit(self.shared, access, owner);
        if matches!(value, Value::Derived)
            && matches!(access.source, AccessSource::Derived(_))
            && !self.is_listing
            && !self.is_starting_again()
        {
            self.is_giving_up = true;
            self.obstacles.has_underivable = true;
        }
        value
    }

    /// As [`Evaluation::has_value`], but it gives up as [`read`](Self::read) does.
    pub(super) fn reads_a_value(&mut self, attribute: AttributeId, owner: Instance) -> bool {
        let Some(access) = self.shared.access(attribute, owner) else { return false };
        let value = self.read(access, owner);
        self.shared.any_value_in(value, access, owner, &mut |_| true)
    }
}

impl<'a> Evaluation<'a> {
    pub fn item_of(&self, instance: Instance, owner: Instance) -> Item<'a> {
        let kind = self.model.entity(instance).map(Named::Entity);
        Item { kind, names_its_type: true, ..Item::untyped(Value::Instance(instance), owner) }
    }

    /// `None` if the instance's entity has no such attribute.
    #[inline]
    pub fn access(&self, attribute: AttributeId, owner: Instance) -> Option<&'a Access> {
        self.plan[self.plan[attribute].read].access(self.model.entity(owner)?)
    }

    #[inline]
    pub fn matches(&self, rule: EntityRuleId, item: &Item<'a>) -> bool {
        let shape = &self.plan[rule];
        match (shape.matches, item.kind) {
            _ if !item.names_its_type => !shape.names_entity(),
            (Matches::Named(Named::Entity(wanted)), Some(Named::Entity(actual))) => {
                self.plan.schema.is_subtype(actual, wanted)
            }
            (Matches::Named(wanted), Some(actual)) => self.plan.schema.is_a(actual, wanted),
            (Matches::AnyInstance, _) => item.instance().is_some(),
            _ => false,
        }
    }

    pub(super) fn has_value(&self, attribute: AttributeId, owner: Instance) -> bool {
        self.access(attribute, owner)
            .is_some_and(|access| self.any_value(access, owner, &mut |_| true))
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
            _ => self.any_member(Item::of_attribute(value, access, owner), visit),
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
                kind: typed.type_id().map(Named::Type),
                names_its_type: true,
                ..Item::of_attribute(typed.value(), access, owner)
            },
            value => Item::of_attribute(value, access, owner),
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
            Value::List(list) => list.iter().enumerate().any(|(index, value)| {
                let member = index.min(u16::MAX.into()) as u16;
                self.any_member(Item { value, member, ..item }, visit)
            }),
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
            AccessSource::Derived(attribute) => {
                let value = self.model.node(owner).and_then(|owner| attribute.value(owner));
                value.unwrap_or(Value::Derived)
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
        let (source, position) = self.plan.inverses[id.index()];
        self.model.inverse_index_in(&self.inverses[id.index()], source, position)
    }
}
