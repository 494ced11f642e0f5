//! Faces, shells, curves and profiles.

mod brp002_connected;
mod brp003_planar;
mod effort;
mod gem001_closed;
mod gem111_duplicate_points;
mod gem112_repeated_points;
mod gem113_straight_arcs;
mod indexed;
mod loops;
mod near_points;
mod outline;
pub(super) mod precision;
mod swe001_simple_boundaries;
mod swe002_mirroring;

use super::Rule;

pub(super) const RULES: &[Rule] = &[
    brp002_connected::RULE,
    brp003_planar::RULE,
    gem001_closed::RULE,
    gem111_duplicate_points::RULE,
    gem112_repeated_points::RULE,
    gem113_straight_arcs::RULE,
    swe001_simple_boundaries::RULE,
    swe002_mirroring::RULE,
];
