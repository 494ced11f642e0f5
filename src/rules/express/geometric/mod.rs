//! The rules of geometry, topology, profiles, representations and presentation.

mod booleans;
mod checks;
mod contexts;
mod curves;
mod draughting;
mod placements;
mod profiles;
mod representation_types;
mod representations;
mod sections;
mod splines;
mod styles;
mod surface_curves;
mod surfaces;
mod sweeps;
mod textures;
mod topology;
mod transformations;

use super::WhereRule;

pub(super) const TABLES: &[&[WhereRule]] = &[
    booleans::RULES,
    contexts::RULES,
    curves::RULES,
    draughting::RULES,
    placements::RULES,
    profiles::RULES,
    representations::RULES,
    sections::RULES,
    splines::RULES,
    styles::RULES,
    surface_curves::RULES,
    surfaces::RULES,
    sweeps::RULES,
    textures::RULES,
    topology::RULES,
    transformations::RULES,
];
