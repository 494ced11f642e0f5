//! The conversion-based units that IFC4X3 recommends, which are asked of every release.

use std::f64::consts::PI;

/// A name, and how many of an SI unit without a prefix that is. Some factors are rounded, as they are
/// in the Validation Service, and its acre is the US survey acre.
pub(super) const CONVERSIONS: &[(&str, f64, &str)] = &[
    ("inch", 0.0254, "METRE"),
    ("foot", 0.3048, "METRE"),
    ("US survey foot", 1200.0 / 3937.0, "METRE"),
    ("yard", 0.9144, "METRE"),
    ("mile", 1609.344, "METRE"),
    ("square inch", 0.00064516, "SQUARE_METRE"),
    ("square foot", 0.09290304, "SQUARE_METRE"),
    ("square yard", 0.83612736, "SQUARE_METRE"),
    ("acre", 4046.873, "SQUARE_METRE"),
    ("square mile", 2589988.0, "SQUARE_METRE"),
    ("cubic inch", 1.638706e-05, "CUBIC_METRE"),
    ("cubic foot", 0.028316846592, "CUBIC_METRE"),
    ("cubic yard", 0.7645549, "CUBIC_METRE"),
    ("litre", 0.001, "CUBIC_METRE"),
    ("fluid ounce UK", 2.84130625e-05, "CUBIC_METRE"),
    ("fluid ounce US", 2.957353e-05, "CUBIC_METRE"),
    ("pint UK", 0.000568, "CUBIC_METRE"),
    ("pint US", 0.0004731765, "CUBIC_METRE"),
    ("gallon UK", 0.004546, "CUBIC_METRE"),
    ("gallon US", 0.003785412, "CUBIC_METRE"),
    ("degree", PI / 180.0, "RADIAN"),
    ("ounce", 28.349523125, "GRAM"),
    ("pound", 453.59237, "GRAM"),
    ("ton UK", 1016046.9088, "GRAM"),
    ("ton US", 907184.74, "GRAM"),
    ("lbf", 4.4482216153, "NEWTON"),
    ("kip", 4448.2216153, "NEWTON"),
    ("psi", 6894.7572932, "PASCAL"),
    ("ksi", 6894757.2932, "PASCAL"),
    ("minute", 60.0, "SECOND"),
    ("hour", 3600.0, "SECOND"),
    ("day", 86400.0, "SECOND"),
    ("btu", 1055.056, "JOULE"),
];
