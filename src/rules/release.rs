//! The three releases that buildingSMART validates.

use crate::schema::Schema;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Release {
    Ifc2x3,
    Ifc4,
    Ifc4x3,
}

/// The releases that a rule holds in.
pub(crate) type Releases = &'static [Release];

pub(crate) const EVERY_RELEASE: Releases = &[Release::Ifc2x3, Release::Ifc4, Release::Ifc4x3];
pub(crate) const IFC2X3: Releases = &[Release::Ifc2x3];
pub(crate) const IFC4: Releases = &[Release::Ifc4];
pub(crate) const IFC4X3: Releases = &[Release::Ifc4x3];
pub(crate) const FROM_IFC4: Releases = &[Release::Ifc4, Release::Ifc4x3];
pub(crate) const UP_TO_IFC4: Releases = &[Release::Ifc2x3, Release::Ifc4];

impl Release {
    /// The release whose agreements hold for a schema. IFC4X1 and IFC4X2 only add to IFC4.
    /// `None` for a schema that is not IFC.
    pub fn of(schema: &Schema) -> Option<Self> {
        match Schema::release_named(schema.name())? {
            "IFC2X3" => Some(Self::Ifc2x3),
            "IFC4X3" => Some(Self::Ifc4x3),
            _ => Some(Self::Ifc4),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Ifc2x3 => "IFC2X3",
            Self::Ifc4 => "IFC4",
            Self::Ifc4x3 => "IFC4X3",
        }
    }
}
