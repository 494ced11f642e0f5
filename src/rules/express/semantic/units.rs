//! Units, and the coordinate reference systems that name them.

use std::collections::BTreeMap;

use super::checks::unit_of_other_kind;
use crate::ifc::derived::units::dimensions;
use crate::ifc::predefined::USER_DEFINED;
use crate::ifc::units::{LENGTH, UnitScale};
use crate::model::{Node, Value};
use crate::rules::express::checks::{other_than, some_of, unnamed_choice};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, IFC4, IFC4X3};
use crate::schema::Named;

pub(super) const RULES: &[WhereRule] = &[
    // IFC2X3 gives capacitance and the farad two sets of exponents, both wrong. The true ones count.
    WhereRule {
        codes: &[("IfcNamedUnit.WR1", EVERY_RELEASE)],
        demand: "a unit must have the dimensions of its UnitType",
        mend: "Correct the UnitType, or else the Name of an SI unit or the Dimensions of another. The exponents are those of length, mass, time, current, temperature, amount and luminous intensity.",
        check: Check::Entity(wrong_dimensions),
    },
    WhereRule {
        codes: &[("IfcDerivedUnit.WR1", EVERY_RELEASE)],
        demand: "a derived unit must have several elements, or one whose Exponent is not 1",
        mend: "Use the named unit itself.",
        check: Check::Entity(mere_alias),
    },
    WhereRule {
        codes: &[("IfcDerivedUnit.WR2", EVERY_RELEASE)],
        demand: "a derived unit whose UnitType is USERDEFINED must have a UserDefinedType",
        mend: "Name the kind of unit in UserDefinedType, or choose a standard one.",
        check: Check::Entity(|unit| unnamed_choice(unit, "UnitType", "UserDefinedType")),
    },
    WhereRule {
        codes: &[("IfcUnitAssignment.WR01", EVERY_RELEASE)],
        demand: "a unit assignment must have at most one unit of each kind, and one currency",
        mend: "Keep one unit of each kind. A property or quantity in another unit names that itself.",
        check: Check::Entity(rival_units),
    },
    WhereRule {
        codes: &[
            ("IfcProjectedCRS.IsLengthUnit", IFC4),
            ("IfcProjectedCRS.MapUnitIsLength", IFC4X3),
        ],
        demand: "the MapUnit of a projected coordinate system must be a unit of length",
        mend: "Refer to a unit of length, such as the metre.",
        check: Check::Entity(|system| unit_of_other_kind(system, "MapUnit", LENGTH)),
    },
    WhereRule {
        codes: &[("IfcGeographicCRS.AngleUnitIsPlaneAngle", IFC4X3)],
        demand: "the AngleUnit of a geographic coordinate system must be a unit of plane angle",
        mend: "Refer to a unit of plane angle, such as the degree.",
        check: Check::Entity(|system| unit_of_other_kind(system, "AngleUnit", "PLANEANGLEUNIT")),
    },
    WhereRule {
        codes: &[("IfcGeographicCRS.HeightUnitIsLength", IFC4X3)],
        demand: "the HeightUnit of a geographic coordinate system must be a unit of length",
        mend: "Refer to a unit of length, such as the metre.",
        check: Check::Entity(|system| unit_of_other_kind(system, "HeightUnit", LENGTH)),
    },
    WhereRule {
        codes: &[("IfcCoordinateReferenceSystem.NameOrWKT", IFC4X3)],
        demand: "a coordinate reference system must have a Name or one well-known text",
        mend: "Give its EPSG code as the Name, or describe it in an IfcWellKnownText.",
        check: Check::Entity(unidentified_system),
    },
    WhereRule {
        codes: &[("IfcMapConversion.TargetCRSOnlyProjected", IFC4X3)],
        demand: "the TargetCRS of a map conversion must be an IfcProjectedCRS",
        mend: "Refer to a projected system, or use an IfcRigidOperation for a geographic one.",
        check: Check::Entity(|conversion| {
            other_than(conversion, "TargetCRS", &["IfcProjectedCRS"])
        }),
    },
    WhereRule {
        codes: &[("IfcRigidOperation.SameCoordinateType", IFC4X3)],
        demand: "the two coordinates of a rigid operation must both be lengths or both be plane angles",
        mend: "Write both as IfcLengthMeasure, or both as IfcPlaneAngleMeasure.",
        check: Check::Entity(unlike_coordinates),
    },
];

fn wrong_dimensions(unit: Node) -> Option<String> {
    let kind = unit.word("UnitType")?;
    let wanted = UnitScale::dimensions_of_si_kind(&kind)?;
    let actual = dimensions(unit).filter(|&actual| actual != wanted)?;
    let subject = unit.word("Name").unwrap_or("it".into());
    Some(format!("{kind} needs the exponents {wanted:?}, and {subject} has {actual:?}"))
}

fn mere_alias(unit: Node) -> Option<String> {
    let mut elements = unit.value("Elements").members();
    let only = unit.follow(elements.next()?)?;
    if elements.next().is_some() || only.value("Exponent").integer()? != 1 {
        return None;
    }
    Some(format!("it has only {only}, with the Exponent 1"))
}

fn rival_units(assignment: Node) -> Option<String> {
    let mut by_kind: BTreeMap<_, Vec<Node>> = BTreeMap::new();
    for unit in assignment.nodes("Units") {
        let kind = if unit.is("IfcMonetaryUnit") {
            Some("currency".into())
        } else {
            unit.word("UnitType")
        };
        if let Some(kind) = kind.filter(|kind| kind != USER_DEFINED) {
            by_kind.entry(kind).or_default().push(unit);
        }
    }
    let mut rivals = Vec::new();
    for (kind, units) in by_kind.iter().filter(|(_, units)| units.len() > 1) {
        rivals.push(format!("{kind} ({})", some_of(units.iter().map(|unit| unit.label()))?));
    }
    Some(format!("it has several for {}", some_of(rivals.iter())?))
}

fn unidentified_system(system: Node) -> Option<String> {
    if system.has("Name") {
        return None;
    }
    match system.inverse("WellKnownText").count() {
        0 => Some("it has neither".to_owned()),
        1 => None,
        count => Some(format!("it has no Name, and {count} such texts")),
    }
}

fn unlike_coordinates(operation: Node) -> Option<String> {
    let schema = operation.model.schema();
    let Value::Typed(first) = operation.value("FirstCoordinate") else { return None };
    let Value::Typed(second) = operation.value("SecondCoordinate") else { return None };
    let types = [first.type_id()?, second.type_id()?];
    for measure in ["IfcLengthMeasure", "IfcPlaneAngleMeasure"] {
        let measure = schema.lookup_literal(measure)?;
        if types.iter().all(|&actual| schema.is_a(Named::Type(actual), measure)) {
            return None;
        }
    }
    let [first, second] = types.map(|id| &schema.type_def(id).name);
    Some(format!("they are {first} and {second}"))
}
