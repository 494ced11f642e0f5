//! Which concepts apply to which entities: roots, inheritance and overrides.

use rustc_hash::FxHashMap;

use super::demand::Context;
use super::names::Leniencies;
use super::select::{Rating, is_for_edition, is_wanted_concept};
use super::test_tree::Test;
use super::{Compiler, Plan};
use crate::mvdxml::view::{
    Cardinality, Code, Concept, ConceptId, Diagnostic, Root, RootId, TemplateRef, did_you_mean,
    missing,
};
use crate::result::{Consequences, Requirement};
use crate::schema::EntityId;

pub(crate) struct RootPlan<'v> {
    pub id: RootId,
    pub source: &'v Root,
    /// `None` where the schema lacks the entity: the root selects nothing.
    pub entity: Option<EntityId>,
    pub applicability: Option<Test<'v>>,
    /// Bounds on the number selected, unless the options leave this root out.
    pub occurrences: Option<Cardinality>,
    /// The roots that take this one away from their own instances.
    pub overridden_by: Vec<usize>,
    pub leniencies: Leniencies,
}

pub(crate) struct ConceptPlan<'v> {
    pub source: &'v Concept,
    pub root: usize,
    pub templates: &'v [TemplateRef],
    pub test: Test<'v>,
    /// Strictest first.
    pub ratings: Vec<Rating>,
    /// Where it is recommended, an instance that does not meet it is no finding.
    pub is_capability: bool,
    /// The roots whose instances it applies to: its own, then those that extend it.
    pub selected_by: Vec<usize>,
    /// The roots whose instances it is taken away from.
    pub overridden_by: Vec<usize>,
    pub leniencies: Leniencies,
}

impl ConceptPlan<'_> {
    pub fn consequences(&self) -> Consequences {
        Consequences::of_concept(self.ratings.iter().map(|rating| rating.level), self.is_capability)
    }

    pub fn is_rated(&self) -> bool {
        self.consequences().at_stake().is_some()
    }

    /// The roots that decide which instances it applies to.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        self.selected_by.iter().chain(&self.overridden_by).copied()
    }
}

impl Plan<'_> {
    pub fn requirements(&self, concept: &ConceptPlan<'_>) -> Vec<Requirement> {
        let requirements = concept.ratings.iter().map(|rating| Requirement {
            exchange: rating.exchange.map(|index| self.exchanges[index].name.clone()),
            level: rating.level,
        });
        requirements.collect()
    }

    /// As the schema spells it, if that has it.
    pub fn entity_name(&self, root: usize) -> &str {
        let root = &self.roots[root];
        root.entity.map_or(&root.source.entity.text, |entity| &self.schema.entity(entity).name)
    }

    /// Whether the root's entity is `entity` or a supertype of it.
    pub fn root_covers(&self, root: usize, entity: EntityId) -> bool {
        self.roots[root].entity.is_some_and(|own| self.schema.is_subtype(entity, own))
    }

    /// The concepts that can apply to an instance of `entity`, by index. Those that an override
    /// takes away whatever the instance are left out.
    pub fn concepts_for(&self, entity: EntityId) -> Vec<usize> {
        let always_selects = |&root: &usize| {
            self.root_covers(root, entity) && self.roots[root].applicability.is_none()
        };
        let applies = |concept: &ConceptPlan<'_>| {
            concept.selected_by.iter().any(|&root| self.root_covers(root, entity))
                && !concept.overridden_by.iter().any(always_selects)
        };
        (0..self.concepts.len()).filter(|&index| applies(&self.concepts[index])).collect()
    }
}

