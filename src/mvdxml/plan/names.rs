//! Resolves a view's entity and attribute names in one schema, with the fall-backs across releases.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::ifc::derived::attributes::DerivedAttribute;
use crate::mvdxml::view::index_types;
use crate::schema::{Base, Declared, EntityId, Named, Schema, TypeKind};

index_types!(ReadId, InverseId);

/// Names that stand for each other across releases: the one a schema lacks, and the one to use.
const ENTITY_FALL_BACKS: [(&str, &str); 6] = [
    ("IfcBuildingElement", "IfcBuiltElement"),
    ("IfcBuiltElement", "IfcBuildingElement"),
    ("IfcBuildingElementType", "IfcBuiltElementType"),
    ("IfcBuiltElementType", "IfcBuildingElementType"),
    ("IfcSpatialElement", "IfcSpatialStructureElement"),
    ("IfcContext", "IfcProject"),
];

/// An inverse that IFC2X3 lacks, the wider one that it has, and the members of that one to keep.
const INVERSE_FALL_BACKS: [(&str, &str, &str); 3] = [
    ("IsTypedBy", "IsDefinedBy", "IfcRelDefinesByType"),
    ("IsNestedBy", "IsDecomposedBy", "IfcRelNests"),
    ("Nests", "Decomposes", "IfcRelNests"),
];

/// The lenient readings that something relies on, each as a sentence for the report.
pub(crate) type Leniencies = BTreeSet<String>;

/// How to get one named attribute of one entity.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Access {
    pub source: AccessSource,
    /// The type that the schema gives to simple values here, unless each value names its own.
    pub value_type: Option<Named>,
    pub leads_to_entities: bool,
    pub is_single: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum AccessSource {
    Explicit(usize),
    /// A sub-context's derived attribute, at `position` in the context that `parent` names.
    Inherited {
        position: usize,
        parent: usize,
    },
    /// Worked out from other attributes. Rules treat it as an explicit one.
    Derived(DerivedAttribute),
    Inverse(InverseId, Option<InverseId>),
}

impl Access {
    pub fn is_explicit(&self) -> bool {
        !matches!(self.source, AccessSource::Inverse(..))
    }
}

/// One attribute name, resolved for every entity.
pub(crate) struct Read {
    /// By entity: 0 if it lacks the attribute, else one more than the index in `accesses`.
    by_entity: Vec<u16>,
    accesses: Vec<Access>,
    /// The entities on which it is derived, and not worked out here.
    derived_on: Vec<EntityId>,
    pub leniency: Option<String>,
}

impl Read {
    #[inline]
    pub fn access(&self, entity: EntityId) -> Option<&Access> {
        self.accesses.get(usize::from(self.by_entity[entity.index()]).wrapping_sub(1))
    }

    /// With no `owners` it may be read on anything, and counts as derived only if it always is.
    pub fn is_derived_on(&self, schema: &Schema, owners: &[Named]) -> bool {
        if owners.is_empty() {
            return self.accesses.is_empty() && !self.derived_on.is_empty();
        }
        let is_owner = |&entity: &EntityId| {
            owners.iter().any(|&owner| schema.is_a(Named::Entity(entity), owner))
        };
        self.derived_on.iter().any(is_owner)
    }

    pub fn is_one_explicit_value(&self) -> bool {
        self.accesses.iter().all(|access| access.is_explicit() && access.is_single)
    }

    pub fn leads_to_entities(&self) -> bool {
        self.accesses.iter().any(|access| access.leads_to_entities)
    }

    pub fn inverses(&self) -> impl Iterator<Item = InverseId> {
        self.accesses
            .iter()
            .flat_map(|access| match access.source {
                AccessSource::Inverse(first, second) => [Some(first), second],
                _ => [None, None],
            })
            .flatten()
    }
}

pub(crate) struct Names<'s> {
    schema: &'s Schema,
    is_strict: bool,
    /// By attribute name in lower case: the entities that introduce or redeclare it, supertypes first.
    declared_on: FxHashMap<String, Vec<EntityId>>,
    /// By attribute name in lower case: the entities on which it is derived.
    derived_on: FxHashMap<String, Vec<EntityId>>,
    read_ids: FxHashMap<(String, bool), ReadId>,
    pub reads: Vec<Read>,
    /// Each inverse as the entity and position of the attribute that it reverses.
    pub inverses: Vec<(EntityId, usize)>,
}

