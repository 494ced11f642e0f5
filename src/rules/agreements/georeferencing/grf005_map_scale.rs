//! IFC multiplies a local coordinate by `Scale` to get a map coordinate, so millimetres on a map in
//! metres need 0.001. The text of the Validation Service's rule agrees, but the service itself
//! demands the inverse, 1000. We accept IFC's scale, doubt the inverse, and report any other.

use super::epsg::System;
use crate::ifc::units::{metres_of_unit, metres_per_unit};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{FROM_IFC4, Release};
use crate::words::real_in_words;

pub(super) const RULE: Rule = Rule {
    code: "GRF005",
    kind: Kind::Practice,
    releases: FROM_IFC4,
    title: "A map conversion scales between the units",
    demand: "The Scale of a map conversion is the project's length unit divided by that of the map: \
        0.001 for a model in millimetres on a map in metres. An unset Scale is 1. The map's unit is \
        that of its EPSG code, or else its MapUnit. The Validation Service demands the inverse \
        ratio, against IFC's definition, so a model that has the inverse gets a doubt.",
    mend: "Set Scale to the project's length unit divided by that of the map.",
    check,
};

const CAUSE: &str =
    "the Scale of a map conversion should be the model's length unit over the map's";

const MEND_OF_MAP_UNIT: &str = "Make MapUnit the unit of the EPSG system, and give Eastings, \
    Northings and OrthogonalHeight in it. Then set Scale to the project's length unit divided by it.";

/// Relative. A ratio may be rounded, as 0.3048 is for the US survey foot.
const ROUNDING: f64 = 2e-5;

/// Relative. It tells the foot from the US survey foot, which is longer by two millionths.
const SAME_UNIT: f64 = 1e-6;

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let project_unit = metres_per_unit(model);
    breaches.check_each(model, "IfcMapConversion", |conversion, breaches| {
        check_conversion(conversion, project_unit, breaches);
    });
}

fn check_conversion(conversion: Node, project_unit: Option<f64>, breaches: &mut Breaches) {
    let Some(target) = conversion.node("TargetCRS") else { return };
    let source_unit = match conversion.node("SourceCRS") {
        Some(source) if source.is("IfcCoordinateReferenceSystem") => unit_of(source),
        _ => project_unit,
    };
    let Some(source_unit) = source_unit else {
        breaches.leave_unchecked(conversion, "the length unit that it converts from is not known");
        return;
    };
    let Some(target_unit) = unit_of(target) else {
        let reason = format!("{target} has no MapUnit, and no EPSG code that gives a length unit");
        breaches.leave_unchecked(conversion, &reason);
        return;
    };
    let (scale, wanted) = (conversion.real("Scale"), source_unit / target_unit);
    // Where MapUnit contradicts the code, the ratio to either unit is wrong for the other.
    let other_unit = map_unit_of(target).filter(|&unit| !is_within(unit, target_unit, ROUNDING));
    let has_equal_units = is_ratio(None, wanted);
    if is_ratio(scale, wanted) && (other_unit.is_none() || has_equal_units) {
        return;
    }
    let stated = scale.map_or("unset".to_owned(), real_in_words);
    let [from, to, ratio] = [source_unit, target_unit, wanted].map(real_in_words);
    let found = format!(
        "Scale is {stated}, but units of {from} m on a map in units of {to} m need {ratio}"
    );
    if is_ratio(scale, 1.0 / wanted) {
        let reason =
            format!("{found} by IFC's definition; the Validation Service wants the inverse");
        breaches.leave_unchecked(conversion, &reason);
    } else if let Some(other_unit) = other_unit {
        let cause = "a map's MapUnit should be that of its EPSG code, so that one Scale fits both";
        let found = format!(
            "{target} has a MapUnit of {} m and the EPSG code of a \
             system in units of {to} m, while Scale is {stated} and the model is in units of {from} m",
            real_in_words(other_unit)
        );
        breaches.add_with_mend(conversion, cause, &found, MEND_OF_MAP_UNIT);
    } else {
        breaches.add(conversion, CAUSE, &found);
    }
}

/// In metres.
fn unit_of(system: Node) -> Option<f64> {
    let named = system.text("Name").and_then(|name| System::named(&name));
    named.and_then(|named| named.metres_per_unit).or_else(|| map_unit_of(system))
}

fn map_unit_of(system: Node) -> Option<f64> {
    metres_of_unit(system.model, system.node("MapUnit")?.instance)
}

fn is_ratio(scale: Option<f64>, ratio: f64) -> bool {
    match scale {
        Some(scale) if scale != 1.0 => is_within(scale, ratio, ROUNDING),
        _ => is_within(1.0, ratio, SAME_UNIT),
    }
}

fn is_within(value: f64, wanted: f64, tolerance: f64) -> bool {
    (value / wanted - 1.0).abs() <= tolerance
}
