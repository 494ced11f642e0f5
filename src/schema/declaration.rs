//! What a schema declares.

use std::sync::Arc;

/// An entity of one schema. Ids are dense, in the order of the names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct EntityId(u16);

/// A defined type, enumeration or select of one schema.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(u16);

impl EntityId {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }

    #[inline]
    pub(crate) fn from_index(index: usize) -> Self {
        Self(index as u16)
    }
}

impl TypeId {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }

    pub(super) fn from_index(index: usize) -> Self {
        Self(index as u16)
    }
}

/// Anything that a schema gives a name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Named {
    Entity(EntityId),
    Type(TypeId),
}

impl Named {
    #[inline]
    pub(crate) fn entity(self) -> Option<EntityId> {
        match self {
            Self::Entity(id) => Some(id),
            Self::Type(_) => None,
        }
    }

    #[inline]
    pub(crate) fn type_id(self) -> Option<TypeId> {
        match self {
            Self::Type(id) => Some(id),
            Self::Entity(_) => None,
        }
    }
}

/// The type of a value, or of the innermost members of an aggregate.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Base {
    Named(Named),
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    Text { width: Option<u32>, fixed: bool },
    Binary,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum AggregateKind {
    Array,
    Bag,
    List,
    Set,
}

/// One level of aggregation. `min` and `max` bound the number of members, in an array too.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Aggregate {
    pub(crate) kind: AggregateKind,
    pub(crate) min: u32,
    pub(crate) max: Option<u32>,
    /// No member may repeat: a set, or declared `UNIQUE`.
    pub(crate) unique: bool,
    /// Members may be unset: an `ARRAY OF OPTIONAL`.
    pub(crate) sparse: bool,
}

/// The type of an attribute, or what a defined type stands for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Declared {
    /// Outermost first.
    pub(crate) aggregates: Vec<Aggregate>,
    pub(crate) base: Base,
}

#[derive(Debug, Clone)]
pub(crate) struct Attribute {
    pub(crate) name: String,
    pub(crate) declared: Declared,
    pub(crate) optional: bool,
    /// Redeclared as derived, so written `*`.
    pub(crate) derived: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Inverse {
    pub(crate) name: String,
    /// The entity that refers.
    pub(crate) source: EntityId,
    /// Where the referring attribute stands in `source`.
    pub(crate) position: usize,
    pub(crate) min: u32,
    pub(crate) max: Option<u32>,
    pub(crate) is_aggregate: bool,
}

/// Attributes whose values, taken together, no two instances of an entity may share.
#[derive(Debug, Clone)]
pub(crate) struct UniqueRule {
    pub(crate) attributes: Vec<String>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Entity {
    pub(crate) name: String,
    /// The first supertype; no IFC entity has another.
    pub(crate) supertype: Option<EntityId>,
    pub(crate) is_abstract: bool,
    /// Explicit attributes in the order of a record, inherited ones too.
    pub(crate) attributes: Vec<Arc<Attribute>>,
    /// Inherited ones too.
    pub(crate) inverses: Vec<Arc<Inverse>>,
    /// Names of the derived attributes that have no place in a record, inherited ones too.
    pub(crate) derived: Vec<Arc<str>>,
    /// The entity's own rules, which also hold for its subtypes.
    pub(crate) unique_rules: Vec<UniqueRule>,
}

#[derive(Debug, Clone)]
pub(crate) enum TypeKind {
    Defined(Declared),
    Enumeration(Vec<String>),
    Select(Vec<Named>),
}

impl TypeKind {
    /// The named type that this one is another name for.
    pub(crate) fn renames(&self) -> Option<Named> {
        match self {
            Self::Defined(Declared { aggregates, base: Base::Named(named) }) => {
                aggregates.is_empty().then_some(*named)
            }
            _ => None,
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Type {
    pub(crate) name: String,
    pub(crate) kind: TypeKind,
}
