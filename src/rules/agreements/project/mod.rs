//! The project and the file as a whole.

mod conversions;
mod deprecations;
mod ifc101_official_schema;
mod ifc102_deprecated;
mod ifc106_loose_resources;
mod pjs001_converted_units;
mod pjs002_declarations;
mod pjs003_global_ids;
mod pjs101_one_project;
mod project_without_units;

use super::Rule;

pub(super) const RULES: &[Rule] = &[
    ifc101_official_schema::RULE,
    ifc102_deprecated::RULE,
    ifc106_loose_resources::RULE,
    pjs001_converted_units::RULE,
    pjs002_declarations::RULE,
    pjs003_global_ids::RULE,
    pjs101_one_project::RULE,
    project_without_units::RULE,
];
