//! The property sets and quantity sets that each release of IFC defines.
//!
//! `tables/README.md` gives the format of the tables. The sets of a release are listed when it is
//! first asked for, and the properties of a set when they are.

use std::sync::OnceLock;

use super::objects::type_of;
use super::predefined::{PredefinedType, own_name};
use crate::model::Node;
use crate::schema::{EntityId, Schema};

const TABLES: [(&str, &str); 3] = [
    ("IFC2X3", include_str!("../../tables/sets-IFC2X3.txt")),
    ("IFC4", include_str!("../../tables/sets-IFC4.txt")),
    ("IFC4X3", include_str!("../../tables/sets-IFC4X3.txt")),
];

/// The kinds of property and quantity, as the tables name them, with their entities.
const KINDS: [(&str, &str); 13] = [
    ("Single", "IfcPropertySingleValue"),
    ("Enumerated", "IfcPropertyEnumeratedValue"),
    ("Bounded", "IfcPropertyBoundedValue"),
    ("List", "IfcPropertyListValue"),
    ("Table", "IfcPropertyTableValue"),
    ("Reference", "IfcPropertyReferenceValue"),
    ("Complex", "IfcComplexProperty"),
    ("Length", "IfcQuantityLength"),
    ("Area", "IfcQuantityArea"),
    ("Volume", "IfcQuantityVolume"),
    ("Weight", "IfcQuantityWeight"),
    ("Count", "IfcQuantityCount"),
    ("Time", "IfcQuantityTime"),
];

/// The sets of one release, by name.
pub(crate) struct StandardSets(Vec<StandardSet>);

pub(crate) struct StandardSet {
    pub name: &'static str,
    pub holders: Holders,
    /// As in the table.
    classes: &'static str,
    /// The lines of its properties.
    body: &'static str,
    properties: OnceLock<Vec<StandardProperty>>,
}

/// What may have a set.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Holders {
    /// The occurrences of its classes, and their types.
    Any,
    Occurrences,
    /// The occurrences, and the `IfcPerformanceHistory` that records how they perform.
    OccurrencesAndHistories,
}

/// A class that a set is for.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Class {
    pub entity: &'static str,
    /// An item of its enumeration, or a name for its `ObjectType`.
    pub predefined_type: Option<&'static str>,
}

/// A property or a quantity.
pub(crate) struct StandardProperty {
    pub name: &'static str,
    /// Such as `IfcPropertySingleValue`.
    pub entity: &'static str,
    /// One; two for the columns of a table; none if any will do.
    pub data_types: Vec<&'static str>,
    /// Of an enumerated value.
    pub items: Vec<&'static str>,
    /// Of a complex property.
    pub members: Vec<StandardProperty>,
}

impl StandardSets {
    /// For `IFC2X3`, `IFC4` or `IFC4X3`.
    pub fn of(release: &str) -> Option<&'static Self> {
        static LISTED: [OnceLock<StandardSets>; TABLES.len()] =
            [const { OnceLock::new() }; TABLES.len()];
        let index = TABLES.iter().position(|&(name, _)| name == release)?;
        Some(LISTED[index].get_or_init(|| Self::parse(TABLES[index].1)))
    }

    fn parse(table: &'static str) -> Self {
        let mut sets = Vec::new();
        for ([name, holders, classes], body) in entries(table, "") {
            let holders = match holders {
                "occurrence" => Holders::Occurrences,
                "history" => Holders::OccurrencesAndHistories,
                _ => Holders::Any,
            };
            sets.push(StandardSet { name, holders, classes, body, properties: OnceLock::new() });
        }
        Self(sets)
    }

    /// Letter case counts.
    pub fn named(&self, name: &str) -> Option<&StandardSet> {
        let index = self.0.binary_search_by(|set| set.name.cmp(name)).ok()?;
        Some(&self.0[index])
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().map(|set| set.name)
    }
}

impl StandardSet {
    /// A name comes twice where the published table has a fault: first as meant, then as published.
    pub fn properties(&self) -> &[StandardProperty] {
        self.properties.get_or_init(|| parse_properties(self.body, " "))
    }

    pub fn classes(&self) -> impl Iterator<Item = Class> + use<> {
        self.classes.split('|').map(|class| match class.split_once('/') {
            Some((entity, item)) => Class { entity, predefined_type: Some(item) },
            None => Class { entity: class, predefined_type: None },
        })
    }

    /// Those of its classes that an occurrence or a type of this entity belongs to, if it has their
    /// predefined type.
    pub fn classes_for(&self, schema: &Schema, entity: EntityId) -> impl Iterator<Item = Class> {
        let is_type = is_of(schema, entity, "IfcTypeObject");
        let may_hold = !is_type || self.holders == Holders::Any;
        // Up to IFC4 the tables name a class, and mean its types too.
        let occurrence = if is_type { occurrence_of(schema, entity) } else { None };
        self.classes().filter(move |class| {
            let is_of_class = |entity| is_of(schema, entity, class.entity);
            may_hold && (is_of_class(entity) || occurrence.is_some_and(is_of_class))
        })
    }

