//! The default units of a view, as people write them.

use super::units::{field, unwrapped};
use super::xml::Element;

const PREFIXES: [(&str, &str); 16] = [
    ("EXA", "E"),
    ("PETA", "P"),
    ("TERA", "T"),
    ("GIGA", "G"),
    ("MEGA", "M"),
    ("KILO", "k"),
    ("HECTO", "h"),
    ("DECA", "da"),
    ("DECI", "d"),
    ("CENTI", "c"),
    ("MILLI", "m"),
    ("MICRO", "µ"),
    ("NANO", "n"),
    ("PICO", "p"),
    ("FEMTO", "f"),
    ("ATTO", "a"),
];

const SI_UNITS: [(&str, &str); 30] = [
    ("AMPERE", "A"),
    ("BECQUEREL", "Bq"),
    ("CANDELA", "cd"),
    ("COULOMB", "C"),
    ("CUBIC_METRE", "m³"),
    ("DEGREE_CELSIUS", "°C"),
    ("FARAD", "F"),
    ("GRAM", "g"),
    ("GRAY", "Gy"),
    ("HENRY", "H"),
    ("HERTZ", "Hz"),
    ("JOULE", "J"),
    ("KELVIN", "K"),
    ("LUMEN", "lm"),
    ("LUX", "lx"),
    ("METRE", "m"),
    ("MOLE", "mol"),
    ("NEWTON", "N"),
    ("OHM", "Ω"),
    ("PASCAL", "Pa"),
    ("RADIAN", "rad"),
    ("SECOND", "s"),
    ("SIEMENS", "S"),
    ("SIEVERT", "Sv"),
    ("SQUARE_METRE", "m²"),
    ("STERADIAN", "sr"),
    ("TESLA", "T"),
    ("VOLT", "V"),
    ("WATT", "W"),
    ("WEBER", "Wb"),
];

/// The words that the kinds of unit are run together from, where there are several.
const FIRST_WORDS: [&str; 34] = [
    "absorbed",
    "amount",
    "angular",
    "dose",
    "dynamic",
    "electric",
    "flow",
    "flux",
    "heat",
    "heating",
    "integer",
    "ion",
    "isothermal",
    "kinematic",
    "linear",
    "luminous",
    "magnetic",
    "mass",
    "modulus",
    "moisture",
    "molecular",
    "moment",
    "of",
    "per",
    "planar",
    "plane",
    "rotational",
    "solid",
    "sound",
    "specific",
    "thermal",
    "thermodynamic",
    "vapor",
    "volumetric",
];

/// `plane angle` for `PLANEANGLEUNIT`.
pub(crate) fn kind_in_words(kind: &str) -> String {
    let name = kind.trim_end_matches("UNIT").to_lowercase();
    let (mut words, mut rest) = (Vec::new(), &name[..]);
    while let Some(word) =
        FIRST_WORDS.iter().rfind(|word| rest.len() > word.len() && rest.starts_with(**word))
    {
        words.push(*word);
        rest = &rest[word.len()..];
    }
    words.push(rest);
    words.join(" ")
}

/// `mm`, `foot` or `W/(m²·K)`, for a unit whose scale could be read.
pub(super) fn symbol(unit: &Element<'_>) -> String {
    if let Some(factor) = unit.children("ConversionFactor").next() {
        return match field(unit, "Name").filter(|name| !name.is_empty()) {
            Some(name) => name.to_owned(),
            None => multiple(unwrapped(factor)).unwrap_or_default(),
        };
    }
    match unit.children("Elements").next() {
        Some(elements) => product(&elements.children),
        None => [look_up(&PREFIXES, unit, "Prefix"), look_up(&SI_UNITS, unit, "Name")].concat(),
    }
}

fn look_up(table: &[(&str, &'static str)], unit: &Element<'_>, name: &str) -> &'static str {
    let written = field(unit, name).unwrap_or_default();
    let found = table.iter().find(|(known, _)| known.eq_ignore_ascii_case(written));
    found.map_or("", |&(_, symbol)| symbol)
}

fn multiple(factor: &Element<'_>) -> Option<String> {
    let number = unwrapped(factor.children("ValueComponent").next()?).text.trim();
    Some(format!("× {number} {}", symbol(unwrapped(factor.children("UnitComponent").next()?))))
}

fn product(elements: &[Element<'_>]) -> String {
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for element in elements {
        let Some(unit) = element.children("Unit").next() else { continue };
        let exponent =
            field(element, "Exponent").and_then(|text| text.parse().ok()).unwrap_or(1i32);
        let side = if exponent < 0 { &mut below } else { &mut above };
        side.push(power(symbol(unwrapped(unit)), exponent.unsigned_abs()));
    }
    let above = if above.is_empty() { "1".to_owned() } else { above.join("·") };
    match &below[..] {
        [] => above,
        [only] => format!("{above}/{only}"),
        _ => format!("{above}/({})", below.join("·")),
    }
}

fn power(symbol: String, exponent: u32) -> String {
    let is_plain = symbol.chars().all(char::is_alphabetic);
    match exponent {
        1 => symbol,
        2 if is_plain => symbol + "²",
        3 if is_plain => symbol + "³",
        _ => format!("({symbol})^{exponent}"),
    }
}
