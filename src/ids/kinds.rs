//! The kinds of value that a type of the schema allows.

use crate::schema::{Base, Declared, Named, Schema, TypeId, TypeKind};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum ValueKind<'s> {
    Text,
    Boolean,
    Logical,
    Integer,
    Real,
    Enumeration(&'s [String]),
    List,
    Select,
    Reference,
}

impl<'s> ValueKind<'s> {
    pub fn of(schema: &'s Schema, declared: &Declared) -> Self {
        if !declared.aggregates.is_empty() {
            return Self::List;
        }
        Self::of_base(schema, declared.base)
    }

    pub fn of_base(schema: &'s Schema, base: Base) -> Self {
        match base {
            Base::Named(Named::Type(id)) => Self::of_type(schema, id),
            Base::Named(Named::Entity(_)) => Self::Reference,
            Base::Integer => Self::Integer,
            Base::Real | Base::Number => Self::Real,
            Base::Boolean => Self::Boolean,
            Base::Logical => Self::Logical,
            Base::Text { .. } | Base::Binary => Self::Text,
        }
    }

    pub fn of_type(schema: &'s Schema, id: TypeId) -> Self {
        match &schema.type_def(id).kind {
            TypeKind::Defined(declared) => Self::of(schema, declared),
            TypeKind::Enumeration(items) => Self::Enumeration(items),
            TypeKind::Select(_) => Self::Select,
        }
    }

    /// Whether IDS can ask for a value of it.
    pub fn is_comparable(self) -> bool {
        !matches!(self, Self::List | Self::Select | Self::Reference)
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::Enumeration(_))
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Boolean => "a boolean",
            Self::Logical => "a logical",
            Self::Integer => "an integer",
            Self::Real => "a number",
            Self::Enumeration(_) => "an enumeration",
            Self::List => "a list",
            Self::Select => "a choice of types",
            Self::Reference => "a reference",
        }
    }
}
