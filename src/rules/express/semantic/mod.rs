//! The rules of objects, relationships, properties, measures and the other resources.

mod actors;
mod checks;
mod dates;
mod elements;
mod keywords;
mod linings;
mod loads;
mod materials;
mod measures;
mod members;
mod objects;
mod processes;
mod properties;
mod relationships;
mod resources;
mod typing;
mod unique_names;
mod units;

use super::WhereRule;

pub(super) const TABLES: &[&[WhereRule]] = &[
    actors::RULES,
    dates::RULES,
    elements::RULES,
    keywords::RULES,
    linings::RULES,
    loads::RULES,
    materials::RULES,
    measures::RULES,
    members::RULES,
    objects::RULES,
    processes::RULES,
    properties::RULES,
    relationships::RULES,
    resources::RULES,
    typing::RULES,
    unique_names::RULES,
    units::RULES,
];
