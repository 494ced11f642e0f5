//! Finds the unit that IFC attaches to one value, where that is not the project's.

use crate::model::{Instance, Model, Value};

/// Where a value stands in a model.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ValuePlace {
    pub owner: Instance,
    /// Of the attribute, in the owner's record.
    pub position: u16,
    /// Of the value, in the attribute's aggregate.
    pub member: u16,
}

/// The reference to the value's own unit, which may dangle; `Unset` if it has none.
pub(super) fn own_unit(model: &Model, place: ValuePlace) -> Value<'_> {
    let owner = place.owner;
    let Some(entity) = model.entity(owner) else { return Value::Unset };
    let Some(attribute) = model.schema().entity(entity).attributes.get(usize::from(place.position))
    else {
        return Value::Unset;
    };
    let has = |name| model.schema().position(entity, name).is_some();
    match attribute.name.as_str() {
        "DefiningValues" => model.get(owner, "DefiningUnit"),
        "DefinedValues" => model.get(owner, "DefinedUnit"),
        "ValueComponent" => model.get(owner, "UnitComponent"),
        "EnumerationValues" if has("EnumerationReference") => {
            follow(model, model.get(owner, "EnumerationReference"), &["Unit"])
        }
        "ListValues" if !has("Unit") => of_time_series(model, owner),
        "RowCells" => of_table_column(model, place),
        "Eastings" | "Northings" | "FirstCoordinate" | "SecondCoordinate" => {
            follow(model, model.get(owner, "TargetCRS"), &["MapUnit", "AngleUnit"])
        }
        "OrthogonalHeight" | "Height" => {
            follow(model, model.get(owner, "TargetCRS"), &["MapUnit", "HeightUnit"])
        }
        name if name.ends_with("Value") || name.ends_with("Values") => model.get(owner, "Unit"),
        _ => Value::Unset,
    }
}

/// The first of `attributes` that is set on `bearer`. A bearer that is lost stands for its lost unit.
fn follow<'m>(model: &'m Model, bearer: Value<'m>, attributes: &[&str]) -> Value<'m> {
    let Some(instance) = bearer.instance().filter(|&bearer| model.entity(bearer).is_some()) else {
        return bearer;
    };
    let mut values = attributes.iter().map(|attribute| model.get(instance, attribute));
    values.find(|value| !matches!(value, Value::Unset)).unwrap_or(Value::Unset)
}

fn of_time_series(model: &Model, entry: Instance) -> Value<'_> {
    for series in ["IfcRegularTimeSeries", "IfcIrregularTimeSeries"] {
        if let Some(series) = holder(model, series, "Values", entry) {
            return model.get(series, "Unit");
        }
    }
    Value::Unset
}

fn of_table_column(model: &Model, cell: ValuePlace) -> Value<'_> {
    let Some(table) = holder(model, "IfcTable", "Rows", cell.owner) else { return Value::Unset };
    let Value::List(columns) = model.get(table, "Columns") else { return Value::Unset };
    match columns.iter().nth(usize::from(cell.member)) {
        Some(column) => follow(model, column, &["Unit"]),
        None => Value::Unset,
    }
}

/// The first instance of `entity` that has `member` in `attribute`.
fn holder(model: &Model, entity: &str, attribute: &str, member: Instance) -> Option<Instance> {
    let entity = model.schema().entity_named(entity)?;
    let position = model.schema().position(entity, attribute)?;
    model.inverse_index(entity, position).get(member).first().copied()
}