impl<'s> Names<'s> {
    pub fn new(schema: &'s Schema, is_strict: bool) -> Self {
        let mut declared_on: FxHashMap<String, Vec<EntityId>> = FxHashMap::default();
        for id in schema.entities() {
            let entity = schema.entity(id);
            let parent = entity.supertype.map(|parent| schema.entity(parent));
            let explicit = entity.attributes.iter().enumerate().filter(|(position, attribute)| {
                let inherited = parent.filter(|parent| *position < parent.attributes.len());
                inherited
                    .is_none_or(|parent| parent.attributes[*position].derived != attribute.derived)
            });
            let inverse =
                entity.inverses.iter().skip(parent.map_or(0, |parent| parent.inverses.len()));
            for name in explicit.map(|(_, a)| &a.name).chain(inverse.map(|i| &i.name)) {
                declared_on.entry(name.to_ascii_lowercase()).or_default().push(id);
            }
        }
        let depth = |id: &EntityId| {
            std::iter::successors(Some(*id), |&id| schema.entity(id).supertype).count()
        };
        declared_on.values_mut().for_each(|entities| entities.sort_by_cached_key(depth));
        Self {
            schema,
            is_strict,
            declared_on,
            derived_on: derived_attributes(schema),
            read_ids: FxHashMap::default(),
            reads: Vec::new(),
            inverses: Vec::new(),
        }
    }

    pub fn type_named(&self, name: &str, used: &mut Leniencies) -> Option<Named> {
        self.schema.lookup(name).or_else(|| {
            let (lacking, instead) =
                ENTITY_FALL_BACKS.iter().find(|(lacking, _)| lacking.eq_ignore_ascii_case(name))?;
            let found = self.schema.lookup(instead).filter(|_| !self.is_strict)?;
            used.insert(format!("{lacking} is read as {instead}"));
            Some(found)
        })
    }

    pub fn entity_named(&self, name: &str, used: &mut Leniencies) -> Option<EntityId> {
        match self.type_named(name, used)? {
            Named::Entity(entity) => Some(entity),
            Named::Type(_) => None,
        }
    }

    /// `with_types` is for an `IsDefinedBy` that expects the type relationship there, as in IFC2X3.
    pub fn read(&mut self, name: &str, with_types: bool) -> ReadId {
        let key = (name.to_ascii_lowercase(), with_types && !self.is_strict);
        if let Some(&id) = self.read_ids.get(&key) {
            return id;
        }
        let by_entity = vec![0; self.schema.entities().len()];
        let mut read =
            Read { by_entity, accesses: Vec::new(), derived_on: Vec::new(), leniency: None };
        if !self.is_strict {
            self.add_fall_backs(&mut read, &key.0);
        }
        for entity in self.declaring(&key.0) {
            let Some(mut access) = self.access(entity, name) else { continue };
            if let (true, AccessSource::Inverse(_, second)) = (key.1, &mut access.source)
                && let Some(typed_by) = self.schema.inverse(entity, "IsTypedBy")
            {
                *second = Some(self.inverse_id(typed_by.source, typed_by.position));
                read.leniency = Some("IsDefinedBy also yields IsTypedBy".to_owned());
            }
            self.assign(&mut read, entity, access);
        }
        self.add_derived(&mut read, name);
        let id = ReadId::new(self.reads.len());
        self.reads.push(read);
        self.read_ids.insert(key, id);
        id
    }

    fn add_derived(&self, read: &mut Read, name: &str) {
        let schema = self.schema;
        for &entity in self.derived_on.get(&name.to_ascii_lowercase()).into_iter().flatten() {
            let Some(attribute) = DerivedAttribute::find(schema, entity, name) else {
                read.derived_on.push(entity);
                continue;
            };
            let named = attribute.value_type(schema);
            let access = Access {
                source: AccessSource::Derived(attribute),
                value_type: named.filter(|&named| is_simple_type(schema, named)),
                leads_to_entities: matches!(named, Some(Named::Entity(_))),
                is_single: true,
            };
            self.assign(read, entity, access);
        }
    }

    fn declaring(&self, name: &str) -> Vec<EntityId> {
        self.declared_on.get(&name.to_ascii_lowercase()).cloned().unwrap_or_default()
    }

    fn assign(&self, read: &mut Read, entity: EntityId, access: Access) {
        read.accesses.push(access);
        for subtype in self.schema.subtypes(entity) {
            read.by_entity[subtype.index()] = read.accesses.len() as u16;
        }
    }

