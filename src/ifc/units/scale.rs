//! A unit as a scale to the SI base units.

/// A measure in this unit, times `factor`, plus `offset`, is the measure in SI units.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct UnitScale {
    pub factor: f64,
    pub offset: f64,
    pub dimensions: Dimensions,
}

/// The exponents of length, mass, time, current, temperature, amount and luminous intensity.
pub(crate) type Dimensions = [i32; 7];

/// The kelvins at zero degrees Celsius.
const ICE_POINT: f64 = 273.15;

/// The degrees Fahrenheit between absolute zero and their own zero.
const FAHRENHEIT_ZERO: f64 = 459.67;

const FAHRENHEIT_PER_KELVIN: f64 = 1.8;

const TEMPERATURE: Dimensions = [0, 0, 0, 0, 1, 0, 0];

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

/// Each name of an `IfcSIUnit`, with the kind of unit that it is.
const SI_UNITS: [(&str, &str, Dimensions); 30] = [
    ("AMPERE", "ELECTRICCURRENTUNIT", [0, 0, 0, 1, 0, 0, 0]),
    ("BECQUEREL", "RADIOACTIVITYUNIT", [0, 0, -1, 0, 0, 0, 0]),
    ("CANDELA", "LUMINOUSINTENSITYUNIT", [0, 0, 0, 0, 0, 0, 1]),
    ("COULOMB", "ELECTRICCHARGEUNIT", [0, 0, 1, 1, 0, 0, 0]),
    ("CUBIC_METRE", "VOLUMEUNIT", [3, 0, 0, 0, 0, 0, 0]),
    ("DEGREE_CELSIUS", "THERMODYNAMICTEMPERATUREUNIT", TEMPERATURE),
    ("FARAD", "ELECTRICCAPACITANCEUNIT", [-2, -1, 4, 2, 0, 0, 0]),
    ("GRAM", "MASSUNIT", [0, 1, 0, 0, 0, 0, 0]),
    ("GRAY", "ABSORBEDDOSEUNIT", [2, 0, -2, 0, 0, 0, 0]),
    ("HENRY", "INDUCTANCEUNIT", [2, 1, -2, -2, 0, 0, 0]),
    ("HERTZ", "FREQUENCYUNIT", [0, 0, -1, 0, 0, 0, 0]),
    ("JOULE", "ENERGYUNIT", [2, 1, -2, 0, 0, 0, 0]),
    ("KELVIN", "THERMODYNAMICTEMPERATUREUNIT", TEMPERATURE),
    ("LUMEN", "LUMINOUSFLUXUNIT", [0, 0, 0, 0, 0, 0, 1]),
    ("LUX", "ILLUMINANCEUNIT", [-2, 0, 0, 0, 0, 0, 1]),
    ("METRE", "LENGTHUNIT", [1, 0, 0, 0, 0, 0, 0]),
    ("MOLE", "AMOUNTOFSUBSTANCEUNIT", [0, 0, 0, 0, 0, 1, 0]),
    ("NEWTON", "FORCEUNIT", [1, 1, -2, 0, 0, 0, 0]),
    ("OHM", "ELECTRICRESISTANCEUNIT", [2, 1, -3, -2, 0, 0, 0]),
    ("PASCAL", "PRESSUREUNIT", [-1, 1, -2, 0, 0, 0, 0]),
    ("RADIAN", "PLANEANGLEUNIT", [0; 7]),
    ("SECOND", "TIMEUNIT", [0, 0, 1, 0, 0, 0, 0]),
    ("SIEMENS", "ELECTRICCONDUCTANCEUNIT", [-2, -1, 3, 2, 0, 0, 0]),
    ("SIEVERT", "DOSEEQUIVALENTUNIT", [2, 0, -2, 0, 0, 0, 0]),
    ("SQUARE_METRE", "AREAUNIT", [2, 0, 0, 0, 0, 0, 0]),
    ("STERADIAN", "SOLIDANGLEUNIT", [0; 7]),
    ("TESLA", "MAGNETICFLUXDENSITYUNIT", [0, 1, -2, -1, 0, 0, 0]),
    ("VOLT", "ELECTRICVOLTAGEUNIT", [2, 1, -3, -1, 0, 0, 0]),
    ("WATT", "POWERUNIT", [2, 1, -3, 0, 0, 0, 0]),
    ("WEBER", "MAGNETICFLUXUNIT", [2, 1, -2, -1, 0, 0, 0]),
];

impl UnitScale {
    /// The SI unit of any kind, and the start of a product of units.
    pub const SI: Self = Self { factor: 1.0, offset: 0.0, dimensions: [0; 7] };

    const FAHRENHEIT: Self = Self {
        factor: 1.0 / FAHRENHEIT_PER_KELVIN,
        offset: FAHRENHEIT_ZERO / FAHRENHEIT_PER_KELVIN,
        dimensions: TEMPERATURE,
    };

