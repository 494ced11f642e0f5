//! A rough reading of an EXPRESS file, apart from the crate's own, that keeps the WHERE rules' text.

use std::collections::BTreeMap;
use std::fs;

use regex::Regex;

use crate::run::shared;

pub struct Express {
    pub name: String,
    source: String,
    entities: BTreeMap<String, Entity>,
}

struct Entity {
    supertype: Option<String>,
    is_abstract: bool,
    attributes: Vec<String>,
    rules: String,
}

impl Express {
    /// Every name is held in upper case.
    pub fn read(file: &str) -> Self {
        let bytes = fs::read(shared("schemas").join(file)).unwrap();
        let source = String::from_utf8_lossy(&bytes).replace('\r', "").to_uppercase();
        let [schema, entity, supertype, section, attribute] = [
            r"(?m)^SCHEMA (\w+)",
            r"(?ms)^ENTITY (\w+)(.*?);(.*?)^END_ENTITY",
            r"SUBTYPE OF \((\w+)\)",
            r"(?m)^\s*(DERIVE|INVERSE|UNIQUE|WHERE)$",
            r"(?m)^\s*(\w+) :",
        ]
        .map(|pattern| Regex::new(pattern).unwrap());
        let entities = entity.captures_iter(&source).map(|found| {
            let explicit = section.split(&found[3]).next().unwrap();
            let entity = Entity {
                supertype: supertype.captures(&found[2]).map(|name| name[1].to_owned()),
                is_abstract: found[2].contains("ABSTRACT"),
                attributes: attribute.captures_iter(explicit).map(|a| a[1].to_owned()).collect(),
                rules: found[3].split_once(" WHERE\n").map_or("", |(_, rules)| rules).to_owned(),
            };
            (found[1].to_owned(), entity)
        });
        let entities = entities.collect();
        Self { name: schema.captures(&source).unwrap()[1].to_owned(), entities, source }
    }

    /// The entity, then its supertypes.
    fn lineage<'a>(&'a self, entity: &'a str) -> impl Iterator<Item = &'a str> {
        std::iter::successors(Some(entity), |name| self.entities[*name].supertype.as_deref())
    }

    pub fn is_a(&self, entity: &str, ancestor: &str) -> bool {
        self.lineage(entity).any(|name| name == ancestor)
    }

    pub fn concrete<'a>(&'a self, ancestor: &'a str) -> impl Iterator<Item = &'a str> {
        let concrete = self.entities.iter().filter(|(_, entity)| !entity.is_abstract);
        concrete.map(|(name, _)| name.as_str()).filter(move |name| self.is_a(name, ancestor))
    }

    /// The entity's own and inherited rules.
    pub fn rules<'a>(&'a self, entity: &'a str) -> impl Iterator<Item = &'a str> {
        self.lineage(entity).flat_map(|name| self.entities[name].rules.split(';'))
    }

    pub fn attributes<'a>(&'a self, entity: &'a str) -> Vec<&'a str> {
        let lineage: Vec<_> = self.lineage(entity).collect();
        let attributes = lineage.into_iter().rev().flat_map(|name| &self.entities[name].attributes);
        attributes.map(String::as_str).collect()
    }

    /// The entities that `IfcShapeRepresentationTypes` names for a representation type.
    pub fn items_named_for(&self, representation_type: &str) -> Option<Vec<&str>> {
        let (_, function) = self.source.split_once("FUNCTION IFCSHAPEREPRESENTATIONTYPES")?;
        let (function, _) = function.split_once("END_FUNCTION")?;
        let (_, case) =
            function.split_once(&format!("'{}'", representation_type.to_uppercase()))?;
        let (count, _) = case.split_once(';')?;
        Some(
            count
                .split('\'')
                .skip(1)
                .step_by(2)
                .filter_map(|name| name.split('.').nth(1))
                .collect(),
        )
    }
}
