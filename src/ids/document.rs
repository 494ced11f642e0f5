//! What an IDS file says. It knows no schema.

use std::ops::Range;

use super::constraint::Constraint;
use super::fault::Fault;
use crate::document::SourceFile;
use crate::ifc::wholes::Relation;
use crate::schema::Schema;
use crate::{Level, Options};

/// What `ifcVersion` may name.
pub(super) const VERSIONS: [&str; 3] = ["IFC2X3", "IFC4", "IFC4X3_ADD2"];

/// A range of bytes in the file's text.
pub(super) type Place = Range<usize>;

pub(crate) struct Document {
    pub file: SourceFile,
    /// The file's name, if it has none.
    pub title: String,
    pub description: Option<String>,
    /// The rest of `info`, each under the name of its element.
    pub(super) details: Vec<(&'static str, String)>,
    pub specifications: Vec<Specification>,
    /// Those that belong to no specification.
    pub(super) faults: Vec<Fault>,
    /// Whether it declares IDS 1.0, and has nothing of a draft.
    pub(super) is_standard: bool,
}

pub(crate) struct Specification {
    pub name: String,
    /// Its `identifier`, or else a UUID made of its name.
    pub id: String,
    pub(super) at: Place,
    /// Its `ifcVersion`.
    pub versions: Vec<String>,
    pub(super) description: Option<String>,
    pub(super) instructions: Option<String>,
    pub(super) description_of_requirements: Option<String>,
    pub(super) occurs: Occurs,
    pub(super) applicability: Vec<Facet>,
    pub(super) requirements: Vec<Facet>,
    /// Those that show without a schema.
    pub(super) faults: Vec<Fault>,
}

/// How many instances a specification may select.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Occurs {
    pub min: usize,
    pub max: Option<usize>,
}

/// The cardinality of a facet or of a specification.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    Required,
    Optional,
    Prohibited,
}

pub(super) struct Facet {
    pub kind: FacetKind,
    /// `Required` in an applicability.
    pub usage: Usage,
    pub instructions: Option<String>,
    pub uri: Option<String>,
    pub at: Place,
}

#[allow(clippy::large_enum_variant, reason = "most facets are of the large kinds")]
pub(super) enum FacetKind {
    Entity(EntityFacet),
    Attribute {
        name: Constraint,
        value: Option<Constraint>,
    },
    Property(PropertyFacet),
    Classification {
        system: Option<Constraint>,
        value: Option<Constraint>,
    },
    Material {
        value: Option<Constraint>,
    },
    /// Without a relation, any will do. Only a draft may leave out the whole.
    PartOf {
        relation: Option<Relation>,
        whole: Option<EntityFacet>,
    },
}

pub(super) struct EntityFacet {
    /// Its literals are in upper case.
    pub name: Constraint,
    pub predefined_type: Option<Constraint>,
}

pub(super) struct PropertyFacet {
    pub set: Constraint,
    pub name: Constraint,
    pub data_type: Option<DataType>,
    pub value: Option<Constraint>,
}

pub(super) struct DataType {
    /// In upper case.
    pub name: String,
    pub at: Place,
}

impl Document {
    pub fn is_wanted(&self, options: &Options) -> bool {
        let is_title = |wanted: &String| self.title.to_lowercase() == wanted.trim().to_lowercase();
        options.view.as_ref().is_none_or(is_title)
    }

    /// The releases that its specifications name, each once.
    pub fn versions(&self) -> Vec<String> {
        let mut versions: Vec<_> =
            self.specifications.iter().flat_map(|one| &one.versions).cloned().collect();
        versions.sort();
        versions.dedup();
        versions
    }
}

impl Specification {
    pub fn is_wanted(&self, options: &Options) -> bool {
        options.concept.as_ref().is_none_or(|text| {
            self.id.eq_ignore_ascii_case(text.trim())
                || self.name.to_lowercase().contains(&text.to_lowercase())
        })
    }

    /// Whether `ifcVersion` names the release of this schema.
    pub(super) fn declares(&self, schema: &str) -> bool {
        let release = Schema::release_named(schema);
        release.is_some() && self.versions.iter().any(|name| Schema::release_named(name) == release)
    }

    /// A version that is no known release may be a slip for this one.
    pub(super) fn is_written_for(&self, schema: &Schema) -> bool {
        let may_be =
            |name: &String| Schema::release_named(name).is_none_or(|it| it == schema.release());
        self.versions.is_empty() || self.versions.iter().any(may_be)
    }

    /// Each instance that a prohibited specification selects meets it, and is an error.
    pub fn level(&self) -> Level {
        if self.occurs.usage() == Usage::Prohibited { Level::Excluded } else { Level::Mandatory }
    }

    /// `required`, `optional` or `prohibited`
    pub fn cardinality(&self) -> &'static str {
        self.occurs.usage().word()
    }

    /// The kinds of facet that it requires, each once.
    pub fn kinds_of_requirement(&self) -> Vec<&'static str> {
        let mut kinds = Vec::new();
        for kind in self.requirements.iter().map(|facet| facet.kind.word()) {
            if !kinds.contains(&kind) {
                kinds.push(kind);
            }
        }
        kinds
    }

    pub(super) fn facets(&self) -> impl Iterator<Item = &Facet> {
        self.applicability.iter().chain(&self.requirements)
    }
}

impl Occurs {
    pub const REQUIRED: Self = Self { min: 1, max: None };
    pub const OPTIONAL: Self = Self { min: 0, max: None };

    pub fn usage(self) -> Usage {
        match self {
            Self { max: Some(0), .. } => Usage::Prohibited,
            Self { min: 0, .. } => Usage::Optional,
            _ => Usage::Required,
        }
    }

    pub fn allows(self, count: usize) -> bool {
        count >= self.min && self.max.is_none_or(|max| count <= max)
    }
}

impl Usage {
    pub const ALL: [Self; 3] = [Self::Required, Self::Optional, Self::Prohibited];

    pub fn word(self) -> &'static str {
        match self {
            Self::Required => "required",
            Self::Optional => "optional",
            Self::Prohibited => "prohibited",
        }
    }
}

impl FacetKind {
    /// The name of its element.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Entity(_) => "entity",
            Self::Attribute { .. } => "attribute",
            Self::Property(_) => "property",
            Self::Classification { .. } => "classification",
            Self::Material { .. } => "material",
            Self::PartOf { .. } => "partOf",
        }
    }

    /// The entity that it names: of the instance, or of its whole.
    pub fn entity(&self) -> Option<&EntityFacet> {
        match self {
            Self::Entity(entity) => Some(entity),
            Self::PartOf { whole, .. } => whole.as_ref(),
            _ => None,
        }
    }

    pub fn value(&self) -> Option<&Constraint> {
        match self {
            Self::Attribute { value, .. }
            | Self::Property(PropertyFacet { value, .. })
            | Self::Classification { value, .. }
            | Self::Material { value } => value.as_ref(),
            Self::Entity(_) | Self::PartOf { .. } => None,
        }
    }

    /// The constraints that are compared with names, and so with text alone.
    pub fn names(&self) -> Vec<&Constraint> {
        let mut names = Vec::new();
        if let Some(entity) = self.entity() {
            names.push(&entity.name);
            names.extend(&entity.predefined_type);
        }
        match self {
            Self::Attribute { name, .. } => names.push(name),
            Self::Property(property) => names.extend([&property.set, &property.name]),
            Self::Classification { system, value } => names.extend(system.iter().chain(value)),
            Self::Material { value } => names.extend(value),
            Self::Entity(_) | Self::PartOf { .. } => {}
        }
        names
    }
}
