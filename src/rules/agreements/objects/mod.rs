//! Objects, their types and their spatial structure.

mod aggregation_circle;
mod blt001_door_operation;
mod blt002_window_partitioning;
mod blt003_stair_parts;
mod circles;
mod grp001_group_circles;
mod layouts;
mod nesting_circle;
mod ojp001_placement_of_parts;
mod ojt001_predefined_type;
mod placement_circle;
mod relations;
mod sps001_site_and_building;
mod sps002_spatial_breakdown;
mod sps003_parts;
mod sps005_one_place;
mod sps007_containment;
mod sps008_shapeless_containers;

use super::Rule;

pub(super) const RULES: &[Rule] = &[
    aggregation_circle::RULE,
    blt001_door_operation::RULE,
    blt002_window_partitioning::RULE,
    blt003_stair_parts::RULE,
    grp001_group_circles::RULE,
    nesting_circle::RULE,
    ojp001_placement_of_parts::RULE,
    ojt001_predefined_type::RULE,
    placement_circle::RULE,
    sps001_site_and_building::RULE,
    sps002_spatial_breakdown::RULE,
    sps003_parts::RULE,
    sps005_one_place::RULE,
    sps007_containment::RULE,
    sps008_shapeless_containers::RULE,
];
