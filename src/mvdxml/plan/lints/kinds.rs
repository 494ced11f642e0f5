//! What the schema lets an attribute, an entity rule or a RuleID hold.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Linter;
use crate::mvdxml::plan::names::is_select;
use crate::mvdxml::plan::{
    AccessSource, AttributeId, Branch, CallId, Cut, Matches, Slot, Step, underlying,
};
use crate::mvdxml::view::TemplateRef;
use crate::schema::{Base, Declared, EntityId, Named, Schema, TypeKind};
use crate::words::listed;

/// A set of types, with aggregates and selects written out.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Kinds {
    /// With all their subtypes.
    pub entities: BTreeSet<EntityId>,
    /// Members of a select, which name their type in the file.
    pub selected: Vec<Base>,
    /// Simple types that the schema fixes.
    pub fixed: Vec<Base>,
}

/// How the values of a simple type compare.
pub(super) enum Domain<'s> {
    Text,
    Number,
    Truth,
    Enumeration(&'s str, &'s [String]),
}

impl Kinds {
    pub fn of_entity(schema: &Schema, entity: Option<EntityId>) -> Self {
        let entities =
            entity.map_or_else(|| schema.entities().collect(), |e| schema.subtypes(e).collect());
        Self { entities, ..Self::default() }
    }

    pub fn of_named(schema: &Schema, named: impl IntoIterator<Item = Named>) -> Self {
        let mut kinds = Self::default();
        named.into_iter().for_each(|named| kinds.add(schema, Base::Named(named), false));
        kinds
    }

    pub fn is_empty(&self) -> bool {
        self.entities.is_empty() && self.simple().next().is_none()
    }

    pub fn simple(&self) -> impl Iterator<Item = Base> {
        self.selected.iter().chain(&self.fixed).copied()
    }

    /// The entities, and the simple types that have a name.
    pub fn named(&self) -> impl Iterator<Item = Named> {
        let simple = self
            .simple()
            .filter_map(|base| if let Base::Named(named) = base { Some(named) } else { None });
        self.entities.iter().copied().map(Named::Entity).chain(simple)
    }

    fn has_property(&self, schema: &Schema) -> bool {
        let properties = ["IfcSimpleProperty", "IfcPhysicalSimpleQuantity"].into_iter();
        properties
            .filter_map(|name| schema.entity_named(name))
            .flat_map(|property| schema.subtypes(property))
            .any(|entity| self.entities.contains(&entity))
    }

    fn add(&mut self, schema: &Schema, base: Base, is_in_select: bool) {
        match (base, innermost(schema, base)) {
            (_, Base::Named(Named::Entity(entity))) if self.entities.contains(&entity) => {}
            (_, Base::Named(Named::Entity(entity))) => {
                self.entities.extend(schema.subtypes(entity))
            }
            (_, Base::Named(named @ Named::Type(select)))
                if is_select(schema, named) && !is_in_select =>
            {
                for &member in schema.members(select).iter().filter(|&&m| !is_select(schema, m)) {
                    self.add(schema, Base::Named(member), true);
                }
            }
            _ => add_once(if is_in_select { &mut self.selected } else { &mut self.fixed }, base),
        }
    }

    fn extend(&mut self, other: &Self) {
        self.entities.extend(&other.entities);
        other.selected.iter().for_each(|&base| add_once(&mut self.selected, base));
        other.fixed.iter().for_each(|&base| add_once(&mut self.fixed, base));
    }

    /// Those that an entity rule matches.
    pub fn matching(&self, schema: &Schema, rule: Matches) -> Self {
        let is_match = |actual: Named| match rule {
            Matches::Named(named) => schema.is_a(actual, named),
            Matches::AnyInstance => actual.entity().is_some(),
            Matches::Unknown => false,
        };
        let names_entity = matches!(rule, Matches::Named(Named::Entity(_)) | Matches::AnyInstance);
        Self {
            entities: self
                .entities
                .iter()
                .copied()
                .filter(|&e| is_match(Named::Entity(e)))
                .collect(),
            selected: self
                .selected
                .iter()
                .copied()
                .filter(|base| matches!(base, Base::Named(n) if is_match(*n)))
                .collect(),
            fixed: if names_entity { Vec::new() } else { self.fixed.clone() },
        }
    }

    /// `IfcWall or IfcLabel`, naming no entity whose supertype is there.
    pub fn describe(&self, schema: &Schema) -> String {
        let is_top = |id: &&EntityId| {
            schema.entity(**id).supertype.is_none_or(|above| !self.entities.contains(&above))
        };
        let entities =
            self.entities.iter().filter(is_top).map(|&id| schema.entity(id).name.as_str());
        let simple = self.simple().map(|base| match (base, domain(schema, base)) {
            (Base::Named(named), _) => schema.name_of(named),
            (_, Domain::Number) => "a number",
            (_, Domain::Truth) => "a truth value",
            _ => "text",
        });
        listed(&entities.chain(simple).collect::<Vec<_>>(), "or", 3)
    }
}

fn add_once(bases: &mut Vec<Base>, base: Base) {
    if !bases.contains(&base) {
        bases.push(base);
    }
}

fn innermost(schema: &Schema, base: Base) -> Base {
    underlying(schema, &Declared { aggregates: Vec::new(), base })
        .last()
        .map_or(base, |declared| declared.base)
}

pub(super) fn domain(schema: &Schema, base: Base) -> Domain<'_> {
    match innermost(schema, base) {
        Base::Integer | Base::Real | Base::Number => Domain::Number,
        Base::Boolean | Base::Logical => Domain::Truth,
        Base::Named(Named::Type(id)) => match &schema.type_def(id).kind {
            TypeKind::Enumeration(values) => Domain::Enumeration(&schema.type_def(id).name, values),
            _ => Domain::Text,
        },
        _ => Domain::Text,
    }
}

