//! An instance together with its model, read by the names of the schema.
//!
//! This is how rules that are written in Rust read a model:
//!
//! ```text
//! for relation in door.inverse("IsTypedBy") {
//!     let operation = relation.node("RelatingType")?.word("OperationType");
//! }
//! ```
//!
//! Names are spelt exactly as in the schema. One that this release lacks finds nothing, and so does a
//! value of the wrong type, a dangling reference and a reference to a record that has no entity: the
//! schema stage reports those.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::{Instance, Model, Value};
use crate::schema::{EntityId, Named};

/// An instance of a known entity. It displays as `IfcWall #12`, and equals only itself.
#[derive(Clone, Copy)]
pub(crate) struct Node<'m> {
    pub model: &'m Model,
    pub instance: Instance,
    pub entity: EntityId,
}

impl Model {
    #[inline]
    pub(crate) fn node(&self, instance: Instance) -> Option<Node<'_>> {
        Some(Node { model: self, instance, entity: self.entity(instance)? })
    }

    /// The instances of an entity and its subtypes, in file order.
    pub(crate) fn nodes_of(&self, entity: &str) -> impl Iterator<Item = Node<'_>> + use<'_> {
        let entity = self.schema.lookup_literal(entity).and_then(Named::entity);
        let instances = entity.map(|entity| self.instances_of(entity)).unwrap_or_default();
        instances.filter_map(|instance| self.node(instance))
    }
}

impl<'m> Node<'m> {
    pub fn entity_name(self) -> &'m str {
        &self.model.schema.entity(self.entity).name
    }

    /// `#12`, or its XML id.
    pub fn label(self) -> String {
        self.model.label(self.instance)
    }

    /// Whether it is of this entity or a subtype, or a member of this select.
    #[inline(always)]
    pub fn is(self, name: &str) -> bool {
        let schema = &self.model.schema;
        match schema.lookup_literal(name) {
            Some(Named::Entity(wanted)) => schema.is_subtype(self.entity, wanted),
            Some(select) => schema.is_a(Named::Entity(self.entity), select),
            None => false,
        }
    }

    #[inline]
    pub fn is_any(self, names: &[&str]) -> bool {
        names.iter().any(|name| self.is(name))
    }

    /// An explicit attribute; unset if the entity has none of that name.
    #[inline(always)]
    pub fn value(self, attribute: &str) -> Value<'m> {
        match self.model.schema.position_of_literal(self.entity, attribute) {
            Some(position) => self.model.attribute(self.instance, position),
            None => Value::Unset,
        }
    }

    /// Whether an explicit attribute is set: it is neither `$` nor `*`.
    #[inline]
    pub fn has(self, attribute: &str) -> bool {
        !matches!(self.value(attribute), Value::Unset | Value::Derived)
    }

    /// The instance that a value of the same model refers to.
    #[inline]
    pub fn follow(self, value: Value) -> Option<Node<'m>> {
        self.model.node(value.instance()?)
    }

    #[inline]
    pub fn node(self, attribute: &str) -> Option<Node<'m>> {
        self.follow(self.value(attribute))
    }

    /// The instances in a list, or the one instance. Lists within the list are passed over.
    #[inline]
    pub fn nodes(self, attribute: &str) -> impl Iterator<Item = Node<'m>> + use<'m> {
        let value = self.value(attribute);
        let members = value.members().filter_map(move |member| self.follow(member));
        self.follow(value).into_iter().chain(members)
    }

    #[inline]
    pub fn text(self, attribute: &str) -> Option<Cow<'m, str>> {
        self.value(attribute).text()
    }

    /// The item of an enumeration, in upper case.
    #[inline]
    pub fn word(self, attribute: &str) -> Option<Cow<'m, str>> {
        let word = self.value(attribute).untyped().word()?;
        if word.bytes().any(|byte| byte.is_ascii_lowercase()) {
            Some(word.to_ascii_uppercase().into())
        } else {
            Some(word.into())
        }
    }

    /// Whether an attribute holds this item of an enumeration.
    #[inline]
    pub fn has_word(self, attribute: &str, item: &str) -> bool {
        self.value(attribute).untyped().word().is_some_and(|word| word.eq_ignore_ascii_case(item))
    }

    #[inline]
    pub fn real(self, attribute: &str) -> Option<f64> {
        self.value(attribute).real()
    }

    /// The instances of an inverse attribute, each once, in file order.
    #[inline]
    pub fn inverse(self, name: &str) -> impl Iterator<Item = Node<'m>> + use<'m> {
        match self.model.schema.inverse_of_literal(self.entity, name) {
            Some(inverse) => {
                self.all(self.model.referrers(self.instance, inverse.source, inverse.position))
            }
            None => self.all(&[]),
        }
    }

    /// The instances of `entity` that name it in `attribute`, whether or not the schema declares an
    /// inverse for that. Each comes once, in file order.
    #[inline]
    pub fn used_in(
        self,
        entity: &str,
        attribute: &str,
    ) -> impl Iterator<Item = Node<'m>> + use<'m> {
        let schema = &self.model.schema;
        if let Some(source) = schema.lookup_literal(entity).and_then(Named::entity)
            && let Some(position) = schema.position_of_literal(source, attribute)
        {
            return self.all(self.model.referrers(self.instance, source, position));
        }
        self.all(&[])
    }

    #[inline]
    fn all(self, instances: &'m [Instance]) -> impl Iterator<Item = Node<'m>> + use<'m> {
        instances.iter().filter_map(|&instance| self.model.node(instance))
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.instance == other.instance
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.instance.hash(state);
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.entity_name(), self.label())
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
