//! Checks each attribute value against its declared type.

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::key;
use super::problem::{Breach, Problem};
use crate::model::{FaultKind, Instance, List, Model, Value};
use crate::schema::{Aggregate, Attribute, Base, Declared, Named, Schema, TypeId, TypeKind};

/// The first problem of each attribute, in file order.
pub(super) fn check(model: &Model) -> Vec<Breach<'_>> {
    let left_empty = model.tolerated().iter().filter(|fault| fault.kind == FaultKind::MissingValue);
    let validator = Validator {
        model,
        schema: model.schema(),
        admitted: model.schema().types().map(|_| OnceLock::new()).collect(),
        left_empty: left_empty.filter_map(|fault| fault.instance).collect(),
    };
    (0..model.instance_count())
        .into_par_iter()
        .with_max_len(4096)
        .fold(Vec::new, |mut breaches, index| {
            validator.instance(Instance::from_index(index), &mut breaches);
            breaches
        })
        .flatten_iter()
        .collect()
}

type Checked<'m> = Result<(), Problem<'m>>;

struct Validator<'m> {
    model: &'m Model,
    schema: &'m Schema,
    /// For each select, whether it admits each entity and then each type.
    admitted: Vec<OnceLock<Vec<bool>>>,
    /// Records with an empty value, which the syntax stage has reported.
    left_empty: FxHashSet<Instance>,
}

impl<'m> Validator<'m> {
    fn instance(&self, instance: Instance, breaches: &mut Vec<Breach<'m>>) {
        let Some(entity) = self.model.entity(instance) else { return };
        let attributes = &self.schema.entity(entity).attributes;
        let earlier = breaches.len();
        for (attribute, value) in attributes.iter().zip(self.model.attributes(instance)) {
            let Err(problem) = self.attribute(attribute, value) else { continue };
            let is_unset =
                matches!(problem, Problem::Missing | Problem::UnsetMember | Problem::Derived);
            if !is_unset || !self.left_empty.contains(&instance) {
                breaches.push(Breach { instance, attribute: &attribute.name, problem });
            }
        }
        // With the wrong number of attributes, the values after the fault are all out of place.
        if breaches.len() > earlier && self.model.attribute_count(instance) != attributes.len() {
            breaches.truncate(earlier);
        }
    }