    fn add_fall_backs(&mut self, read: &mut Read, name: &str) {
        let schema = self.schema;
        let narrowed =
            INVERSE_FALL_BACKS.iter().find(|(lacking, ..)| lacking.eq_ignore_ascii_case(name));
        if let Some((lacking, wider, members)) =
            narrowed.filter(|_| !self.declared_on.contains_key(name))
        {
            for entity in self.declaring(wider) {
                let (Some(inverse), Some(source)) =
                    (schema.inverse(entity, wider), schema.entity_named(members))
                else {
                    continue;
                };
                let source = AccessSource::Inverse(self.inverse_id(source, inverse.position), None);
                let is_single = *lacking != "IsNestedBy";
                self.assign(
                    read,
                    entity,
                    Access { source, value_type: None, leads_to_entities: true, is_single },
                );
                read.leniency =
                    Some(format!("{lacking} is read as the {members} members of {wider}"));
            }
        }
        for (lacking, instead) in
            [("Identification", "ItemReference"), ("ItemReference", "Identification")]
        {
            if lacking.eq_ignore_ascii_case(name)
                && let Some(reference) = schema.entity_named("IfcExternalReference")
                && let Some(access) = self.access(reference, instead)
            {
                self.assign(read, reference, access);
                read.leniency =
                    Some(format!("{lacking} of an external reference is read as {instead}"));
            }
        }
    }

    fn access(&mut self, entity: EntityId, name: &str) -> Option<Access> {
        let schema = self.schema;
        let Some(position) = schema.position(entity, name) else {
            let inverse = schema.inverse(entity, name)?;
            let source =
                AccessSource::Inverse(self.inverse_id(inverse.source, inverse.position), None);
            // A placement may be shared by the schema, but belongs to one product in practice.
            let is_single =
                !inverse.is_aggregate || inverse.max == Some(1) || inverse.name == "PlacesObject";
            return Some(Access { source, value_type: None, leads_to_entities: true, is_single });
        };
        let attribute = &schema.entity(entity).attributes[position];
        let source = match schema.position(entity, "ParentContext").filter(|_| attribute.derived) {
            Some(parent) => AccessSource::Inherited { position, parent },
            None => AccessSource::Explicit(position),
        };
        let named =
            if let Base::Named(named) = attribute.declared.base { Some(named) } else { None };
        Some(Access {
            source,
            value_type: named.filter(|&named| is_simple_type(schema, named)),
            leads_to_entities: matches!(named, Some(Named::Entity(_))),
            is_single: !is_aggregate(schema, &attribute.declared),
        })
    }

    fn inverse_id(&mut self, source: EntityId, position: usize) -> InverseId {
        let known = self.inverses.iter().position(|&inverse| inverse == (source, position));
        InverseId::new(known.unwrap_or_else(|| {
            self.inverses.push((source, position));
            self.inverses.len() - 1
        }))
    }
}

/// Those of a sub-context are left out: they are read from its parent.
fn derived_attributes(schema: &Schema) -> FxHashMap<String, Vec<EntityId>> {
    let mut derived_on: FxHashMap<String, Vec<EntityId>> = FxHashMap::default();
    for id in schema.entities() {
        let entity = schema.entity(id);
        let redeclared = entity.attributes.iter().filter(|attribute| {
            attribute.derived && schema.position(id, "ParentContext").is_none()
        });
        for name in redeclared
            .map(|attribute| attribute.name.as_str())
            .chain(entity.derived.iter().map(|name| &**name))
        {
            derived_on.entry(name.to_ascii_lowercase()).or_default().push(id);
        }
    }
    derived_on
}

pub(crate) fn is_select(schema: &Schema, named: Named) -> bool {
    matches!(named, Named::Type(id) if matches!(schema.type_def(id).kind, TypeKind::Select(_)))
}

fn is_simple_type(schema: &Schema, named: Named) -> bool {
    matches!(named, Named::Type(_)) && !is_select(schema, named)
}

/// What `declared` is built on, from itself down through defined types.
pub(crate) fn underlying<'s>(
    schema: &'s Schema,
    declared: &'s Declared,
) -> impl Iterator<Item = &'s Declared> {
    let chain = std::iter::successors(Some(declared), |declared| match declared.base {
        Base::Named(Named::Type(id)) => match &schema.type_def(id).kind {
            TypeKind::Defined(inner) => Some(inner),
            _ => None,
        },
        _ => None,
    });
    // A user's own schema could define a type by itself.
    chain.take(32)
}

fn is_aggregate(schema: &Schema, declared: &Declared) -> bool {
    underlying(schema, declared).any(|declared| !declared.aggregates.is_empty())
}
