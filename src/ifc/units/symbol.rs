//! How people write a unit: `mm`, `ft²`, `W/(m²·K)`.
//!
//! A symbol is told by the scale, not by the name that a file gives the unit, so it is the same
//! for a view and for a model, in any language.

use super::scale::{Dimensions, UnitScale};

const PREFIXES: [(&str, i32); 9] =
    [("", 0), ("m", -3), ("c", -2), ("d", -1), ("k", 3), ("µ", -6), ("M", 6), ("G", 9), ("n", -9)];

const BASE_SYMBOLS: [&str; 7] = ["m", "kg", "s", "A", "K", "mol", "cd"];

/// The kinds whose symbol takes a prefix: the symbol, its size in SI units, and the power that the
/// prefix is raised to.
const PREFIXED: [(&str, &str, f64, i32); 29] = [
    ("LENGTHUNIT", "m", 1.0, 1),
    ("AREAUNIT", "m²", 1.0, 2),
    ("VOLUMEUNIT", "m³", 1.0, 3),
    ("MASSUNIT", "g", 1e-3, 1),
    ("TIMEUNIT", "s", 1.0, 1),
    ("PLANEANGLEUNIT", "rad", 1.0, 1),
    ("SOLIDANGLEUNIT", "sr", 1.0, 1),
    ("THERMODYNAMICTEMPERATUREUNIT", "K", 1.0, 1),
    ("ABSORBEDDOSEUNIT", "Gy", 1.0, 1),
    ("AMOUNTOFSUBSTANCEUNIT", "mol", 1.0, 1),
    ("DOSEEQUIVALENTUNIT", "Sv", 1.0, 1),
    ("ELECTRICCAPACITANCEUNIT", "F", 1.0, 1),
    ("ELECTRICCHARGEUNIT", "C", 1.0, 1),
    ("ELECTRICCONDUCTANCEUNIT", "S", 1.0, 1),
    ("ELECTRICCURRENTUNIT", "A", 1.0, 1),
    ("ELECTRICRESISTANCEUNIT", "Ω", 1.0, 1),
    ("ELECTRICVOLTAGEUNIT", "V", 1.0, 1),
    ("ENERGYUNIT", "J", 1.0, 1),
    ("FORCEUNIT", "N", 1.0, 1),
    ("FREQUENCYUNIT", "Hz", 1.0, 1),
    ("ILLUMINANCEUNIT", "lx", 1.0, 1),
    ("INDUCTANCEUNIT", "H", 1.0, 1),
    ("LUMINOUSFLUXUNIT", "lm", 1.0, 1),
    ("LUMINOUSINTENSITYUNIT", "cd", 1.0, 1),
    ("MAGNETICFLUXDENSITYUNIT", "T", 1.0, 1),
    ("MAGNETICFLUXUNIT", "Wb", 1.0, 1),
    ("POWERUNIT", "W", 1.0, 1),
    ("PRESSUREUNIT", "Pa", 1.0, 1),
    ("RADIOACTIVITYUNIT", "Bq", 1.0, 1),
];

