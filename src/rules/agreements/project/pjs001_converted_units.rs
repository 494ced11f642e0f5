use super::conversions::CONVERSIONS;
use crate::ifc::units::UnitScale;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::{listed, quoted};

pub(super) const RULE: Rule = Rule {
    code: "PJS001",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Conversion-based units",
    demand: "Each IfcConversionBasedUnit among the project's units rests directly on an \
        IfcSIUnit. One for length, area, volume or plane angle rests on the SI unit of that \
        kind, and has one of the names that IFC recommends, in any case. A unit with a \
        recommended name has the factor of that name, to one part in a million.",
    mend: "Define the unit by a recommended name and its full factor to the SI unit, or use an \
        IfcSIUnit.",
    check,
};

/// The kinds of unit whose names are fixed, each with its SI unit.
const FIXED_KINDS: [(&str, &str); 4] = [
    ("AREAUNIT", "SQUARE_METRE"),
    ("LENGTHUNIT", "METRE"),
    ("PLANEANGLEUNIT", "RADIAN"),
    ("VOLUMEUNIT", "CUBIC_METRE"),
];

/// Relative. It must tell the foot from the US survey foot, which is two parts in a million longer.
const TOLERANCE: f64 = 1e-6;

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcConversionBasedUnit", |unit, breaches| {
        // The agreement leaves out the subtype that has an offset.
        if unit.entity_name() == "IfcConversionBasedUnit" && is_of_project(unit) {
            check_unit(unit, breaches);
        }
    });
}

fn is_of_project(unit: Node) -> bool {
    unit.used_in("IfcUnitAssignment", "Units")
        .any(|assignment| assignment.used_in("IfcProject", "UnitsInContext").next().is_some())
}

fn check_unit(unit: Node, breaches: &mut Breaches) {
    let name = unit.text("Name").unwrap_or_default();
    let fixed = FIXED_KINDS.into_iter().find(|(kind, _)| unit.has_word("UnitType", kind));
    let mut conversion = CONVERSIONS.iter().find(|(known, ..)| known.eq_ignore_ascii_case(&name));
    if let Some((kind, si_name)) = fixed {
        conversion = conversion.filter(|&&(_, _, base)| base == si_name);
        if conversion.is_none() {
            add_unknown_name(unit, &name, kind, si_name, breaches);
        }
    }
    let Some(measure) = unit.node("ConversionFactor") else { return };
    let Some(base) = measure.node("UnitComponent") else { return };
    if !base.is("IfcSIUnit") {
        let cause = "a conversion-based unit must rest directly on an SI unit";
        breaches.add(unit, cause, &format!("{} rests on {base}", quoted(&name)));
    } else if let Some((kind, si_name)) = fixed
        && !base.has_word("Name", si_name)
    {
        let cause = format!("a conversion-based {kind} must rest on {si_name}");
        let found = format!("{} rests on {}, in {base}", quoted(&name), si_unit_in_words(base));
        breaches.add(unit, &cause, &found);
    } else if let Some(&(known, factor, si_name)) = conversion
        && !has_factor(measure, base, factor, si_name)
    {
        let cause = format!("the unit '{known}' must be {factor} {si_name}");
        // All digits are shown, since the difference may lie beyond the usual seven.
        let own = measure
            .real("ValueComponent")
            .map_or("no number of".to_owned(), |own| format!("{own:?}"));
        breaches.add(unit, &cause, &format!("{measure} makes it {own} {}", si_unit_in_words(base)));
    }
}

fn add_unknown_name(unit: Node, name: &str, kind: &str, si_name: &str, breaches: &mut Breaches) {
    let of_kind = CONVERSIONS.iter().filter(|&&(_, _, base)| base == si_name);
    let names: Vec<_> = of_kind.map(|(known, ..)| quoted(known)).collect();
    let names = listed(&names, "or", names.len());
    let cause = format!("a conversion-based {kind} must be named {names}");
    breaches.add(unit, &cause, &format!("it is named {}", quoted(name)));
}

fn has_factor(measure: Node, base: Node, factor: f64, si_name: &str) -> bool {
    if let Some(own) = measure.real("ValueComponent")
        && base.has_word("Name", si_name)
        && let Some(of_base) = UnitScale::si(base.word("Prefix").as_deref(), si_name)
        && let Some(unprefixed) = UnitScale::si(None, si_name)
    {
        let own = own * of_base.factor / unprefixed.factor;
        return (own - factor).abs() <= TOLERANCE * factor;
    }
    false
}

/// `MILLI METRE`
fn si_unit_in_words(unit: Node) -> String {
    let name = unit.word("Name").unwrap_or("a unit without a name".into());
    match unit.word("Prefix") {
        Some(prefix) => format!("{prefix} {name}"),
        None => name.into_owned(),
    }
}