    /// The scale of an `IfcSIUnit`.
    pub fn si(prefix: Option<&str>, name: &str) -> Option<Self> {
        let &(name, _, dimensions) =
            SI_UNITS.iter().find(|(known, ..)| known.eq_ignore_ascii_case(name))?;
        let exponent = match prefix {
            Some(prefix) => {
                PREFIXES.iter().find(|(known, _)| known.eq_ignore_ascii_case(prefix))?.1
            }
            None => 0,
        };
        let exponent = match name {
            "SQUARE_METRE" => 2 * exponent,
            "CUBIC_METRE" => 3 * exponent,
            "GRAM" => exponent - 3,
            _ => exponent,
        };
        let offset = if name == "DEGREE_CELSIUS" { ICE_POINT } else { 0.0 };
        Some(Self { factor: 10f64.powi(exponent), offset, dimensions })
    }

    /// The scale of an `IfcConversionBasedUnit` called `name`, which is `multiple` of this one.
    /// IFC adds `shift` to the converted measure, as in °F = K × 1.8 − 459.67.
    pub fn converted(self, name: &str, multiple: f64, shift: f64) -> Option<Self> {
        if self.is_base_of_fahrenheit(name, multiple, shift) {
            return Some(Self::FAHRENHEIT);
        }
        let factor = self.factor * multiple;
        Self { factor, offset: self.offset - shift * factor, ..self }.if_usable()
    }

    /// The IFC documentation has given the factor as 1.8 and as 1/1.8, and IFC2X3 has no place for
    /// the offset at all. Each spelling means the same scale.
    fn is_base_of_fahrenheit(self, name: &str, multiple: f64, shift: f64) -> bool {
        let is_degree = is_about(multiple, FAHRENHEIT_PER_KELVIN)
            || is_about(multiple, 1.0 / FAHRENHEIT_PER_KELVIN);
        let usual_shift = (FAHRENHEIT_ZERO - self.offset * FAHRENHEIT_PER_KELVIN).abs();
        let is_named = name.to_ascii_lowercase().contains("fahrenheit");
        self.dimensions == TEMPERATURE
            && self.factor == 1.0
            && is_degree
            && (is_about(shift.abs(), usual_shift) || (is_named && shift == 0.0))
    }

    /// One step in building an `IfcDerivedUnit`. Offsets fall away: a degree is a difference there.
    pub fn times(self, other: Self, exponent: i32) -> Option<Self> {
        let mut dimensions = self.dimensions;
        for (sum, part) in dimensions.iter_mut().zip(other.dimensions) {
            *sum = sum.checked_add(part.checked_mul(exponent)?)?;
        }
        Self { factor: self.factor * other.factor.powi(exponent), offset: 0.0, dimensions }
            .if_usable()
    }

    fn if_usable(self) -> Option<Self> {
        let is_usable = self.factor.is_normal() && self.factor > 0.0 && self.offset.is_finite();
        is_usable.then_some(self)
    }

    /// Whether it can be a unit of `kind`. Only the kinds that have an SI unit of their own can tell.
    pub fn suits(self, kind: &str) -> bool {
        Self::dimensions_of_si_kind(kind).is_none_or(|dimensions| dimensions == self.dimensions)
    }

    pub fn dimensions_of_si_kind(kind: &str) -> Option<Dimensions> {
        let found = SI_UNITS.iter().find(|(_, known, _)| known.eq_ignore_ascii_case(kind));
        found.map(|&(.., dimensions)| dimensions)
    }

    pub fn convert(self, measure: f64, target: Self) -> f64 {
        (measure * self.factor + self.offset - target.offset) / target.factor
    }
}

/// As near as exporters round.
fn is_about(value: f64, wanted: f64) -> bool {
    (value - wanted).abs() <= 1e-3 * wanted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_fahrenheit_is_one_scale() {
        let kelvin = UnitScale::si(None, "KELVIN").unwrap();
        let celsius = UnitScale::si(None, "DEGREE_CELSIUS").unwrap();
        for (base, name, multiple, shift) in [
            (kelvin, "F", 1.8, -459.67),
            (kelvin, "F", 0.5556, -459.67),
            (kelvin, "F", 5.0 / 9.0, 459.67),
            (celsius, "F", 1.8, 32.0),
            (kelvin, "DEGREE FAHRENHEIT", 5.0 / 9.0, 0.0),
        ] {
            let boiling = base.converted(name, multiple, shift).unwrap().convert(212.0, celsius);
            assert!((boiling - 100.0).abs() < 1e-9, "{name} {multiple} {shift}: {boiling}");
        }
        let rankine = kelvin.converted("Rankine", 5.0 / 9.0, 0.0).unwrap();
        assert!((rankine.convert(9.0, kelvin) - 5.0).abs() < 1e-9);
    }

    #[test]
    fn a_factor_must_be_a_positive_number() {
        let metre = UnitScale::si(None, "METRE").unwrap();
        for multiple in [0.0, -1.0, f64::NAN, f64::INFINITY] {
            assert_eq!(metre.converted("foot", multiple, 0.0), None);
        }
    }
}
