//! Finds what is invalid in a specification once its names are looked up in a schema.
//!
//! `ifcVersion` changes no result, so a name that another release has is no fault: it matches nothing.
//! Such a release *excuses* the fault.

mod names;
mod values;

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::document::{Document, Facet, FacetKind, Specification, Usage, VERSIONS};
use super::entities::{EntityNames, able_to_have, able_to_hold, candidates};
use super::fault::{Effect, Fault};
use crate::document::Code;
use crate::schema::{EntityId, Schema};
use crate::words::listed;

/// The faults of one specification in one schema.
pub(super) struct Audit {
    pub faults: Vec<Fault>,
    /// The offsets of the faults that keep a run from passing.
    doubts: FxHashSet<usize>,
    /// The offsets of the facets that had entities to be held against, and are valid for them.
    sound_facets: FxHashSet<usize>,
}

struct Auditor<'a> {
    names: &'a EntityNames<'a>,
    schema: &'a Schema,
    is_standard: bool,
    /// Whether a fault gets its hint. Looking for one takes longer than all else.
    gives_hints: bool,
    /// What the applicability may select.
    entities: Vec<EntityId>,
    /// The offset of the facet that is being looked at.
    facet: Option<usize>,
    sound_facets: FxHashSet<usize>,
    faults: Vec<Fault>,
}

impl Audit {
    pub fn of(document: &Document, specification: &Specification, names: &EntityNames<'_>) -> Self {
        Self::with(document, specification, names, true)
    }

    pub fn without_hints(
        document: &Document,
        specification: &Specification,
        names: &EntityNames<'_>,
    ) -> Self {
        Self::with(document, specification, names, false)
    }

    fn with(
        document: &Document,
        specification: &Specification,
        names: &EntityNames<'_>,
        gives_hints: bool,
    ) -> Self {
        let is_standard = document.is_standard;
        let mut auditor = Auditor {
            names,
            schema: names.schema,
            is_standard,
            gives_hints,
            entities: Vec::new(),
            facet: None,
            sound_facets: FxHashSet::default(),
            faults: Vec::new(),
        };
        // Each facet is held against those before it, so that the fault is at the one that leaves nothing.
        let first = specification.applicability.first().map(|facet| &facet.kind);
        auditor.entities = match first {
            Some(kind @ FacetKind::Entity(_)) => candidates(names, [kind].into_iter(), is_standard),
            Some(_) => names.schema.entities().collect(),
            None => Vec::new(),
        };
        for facet in &specification.applicability {
            auditor.entities = auditor.facet(facet);
            auditor.selection(facet);
        }
        for facet in &specification.requirements {
            auditor.facet(facet);
            if facet.usage == Usage::Prohibited {
                auditor.selection(facet);
            }
        }
        let doubts =
            auditor.faults.iter().filter(|it| it.is_doubt()).map(|it| it.at.start).collect();
        Self { faults: auditor.faults, doubts, sound_facets: auditor.sound_facets }
    }

    fn excuses(&self, fault: &Fault) -> bool {
        let is_of_schema_alone = matches!(fault.code, Code::UnknownEntity | Code::UnknownDataType);
        !self.doubts.contains(&fault.at.start)
            && (is_of_schema_alone || fault.facet.is_some_and(|it| self.sound_facets.contains(&it)))
    }
}

/// One schema of each release, each loaded when a fault first needs it.
#[derive(Default)]
pub(super) struct Releases([OnceCell<Option<Release>>; Schema::MOST_USED.len()]);

self_cell::self_cell!(
    struct Release {
        owner: Arc<Schema>,
        #[covariant]
        dependent: EntityNames,
    }
);