/// Derived units that are not written in base units. Each takes a prefix.
const DERIVED: [(&str, &str, Dimensions); 20] = [
    ("ANGULARVELOCITYUNIT", "rad/s", [0, 0, -1, 0, 0, 0, 0]),
    ("ROTATIONALFREQUENCYUNIT", "Hz", [0, 0, -1, 0, 0, 0, 0]),
    ("CURVATUREUNIT", "rad/m", [-1, 0, 0, 0, 0, 0, 0]),
    ("ROTATIONALSTIFFNESSUNIT", "N·m/rad", [2, 1, -2, 0, 0, 0, 0]),
    ("LINEARMOMENTUNIT", "N·m/m", [1, 1, -2, 0, 0, 0, 0]),
    ("SOUNDPOWERUNIT", "W", [2, 1, -3, 0, 0, 0, 0]),
    ("SOUNDPRESSUREUNIT", "Pa", [-1, 1, -2, 0, 0, 0, 0]),
    ("THERMALTRANSMITTANCEUNIT", "W/(m²·K)", [0, 1, -3, 0, -1, 0, 0]),
    ("THERMALADMITTANCEUNIT", "W/(m²·K)", [0, 1, -3, 0, -1, 0, 0]),
    ("THERMALCONDUCTANCEUNIT", "W/(m·K)", [1, 1, -3, 0, -1, 0, 0]),
    ("HEATFLUXDENSITYUNIT", "W/m²", [0, 1, -3, 0, 0, 0, 0]),
    ("SPECIFICHEATCAPACITYUNIT", "J/(kg·K)", [2, 0, -2, 0, -1, 0, 0]),
    ("HEATINGVALUEUNIT", "J/kg", [2, 0, -2, 0, 0, 0, 0]),
    ("LINEARFORCEUNIT", "N/m", [0, 1, -2, 0, 0, 0, 0]),
    ("LINEARSTIFFNESSUNIT", "N/m", [0, 1, -2, 0, 0, 0, 0]),
    ("PLANARFORCEUNIT", "N/m²", [-1, 1, -2, 0, 0, 0, 0]),
    ("MODULUSOFELASTICITYUNIT", "Pa", [-1, 1, -2, 0, 0, 0, 0]),
    ("SHEARMODULUSUNIT", "Pa", [-1, 1, -2, 0, 0, 0, 0]),
    ("DYNAMICVISCOSITYUNIT", "Pa·s", [-1, 1, -1, 0, 0, 0, 0]),
    ("TORQUEUNIT", "N·m", [2, 1, -2, 0, 0, 0, 0]),
];

const RESISTANCE: Dimensions = [0, -1, 3, 0, 1, 0, 0];

/// Other units, by the SI unit that they are a multiple of.
const MULTIPLES: [(&str, &str, f64); 56] = [
    ("m", "in", 0.0254),
    ("m", "ft", 0.3048),
    ("m", "yd", 0.9144),
    ("m", "mi", 1609.344),
    ("m²", "in²", 6.4516e-4),
    ("m²", "ft²", 0.092_903_04),
    ("m²", "yd²", 0.836_127_36),
    ("m²", "ha", 1e4),
    ("m²", "acres", 4046.856),
    ("m³", "L", 1e-3),
    ("m³", "in³", 1.638_706e-5),
    ("m³", "ft³", 0.028_316_85),
    ("m³", "yd³", 0.764_554_9),
    ("m³", "US gal", 3.785_412e-3),
    ("g", "t", 1e3),
    ("g", "lb", 0.453_592_37),
    ("s", "min", 60.0),
    ("s", "h", 3600.0),
    ("s", "days", 86_400.0),
    ("s", "years", 31_556_926.0),
    ("rad", "°", std::f64::consts::PI / 180.0),
    ("rad", "gon", std::f64::consts::PI / 200.0),
    ("N", "lbf", 4.448_222),
    ("N", "kip", 4448.222),
    ("Pa", "psi", 6894.757),
    ("Pa", "ksi", 6_894_757.0),
    ("Pa", "bar", 1e5),
    ("J", "kWh", 3.6e6),
    ("J", "Btu", 1055.056),
    ("W", "Btu/h", 0.293_071),
    ("W/(m²·K)", "Btu/(h·ft²·°F)", 5.678_263),
    ("m³/s", "L/s", 1e-3),
    ("m³/s", "m³/h", 1.0 / 3600.0),
    ("m³/s", "ft³/min", 4.719_474e-4),
    ("m³/s", "ft³/s", 0.028_316_85),
    ("m/s", "ft/s", 0.3048),
    ("m/s", "km/h", 1.0 / 3.6),
    ("kg/m³", "lb/ft³", 16.018_46),
    ("m⁴", "mm⁴", 1e-12),
    ("m⁴", "cm⁴", 1e-8),
    ("m⁴", "in⁴", 4.162_314e-7),
    ("m³", "cm³", 1e-6),
    ("m³", "mm³", 1e-9),
    ("m/s", "mm/s", 1e-3),
    ("m/s", "cm/s", 1e-2),
    ("m/s", "ft/min", 0.005_08),
    ("kg/s", "g/s", 1e-3),
    ("kg/s", "kg/min", 1.0 / 60.0),
    ("kg/s", "kg/h", 1.0 / 3600.0),
    ("/s", "/min", 1.0 / 60.0),
    ("/s", "/h", 1.0 / 3600.0),
    ("Hz", "rpm", 1.0 / 60.0),
    ("rad/s", "rpm", std::f64::consts::TAU / 60.0),
    ("rad/s", "°/s", std::f64::consts::PI / 180.0),
    ("Pa", "hPa", 100.0),
    ("N/m²", "N/mm²", 1e6),
];

