//! The `Dimensions` of named units.

use crate::ifc::units::{Dimensions, UnitScale};
use crate::model::Node;

/// The attributes of an `IfcDimensionalExponents`, in the order of [`Dimensions`].
const EXPONENTS: [&str; 7] = [
    "LengthExponent",
    "MassExponent",
    "TimeExponent",
    "ElectricCurrentExponent",
    "ThermodynamicTemperatureExponent",
    "AmountOfSubstanceExponent",
    "LuminousIntensityExponent",
];

/// Of an `IfcNamedUnit`, be they stated or derived.
///
/// The farad has its true dimensions in IFC2X3 too, whose table gives it a wrong exponent of current.
pub(crate) fn dimensions(unit: Node) -> Option<Dimensions> {
    if unit.is("IfcSIUnit") {
        return Some(UnitScale::si(None, &unit.word("Name")?)?.dimensions);
    }
    let stated = unit.node("Dimensions")?;
    let mut dimensions = Dimensions::default();
    for (exponent, attribute) in dimensions.iter_mut().zip(EXPONENTS) {
        *exponent = stated.value(attribute).integer()?.try_into().ok()?;
    }
    Some(dimensions)
}
