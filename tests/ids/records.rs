//! Writes a STEP file from a short form, which has one statement on each line:
//!
//! - `1 Wall Name='W' Tag='T'` is a record. The attributes that it does not name are unset.
//! - `1 typed 2` is a relationship, by a verb of [`RELATIONSHIPS`].
//! - `10 set Set P=IFCLABEL('a') Q=#20` is a property set, with a single value `P` and the property #20.
//! - `1 has Set P=IFCLABEL('a')` is such a set, given to #1.
//! - `units #90 #91` is a project with these units.

use std::collections::HashMap;
use std::path::Path;

/// The verb, the entity, the attribute for the subject with its form, and the one for the object.
const RELATIONSHIPS: [(&str, &str, &str, &str); 10] = [
    ("typed", "RelDefinesByType", "RelatedObjects=(#)", "RelatingType"),
    ("defined", "RelDefinesByProperties", "RelatedObjects=(#)", "RelatingPropertyDefinition"),
    ("classified", "RelAssociatesClassification", "RelatedObjects=(#)", "RelatingClassification"),
    ("made", "RelAssociatesMaterial", "RelatedObjects=(#)", "RelatingMaterial"),
    ("aggregated", "RelAggregates", "RelatedObjects=(#)", "RelatingObject"),
    ("nested", "RelNests", "RelatedObjects=(#)", "RelatingObject"),
    ("grouped", "RelAssignsToGroup", "RelatedObjects=(#)", "RelatingGroup"),
    ("contained", "RelContainedInSpatialStructure", "RelatedElements=(#)", "RelatingStructure"),
    ("voids", "RelVoidsElement", "RelatedOpeningElement=#", "RelatingBuildingElement"),
    ("fills", "RelFillsElement", "RelatedBuildingElement=#", "RelatingOpeningElement"),
];

pub fn step(schema: &str, statements: &str) -> String {
    let mut writer =
        Writer { entities: entities_of(schema), data: String::new(), last_number: 1_000_000 };
    for statement in statements.lines().map(str::trim).filter(|line| !line.is_empty()) {
        writer.statement(statement);
    }
    format!(
        "ISO-10303-21;\nHEADER;FILE_SCHEMA(('{schema}'));ENDSEC;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
        writer.data
    )
}

/// Each entity with the words that define it: its supertype and its own attributes.
fn entities_of(schema: &str) -> HashMap<String, String> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("schemas/{schema}.txt"));
    let mut entities = HashMap::new();
    for line in std::fs::read_to_string(path).unwrap().lines() {
        if let Some(rest) = line.strip_prefix("entity Ifc").or(line.strip_prefix("abstract Ifc")) {
            let (name, definition) = first_word(rest);
            entities.insert(name.to_owned(), definition.to_owned());
        }
    }
    entities
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(' ').unwrap_or((text, ""))
}

/// `A=1 B='x y'`, where a value may have spaces.
fn assignments(text: &str) -> Vec<(&str, String)> {
    let mut all: Vec<(&str, String)> = Vec::new();
    for word in text.split(' ').filter(|_| !text.is_empty()) {
        match word.split_once('=') {
            Some((name, value)) => all.push((name, value.to_owned())),
            None => all.last_mut().unwrap().1 += &format!(" {word}"),
        }
    }
    all
}

struct Writer {
    entities: HashMap<String, String>,
    data: String,
    last_number: u64,
}

impl Writer {
    fn statement(&mut self, statement: &str) {
        let (subject, rest) = first_word(statement);
        if subject == "units" {
            let units = self.add("UnitAssignment", &format!("Units=({})", rest.replace(' ', ",")));
            self.add("Project", &format!("UnitsInContext=#{units}"));
            return;
        }
        let number = subject.parse().unwrap();
        let (verb, rest) = first_word(rest);
        if let Some((_, entity, related, relating)) = RELATIONSHIPS.iter().find(|it| it.0 == verb) {
            let related = related.replace('#', &format!("#{number}"));
            self.add(entity, &format!("{related} {relating}=#{rest}"));
        } else if verb == "set" {
            self.set(number, rest);
        } else if verb == "has" {
            let set = self.next_number();
            self.set(set, rest);
            self.statement(&format!("{number} defined {set}"));
        } else {
            self.record(number, verb, rest);
        }
    }

    fn set(&mut self, number: u64, text: &str) {
        let (name, properties) = first_word(text);
        let mut members = Vec::new();
        for (name, value) in assignments(properties) {
            if value.starts_with('#') {
                members.push(value);
            } else {
                let attributes = format!("Name='{name}' NominalValue={value}");
                members.push(format!("#{}", self.add("PropertySingleValue", &attributes)));
            }
        }
        let attributes = format!("Name='{name}' HasProperties=({})", members.join(","));
        self.record(number, "PropertySet", &attributes);
    }

    fn next_number(&mut self) -> u64 {
        self.last_number += 1;
        self.last_number
    }

    fn add(&mut self, entity: &str, attributes: &str) -> u64 {
        let number = self.next_number();
        self.record(number, entity, attributes);
        number
    }

    fn record(&mut self, number: u64, entity: &str, attributes: &str) {
        let names = self.attributes_of(entity);
        let mut values = vec!["$".to_owned(); names.len()];
        match (names[0], entity) {
            ("GlobalId", _) => values[0] = format!("'{number:022}'"),
            (_, "SIUnit") => values[0] = "*".to_owned(),
            _ => {}
        }
        for (name, value) in assignments(attributes) {
            let position = names.iter().position(|known| *known == name);
            values[position.unwrap_or_else(|| panic!("Ifc{entity} has no {name}"))] = value;
        }
        self.data += &format!("#{number}=IFC{}({});\n", entity.to_uppercase(), values.join(","));
    }

    /// The explicit ones, in the order of a record.
    fn attributes_of(&self, entity: &str) -> Vec<&str> {
        let definition = self.entities.get(entity).unwrap_or_else(|| panic!("no Ifc{entity}"));
        let mut names = Vec::new();
        for word in definition.split_whitespace() {
            if let Some(supertype) = word.strip_prefix("<Ifc") {
                names = self.attributes_of(supertype);
            } else if word.starts_with(char::is_alphabetic) {
                names.extend(word.split(['?', ':']).next());
            }
        }
        names
    }
}
