//! IDS files joined to one schema: which specifications to try on each entity, with their names resolved.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::audit::{Audit, Releases};
use super::document::{Document, Facet, FacetKind, Specification, Usage};
use super::entities::{EntityNames, Targets, attribute_positions, candidates, common_supertype};
use super::fault::{Effect, Fault};
use super::kinds::ValueKind;
use super::wording::key_of;
use crate::ifc::units::si_symbol_of_type;
use crate::model::Model;
use crate::schema::{Base, EntityId, Named, Schema, TypeId};
use crate::{Options, Requirement};

/// Stands for the entity of a specification whose entities have no supertype in common.
const ANY_ENTITY: &str = "instances";

pub(crate) struct Plan<'d> {
    pub(super) schema: Arc<Schema>,
    /// Those that are checked.
    pub(super) documents: Vec<&'d Document>,
    pub specifications: Vec<SpecificationPlan<'d>>,
    /// By entity: the specifications that may select its instances.
    pub(super) by_entity: Vec<Vec<usize>>,
    pub(super) only_entity: Option<EntityId>,
    /// Those of the views beside it. An IDS file has none, and holds in each.
    pub(super) exchanges: Vec<String>,
    /// Whether those for other releases are left out.
    pub(super) is_filtered: bool,
    /// Those that were asked for and are for other releases, checked or not.
    pub(super) of_other_releases: Vec<(&'d Document, &'d Specification)>,
}

pub(crate) struct SpecificationPlan<'d> {
    pub document: &'d Document,
    pub source: &'d Specification,
    /// The entity that all its instances are of, by which a report shows it.
    pub entity: String,
    /// What it may select, sorted.
    pub(super) candidates: Vec<EntityId>,
    pub(super) applicability: Vec<FacetPlan<'d>>,
    pub(super) requirements: Vec<FacetPlan<'d>>,
    /// Those that have an effect on a check.
    pub(super) faults: Vec<Fault>,
    pub(super) is_invalid: bool,
}

pub(super) struct FacetPlan<'d> {
    pub source: &'d Facet,
    /// Tells it from every other facet of the plan.
    pub id: usize,
    /// Of an entity facet, or of the whole in a `partOf`.
    pub targets: Targets,
    /// Of an attribute facet.
    pub positions: FxHashMap<EntityId, SmallVec<[u16; 2]>>,
    /// The `dataType`, if the schema has it.
    pub data_type: Option<TypeId>,
    /// The SI unit of its value, if that is known without a model.
    pub unit: Option<String>,
    /// False if its value is known to be text.
    pub may_be_number: bool,
    /// What it looks at, such as `property Pset_WallCommon.FireRating`. Baselines know it by this.
    pub key: String,
}

impl<'d> Plan<'d> {
    /// `only_entity` is what `options.entity` stands for.
    pub fn new(
        documents: &'d [Document],
        schema: &Arc<Schema>,
        options: &Options,
        only_entity: Option<EntityId>,
    ) -> Self {
        let mut plan = Self {
            schema: schema.clone(),
            documents: documents.iter().filter(|document| document.is_wanted(options)).collect(),
            specifications: Vec::new(),
            by_entity: Vec::new(),
            only_entity,
            exchanges: Vec::new(),
            is_filtered: options.filter_ifc_version,
            of_other_releases: Vec::new(),
        };
        if plan.documents.is_empty() {
            return plan;
        }
        let mut planner =
            Planner { names: EntityNames::of(schema), releases: Releases::default(), facets: 0 };
        for &document in &plan.documents {
            for source in document.specifications.iter().filter(|one| one.is_wanted(options)) {
                if !source.is_written_for(schema) {
                    plan.of_other_releases.push((document, source));
                    if plan.is_filtered {
                        continue;
                    }
                }
                plan.specifications.push(planner.specification(document, source));
            }
        }
        let mut by_entity = vec![Vec::new(); schema.entities().len()];
        for (index, specification) in plan.specifications.iter().enumerate() {
            for &entity in specification.candidates.iter().filter(|&&it| plan.covers(it)) {
                by_entity[entity.index()].push(index);
            }
        }
        Self { by_entity, ..plan }
    }

    pub fn in_exchanges(self, exchanges: Vec<String>) -> Self {
        Self { exchanges, ..self }
    }

    pub(super) fn levels_of(&self, specification: &SpecificationPlan<'_>) -> Vec<Requirement> {
        let level = specification.source.level();
        if self.exchanges.is_empty() {
            return vec![Requirement { exchange: None, level }];
        }
        self.exchanges
            .iter()
            .map(|name| Requirement { exchange: Some(name.clone()), level })
            .collect()
    }

    /// Whether `--entity` leaves its instances in the check.
    pub(super) fn covers(&self, entity: EntityId) -> bool {
        self.only_entity.is_none_or(|only| self.schema.is_subtype(entity, only))
    }
}

