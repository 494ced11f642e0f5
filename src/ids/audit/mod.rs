//! Finds what is invalid in a specification once its names are looked up in a schema.
//!
//! `ifcVersion` changes no result, so a name that any release has is no fault: in a model of another
//! release it matches nothing. A fault stands only if every release has it.

mod names;
mod values;

use std::cell::OnceCell;
use std::sync::Arc;

use super::document::{Document, Facet, FacetKind, Specification, Usage};
use super::entities::{EntityNames, able_to_have, able_to_hold, candidates};
use super::fault::{Effect, Fault};
use crate::document::Code;
use crate::schema::{EntityId, Schema};
use crate::words::listed;

/// The faults of one specification in one schema.
pub(super) struct Audit {
    pub faults: Vec<Fault>,
    /// False if the schema has none of its entities, so that most of it could not be looked at.
    selects_something: bool,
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
            faults: Vec::new(),
        };
        // Each facet is held against those before it, so that the fault is at the one that leaves nothing.
        let first = specification.applicability.first().map(|facet| &facet.kind);
        auditor.entities = match first {
            Some(kind @ FacetKind::Entity(_)) => candidates(names, [kind].into_iter(), is_standard),
            Some(_) => names.schema.entities().collect(),
            None => Vec::new(),
        };
        let selects_something = !auditor.entities.is_empty();
        for facet in &specification.applicability {
            auditor.entities = auditor.facet(facet);
            auditor.selection(facet);
        }
        for facet in &specification.requirements {
            auditor.facet(facet);
        }
        Self { faults: auditor.faults, selects_something }
    }

    /// A facet that is invalid here for another reason says nothing of the fault.
    fn excuses(&self, fault: &Fault) -> bool {
        let mut own = self.faults.iter().filter(|own| own.is_doubt());
        if matches!(fault.code, Code::UnknownEntity | Code::UnknownDataType) {
            return !own.any(|own| own.at == fault.at);
        }
        let breaks_facet = |own: &Fault| own.facet == fault.facet && own.effect == Effect::Invalid;
        self.selects_something && !own.any(|own| own.at == fault.at || breaks_facet(own))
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
    /// Parts the faults that keep a run from passing into those that every release has, and the others,
    /// each with a release that lacks it.
    pub fn part(
        &self,
        document: &Document,
        specification: &Specification,
        faults: Vec<Fault>,
    ) -> (Vec<Fault>, Vec<(Fault, &'static str)>) {
        let (mut standing, mut excused) = (faults, Vec::new());
        for (cell, name) in self.0.iter().zip(Schema::MOST_USED) {
            if !standing.iter().any(Fault::is_doubt) {
                break;
            }
            let load = || Some(Release::new(Schema::built_in(name)?, |it| EntityNames::of(it)));
            let Some(release) = cell.get_or_init(load) else { continue };
            let audit = Audit::without_hints(document, specification, release.borrow_dependent());
            for fault in standing.extract_if(.., |fault| fault.is_doubt() && audit.excuses(fault)) {
                excused.push((fault, name));
            }
        }
        (standing, excused)
    }
}

impl Auditor<'_> {
    fn add(&mut self, fault: Fault) {
        self.faults.push(Fault { facet: self.facet, ..fault });
    }

    /// Gives those of the entities that can satisfy it.
    fn facet(&mut self, facet: &Facet) -> Vec<EntityId> {
        self.facet = Some(facet.at.start);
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