    fn attribute(&self, attribute: &'m Attribute, value: Value<'m>) -> Checked<'m> {
        match value {
            Value::Invalid => Ok(()),
            Value::Derived => require(attribute.derived, || Problem::NotDerived),
            _ if attribute.derived => Err(Problem::Derived),
            Value::Unset => require(attribute.optional, || Problem::Missing),
            _ => self.value(value, &attribute.declared.aggregates, attribute.declared.base),
        }
    }

    fn value(&self, value: Value<'m>, aggregates: &'m [Aggregate], wanted: Base) -> Checked<'m> {
        let (mut aggregates, mut base) = (aggregates, wanted);
        while let ([], Base::Named(Named::Type(id))) = (aggregates, base)
            && let TypeKind::Defined(Declared { aggregates: inner, base: next }) =
                &self.schema.type_def(id).kind
        {
            (aggregates, base) = (inner, *next);
        }
        let wrong = || Problem::WrongType { found: value, wanted: Some(wanted) };
        match (value, aggregates, base) {
            (Value::Invalid, ..) => Ok(()),
            (Value::Unset, ..) => Err(Problem::UnsetMember),
            (Value::Dangling(number), ..) => Err(Problem::Dangling(number)),
            (Value::List(list), [outer, inner @ ..], _) => self.list(list, outer, inner, base),
            (_, [_, ..], _) => Err(Problem::WrongType { found: value, wanted: None }),
            (Value::Real(_), _, Base::Real | Base::Number)
            | (Value::Integer(_), _, Base::Integer | Base::Number)
            | (Value::Binary(_), _, Base::Binary)
            | (Value::Text(_), _, Base::Text { width: None, .. })
            | (Value::Enumeration("T" | "F" | "t" | "f"), _, Base::Boolean | Base::Logical)
            | (Value::Enumeration("U" | "u"), _, Base::Logical) => Ok(()),
            (Value::Text(text), _, Base::Text { width: Some(width), fixed }) => {
                let text = text.decode();
                if !fixed && text.len() <= width as usize {
                    return Ok(());
                }
                let found = text.chars().count();
                let fits = if fixed { found == width as usize } else { found <= width as usize };
                require(fits, || Problem::Width { found, width, fixed })
            }
            (Value::Instance(found), _, Base::Named(named)) if self.takes_instances(named) => {
                // A record of no known entity has been reported already.
                let fits = self.model.entity(found).is_none_or(|entity| match named {
                    Named::Entity(wanted) => self.schema.is_subtype(entity, wanted),
                    Named::Type(select) => self.admits(select, Named::Entity(entity)),
                });
                require(fits, || Problem::WrongEntity { found, wanted })
            }
            (Value::Enumeration(found), _, Base::Named(Named::Type(id)))
                if let TypeKind::Enumeration(items) = &self.schema.type_def(id).kind =>
            {
                let is_item = items.iter().any(|item| item.eq_ignore_ascii_case(found));
                require(is_item, || Problem::UnknownItem { found, wanted: id })
            }
            (Value::Typed(typed), _, Base::Named(Named::Type(select))) => {
                let named =
                    typed.type_id().map(Named::Type).filter(|&named| self.admits(select, named));
                let mut arguments = typed.arguments();
                match (named, arguments.next(), arguments.next()) {
                    (Some(named), Some(inner), None) if !matches!(inner, Value::Unset) => {
                        self.value(inner, &[], Base::Named(named))
                    }
                    (Some(_), None | Some(Value::Unset), None) => Err(Problem::UnsetMember),
                    _ => Err(wrong()),
                }
            }
            _ => Err(wrong()),
        }
    }

    fn list(
        &self,
        list: List<'m>,
        wanted: &'m Aggregate,
        inner: &'m [Aggregate],
        base: Base,
    ) -> Checked<'m> {
        let mut found = 0;
        let mut identities = SmallVec::<[u64; 16]>::new();
        for member in list.iter() {
            found += 1;
            if wanted.sparse && matches!(member, Value::Unset) {
                continue;
            }
            self.value(member, inner, base)?;
            if wanted.unique {
                identities.push(key::hash(member));
            }
        }
        if found < wanted.min as usize || wanted.max.is_some_and(|max| found > max as usize) {
            return Err(Problem::Size { found, wanted });
        }
        identities.sort_unstable();
        if identities.windows(2).any(|pair| pair[0] == pair[1]) {
            let mut seen = FxHashSet::default();
            let is_repeat =
                |member: &Value| key::exact(*member).is_some_and(|key| !seen.insert(key));
            return list
                .iter()
                .find(is_repeat)
                .map_or(Ok(()), |member| Err(Problem::Repeated(member)));
        }
        Ok(())
    }

    fn takes_instances(&self, named: Named) -> bool {
        named
            .type_id()
            .is_none_or(|id| matches!(self.schema.type_def(id).kind, TypeKind::Select(_)))
    }

    fn admits(&self, select: TypeId, named: Named) -> bool {
        let schema = self.schema;
        let admitted = self.admitted[select.index()].get_or_init(|| {
            let all = schema.entities().map(Named::Entity).chain(schema.types().map(Named::Type));
            // A value names the type that it is of, and never a select that it belongs to.
            let is_select =
                |named: Named| named.type_id().is_some_and(|id| !schema.members(id).is_empty());
            let select = Named::Type(select);
            all.map(|named| is_select(select) && !is_select(named) && schema.is_a(named, select))
                .collect()
        });
        match named {
            Named::Entity(id) => admitted[id.index()],
            Named::Type(id) => admitted[schema.entities().len() + id.index()],
        }
    }
}

#[inline]
fn require<'m>(holds: bool, problem: impl FnOnce() -> Problem<'m>) -> Checked<'m> {
    if holds { Ok(()) } else { Err(problem()) }
}
