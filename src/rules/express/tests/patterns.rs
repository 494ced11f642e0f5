//! Breaks and meets the two most common rules, for each of their owners in each schema.

use std::collections::BTreeSet;

use super::model_of;
use crate::ifc::predefined::OWN_NAMES;
use crate::rules::breaches::Place;
use crate::rules::express::{self, binding};
use crate::schema::Schema;

/// Records, and which of them are to break which rule.
struct Trial<'s> {
    schema: &'s Schema,
    records: Vec<String>,
    expected: BTreeSet<(&'static str, u64)>,
}

impl Trial<'_> {
    /// Adds a record, and returns its number. Values for attributes that the entity lacks are left out.
    fn add(&mut self, entity: &str, values: &[(&str, &str)]) -> u64 {
        let attributes = &self.schema.entity(self.schema.entity_named(entity).unwrap()).attributes;
        let mut written = Vec::new();
        for attribute in attributes {
            let given = values.iter().find(|(name, _)| *name == attribute.name);
            written.push(given.map_or("$", |&(_, value)| value));
        }
        let number = self.records.len() as u64 + 1;
        self.records.push(format!("#{number}={}({});", entity.to_uppercase(), written.join(",")));
        number
    }

    fn add_typed(&mut self, entity: &str, type_entity: &str) -> u64 {
        let object = self.add(entity, &[]);
        let (objects, its_type) =
            (format!("(#{object})"), format!("#{}", self.add(type_entity, &[])));
        self.add(
            "IfcRelDefinesByType",
            &[("RelatedObjects", &objects), ("RelatingType", &its_type)],
        );
        object
    }
}

/// Tries each owner of the rule that has this code, and returns how many there are in the main schemas.
/// `add_records` returns the number of the one that breaks it.
fn try_each_owner(pattern: &str, add_records: fn(&mut Trial, &str) -> u64) -> usize {
    let is_pattern = |bound: &binding::Bound| bound.rule.codes[0].0 == pattern;
    let mut count = 0;
    for name in Schema::built_in_names() {
        let schema = Schema::built_in(name).unwrap();
        let mut trial = Trial { schema: &schema, records: Vec::new(), expected: BTreeSet::new() };
        for bound in binding::of_schema(&schema).iter().copied().filter(is_pattern) {
            let at_fault = add_records(&mut trial, bound.owner());
            trial.expected.insert((bound.code, at_fault));
        }
        let model = model_of(name, &trial.records.join("\n"));
        let mut found = BTreeSet::new();
        for (bound, breaches) in express::check(&model).iter().filter(|it| is_pattern(&it.0)) {
            for breach in &breaches.found {
                let Place::Instance(instance) = breach.place else { panic!("{breach:?}") };
                found.insert((bound.code, model.number(instance)));
            }
        }
        // A record also breaks the rules of its supertypes, so the codes may be more.
        let missed: Vec<_> = trial.expected.difference(&found).collect();
        assert!(missed.is_empty(), "{name}: {missed:?}");
        for (code, number) in found {
            assert!(trial.expected.iter().any(|it| it.1 == number), "{name}: {code} on #{number}");
        }
        if super::MAIN_SCHEMAS.iter().any(|&(main, _)| main == name) {
            count += trial.expected.len();
        }
    }
    count
}

#[test]
fn each_user_defined_type_needs_its_name() {
    let count = try_each_owner("*.CorrectPredefinedType", |trial, owner| {
        let user_defined = ("PredefinedType", ".USERDEFINED.");
        let names = OWN_NAMES.map(|name| (name, "'Own'"));
        trial.add(owner, &[&names[..], &[user_defined]].concat());
        trial.add(owner, &[("PredefinedType", ".NOTDEFINED.")]);
        trial.add(owner, &[user_defined])
    });
    assert_eq!(count, 571);
}

#[test]
fn each_occurrence_needs_a_type_of_its_kind() {
    let count = try_each_owner("*.CorrectTypeAssigned", |trial, owner| {
        trial.add(owner, &[]);
        trial.add_typed(owner, &format!("{owner}Type"));
        trial.add_typed(owner, "IfcTaskType")
    });
    assert_eq!(count, 227);
}
