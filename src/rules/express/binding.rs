//! Which rule each code stands for, in each schema.

use super::WhereRule;
use crate::rules::release::Release;
use crate::schema::Schema;

/// Each line is a code, and a letter for each built-in schema. See docs/schemas.md.
const CODES: &str = include_str!("../../../schemas/where-rules.txt");

/// A rule under one of its codes.
#[derive(Clone, Copy)]
pub(crate) struct Bound {
    pub code: &'static str,
    pub rule: &'static WhereRule,
}

impl Bound {
    pub fn owner(self) -> &'static str {
        self.code.split_once('.').map_or(self.code, |(owner, _)| owner)
    }
}

/// By code.
pub(crate) fn of_schema(schema: &Schema) -> Vec<Bound> {
    let Some(column) = Schema::built_in_names().position(|name| name == schema.name()) else {
        return Vec::new();
    };
    let mut bound = Vec::new();
    for line in CODES.lines().filter(|line| line.starts_with("Ifc")) {
        let Some((code, letters)) = line.split_once(' ') else { continue };
        let release = match letters.as_bytes()[column] {
            b'2' => Release::Ifc2x3,
            b'4' => Release::Ifc4,
            b'3' => Release::Ifc4x3,
            _ => continue,
        };
        let of_any_owner = format!("*{}", &code[code.find('.').unwrap_or(0)..]);
        if let Some(rule) = named(code, release).or_else(|| named(&of_any_owner, release)) {
            bound.push(Bound { code, rule });
        }
    }
    bound
}

fn named(code: &str, release: Release) -> Option<&'static WhereRule> {
    super::all().find(|rule| {
        rule.codes.iter().any(|(own, releases)| *own == code && releases.contains(&release))
    })
}
