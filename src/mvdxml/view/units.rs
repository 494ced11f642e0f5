//! Units as scales to the SI base, and how `DefaultSettings` writes them.

use super::xml::Element;
use crate::mvdxml::rule::number;

/// A measure in this unit, times `factor`, plus `offset`, is the measure in SI units.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct UnitScale {
    pub factor: f64,
    pub offset: f64,
}

const PREFIXES: [(&str, i32); 16] = [
    ("EXA", 18),
    ("PETA", 15),
    ("TERA", 12),
    ("GIGA", 9),
    ("MEGA", 6),
    ("KILO", 3),
    ("HECTO", 2),
    ("DECA", 1),
    ("DECI", -1),
    ("CENTI", -2),
    ("MILLI", -3),
    ("MICRO", -6),
    ("NANO", -9),
    ("PICO", -12),
    ("FEMTO", -15),
    ("ATTO", -18),
];

const SI_NAMES: &str = "AMPERE BECQUEREL CANDELA COULOMB FARAD GRAY HENRY HERTZ JOULE KELVIN LUMEN LUX METRE MOLE \
    NEWTON OHM PASCAL RADIAN SECOND SIEMENS SIEVERT STERADIAN TESLA VOLT WATT WEBER";

impl UnitScale {
    pub const SI: Self = Self { factor: 1.0, offset: 0.0 };

    /// The scale of an `IfcSIUnit`.
    pub fn si(prefix: Option<&str>, name: &str) -> Option<Self> {
        let exponent = match prefix {
            Some(prefix) => {
                PREFIXES.iter().find(|(known, _)| known.eq_ignore_ascii_case(prefix))?.1
            }
            None => 0,
        };
        let (exponent, offset) = match name.to_ascii_uppercase().as_str() {
            "SQUARE_METRE" => (2 * exponent, 0.0),
            "CUBIC_METRE" => (3 * exponent, 0.0),
            "GRAM" => (exponent - 3, 0.0),
            "DEGREE_CELSIUS" => (exponent, 273.15),
            name if SI_NAMES.split(' ').any(|known| known == name) => (exponent, 0.0),
            _ => return None,
        };
        Some(Self { factor: 10f64.powi(exponent), offset })
    }

    /// The scale of an `IfcConversionBasedUnit` that is `multiple` of this one.
    /// IFC adds `shift` to the converted measure, as in °F = K × 1.8 − 459.67.
    pub fn converted(self, multiple: f64, shift: f64) -> Self {
        let factor = self.factor * multiple;
        Self { factor, offset: self.offset - shift * factor }
    }

    /// One step in building an `IfcDerivedUnit`. Offsets fall away: a degree is a difference there.
    pub fn times(self, other: Self, exponent: i32) -> Self {
        Self { factor: self.factor * other.factor.powi(exponent), offset: 0.0 }
    }

    pub fn convert(self, measure: f64, target: Self) -> f64 {
        (measure * self.factor + self.offset - target.offset) / target.factor
    }
}

/// Reads an ifcXML unit element, whose kind is told by what it holds.
pub(super) fn read_scale(unit: &Element<'_>) -> Option<UnitScale> {
    if let Some(factor) = unit.children("ConversionFactor").next() {
        let factor = unwrapped(factor);
        let multiple = number(&unwrapped(factor.children("ValueComponent").next()?).text)?;
        let shift = field(unit, "ConversionOffset").map_or(Some(0.0), number)?;
        let base = read_scale(unwrapped(factor.children("UnitComponent").next()?))?;
        return (multiple > 0.0).then(|| base.converted(multiple, shift));
    }
    if let Some(elements) = unit.children("Elements").next() {
        return elements.children.iter().try_fold(UnitScale::SI, |scale, element| {
            let part = read_scale(unwrapped(element.children("Unit").next()?))?;
            Some(scale.times(part, field(element, "Exponent")?.parse().ok()?))
        });
    }
    UnitScale::si(field(unit, "Prefix"), field(unit, "Name")?)
}

/// IFC4 writes a simple value as an XML attribute, IFC2X3 as a child element.
pub(super) fn field<'e>(unit: &'e Element<'_>, name: &'e str) -> Option<&'e str> {
    unit.value(name).or_else(|| Some(unit.children(name).next()?.text.trim()))
}

/// An attribute's element either is its value or holds one element that names the value's type.
fn unwrapped<'e, 't>(element: &'e Element<'t>) -> &'e Element<'t> {
    match element.children.as_slice() {
        [only] if only.name.starts_with("Ifc") => only,
        _ => element,
    }
}
