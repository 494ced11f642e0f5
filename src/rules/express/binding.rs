//! Which rule each code stands for, in each schema.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::WhereRule;
use crate::model::Model;
use crate::rules::release::Release;
use crate::schema::Schema;

/// Each line is a code, and a letter for each built-in schema. See docs/schemas.md.
const TABLE: &str = include_str!("../../../schemas/where-rules.txt");

const COLUMN_COUNT: usize = 12;

/// The letter of a rule that is like none of the three releases.
const UNKNOWN: u8 = b'?';

/// A rule under one of its codes.
#[derive(Clone, Copy)]
pub(crate) struct Bound {
    pub code: &'static str,
    pub rule: &'static WhereRule,
}

impl Bound {
    pub fn owner(self) -> &'static str {
        owner_and_name(self.code).0
    }
}

/// A line of the table.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub code: &'static str,
    pub letters: &'static [u8],
    /// The code that the three releases have for this rule, where they lack its own.
    pub known_as: Option<&'static str>,
}

/// The rules by owner, name and release.
type Index = FxHashMap<(&'static str, &'static str, Release), &'static WhereRule>;

/// By code.
pub(crate) fn of_schema(schema: &Schema) -> &'static [Bound] {
    static BOUND: [OnceLock<Vec<Bound>>; COLUMN_COUNT] = [const { OnceLock::new() }; COLUMN_COUNT];
    match column_of(schema) {
        Some(column) => BOUND[column].get_or_init(|| bind(column)),
        None => &[],
    }
}

/// The rules of the model's schema that are not checked, though it has instances of their owners.
pub(crate) fn unchecked_codes(model: &Model) -> Vec<&'static str> {
    let Some(column) = column_of(model.schema()) else { return Vec::new() };
    let owners = super::Owners::of(model);
    let unknown = rows().filter(|row| row.letters[column] == UNKNOWN).map(|row| row.code);
    unknown.filter(|code| owners.may_occur(owner_and_name(code).0)).collect()
}

fn column_of(schema: &Schema) -> Option<usize> {
    Schema::built_in_names().position(|name| name == schema.name())
}

pub(super) fn rows() -> impl Iterator<Item = Row> {
    TABLE.lines().filter(|line| line.starts_with("Ifc")).filter_map(|line| {
        let mut words = line.split_ascii_whitespace();
        Some(Row { code: words.next()?, letters: words.next()?.as_bytes(), known_as: words.next() })
    })
}

pub(super) fn release_of(letter: u8) -> Option<Release> {
    match letter {
        b'2' => Some(Release::Ifc2x3),
        b'4' => Some(Release::Ifc4),
        b'3' => Some(Release::Ifc4x3),
        _ => None,
    }
}

pub(super) fn owner_and_name(code: &str) -> (&str, &str) {
    code.split_once('.').unwrap_or((code, ""))
}

fn bind(column: usize) -> Vec<Bound> {
    let index = index();
    let mut bound = Vec::new();
    for row in rows() {
        let Some(release) = release_of(row.letters[column]) else { continue };
        let (owner, name) = owner_and_name(row.known_as.unwrap_or(row.code));
        let named = index.get(&(owner, name, release));
        if let Some(&rule) = named.or_else(|| index.get(&("*", name, release))) {
            bound.push(Bound { code: row.code, rule });
        }
    }
    bound
}

fn index() -> Index {
    let mut index = Index::default();
    for rule in super::all() {
        for &(code, releases) in rule.codes {
            let (owner, name) = owner_and_name(code);
            index.extend(releases.iter().map(|&release| ((owner, name, release), rule)));
        }
    }
    index
}

/// Of all releases.
pub(crate) fn codes() -> impl Iterator<Item = &'static str> {
    rows().map(|row| row.code)
}
