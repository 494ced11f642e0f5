//! Whether the values of a standard property are those that its definition allows.

use crate::ifc::standard_sets::StandardProperty;
use crate::model::{Node, Value};
use crate::near_miss::nearest;
use crate::schema::Named;
use crate::words::{listed, quoted};

/// For each kind of property, the attributes that hold values, each with the place of its data type
/// in the definition.
const VALUES: [(&str, &[(&str, usize)]); 5] = [
    ("IfcPropertySingleValue", &[("NominalValue", 0)]),
    (
        "IfcPropertyBoundedValue",
        &[("LowerBoundValue", 0), ("UpperBoundValue", 0), ("SetPointValue", 0)],
    ),
    ("IfcPropertyListValue", &[("ListValues", 0)]),
    ("IfcPropertyTableValue", &[("DefiningValues", 0), ("DefinedValues", 1)]),
    ("IfcPropertyReferenceValue", &[("PropertyReference", 0)]),
];

pub(super) struct Misfit {
    /// What follows "must".
    pub demand: String,
    pub found: String,
}

/// The first value that does not fit. The property is of the kind that the definition gives.
pub(super) fn misfit(property: Node, definition: &StandardProperty) -> Option<Misfit> {
    if !definition.items.is_empty() {
        return unknown_item(property, &definition.items);
    }
    let &(_, attributes) = VALUES.iter().find(|&&(entity, _)| entity == definition.entity)?;
    let schema = property.model.schema();
    for &(attribute, place) in attributes {
        let wanted = schema.lookup(definition.data_types.get(place)?)?;
        let value = property.value(attribute);
        let mut types =
            std::iter::once(value).chain(value.members()).filter_map(|it| type_of(property, it));
        if let Some(other) = types.find(|&actual| !schema.is_a(actual, wanted)) {
            return Some(Misfit {
                demand: format!("have {} in {attribute}", schema.name_of(wanted)),
                found: format!("it has an {}", schema.name_of(other)),
            });
        }
    }
    None
}

fn type_of(property: Node, value: Value) -> Option<Named> {
    match value {
        Value::Typed(typed) => typed.type_id().map(Named::Type),
        _ => Some(Named::Entity(property.follow(value)?.entity)),
    }
}

fn unknown_item(property: Node, items: &[&str]) -> Option<Misfit> {
    for value in property.value("EnumerationValues").members() {
        let found = match value.text() {
            Some(text) if items.contains(&&*text) => continue,
            Some(text) => format!("it has {}", with_suggestion(&text, items.iter().copied())),
            None => "it has a value that is no text".to_owned(),
        };
        return Some(Misfit { demand: format!("be {}", listed(items, "or", 12)), found });
    }
    None
}

/// A name or an item that is not among the known ones.
pub(super) fn with_suggestion<'k>(text: &str, known: impl Iterator<Item = &'k str>) -> String {
    match nearest(text, known) {
        Some(meant) => format!("{}, which is close to {meant}", quoted(text)),
        None => quoted(text),
    }
}
