//! Properties, quantities and their values.

use rustc_hash::FxHashSet;

use super::checks::{negative, on_both_sides, unit_of_other_kind};
use crate::model::{Model, Node, Value};
use crate::rules::breaches::Breaches;
use crate::rules::express::checks::{lacks_all, some_of, unequal_lengths, unrounded};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3};
use crate::schema::{Schema, TypeId};
use crate::words::quoted;

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[
            ("IfcComplexProperty.WR21", EVERY_RELEASE),
            ("IfcComplexPropertyTemplate.NoSelfReference", FROM_IFC4),
            ("IfcPhysicalComplexQuantity.NoSelfReference", FROM_IFC4),
            ("IfcPhysicalComplexQuantity.WR21", IFC2X3),
        ],
        demand: "a complex property, template or quantity must not contain itself",
        mend: "Take it out of its own members.",
        check: Check::Entity(contains_itself),
    },
    WhereRule {
        codes: &[
            ("IfcPropertyDependencyRelationship.NoSelfReference", FROM_IFC4),
            ("IfcPropertyDependencyRelationship.WR1", IFC2X3),
        ],
        demand: "a property must not depend on itself",
        mend: "Relate two different properties, or remove the relationship.",
        check: Check::Entity(|relation| {
            on_both_sides(relation, "DependingProperty", "DependantProperty")
        }),
    },
    WhereRule {
        codes: &[
            ("IfcPropertyBoundedValue.SameUnitUpperLower", FROM_IFC4),
            ("IfcPropertyBoundedValue.WR21", IFC2X3),
        ],
        demand: "the upper and the lower bound must be of the same type",
        mend: ONE_TYPE,
        check: Check::Entity(|property| {
            unlike_types(property, "UpperBoundValue", "LowerBoundValue")
        }),
    },
    WhereRule {
        codes: &[("IfcPropertyBoundedValue.SameUnitUpperSet", FROM_IFC4)],
        demand: "the upper bound and the set point must be of the same type",
        mend: ONE_TYPE,
        check: Check::Entity(|property| unlike_types(property, "UpperBoundValue", "SetPointValue")),
    },
    WhereRule {
        codes: &[("IfcPropertyBoundedValue.SameUnitLowerSet", FROM_IFC4)],
        demand: "the lower bound and the set point must be of the same type",
        mend: ONE_TYPE,
        check: Check::Entity(|property| unlike_types(property, "LowerBoundValue", "SetPointValue")),
    },
    WhereRule {
        codes: &[("IfcPropertyBoundedValue.WR22", IFC2X3)],
        demand: "a bounded value must have an upper or a lower bound",
        mend: "Give a bound, or leave the property out.",
        check: Check::Entity(|property| {
            lacks_all(property, &["UpperBoundValue", "LowerBoundValue"])
        }),
    },
    WhereRule {
        codes: &[
            ("IfcPropertyEnumeratedValue.WR21", FROM_IFC4),
            ("IfcPropertyEnumeratedValue.WR1", IFC2X3),
        ],
        demand: LISTED_VALUES,
        mend: "Choose from the values of the enumeration, in the same spelling and type, or add the value to it.",
        check: Check::Model(check_enumerated_values),
    },
    WhereRule {
        codes: &[("IfcPropertyEnumeration.WR01", EVERY_RELEASE)],
        demand: "all EnumerationValues must be of the same type",
        mend: ONE_TYPE,
        check: Check::Entity(|property| mixed_types(property, "EnumerationValues")),
    },
    WhereRule {
        codes: &[("IfcPropertyListValue.WR31", EVERY_RELEASE)],
        demand: "all ListValues must be of the same type",
        mend: ONE_TYPE,
        check: Check::Entity(|property| mixed_types(property, "ListValues")),
    },
    WhereRule {
        codes: &[("IfcPropertyTableValue.WR22", FROM_IFC4), ("IfcPropertyTableValue.WR2", IFC2X3)],
        demand: "all DefiningValues must be of the same type",
        mend: ONE_TYPE,
        check: Check::Entity(|property| mixed_types(property, "DefiningValues")),
    },
    WhereRule {
        codes: &[("IfcPropertyTableValue.WR23", FROM_IFC4), ("IfcPropertyTableValue.WR3", IFC2X3)],
        demand: "all DefinedValues must be of the same type",
        mend: ONE_TYPE,
        check: Check::Entity(|property| mixed_types(property, "DefinedValues")),
    },
    WhereRule {
        codes: &[("IfcPropertyTableValue.WR21", FROM_IFC4), ("IfcPropertyTableValue.WR1", IFC2X3)],
        demand: "a table value must have as many DefinedValues as DefiningValues",
        mend: "Give one defined value for each defining value.",
        check: Check::Entity(|property| {
            unequal_lengths(property, "DefiningValues", "DefinedValues")
        }),
    },
    WhereRule {
        codes: &[
            ("IfcQuantityLength.WR21", EVERY_RELEASE),
            ("IfcQuantityArea.WR21", EVERY_RELEASE),
            ("IfcQuantityVolume.WR21", EVERY_RELEASE),
            ("IfcQuantityWeight.WR21", EVERY_RELEASE),
            ("IfcQuantityTime.WR21", EVERY_RELEASE),
        ],
        demand: "the Unit of a quantity must be of the kind that it measures",
        mend: "Refer to a unit of that kind, or leave Unit unset to use the project's.",
        check: Check::Entity(unit_unlike_quantity),
    },
    WhereRule {
        codes: &[
            ("IfcQuantityLength.WR22", EVERY_RELEASE),
            ("IfcQuantityArea.WR22", EVERY_RELEASE),
            ("IfcQuantityVolume.WR22", EVERY_RELEASE),
            ("IfcQuantityWeight.WR22", EVERY_RELEASE),
            ("IfcQuantityTime.WR22", EVERY_RELEASE),
            ("IfcQuantityCount.WR21", EVERY_RELEASE),
        ],
        demand: "a quantity must not be negative",
        mend: "Check how the exporter measures it: a size below 0 is mostly a fault of calculation. A \
            value that is meant to have a sign belongs in a property.",
        check: Check::Entity(negative_quantity),
    },
];

