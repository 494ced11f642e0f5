//! The entities, attributes, inverses and types of an IFC release.
//!
//! `express` turns EXPRESS text into a `table` of facts, and `link` turns a table into a
//! [`Schema`]. The tables of the IFC releases are embedded by `built_in`.

mod built_in;
mod declaration;
mod express;
mod link;
mod literals;
mod names;
mod table;
#[cfg(test)]
mod tests;

use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

pub(crate) use declaration::*;
use names::Names;

use crate::error::{Error, Result};

/// One EXPRESS schema, with every name resolved.
pub(crate) struct Schema {
    name: String,
    entities: Vec<Entity>,
    types: Vec<Type>,
    names: Names,
    /// The names as the schema spells them, for the runs that need them.
    spellings: OnceLock<Names>,
    /// One row of bits for each entity: itself and all beneath it.
    descendants: Vec<u64>,
    /// For each type that is a select, its members and those of the selects among them.
    members: Vec<Vec<Named>>,
}

impl Schema {
    /// One schema of each release, the most used first.
    pub(crate) const MOST_USED: [&str; 5] = ["IFC4", "IFC4X3_ADD2", "IFC2X3", "IFC4X2", "IFC4X1"];

    /// The embedded schema of this name or alias, in any case.
    pub(crate) fn built_in(name: &str) -> Option<Arc<Schema>> {
        built_in::schema(name)
    }