    /// Whether an occurrence or a type may have this set.
    pub fn applies_to(&self, object: Node) -> bool {
        if self.holders == Holders::OccurrencesAndHistories && object.is("IfcPerformanceHistory") {
            return true;
        }
        let schema = object.model.schema();
        for class in self.classes_for(schema, object.entity) {
            if class.predefined_type.is_none_or(|wanted| has_predefined_type(object, wanted)) {
                return true;
            }
        }
        // IFC2X3 has an `IfcValveType` and no `IfcValve`. An occurrence may override its type's set.
        if schema.release() == "IFC2X3"
            && object.is("IfcObject")
            && let Some(its_type) = type_of(object)
        {
            let mut classes = self.classes_for(schema, its_type.entity);
            return classes.any(|class| is_of(schema, its_type.entity, class.entity))
                && self.applies_to(its_type);
        }
        false
    }
}

/// The predefined type of an occurrence or a type, with its user-defined name if it has one.
pub(crate) fn predefined_names(object: Node) -> Vec<String> {
    let its_type = type_of(object).map(|its_type| its_type.instance);
    match PredefinedType::of(object.model, object.instance, its_type) {
        Some(predefined) => predefined.names().map(str::to_owned).collect(),
        None => own_name(object.model, object.instance).into_iter().map(String::from).collect(),
    }
}

fn has_predefined_type(object: Node, wanted: &str) -> bool {
    predefined_names(object).iter().any(|name| name.eq_ignore_ascii_case(wanted))
}

/// An edition of a release may lack a class of its table.
fn is_of(schema: &Schema, entity: EntityId, class: &str) -> bool {
    schema.entity_named(class).is_some_and(|class| schema.is_subtype(entity, class))
}

/// `IfcDoor` for `IfcDoorType` and `IfcDoorStyle`. A type that has no class of its name takes that
/// of its supertype, as `IfcValveType` takes `IfcFlowController` in IFC2X3.
fn occurrence_of(schema: &Schema, type_entity: EntityId) -> Option<EntityId> {
    let mut entity = schema.entity(type_entity);
    loop {
        let name = &entity.name;
        let occurrence = match name.strip_suffix("Type").or(name.strip_suffix("Style")) {
            Some(stem) => schema.entity_named(stem),
            None => schema.entity_named(&name.replace("IfcType", "Ifc")),
        };
        if occurrence.is_some() {
            return occurrence;
        }
        entity = schema.entity(entity.supertype?);
    }
}

fn parse_properties(lines: &'static str, indent: &str) -> Vec<StandardProperty> {
    let mut properties = Vec::new();
    for ([name, kind, details], body) in entries(lines, indent) {
        let Some(&(_, entity)) = KINDS.iter().find(|&&(known, _)| known == kind) else { continue };
        let details = details.split_terminator('|').collect();
        let (data_types, items) =
            if kind == "Enumerated" { (Vec::new(), details) } else { (details, Vec::new()) };
        let members = parse_properties(body, "  ");
        properties.push(StandardProperty { name, entity, data_types, items, members });
    }
    properties
}

/// The cells of each line that has just this indent, with the lines that are indented below it.
fn entries(text: &'static str, indent: &str) -> Vec<([&'static str; 3], &'static str)> {
    let mut entries = Vec::new();
    let (mut start_of_body, mut end) = (0, 0);
    for line in text.split_inclusive('\n') {
        end += line.len();
        let Some(line) = line.strip_prefix(indent) else { continue };
        if line.starts_with(' ') {
            if let Some((_, body)) = entries.last_mut() {
                *body = &text[start_of_body..end];
            }
        } else if !line.starts_with('#') {
            let mut cells = line.trim_end().split('\t');
            entries.push((std::array::from_fn(|_| cells.next().unwrap_or_default()), ""));
            start_of_body = end;
        }
    }
    entries
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count_and_check(schema: &Schema, properties: &[StandardProperty]) -> usize {
        let mut count = properties.len();
        for property in properties {
            let is_reference = property.entity == "IfcPropertyReferenceValue";
            let select = if is_reference { "IfcObjectReferenceSelect" } else { "IfcValue" };
            for name in &property.data_types {
                let data_type = schema.lookup(name).expect(name);
                assert!(schema.is_a(data_type, schema.lookup(select).unwrap()), "{name}");
            }
            assert_eq!(property.items.is_empty(), property.entity != "IfcPropertyEnumeratedValue");
            assert_eq!(property.members.is_empty(), property.entity != "IfcComplexProperty");
            count += count_and_check(schema, &property.members);
        }
        count
    }

    #[test]
    fn every_line_is_read_and_names_only_what_its_schema_has() {
        for ((release, table), name) in TABLES.into_iter().zip(["IFC2X3", "IFC4", "IFC4X3_ADD2"]) {
            let schema = Schema::built_in(name).unwrap();
            let sets = StandardSets::of(release).unwrap();
            let mut count = 0;
            for name in sets.names() {
                let set = sets.named(name).expect("the sets are sorted");
                for class in set.classes() {
                    assert!(schema.entity_named(class.entity).is_some(), "{name}: {class:?}");
                }
                count += 1 + count_and_check(&schema, set.properties());
            }
            assert_eq!(count, table.lines().filter(|line| !line.starts_with('#')).count());
        }
    }
}