impl SpecificationPlan<'_> {
    pub(super) fn has_candidates_in(&self, model: &Model) -> bool {
        self.candidates.iter().any(|&entity| model.count_of(entity) > 0)
    }

    pub(super) fn is_prohibited(&self) -> bool {
        self.source.occurs.usage() == Usage::Prohibited
    }

    pub fn may_select(&self, entity: EntityId) -> bool {
        self.candidates.binary_search(&entity).is_ok()
    }

    /// Whether more than its entity decides if an instance is selected.
    pub fn is_conditional(&self, entity: EntityId) -> bool {
        self.applicability.iter().any(|facet| match &facet.source.kind {
            FacetKind::Entity(named) => {
                named.predefined_type.is_some()
                    || facet.targets.of(entity).iter().all(|target| target.typed_by.is_some())
            }
            _ => true,
        })
    }

    /// `file:line`
    pub fn location(&self) -> String {
        self.document.file.location(self.source.at.start)
    }
}

struct Planner<'s> {
    names: EntityNames<'s>,
    releases: Releases,
    facets: usize,
}

impl Planner<'_> {
    fn specification<'d>(
        &mut self,
        document: &'d Document,
        source: &'d Specification,
    ) -> SpecificationPlan<'d> {
        let kinds = source.applicability.iter().map(|facet| &facet.kind);
        let candidates = candidates(&self.names, kinds, document.is_standard);
        let mut plan = SpecificationPlan {
            document,
            source,
            entity: self.entity_name(source, &candidates),
            applicability: Vec::with_capacity(source.applicability.len()),
            requirements: Vec::with_capacity(source.requirements.len()),
            faults: self.faults(document, source),
            is_invalid: false,
            candidates,
        };
        plan.is_invalid = plan.faults.iter().any(|fault| fault.effect == Effect::Invalid);
        for facet in &source.applicability {
            plan.applicability.push(self.facet(document, facet, &plan.candidates));
        }
        for facet in &source.requirements {
            plan.requirements.push(self.facet(document, facet, &plan.candidates));
        }
        plan
    }

    fn faults(&self, document: &Document, source: &Specification) -> Vec<Fault> {
        let mut faults = Audit::without_hints(document, source, &self.names).faults;
        for (fault, _) in self.releases.excuse(document, source, &mut faults) {
            faults.push(fault.with_effect(Effect::Noted(
                "names of other IFC releases, which match nothing here",
            )));
        }
        if faults.iter().any(|fault| fault.is_doubt() && fault.help.is_none()) {
            add_hints(&mut faults, Audit::of(document, source, &self.names));
        }
        faults.extend_from_slice(&source.faults);
        faults.retain(|fault| fault.effect != Effect::None);
        faults.sort_by_key(|fault| fault.at.start);
        faults
    }

    fn entity_name(&self, source: &Specification, candidates: &[EntityId]) -> String {
        let schema = self.names.schema;
        if let Some(common) = common_supertype(schema, candidates) {
            return schema.entity(common).name.clone();
        }
        match source.applicability.first().map(|facet| &facet.kind) {
            Some(FacetKind::Entity(entity)) if let Some(unknown) = entity.name.only_text() => {
                crate::words::shortened(unknown, crate::words::MOST_CHARACTERS).into_owned()
            }
            _ => ANY_ENTITY.to_owned(),
        }
    }

    fn facet<'d>(
        &mut self,
        document: &Document,
        source: &'d Facet,
        candidates: &[EntityId],
    ) -> FacetPlan<'d> {
        let schema = self.names.schema;
        self.facets += 1;
        let mut plan = FacetPlan {
            source,
            id: self.facets,
            targets: Targets::default(),
            positions: FxHashMap::default(),
            data_type: None,
            unit: None,
            may_be_number: false,
            key: key_of(&source.kind),
        };
        if let Some(entity) = source.kind.entity() {
            plan.targets = self.names.targets(&entity.name, document.is_standard);
        }
        let mut types = Vec::new();
        match &source.kind {
            FacetKind::Attribute { name, .. } => {
                for &entity in candidates {
                    let positions = attribute_positions(schema, entity, name);
                    for &position in &positions {
                        types.push(
                            schema.entity(entity).attributes[usize::from(position)].declared.base,
                        );
                    }
                    plan.positions.insert(entity, positions);
                }
                types.dedup();
            }
            FacetKind::Property(property) => {
                let named = property.data_type.as_ref().and_then(|it| schema.lookup(&it.name));
                plan.data_type = named.and_then(Named::type_id);
                types.extend(named.map(Base::Named));
            }
            _ => {}
        }
        let is_text = |base: &Base| ValueKind::of_base(schema, *base).is_text();
        let is_untyped = matches!(&source.kind, FacetKind::Property(it) if it.data_type.is_none());
        plan.may_be_number = is_untyped || !types.iter().all(is_text);
        let has_numbers = source.kind.value().is_some_and(|value| {
            !value.bounds.is_empty() || value.literals.iter().any(|literal| literal.real.is_some())
        });
        if let [Base::Named(Named::Type(only))] = types[..]
            && has_numbers
        {
            plan.unit = si_symbol_of_type(schema, only);
        }
        plan
    }
}

/// Hints take long to find, so they are looked for only where a fault stands.
fn add_hints(faults: &mut [Fault], with_hints: Audit) {
    let mut hints = FxHashMap::default();
    for fault in with_hints.faults {
        hints.insert((fault.at.start, fault.code), fault.help);
    }
    for fault in faults.iter_mut().filter(|fault| fault.help.is_none()) {
        fault.help = hints.remove(&(fault.at.start, fault.code)).flatten();
    }
}
