//! Coordinate reference systems, and the operations that lead to them.

mod epsg;
mod grf001_same_operation;
mod grf003_system_of_facility;
mod grf004_epsg_codes;
mod grf005_map_scale;
mod grf006_well_known_text;
mod grf007_vertical_datum;
mod grf008_rigid_coordinates;

use super::Rule;

pub(super) const RULES: &[Rule] = &[
    grf001_same_operation::RULE,
    grf003_system_of_facility::RULE,
    grf004_epsg_codes::RULE,
    grf005_map_scale::RULE,
    grf006_well_known_text::RULE,
    grf007_vertical_datum::RULE,
    grf008_rigid_coordinates::RULE,
];
