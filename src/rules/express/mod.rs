//! The WHERE rules and global rules of the IFC schemas.
//!
//! A schema names a rule `Owner.Rule`, which is its *code*. Many codes ask the same, in other
//! releases or of other owners, and share one [`WhereRule`].
//!
//! EXPRESS has three truth values, and only FALSE breaks a rule. An unset attribute makes a
//! comparison UNKNOWN, so a check returns `None` both where its rule holds and where it is unknown,
//! and `?` on a missing value is right for one comparison. It is wrong across an `AND`, where one
//! FALSE side is enough.

pub(crate) mod binding;
mod checks;
mod geometric;
mod semantic;
#[cfg(test)]
mod tests;
mod values;

use rayon::prelude::*;

use super::breaches::{Breaches, CheckOne, check_together};
use super::release::Releases;
use crate::model::{Model, Node, Value};
use crate::schema::Named;
use binding::Bound;

pub(crate) struct WhereRule {
    /// Each code, with the releases in which it asks this. The owner `*` stands for all that have a
    /// rule of that name, and that no other entry names.
    pub codes: &'static [(&'static str, Releases)],
    /// What is required, as the cause of a finding: `Depth must be greater than 0`.
    pub demand: &'static str,
    /// How to mend a breach, in whole sentences.
    pub mend: &'static str,
    pub check: Check,
}

/// A function that returns text says what it found, where its rule is FALSE: `it is -2`.
pub(crate) enum Check {
    /// Of each instance of the owner.
    Entity(fn(Node) -> Option<String>),
    /// Of each value of the owner, which is a defined type. The text is just the value: `-2`.
    Type(fn(Value) -> Option<String>),
    /// Of the model: for a global rule, or one that shares work among instances. It is given the
    /// owner's name, and adds breaches with [`WhereRule::demand`] as their cause.
    Model(fn(&Model, &str, &mut Breaches)),
}

pub(crate) fn all() -> impl Iterator<Item = &'static WhereRule> {
    geometric::TABLES.iter().chain(semantic::TABLES).flat_map(|table| table.iter())
}

/// The rules that the model breaks, by code.
pub(crate) fn check(model: &Model) -> Vec<(Bound, Breaches)> {
    let owners = Owners::of(model);
    let mut needed = binding::of_schema(model.schema()).to_vec();
    needed.retain(|bound| owners.may_occur(bound.owner()));
    let of_owners: Vec<_> = needed.chunk_by(|a, b| a.owner() == b.owner()).collect();
    let (mut broken, of_types): (Vec<_>, _) = rayon::join(
        || {
            of_owners
                .par_iter()
                .with_max_len(1)
                .flat_map_iter(|rules| check_owner(model, rules))
                .collect()
        },
        || {
            let of_types = needed.iter().filter(|bound| matches!(bound.rule.check, Check::Type(_)));
            values::check(model, &of_types.copied().collect::<Vec<_>>())
        },
    );
    broken.extend(of_types);
    broken.sort_by_key(|(bound, _)| bound.code);
    broken
}

/// The rules of one entity, or one global rule. Those of a defined type are left out.
fn check_owner(model: &Model, rules: &[Bound]) -> Vec<(Bound, Breaches)> {
    let (mut results, mut of_instances, mut checks) = (Vec::new(), Vec::new(), Vec::new());
    for &bound in rules {
        match bound.rule.check {
            Check::Entity(check) => {
                of_instances.push(bound);
                checks.push(move |node: Node, breaches: &mut Breaches| {
                    if let Some(found) = check(node) {
                        breaches.add(node, bound.rule.demand, &found);
                    }
                });
            }
            Check::Model(check) => {
                let mut breaches = Breaches::default();
                check(model, bound.owner(), &mut breaches);
                results.push((bound, breaches));
            }
            Check::Type(_) => {}
        }
    }
    if let Some(owner) =
        of_instances.first().and_then(|bound| model.schema().entity_named(bound.owner()))
    {
        let checks: Vec<_> = checks.iter().map(|check| check as &CheckOne).collect();
        let mut found: Vec<_> = checks.iter().map(|_| Breaches::default()).collect();
        check_together(model, model.instances_of(owner).as_slice(), &checks, &mut found);
        results.extend(of_instances.into_iter().zip(found));
    }
    results.retain(|(_, breaches)| !breaches.found.is_empty() || !breaches.unchecked.is_empty());
    results
}

/// Tells which owners of rules a model has no instance of.
struct Owners<'m> {
    model: &'m Model,
    /// By entity. An instance counts for its supertypes too.
    has_instances: Vec<bool>,
}

impl<'m> Owners<'m> {
    fn of(model: &'m Model) -> Self {
        let schema = model.schema();
        let mut has_instances = vec![false; schema.entities().len()];
        for entity in schema.entities().filter(|&entity| model.count_of(entity) > 0) {
            for above in std::iter::successors(Some(entity), |&it| schema.entity(it).supertype) {
                has_instances[above.index()] = true;
            }
        }
        Self { model, has_instances }
    }

    /// Always true of a defined type and of a global rule.
    fn may_occur(&self, owner: &str) -> bool {
        match self.model.schema().lookup(owner) {
            Some(Named::Entity(entity)) => self.has_instances[entity.index()],
            _ => true,
        }
    }
}