impl UnitScale {
    /// The symbol of this unit of `kind`, such as `LENGTHUNIT`; `None` if it has no dimension.
    /// One that has no usual symbol is a multiple of the SI unit: `× 0.25 m`.
    pub fn symbol(self, kind: &str) -> Option<String> {
        // A level is in decibels, whatever unit the file gives for what it is a level of.
        if kind.ends_with("LEVELUNIT") {
            return None;
        }
        if self.offset != 0.0 {
            return self.temperature_symbol().map(str::to_owned);
        }
        let (si, size, power) = self.si_symbol(kind)?;
        for (base, symbol, factor) in MULTIPLES {
            if base == si && is_about(self.factor, factor) {
                return Some(symbol.to_owned());
            }
        }
        for (prefix, exponent) in PREFIXES {
            if (power != 0 || exponent == 0)
                && is_about(self.factor, size * 10f64.powi(exponent * power))
            {
                return Some(format!("{prefix}{si}"));
            }
        }
        // Six digits hide the rounding of a product of units.
        let multiple: f64 = format!("{:.5e}", self.factor / size).parse().ok()?;
        Some(format!("× {multiple} {si}"))
    }

    /// `None` for a kind that has no usual unit.
    pub(super) fn dimensions_of_kind(kind: &str) -> Option<Dimensions> {
        let derived = DERIVED.iter().find(|(known, ..)| *known == kind);
        Self::dimensions_of_si_kind(kind).or(derived.map(|&(.., dimensions)| dimensions))
    }

    fn temperature_symbol(self) -> Option<&'static str> {
        let celsius = Self::si(None, "DEGREE_CELSIUS")?;
        match self.convert(212.0, celsius) {
            same if is_about(same, 212.0) => Some("°C"),
            boiling if is_about(boiling, 100.0) => Some("°F"),
            _ => None,
        }
    }

    /// As in `PREFIXED`; a power of 0 stands for no prefix.
    fn si_symbol(self, kind: &str) -> Option<(String, f64, i32)> {
        if let Some(&(_, symbol, size, power)) = PREFIXED.iter().find(|known| known.0 == kind)
            && (self == Self::SI || self.suits(kind))
        {
            return Some((symbol.to_owned(), size, power));
        }
        for (known, symbol, dimensions) in DERIVED {
            if known == kind && (self == Self::SI || self.dimensions == dimensions) {
                return Some((symbol.to_owned(), 1.0, 1));
            }
        }
        if self.dimensions == RESISTANCE {
            return Some(("m²·K/W".to_owned(), 1.0, 0));
        }
        Some((in_base_units(self.dimensions)?, 1.0, 0))
    }
}

/// `kg/m³`
fn in_base_units(dimensions: Dimensions) -> Option<String> {
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for (symbol, exponent) in BASE_SYMBOLS.into_iter().zip(dimensions) {
        let power = match exponent.unsigned_abs() {
            0 => continue,
            1 => symbol.to_owned(),
            small @ 2..=6 => format!("{symbol}{}", ['²', '³', '⁴', '⁵', '⁶'][small as usize - 2]),
            large => format!("{symbol}^{large}"),
        };
        if exponent > 0 { above.push(power) } else { below.push(power) }
    }
    match (above.join("·"), &below[..]) {
        (above, []) => Some(above).filter(|above| !above.is_empty()),
        (above, [only]) => Some(format!("{above}/{only}")),
        (above, _) => Some(format!("{above}/({})", below.join("·"))),
    }
}