const ONE_TYPE: &str = "Write the values with one type.";
const LISTED_VALUES: &str = "an enumerated value must be among those of its EnumerationReference";

const UNITS_OF_QUANTITIES: [(&str, &str); 5] = [
    ("IfcQuantityLength", "LENGTHUNIT"),
    ("IfcQuantityArea", "AREAUNIT"),
    ("IfcQuantityVolume", "VOLUMEUNIT"),
    ("IfcQuantityWeight", "MASSUNIT"),
    ("IfcQuantityTime", "TIMEUNIT"),
];

const QUANTITY_VALUES: [&str; 6] =
    ["LengthValue", "AreaValue", "VolumeValue", "WeightValue", "TimeValue", "CountValue"];

fn contains_itself(complex: Node) -> Option<String> {
    let lists = ["HasProperties", "HasPropertyTemplates", "HasQuantities"];
    let list = lists.iter().find(|list| complex.nodes(list).any(|member| member == complex))?;
    Some(format!("it is in its own {list}"))
}

fn type_of(value: Value) -> Option<TypeId> {
    if let Value::Typed(typed) = value { typed.type_id() } else { None }
}

fn unlike_types(property: Node, first: &str, second: &str) -> Option<String> {
    let types = [type_of(property.value(first))?, type_of(property.value(second))?];
    let [first, second] = types.map(|id| &property.model.schema().type_def(id).name);
    if first == second { None } else { Some(format!("they are {first} and {second}")) }
}

fn mixed_types(property: Node, list: &str) -> Option<String> {
    let mut types = property.value(list).members().filter_map(type_of);
    let first = types.next()?;
    let other = types.find(|&other| other != first)?;
    let [first, other] = [first, other].map(|id| &property.model.schema().type_def(id).name);
    Some(format!("it has both {first} and {other}"))
}

/// Goes from each enumeration to its properties, so that a shared one is read once.
fn check_enumerated_values(model: &Model, owner: &str, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcPropertyEnumeration", |enumeration, breaches| {
        let listed: FxHashSet<_> =
            enumeration.value("EnumerationValues").members().map(identity).collect();
        for property in enumeration.used_in(owner, "EnumerationReference") {
            let values = property.value("EnumerationValues").members();
            let unlisted = values.filter(|&value| !listed.contains(&identity(value)));
            if let Some(unlisted) =
                some_of(unlisted.filter_map(|value| value_in_words(model.schema(), value)))
                && model.is_sound(property.instance)
            {
                breaches.add(property, LISTED_VALUES, &format!("{enumeration} lacks {unlisted}"));
            }
        }
    });
}

/// Is the same for equal values of one type, however they are spelt.
fn identity(value: Value) -> (Option<TypeId>, String) {
    (type_of(value), spelling(value))
}

fn spelling(value: Value) -> String {
    match value.untyped() {
        Value::Text(text) => text.decode().into_owned(),
        Value::Enumeration(word) | Value::Binary(word) => word.to_ascii_uppercase(),
        Value::Integer(whole) => whole.to_string(),
        // Adding zero takes the sign off a negative zero.
        Value::Real(real) => (real + 0.0).to_string(),
        Value::List(parts) => parts.iter().map(spelling).collect::<Vec<_>>().join(", "),
        other => format!("{other:?}"),
    }
}

/// `the IfcLabel 'New'`
fn value_in_words(schema: &Schema, value: Value) -> Option<String> {
    let shown = value.real().map_or_else(|| quoted(&spelling(value)), unrounded);
    Some(format!("the {} {shown}", schema.type_def(type_of(value)?).name))
}

fn unit_unlike_quantity(quantity: Node) -> Option<String> {
    let (_, kind) = UNITS_OF_QUANTITIES.iter().find(|(entity, _)| quantity.is(entity))?;
    unit_of_other_kind(quantity, "Unit", kind)
}

fn negative_quantity(quantity: Node) -> Option<String> {
    QUANTITY_VALUES.iter().find_map(|attribute| negative(quantity, attribute))
}
