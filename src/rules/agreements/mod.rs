//! The rules of buildingSMART's Validation Service, its header policy, and a few of our own.
//!
//! Each rule is one file, and one line in the table of its folder.

mod alignment;
mod geometry;
mod georeferencing;
mod header;
mod objects;
mod project;
mod properties;
mod shapes;

use super::breaches::Breaches;
use super::release::{Release, Releases};
use crate::model::Model;

/// Gives a rule its set and its severity.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// An implementer agreement or an informal proposition, whose breach is an error.
    Agreement,
    /// An industry practice, whose breach is a warning.
    Practice,
    /// A field of the header, whose breach is an error.
    HeaderPolicy,
}

pub(crate) struct Rule {
    pub code: &'static str,
    pub kind: Kind,
    pub releases: Releases,
    /// A few words, with a capital and no full stop.
    pub title: &'static str,
    /// What it asks, in whole sentences.
    pub demand: &'static str,
    /// How to mend a breach, in whole sentences.
    pub mend: &'static str,
    pub check: fn(&Model, Release, &mut Breaches),
}

const TABLES: [&[Rule]; 8] = [
    alignment::RULES,
    geometry::RULES,
    georeferencing::RULES,
    header::RULES,
    objects::RULES,
    project::RULES,
    properties::RULES,
    shapes::RULES,
];

/// By code.
pub(crate) fn all() -> Vec<&'static Rule> {
    let mut rules: Vec<_> = TABLES.into_iter().flatten().collect();
    rules.sort_by_key(|rule| rule.code);
    rules
}

impl Rule {
    /// Nothing, if it does not hold in the release.
    pub fn run(&self, model: &Model, release: Release) -> Breaches {
        let mut breaches = Breaches::default();
        if self.releases.contains(&release) {
            (self.check)(model, release, &mut breaches);
        }
        breaches
    }
}