/// Exporters round a square foot to 0.0929 m², and a degree to 0.01745.
fn is_about(value: f64, wanted: f64) -> bool {
    (value - wanted).abs() <= 5e-4 * wanted
}

#[cfg(test)]
mod tests {
    use super::*;

    fn si(prefix: &str, name: &str) -> UnitScale {
        UnitScale::si(Some(prefix).filter(|prefix| !prefix.is_empty()), name).unwrap()
    }

    fn product(parts: &[(UnitScale, i32)]) -> UnitScale {
        parts.iter().fold(UnitScale::SI, |all, &(part, power)| all.times(part, power).unwrap())
    }

    #[test]
    fn units_have_their_usual_symbols() {
        let (metre, kelvin, kilogram) = (si("", "METRE"), si("", "KELVIN"), si("KILO", "GRAM"));
        let (second, millimetre) = (si("", "SECOND"), si("MILLI", "METRE"));
        let minute = second.converted("minute", 60.0, 0.0).unwrap();
        let hour = second.converted("hour", 3600.0, 0.0).unwrap();
        for (kind, scale, symbol) in [
            ("ANGULARVELOCITYUNIT", product(&[(si("", "RADIAN"), 1), (second, -1)]), "rad/s"),
            ("ROTATIONALFREQUENCYUNIT", product(&[(minute, -1)]), "rpm"),
            ("LINEARVELOCITYUNIT", product(&[(millimetre, 1), (second, -1)]), "mm/s"),
            ("MASSFLOWRATEUNIT", product(&[(kilogram, 1), (hour, -1)]), "kg/h"),
            ("MOMENTOFINERTIAUNIT", product(&[(si("CENTI", "METRE"), 4)]), "cm⁴"),
            ("PRESSUREUNIT", si("HECTO", "PASCAL"), "hPa"),
            ("PLANARFORCEUNIT", product(&[(si("", "NEWTON"), 1), (millimetre, -2)]), "N/mm²"),
            ("SOUNDPOWERUNIT", product(&[(kilogram, 1), (metre, 2), (second, -3)]), "W"),
            ("LENGTHUNIT", si("MILLI", "METRE"), "mm"),
            ("LENGTHUNIT", UnitScale::SI, "m"),
            ("LENGTHUNIT", metre.converted("Fuß", 0.3048, 0.0).unwrap(), "ft"),
            ("LENGTHUNIT", metre.converted("module", 0.25, 0.0).unwrap(), "× 0.25 m"),
            ("LENGTHUNIT", si("", "SQUARE_METRE"), "m²"),
            ("AREAUNIT", si("CENTI", "SQUARE_METRE"), "cm²"),
            ("MASSUNIT", kilogram, "kg"),
            ("PLANEANGLEUNIT", si("", "RADIAN").converted("deg", 0.01745, 0.0).unwrap(), "°"),
            ("THERMODYNAMICTEMPERATUREUNIT", si("", "DEGREE_CELSIUS"), "°C"),
            ("THERMODYNAMICTEMPERATUREUNIT", kelvin.converted("F", 1.8, -459.67).unwrap(), "°F"),
            ("MASSDENSITYUNIT", product(&[(kilogram, 1), (metre, -3)]), "kg/m³"),
            (
                "VOLUMETRICFLOWRATEUNIT",
                product(&[(si("DECI", "METRE"), 3), (si("", "SECOND"), -1)]),
                "L/s",
            ),
            ("LINEARFORCEUNIT", product(&[(si("KILO", "NEWTON"), 1), (metre, -1)]), "kN/m"),
            (
                "THERMALTRANSMITTANCEUNIT",
                product(&[(si("", "WATT"), 1), (metre, -2), (kelvin, -1)]),
                "W/(m²·K)",
            ),
        ] {
            assert_eq!(scale.symbol(kind).as_deref(), Some(symbol));
        }
        assert_eq!(UnitScale::SI.symbol("PHUNIT"), None);
        assert_eq!(si("", "PASCAL").symbol("SOUNDPRESSURELEVELUNIT"), None);
    }
}