impl Releases {
    /// Takes out of `faults` those that keep a run from passing, and that some release excuses. Gives
    /// each with that release, a declared one if possible.
    pub fn excuse(
        &self,
        document: &Document,
        specification: &Specification,
        faults: &mut Vec<Fault>,
    ) -> Vec<(Fault, &'static str)> {
        let mut releases: Vec<_> = self.0.iter().zip(Schema::MOST_USED).collect();
        releases.sort_by_key(|(_, name)| !specification.declares(name));
        let mut excused = Vec::new();
        for (cell, name) in releases {
            // The releases between the main ones have names of their own, but no other types of value.
            let is_main = VERSIONS.contains(&name);
            if !faults
                .iter()
                .any(|it| it.is_doubt() && (is_main || it.code != Code::ImpossibleComparison))
            {
                continue;
            }
            let load = || Some(Release::new(Schema::built_in(name)?, |it| EntityNames::of(it)));
            let Some(release) = cell.get_or_init(load) else { continue };
            let audit = Audit::without_hints(document, specification, release.borrow_dependent());
            for fault in faults.extract_if(.., |fault| fault.is_doubt() && audit.excuses(fault)) {
                excused.push((fault, name));
            }
        }
        excused
    }
}

impl Auditor<'_> {
    fn add(&mut self, fault: Fault) {
        if let (Effect::Invalid, Some(facet)) = (fault.effect, self.facet) {
            self.sound_facets.remove(&facet);
        }
        self.faults.push(Fault { facet: self.facet, ..fault });
    }

    /// Gives those of the entities that can satisfy it.
    fn facet(&mut self, facet: &Facet) -> Vec<EntityId> {
        self.facet = Some(facet.at.start);
        if !self.entities.is_empty() {
            self.sound_facets.insert(facet.at.start);
        }
        for name in facet.kind.names() {
            self.text_value(name);
        }
        let able = able_to_have(self.schema, &self.entities, &facet.kind);
        match &facet.kind {
            FacetKind::Entity(entity) => {
                let named = self.entity(entity);
                return self.overlap(facet, &named);
            }
            FacetKind::Attribute { name, value } => {
                self.attribute(name, value.as_ref(), &able);
                return able;
            }
            FacetKind::Property(property) => self.property(property),
            FacetKind::PartOf { relation, whole: Some(whole) } => {
                let wholes = self.entity(whole);
                if !wholes.is_empty() && able_to_hold(self.schema, &wholes, *relation).is_empty() {
                    let message =
                        format!("{} cannot be the whole in this relation", self.listed(&wholes));
                    self.add(
                        Fault::new(Code::Contradiction, &whole.name.at, message)
                            .with_effect(Effect::Doubt),
                    );
                }
            }
            _ => {}
        }
        if able.is_empty() && !self.entities.is_empty() {
            self.impossible(facet);
        }
        able
    }

    fn overlap(&mut self, facet: &Facet, named: &[EntityId]) -> Vec<EntityId> {
        let mut both = self.entities.clone();
        both.retain(|entity| named.binary_search(entity).is_ok());
        if both.is_empty() && !self.entities.is_empty() && !named.is_empty() {
            let (selected, named) = (self.listed(&self.entities), self.listed(named));
            let message = format!("the applicability selects {selected}, which is never {named}");
            let fault = Fault::new(Code::Contradiction, &facet.at, message);
            self.add(fault.with_help("an entity is matched exactly, without its subtypes"));
        }
        both
    }

    fn impossible(&mut self, facet: &Facet) {
        let lack = match facet.kind {
            FacetKind::PartOf { .. } => "be a part in this relation".to_owned(),
            _ => format!("have a {}", facet.kind.word()),
        };
        let message = format!("{} cannot {lack}", self.listed(&self.entities));
        self.add(match facet.usage {
            Usage::Required => {
                Fault::new(Code::Contradiction, &facet.at, message).with_effect(Effect::Doubt)
            }
            Usage::Optional | Usage::Prohibited => {
                Fault::new(Code::IdleRequirement, &facet.at, message)
            }
        });
    }

    /// `IfcWall or IfcSlab`
    fn listed(&self, entities: &[EntityId]) -> String {
        let names: Vec<_> = entities.iter().map(|&it| &self.schema.entity(it).name).collect();
        listed(&names, "or", 3)
    }
}