impl<'v> Compiler<'v, '_> {
    pub(super) fn add_roots(&mut self, roots: &[RootId]) {
        let views = self.plan.views;
        let index_of: FxHashMap<RootId, usize> =
            roots.iter().enumerate().map(|(index, &id)| (id, index)).collect();
        for &id in roots {
            self.add_root(id);
        }
        let mut overrides: FxHashMap<ConceptId, Vec<usize>> = FxHashMap::default();
        let mut namesakes: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for (index, &id) in roots.iter().enumerate() {
            for specialization in views[id].specializations.iter().filter(|s| s.overrides) {
                if let Some(base) = specialization.root.target
                    && let Some(&overridden) = index_of.get(&base)
                    && self.may_override(id, base)
                {
                    self.plan.roots[overridden].overridden_by.push(index);
                }
            }
            for concept in views[id].concepts.iter().map(|&id| &views[id]) {
                if let Some(base) =
                    concept.base.as_ref().and_then(|base| base.target).filter(|_| concept.overrides)
                    && self.may_override(id, views[base].root)
                {
                    overrides.entry(base).or_default().push(index);
                }
                namesakes.entry(namesake_key(&views[id], concept)).or_default().push(index);
            }
        }
        for (root, &root_id) in roots.iter().enumerate() {
            let borrowers = views.graph.borrowers(root_id);
            let borrowers = borrowers.iter().filter_map(|borrower| index_of.get(borrower).copied());
            let selected_by: Vec<_> = std::iter::once(root).chain(borrowers).collect();
            for &id in &views[root_id].concepts {
                let mut overridden_by = self.plan.roots[root].overridden_by.clone();
                overridden_by.extend(overrides.get(&id).into_iter().flatten());
                if views[id].requirements.is_empty() {
                    let namesakes = &namesakes[&namesake_key(&views[root_id], &views[id])];
                    overridden_by.extend(
                        namesakes.iter().filter(|&&other| self.is_on_proper_subtype(other, root)),
                    );
                }
                self.add_concept(&views[id], selected_by.clone(), overridden_by);
            }
        }
    }

    /// A view for another edition is checked too, but its exceptions are not this edition's.
    fn may_override(&self, root: RootId, base: RootId) -> bool {
        let views = self.plan.views;
        let fits = |root: RootId| is_for_edition(&views[views[root].view], &self.plan.schema);
        fits(root) || !fits(base)
    }

    fn is_on_proper_subtype(&self, root: usize, of: usize) -> bool {
        let entity = self.plan.roots[root].entity;
        entity != self.plan.roots[of].entity
            && entity.is_some_and(|entity| self.plan.root_covers(of, entity))
    }

    fn add_root(&mut self, id: RootId) {
        let source = &self.plan.views[id];
        let mut leniencies = Leniencies::new();
        let schema = self.plan.schema.clone();
        let name = &source.entity.text;
        let entity = self.names.entity_named(name, &mut leniencies);
        if entity.is_none() {
            let message = match name.as_str() {
                "" => "this root has no applicableRootEntity, so it selects nothing".to_owned(),
                _ => format!(
                    "{} has no entity `{name}`, so this root selects nothing",
                    schema.name()
                ),
            };
            let help =
                did_you_mean(name, schema.entities().map(|id| schema.entity(id).name.as_str()));
            self.plan.diagnostics.push(
                Diagnostic::new(Code::UnknownEntity, source.entity.span, message).with_help(help),
            );
        }
        let applicability = source.applicability.as_ref().map(|applicability| {
            self.applicability(
                applicability,
                Context::new(&[], entity, applicability.span),
                &mut leniencies,
            )
        });
        let is_wanted = self.options.concept.is_none()
            && self
                .plan
                .only_entity
                .is_none_or(|only| entity.is_some_and(|entity| schema.is_subtype(entity, only)));
        self.plan.roots.push(RootPlan {
            id,
            source,
            entity,
            applicability: applicability
                .filter(|test| !matches!(test.kind, super::TestKind::Always)),
            occurrences: source
                .applicability
                .as_ref()
                .and_then(|a| a.occurrences)
                .filter(|_| is_wanted),
            overridden_by: Vec::new(),
            leniencies,
        });
    }

    fn add_concept(
        &mut self,
        source: &'v Concept,
        selected_by: Vec<usize>,
        overridden_by: Vec<usize>,
    ) {
        let (ratings, unreadable_level) = self.ratings(source);
        let at_stake = Consequences::of(ratings.iter().map(|rating| rating.level)).at_stake();
        let is_in_exchange = self.options.exchange.is_none() || at_stake.is_some();
        let base = source.base.as_ref();
        let has_rules = source.demand.rule.as_ref().is_some_and(|rule| rule.has_parameters());
        let adds_nothing = !has_rules && base.is_some_and(|base| base.target.is_some());
        if !is_in_exchange || !is_wanted_concept(source, self.options) {
            return;
        }
        if adds_nothing {
            self.plan.idle_overrides.extend(at_stake.map(|severity| (source, severity)));
            return;
        }
        let root = selected_by[0];
        let templates = self.plan.views.templates_of(source);
        let mut leniencies = self.plan.roots[root].leniencies.clone();
        let missing_base = base
            .filter(|_| !has_rules)
            .map(|base| missing(Code::MissingBaseConcept, "concept", base));
        let test = unreadable_level.or(missing_base).map(Test::broken).unwrap_or_else(|| {
            let context =
                Context::of_concept(self.plan.views, source, self.plan.roots[root].entity);
            self.demand(source.demand.rule.as_ref(), context, &mut leniencies)
        });
        self.plan.concepts.push(ConceptPlan {
            source,
            root,
            templates,
            test,
            ratings,
            is_capability: false,
            selected_by,
            overridden_by,
            leniencies,
        });
    }
}

/// Concepts with the same key are one concept stated again lower in the inheritance chain.
fn namesake_key<'v>(root: &Root, concept: &'v Concept) -> impl std::hash::Hash + Eq + use<'v> {
    let templates =
        concept.demand.templates.iter().map(|template| template.link.id.text.to_lowercase());
    (root.view, concept.identity.name.as_str(), templates.collect::<Vec<_>>())
}