/// What one RuleID may be bound to.
#[derive(Default)]
pub(super) struct Candidates {
    pub kinds: Kinds,
    /// Whether one row may bind it to two values, so that two comparisons need not speak of one.
    pub may_repeat: bool,
    /// Whether it may be an attribute of a single property or quantity, as opposed to a set's.
    pub is_of_property: bool,
}

impl Linter<'_, '_> {
    /// What the attribute holds on any of the owners, with the fall-backs across releases.
    pub(super) fn values_of(&self, attribute: AttributeId, owners: &Kinds) -> Kinds {
        let names = &self.compiler.names;
        let read = &names.reads[self.compiler.plan[attribute].read.index()];
        let mut bases = Vec::new();
        for &owner in &owners.entities {
            match read.access(owner).map(|access| access.source) {
                Some(
                    AccessSource::Explicit(position) | AccessSource::Inherited { position, .. },
                ) => {
                    add_once(
                        &mut bases,
                        self.schema.entity(owner).attributes[position].declared.base,
                    );
                }
                Some(AccessSource::Derived(attribute)) => {
                    if let Some(named) = attribute.value_type(self.schema) {
                        add_once(&mut bases, Base::Named(named));
                    }
                }
                Some(AccessSource::Inverse(first, second)) => {
                    for inverse in std::iter::once(first).chain(second) {
                        add_once(
                            &mut bases,
                            Base::Named(Named::Entity(names.inverses[inverse.index()].0)),
                        );
                    }
                }
                None => {}
            }
        }
        let mut kinds = Kinds::default();
        bases.into_iter().for_each(|base| kinds.add(self.schema, base, false));
        kinds
    }

    /// A RuleID of these templates, on an instance of `entity`.
    pub(super) fn candidates(
        &mut self,
        templates: &[TemplateRef],
        name: &str,
        entity: Option<EntityId>,
    ) -> Rc<Candidates> {
        let cut = self.compiler.cut(templates, vec![name.to_lowercase()]);
        if !self.candidates.contains_key(&(cut, entity)) {
            let candidates = self.candidates_in(
                &self.compiler.plan[cut],
                0,
                &Kinds::of_entity(self.schema, entity),
            );
            self.candidates.insert((cut, entity), Rc::new(candidates));
        }
        self.candidates[&(cut, entity)].clone()
    }

    pub(super) fn candidates_in(&self, cut: &Cut, slot: Slot, start: &Kinds) -> Candidates {
        let mut search = Search {
            linter: self,
            cut,
            slot,
            kinds: Kinds::default(),
            is_of_property: false,
            entered: FxHashMap::default(),
        };
        let per_row = search.branch(&cut.top, start);
        Candidates {
            kinds: search.kinds,
            may_repeat: per_row > 1,
            is_of_property: search.is_of_property,
        }
    }
}

/// Follows a cut to a slot. Each method tells how often one row may bind it there: 0, 1 or more.
struct Search<'l, 'v, 's> {
    linter: &'l Linter<'v, 's>,
    cut: &'l Cut,
    slot: Slot,
    kinds: Kinds,
    is_of_property: bool,
    entered: FxHashMap<(CallId, BTreeSet<EntityId>), usize>,
}

impl Search<'_, '_, '_> {
    const SEVERAL: usize = 2;

    fn bind(&mut self, slot: Option<Slot>, kinds: &Kinds) -> usize {
        let is_here = slot == Some(self.slot) && !kinds.is_empty();
        if is_here {
            self.kinds.extend(kinds);
        }
        usize::from(is_here)
    }

    fn branch(&mut self, branch: &Branch, owners: &Kinds) -> usize {
        if owners.entities.is_empty() {
            return 0;
        }
        let own = self.steps(&branch.steps, owners);
        own + branch.calls.iter().map(|&call| self.call(call, owners)).sum::<usize>()
    }

    fn call(&mut self, id: CallId, owners: &Kinds) -> usize {
        let key = (id, owners.entities.clone());
        if let Some(&known) = self.entered.get(&key) {
            return known;
        }
        self.entered.insert(key.clone(), Self::SEVERAL);
        let call = &self.cut.calls[id.index()];
        let own = self.steps(&call.steps, owners);
        let most = call
            .stand_ins
            .iter()
            .map(|&stand_in| self.call(stand_in, owners))
            .fold(own, usize::max);
        self.entered.insert(key, most.min(Self::SEVERAL));
        most.min(Self::SEVERAL)
    }

    fn steps(&mut self, steps: &[Step], owners: &Kinds) -> usize {
        steps.iter().map(|step| self.step(step, owners)).sum()
    }

    fn step(&mut self, step: &Step, owners: &Kinds) -> usize {
        let values = self.linter.values_of(step.attribute, owners);
        let mut here = self.bind(step.slot, &values);
        // Entity rules that can match one value add up; the others are alternatives.
        let mut beneath: Vec<(Kinds, usize)> = Vec::new();
        for (rule, branch) in &step.branches {
            let matched =
                values.matching(self.linter.schema, self.linter.compiler.plan[*rule].matches);
            here = here.max(self.bind(branch.slot, &matched));
            let overlapping =
                beneath.iter().filter(|(other, _)| !other.entities.is_disjoint(&matched.entities));
            let count = overlapping.map(|(_, count)| *count).max().unwrap_or(0)
                + self.branch(branch, &matched);
            beneath.push((matched, count));
        }
        self.is_of_property |= here > 0 && owners.has_property(self.linter.schema);
        here + beneath.iter().map(|(_, count)| *count).max().unwrap_or(0)
    }
}
