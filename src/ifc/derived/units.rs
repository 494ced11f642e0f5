//! The `Dimensions` of units.

use crate::ifc::units::{Dimensions, UnitScale};
use crate::model::Node;

/// The attributes of an `IfcDimensionalExponents`, in the order of [`Dimensions`].
pub(crate) const EXPONENTS: [&str; 7] = [
    "LengthExponent",
    "MassExponent",
    "TimeExponent",
    "ElectricCurrentExponent",
    "ThermodynamicTemperatureExponent",
    "AmountOfSubstanceExponent",
    "LuminousIntensityExponent",
];

/// Of an `IfcNamedUnit` or an `IfcDerivedUnit`, be they stated or derived.
pub(crate) fn dimensions(unit: Node) -> Option<Dimensions> {
    if unit.is("IfcDerivedUnit") { of_derived_unit(unit) } else { of_named_unit(unit) }
}

/// The farad has its true dimensions in IFC2X3 too, whose table gives it a wrong exponent of current.
fn of_named_unit(unit: Node) -> Option<Dimensions> {
    if unit.is("IfcSIUnit") {
        return Some(UnitScale::si(None, &unit.word("Name")?)?.dimensions);
    }
    let stated = unit.node("Dimensions")?;
    let mut dimensions = Dimensions::default();
    for (exponent, attribute) in dimensions.iter_mut().zip(EXPONENTS) {
        *exponent = small_integer(stated, attribute)?;
    }
    Some(dimensions)
}

fn of_derived_unit(unit: Node) -> Option<Dimensions> {
    let mut product = UnitScale::SI;
    for member in unit.value("Elements").members() {
        let element = unit.follow(member)?;
        let dimensions = of_named_unit(element.node("Unit")?)?;
        let factor = UnitScale { dimensions, ..UnitScale::SI };
        product = product.times(factor, small_integer(element, "Exponent")?)?;
    }
    Some(product.dimensions)
}

fn small_integer(node: Node, attribute: &str) -> Option<i32> {
    node.value(attribute).integer()?.try_into().ok()
}