    pub(crate) fn built_in_names() -> impl Iterator<Item = &'static str> {
        built_in::names()
    }

    /// The release of the embedded schema of this name or alias, without loading that.
    pub(crate) fn release_named(name: &str) -> Option<&'static str> {
        built_in::exact_name(name)?.split('_').next()
    }

    /// Whether this is the name of an earlier release or a draft, which a later schema stands in for.
    pub(crate) fn is_stand_in(name: &str) -> bool {
        built_in::is_stand_in(name)
    }

    /// An embedded schema, or the one in an EXPRESS file.
    pub(crate) fn named_or_file(name_or_path: &str) -> Result<Arc<Schema>> {
        if let Some(schema) = Self::built_in(name_or_path) {
            return Ok(schema);
        }
        let path = Path::new(name_or_path);
        if path.extension().is_none() && !path.is_file() {
            let names = Self::built_in_names().collect::<Vec<_>>().join(", ");
            return Err(Error::usage(format!(
                "there is no schema named {name_or_path}; give an EXPRESS file or one of {names}"
            )));
        }
        let bytes = std::fs::read(path).map_err(|error| Error::io(name_or_path, error))?;
        let schema = Self::from_express(name_or_path, &String::from_utf8_lossy(&bytes));
        schema.map(Arc::new).map_err(|error| error.of_kind(crate::ErrorKind::Schema))
    }

    pub(crate) fn from_express(file: &str, text: &str) -> Result<Schema> {
        let (name, lines) = express::read(file, text)?;
        let lines: Vec<&str> = lines.iter().map(String::as_str).collect();
        link::link(&name, &lines).map_err(|cause| Error::in_file(file, cause))
    }

    /// The exact name, such as `IFC4X3_ADD2`.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The name without its addendum or corrigendum, such as `IFC4X3`.
    pub(crate) fn release(&self) -> &str {
        match self.name.split_once('_') {
            Some((release, _)) if release.starts_with("IFC") => release,
            _ => &self.name,
        }
    }

    pub(crate) fn lookup(&self, name: &str) -> Option<Named> {
        self.lookup_bytes(name.as_bytes())
    }

    #[inline]
    pub(crate) fn lookup_bytes(&self, name: &[u8]) -> Option<Named> {
        self.names.get(name)
    }

    /// Finds only a name that is spelt in upper case, as STEP asks.
    #[inline(always)]
    pub(crate) fn lookup_upper_case(&self, name: &[u8]) -> Option<Named> {
        self.names.get_as_spelt(name)
    }

    /// Finds only a name that is spelt as in the schema. The compiler works out the key of a literal,
    /// so this is quick enough for a loop over all instances.
    #[inline(always)]
    pub(crate) fn lookup_literal(&self, name: &str) -> Option<Named> {
        let found =
            self.spellings.get_or_init(|| self.list_spellings()).get_as_spelt(name.as_bytes());
        debug_assert!(found.is_some() || literals::is_declaration(name), "no release has {name}");
        found
    }

    fn list_spellings(&self) -> Names {
        let mut spellings = Names::with_capacity(self.entities.len() + self.types.len());
        for named in self.entities().map(Named::Entity).chain(self.types().map(Named::Type)) {
            spellings.insert_as_spelt(self.name_of(named).as_bytes(), named);
        }
        spellings
    }

    /// As [`position`](Self::position), for a name that is spelt as in the schema.
    #[inline(always)]
    pub(crate) fn position_of_literal(&self, entity: EntityId, attribute: &str) -> Option<usize> {
        let found = self.entity(entity).attributes.iter().position(|it| it.name == attribute);
        debug_assert!(
            found.is_some() || literals::is_attribute(attribute),
            "no release has the explicit attribute {attribute}"
        );
        found
    }

    /// As [`inverse`](Self::inverse), for a name that is spelt as in the schema.
    #[inline]
    pub(crate) fn inverse_of_literal(&self, entity: EntityId, name: &str) -> Option<&Inverse> {
        let found = self.entity(entity).inverses.iter().find(|inverse| inverse.name == name);
        debug_assert!(
            found.is_some() || literals::is_inverse(name),
            "no release has the inverse {name}"
        );
        found.map(Arc::as_ref)
    }

    pub(crate) fn entity_named(&self, name: &str) -> Option<EntityId> {
        self.lookup(name)?.entity()
    }

    #[inline]
    pub(crate) fn entity(&self, id: EntityId) -> &Entity {
        &self.entities[id.index()]
    }

    #[inline]
    pub(crate) fn type_def(&self, id: TypeId) -> &Type {
        &self.types[id.index()]
    }

    pub(crate) fn name_of(&self, named: Named) -> &str {
        match named {
            Named::Entity(id) => &self.entity(id).name,
            Named::Type(id) => &self.type_def(id).name,
        }
    }

    pub(crate) fn entities(&self) -> impl ExactSizeIterator<Item = EntityId> + use<> {
        (0..self.entities.len()).map(EntityId::from_index)
    }

    pub(crate) fn types(&self) -> impl ExactSizeIterator<Item = TypeId> + use<> {
        (0..self.types.len()).map(TypeId::from_index)
    }

    /// Whether `sub` is `sup` or lies beneath it.
    #[inline]
    pub(crate) fn is_subtype(&self, sub: EntityId, sup: EntityId) -> bool {
        let row = sup.index() * self.entities.len().div_ceil(64);
        self.descendants[row + sub.index() / 64] >> (sub.index() % 64) & 1 == 1
    }

    /// The entity itself and all beneath it.
    pub(crate) fn subtypes(&self, entity: EntityId) -> impl Iterator<Item = EntityId> + '_ {
        self.entities().filter(move |&sub| self.is_subtype(sub, entity))
    }

    /// Whether `actual` is `wanted`, a subtype of it, a type defined on it, or one of its members.
    pub(crate) fn is_a(&self, actual: Named, wanted: Named) -> bool {
        self.specialises(actual, wanted)
            || matches!(wanted, Named::Type(select)
                if self.members(select).iter().any(|&member| self.specialises(actual, member)))
    }

    /// What a select admits, through any selects among its members. Empty for another type.
    pub(crate) fn members(&self, select: TypeId) -> &[Named] {
        &self.members[select.index()]
    }

    fn specialises(&self, actual: Named, wanted: Named) -> bool {
        let renamed = |named: &Named| match named {
            Named::Type(id) => self.type_def(*id).kind.renames(),
            Named::Entity(_) => None,
        };
        std::iter::successors(Some(actual), renamed).any(|named| match (named, wanted) {
            (Named::Entity(sub), Named::Entity(sup)) => self.is_subtype(sub, sup),
            _ => named == wanted,
        })
    }

    /// Where an explicit attribute stands in a record of this entity.
    pub(crate) fn position(&self, entity: EntityId, attribute: &str) -> Option<usize> {
        self.entity(entity).attributes.iter().position(|a| a.name.eq_ignore_ascii_case(attribute))
    }

    pub(crate) fn inverse(&self, entity: EntityId, name: &str) -> Option<&Inverse> {
        let inverses = &self.entity(entity).inverses;
        inverses.iter().find(|inverse| inverse.name.eq_ignore_ascii_case(name)).map(Arc::as_ref)
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Schema({})", self.name)
    }
}
