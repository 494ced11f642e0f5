//! Writes `schemas/where-rules.txt`, and holds it against the list of the published rules.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use super::MAIN_SCHEMAS;
use super::published::{self, Body};
use crate::rules::express::binding::{self, owner_and_name};
use crate::rules::release::Release;
use crate::schema::Schema;

const HEADER: &str = "\
# The WHERE rules and global rules of the schemas of buildingSMART International, by code.
# Generated: see docs/schemas.md.
";

/// The rules of each schema, by its name and their codes.
type Schemas = BTreeMap<String, BTreeMap<String, Body>>;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn read_schemas() -> Schemas {
    let mut schemas = Schemas::new();
    for file in fs::read_dir(root().join("../shared/schemas")).unwrap() {
        let path = file.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "exp") {
            let schema = published::read(&fs::read_to_string(path).unwrap());
            schemas.insert(schema.name, schema.rules);
        }
    }
    schemas
}

/// The main schemas with their letters, that of the same release first.
fn nearest_first(schema: &str) -> [(&'static str, char); 3] {
    let [ifc2x3, ifc4, ifc4x3] = MAIN_SCHEMAS;
    match Release::of(&Schema::built_in(schema).unwrap()).unwrap() {
        Release::Ifc2x3 => [ifc2x3, ifc4, ifc4x3],
        Release::Ifc4 => [ifc4, ifc4x3, ifc2x3],
        Release::Ifc4x3 => [ifc4x3, ifc4, ifc2x3],
    }
}

/// The owner's name also begins those of its enumeration and its type.
fn without_owner(code: &str, body: &Body) -> Body {
    let owner = owner_and_name(code).0.to_ascii_uppercase();
    body.iter().map(|word| word.replace(&owner, "@")).collect()
}

/// Rules that are worded otherwise than in IFC4X3_ADD2, but have the same intent.
fn means_what_ifc4x3_does(code: &str, schema: &str) -> bool {
    // These editions only fail to count a list of points as points.
    let is_late_edition = ["IFC4X3", "IFC4X3_TC1", "IFC4X3_ADD1"].contains(&schema);
    code.ends_with(".CorrectPredefinedType")
        || (code == "IfcShapeRepresentation.CorrectItemsForType" && is_late_edition)
}

/// A letter for each schema, which says in which main schema `known_as` is the rule `code`.
fn letters(schemas: &Schemas, code: &str, known_as: &str) -> String {
    let mut letters = String::new();
    for schema in Schema::built_in_names() {
        let Some(body) = schemas[schema].get(code) else {
            letters.push('-');
            continue;
        };
        let is_same = |known: &Body| without_owner(known_as, known) == without_owner(code, body);
        let has_it = |(main, _): &(&str, char)| schemas[*main].get(known_as).is_some_and(is_same);
        letters.push(match nearest_first(schema).into_iter().find(has_it) {
            Some((_, letter)) => letter,
            None if means_what_ifc4x3_does(code, schema) => '3',
            None => '?',
        });
    }
    letters
}

/// The code of a main schema that stands for the rule in the most schemas, if one does in any.
fn best_stand_in<'s>(schemas: &'s Schemas, code: &str) -> Option<&'s str> {
    let lengths: BTreeSet<_> =
        schemas.values().filter_map(|it| it.get(code)).map(Vec::len).collect();
    let mut candidates = Vec::new();
    for (main, _) in MAIN_SCHEMAS {
        for (known, _) in schemas[main].iter().filter(|(_, body)| lengths.contains(&body.len())) {
            let matches = letters(schemas, code, known).matches(char::is_numeric).count();
            let has_other_name = owner_and_name(known).1 != owner_and_name(code).1;
            if matches > 0 {
                candidates.push((std::cmp::Reverse(matches), has_other_name, known.as_str()));
            }
        }
    }
    candidates.into_iter().min().map(|(.., known)| known)
}

fn line(schemas: &Schemas, code: &str) -> String {
    let is_in_main = MAIN_SCHEMAS.iter().any(|(main, _)| schemas[*main].contains_key(code));
    let letters_alone = letters(schemas, code, code);
    if !is_in_main
        && letters_alone.contains('?')
        && let Some(known_as) = best_stand_in(schemas, code)
    {
        return format!("{code} {} {known_as}\n", letters(schemas, code, known_as));
    }
    format!("{code} {letters_alone}\n")
}

#[test]
#[ignore = "needs ../shared"]
fn where_tables_are_current() {
    let schemas = read_schemas();
    let codes: BTreeSet<_> = schemas.values().flat_map(BTreeMap::keys).collect();
    let mut text = HEADER.to_owned();
    text.extend(codes.into_iter().map(|code| line(&schemas, code)));
    let path = root().join("schemas/where-rules.txt");
    if std::env::var_os("UPDATE_SCHEMAS").is_some() {
        fs::write(&path, &text).unwrap();
    }
    assert!(fs::read_to_string(&path).unwrap() == text, "where-rules.txt is out of date");
}

#[test]
#[ignore = "needs ../shared"]
fn each_published_rule_is_bound_and_no_other() {
    let list = fs::read_to_string(root().join("../shared/rules/where-rules.tsv")).unwrap();
    let mut published = BTreeSet::new();
    for row in list.lines().skip(1) {
        let cells: Vec<_> = row.split('\t').collect();
        let schema = Schema::built_in(cells[0]).unwrap();
        published.insert(format!("{} {}.{}", schema.name(), cells[1], cells[2]));
    }
    let mut bound = BTreeSet::new();
    for (schema, _) in MAIN_SCHEMAS {
        let rules = binding::of_schema(&Schema::built_in(schema).unwrap());
        bound.extend(rules.iter().map(|rule| format!("{schema} {}", rule.code)));
    }
    let differences: Vec<_> = published.symmetric_difference(&bound).collect();
    assert!(differences.is_empty(), "{differences:?}");
    assert_eq!(bound.len(), 1823);
}
