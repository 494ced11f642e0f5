//! Holds each value of a defined type against the rules of that type.
//!
//! Such a value may be an attribute, a member of a list at any depth, or a typed value in a select,
//! and a type has the rules of the one that it is defined on. One pass serves all the rules, and it
//! reads only the attributes that can hold such a value.

use smallvec::SmallVec;

use super::Check;
use super::binding::Bound;
use crate::model::{Model, Node, Value};
use crate::rules::breaches::Breaches;
use crate::schema::{Base, Declared, EntityId, Named, Schema, TypeId, TypeKind};
use crate::words::counted;

#[derive(Clone, Copy)]
struct TypeRule {
    code: &'static str,
    check: fn(Value) -> Option<String>,
}

/// The values in one attribute that break one rule.
struct Offenders {
    code: &'static str,
    first: String,
    count: usize,
}

type Tally = SmallVec<[Offenders; 1]>;

/// What the types of a schema ask of their values. Both lists are by type.
struct RuledTypes<'s> {
    schema: &'s Schema,
    own_rules: Vec<Vec<TypeRule>>,
    /// Whether the type has a rule, or can hold a value that has one.
    is_ruled: Vec<bool>,
}

/// Those of the `rules` of defined types that the model breaks.
pub(super) fn check(model: &Model, rules: &[Bound]) -> Vec<(Bound, Breaches)> {
    let types = RuledTypes::new(model.schema(), rules);
    let mut positions = Vec::new();
    for entity in model.schema().entities() {
        let occurs = model.count_of(entity) > 0;
        positions.push(if occurs { types.ruled_positions(entity) } else { Vec::new() });
    }
    let wanted: Vec<bool> = positions.iter().map(|positions| !positions.is_empty()).collect();
    let mut of_all_rules = Breaches::default();
    of_all_rules.check_instances(model, &model.instances_where(&wanted), &|node, breaches| {
        for &position in &positions[node.entity.index()] {
            types.check_attribute(node, position, breaches);
        }
    });
    sorted_by_rule(&of_all_rules, rules)
}

/// Each of the breaches has the code of its rule for a cause.
fn sorted_by_rule(of_all_rules: &Breaches, rules: &[Bound]) -> Vec<(Bound, Breaches)> {
    let mut broken = Vec::new();
    for &bound in rules {
        let mut own = Breaches::default();
        for breach in of_all_rules.found.iter().filter(|breach| *breach.cause == *bound.code) {
            own.add(breach.place, bound.rule.demand, &breach.found);
        }
        if !own.found.is_empty() {
            broken.push((bound, own));
        }
    }
    broken
}

fn base_type(declared: &Declared) -> Option<TypeId> {
    if let Base::Named(named) = declared.base { named.type_id() } else { None }
}

impl<'s> RuledTypes<'s> {
    fn new(schema: &'s Schema, rules: &[Bound]) -> Self {
        let mut own_rules = vec![Vec::new(); schema.types().len()];
        for bound in rules {
            if let Check::Type(check) = bound.rule.check
                && let Some(Named::Type(owner)) = schema.lookup(bound.owner())
            {
                own_rules[owner.index()].push(TypeRule { code: bound.code, check });
            }
        }
        let is_ruled = own_rules.iter().map(|rules| !rules.is_empty()).collect();
        let mut types = Self { schema, own_rules, is_ruled };
        while types.mark_holders() {}
        types
    }

    /// Marks the types that hold a marked one, and tells whether there were any.
    fn mark_holders(&mut self) -> bool {
        let mut has_marked = false;
        for id in self.schema.types() {
            if !self.is_ruled[id.index()] && self.holds_ruled_type(id) {
                self.is_ruled[id.index()] = true;
                has_marked = true;
            }
        }
        has_marked
    }

    fn holds_ruled_type(&self, id: TypeId) -> bool {
        match &self.schema.type_def(id).kind {
            TypeKind::Defined(declared) => self.ruled_base(declared).is_some(),
            TypeKind::Select(members) => members
                .iter()
                .filter_map(|member| member.type_id())
                .any(|member| self.is_ruled[member.index()]),
            TypeKind::Enumeration(_) => false,
        }
    }

    fn ruled_base(&self, declared: &Declared) -> Option<TypeId> {
        base_type(declared).filter(|base| self.is_ruled[base.index()])
    }

    fn ruled_positions(&self, entity: EntityId) -> Vec<usize> {
        let mut positions = Vec::new();
        for (position, attribute) in self.schema.entity(entity).attributes.iter().enumerate() {
            if !attribute.derived && self.ruled_base(&attribute.declared).is_some() {
                positions.push(position);
            }
        }
        positions
    }

    fn check_attribute(&self, node: Node, position: usize, breaches: &mut Breaches) {
        let attribute = &self.schema.entity(node.entity).attributes[position];
        let value = node.model.attribute(node.instance, position);
        let mut tally = Tally::new();
        self.check_declared(value, &attribute.declared, &mut tally);
        for Offenders { code, first, count } in tally {
            let verb = if attribute.declared.aggregates.is_empty() { "is" } else { "holds" };
            let mut found = format!("{} {verb} {first}", attribute.name);
            if count > 1 {
                found += &format!(", and {} like it", counted(count - 1, "more value"));
            }
            breaches.add(node, code, &found);
        }
    }

    #[inline]
    fn check_declared(&self, value: Value, declared: &Declared, tally: &mut Tally) {
        if let Some(base) = self.ruled_base(declared) {
            self.check_members(value, declared.aggregates.len(), base, tally);
        }
    }

    /// `depth` lists lie around the values of the type.
    fn check_members(&self, value: Value, depth: usize, id: TypeId, tally: &mut Tally) {
        if depth == 0 {
            self.check_value(value, id, tally);
        } else if let Value::List(list) = value {
            for member in list.iter() {
                self.check_members(member, depth - 1, id, tally);
            }
        }
    }

    #[inline]
    fn check_value(&self, value: Value, id: TypeId, tally: &mut Tally) {
        if let TypeKind::Defined(_) = self.schema.type_def(id).kind {
            self.check_defined(value.untyped(), id, tally);
        } else if let Value::Typed(typed) = value
            && let Some(named) = typed.type_id()
            && self.is_ruled[named.index()]
        {
            self.check_defined(typed.value(), named, tally);
        }
    }

    fn check_defined(&self, value: Value, id: TypeId, tally: &mut Tally) {
        let TypeKind::Defined(declared) = &self.schema.type_def(id).kind else { return };
        for &TypeRule { code, check } in &self.own_rules[id.index()] {
            let Some(first) = check(value) else { continue };
            match tally.iter_mut().find(|offenders| offenders.code == code) {
                Some(offenders) => offenders.count += 1,
                None => tally.push(Offenders { code, first, count: 1 }),
            }
        }
        self.check_declared(value, declared, tally);
    }
}
