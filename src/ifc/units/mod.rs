//! The unit of each measure in a model, and the model's precision.
//!
//! A number in IFC has a type, such as `IfcLengthMeasure`, which tells its *kind*, `LENGTHUNIT`. Its
//! unit is the one that its *carrier* names (a property, a table column, a map conversion), or else
//! the project's unit of that kind. Where neither can be read the measure has no scale, and a
//! caller must not guess one: 900 may be millimetres or metres.

mod carriers;
mod scale;
mod symbol;

use std::sync::atomic::{AtomicBool, Ordering};

pub(crate) use carriers::ValuePlace;
pub(crate) use scale::{Dimensions, UnitScale};

use crate::model::{Instance, Model, Value};
use crate::schema::{Named, Schema, TypeId, TypeKind};
use crate::words::listed;

pub(crate) const LENGTH: &str = "LENGTHUNIT";

/// In metres. A delivery does not choose its own tolerance.
const COARSEST_PRECISION: f64 = 0.001;

/// Real units are defined in two or three steps; one that is defined by itself never ends.
const MAX_DEFINITION_DEPTH: usize = 6;

/// More than any real derived unit has. It bounds the work on a definition that repeats itself.
const MAX_UNIT_ELEMENTS: usize = 12;

/// A compound angle is degrees, minutes and seconds, whatever the units.
const KINDS_WITHOUT_SCALE: [&str; 2] = ["USERDEFINED", "COMPOUNDPLANEANGLEUNIT"];

/// The units of one model.
pub(crate) struct Units<'m> {
    model: &'m Model,
    kinds: Vec<Kind<'m>>,
    /// By type: the index of its kind.
    kind_of_type: Vec<Option<usize>>,
    /// In metres.
    precision: f64,
    count_type: Option<Named>,
}

struct Kind<'m> {
    name: &'m str,
    of_project: ProjectUnit,
    /// Whether SI was taken for a measure of this kind, since the model names no unit.
    was_assumed: AtomicBool,
}

#[derive(Clone, Copy, PartialEq)]
enum ProjectUnit {
    Known(UnitScale),
    NotNamed,
    Unreadable,
}

/// What is known of the unit of one number.
#[derive(Clone, Copy)]
pub(crate) struct Measure<'u> {
    kind: &'u Kind<'u>,
    carrier: Carrier,
}

#[derive(Clone, Copy)]
enum Carrier {
    None,
    /// `is_of_kind` is false where the unit says that it is for other measures.
    Own {
        scale: UnitScale,
        is_of_kind: bool,
    },
    Unreadable,
}

impl<'m> Units<'m> {
    pub fn of(model: &'m Model) -> Self {
        let schema: &Schema = model.schema();
        let assigned = assigned_units(model);
        let mut kinds = Vec::new();
        let mut kind_of_type = vec![None; schema.types().len()];
        for name in kind_names(schema) {
            if let Some(measure) = schema.lookup(&measure_name(name)) {
                for id in schema.types().filter(|&id| schema.is_a(Named::Type(id), measure)) {
                    kind_of_type[id.index()] = Some(kinds.len());
                }
            }
            let of_project = project_unit(model, &assigned, name);
            kinds.push(Kind { name, of_project, was_assumed: AtomicBool::new(false) });
        }
        let precision = match (stated_precision(model), metres_per_unit(model)) {
            (Some(stated), Some(metres)) if stated > 0.0 => {
                (stated * metres).min(COARSEST_PRECISION)
            }
            _ => 0.0,
        };
        Self { model, kinds, kind_of_type, precision, count_type: schema.lookup("IfcCountMeasure") }
    }

    /// `None` for a plain number: one whose type has no kind, and that carries no unit which has.
    pub fn measure(&self, of_type: Option<TypeId>, place: ValuePlace) -> Option<Measure<'_>> {
        let of_type =
            of_type.and_then(|id| self.kind_of_type[id.index()]).map(|at| &self.kinds[at]);
        let unit = match carriers::own_unit(self.model, place) {
            Value::Unset => return Some(Measure { kind: of_type?, carrier: Carrier::None }),
            reference => reference.instance(),
        };
        let stated_kind = unit.and_then(|unit| self.model.get(unit, "UnitType").word());
        let stated_kind = stated_kind.and_then(|stated| {
            self.kinds.iter().find(|kind| kind.name.eq_ignore_ascii_case(stated))
        });
        let kind = of_type.or(stated_kind)?;
        let carrier = match unit.and_then(|unit| scale_of(self.model, unit, 0)) {
            Some(scale) => {
                let is_of_kind = stated_kind.is_some_and(|stated| stated.name == kind.name)
                    && scale.suits(kind.name);
                Carrier::Own { scale, is_of_kind }
            }
            None => Carrier::Unreadable,
        };
        Some(Measure { kind, carrier })
    }

    /// Of a number of this type that carries no unit of its own.
    pub fn measure_of_type(&self, of_type: TypeId) -> Option<Measure<'_>> {
        let kind = &self.kinds[self.kind_of_type[of_type.index()]?];
        Some(Measure { kind, carrier: Carrier::None })
    }

    /// Whether the number names a unit that is not in the file, so that not even its kind is known.
    pub fn has_lost_unit(&self, place: ValuePlace) -> bool {
        is_lost(self.model, carriers::own_unit(self.model, place))
    }

    /// Up to IFC4 a count may be written as a real.
    pub fn is_count(&self, of_type: Option<Named>) -> bool {
        of_type.is_some() && of_type == self.count_type
    }

    /// The distance within which two lengths are the same, in metres.
    pub fn precision(&self) -> f64 {
        self.precision
    }

    /// Names the kinds for which [`Measure::scale_towards`] has had to assume the SI unit.
    pub fn note_on_assumed_kinds(&self) -> Option<String> {
        let assumed = self.kinds.iter().filter(|kind| kind.was_assumed.load(Ordering::Relaxed));
        let names: Vec<_> = assumed.map(|kind| kind.name).collect();
        if names.is_empty() {
            return None;
        }
        Some(format!("the model names no {}, so the SI unit is assumed", listed(&names, "or", 5)))
    }
}

impl Measure<'_> {
    pub fn kind(&self) -> &str {
        self.kind.name
    }

    /// The scale of its unit; `None` if that cannot be read.
    pub fn scale(self) -> Option<UnitScale> {
        match (self.carrier, self.kind.of_project) {
            (Carrier::Own { scale, .. }, _) | (Carrier::None, ProjectUnit::Known(scale)) => {
                Some(scale)
            }
            (Carrier::None, ProjectUnit::NotNamed) => Some(UnitScale::SI),
            _ => None,
        }
    }

    /// The symbol of its unit, if the file names one that can be read.
    pub fn symbol(self) -> Option<String> {
        match (self.carrier, self.kind.of_project) {
            (Carrier::None, ProjectUnit::NotNamed) => None,
            _ => self.scale()?.symbol(self.kind.name),
        }
    }

    /// Its scale, if it can be converted to `target`, a unit of its kind.
    pub fn scale_towards(self, target: UnitScale) -> Option<UnitScale> {
        match (self.carrier, self.kind.of_project) {
            // A modulus may be given in a unit of pressure, but no length in one of area.
            (Carrier::Own { scale, is_of_kind: false }, _)
                if scale.dimensions != target.dimensions =>
            {
                return None;
            }
            (Carrier::None, ProjectUnit::NotNamed) => {
                self.kind.was_assumed.store(true, Ordering::Relaxed)
            }
            _ => {}
        }
        self.scale()
    }

    /// Its scale, if it can be converted to the SI unit of its kind. A level stays in decibels.
    pub fn scale_towards_si(self) -> Option<UnitScale> {
        if self.kind.name.ends_with("LEVELUNIT") {
            return Some(UnitScale::SI);
        }
        let dimensions = UnitScale::dimensions_of_kind(self.kind.name);
        let dimensions = dimensions.or(self.scale().map(|scale| scale.dimensions))?;
        self.scale_towards(UnitScale { dimensions, ..UnitScale::SI })
    }
}

/// The symbol of the SI unit that a number of this type is in.
pub(crate) fn si_symbol_of_type(schema: &Schema, of_type: TypeId) -> Option<String> {
    let is_kind = |kind: &&str| {
        schema.lookup(&measure_name(kind)).is_some_and(|it| schema.is_a(Named::Type(of_type), it))
    };
    UnitScale::SI.symbol(kind_names(schema).into_iter().find(is_kind)?)
}

/// The length unit of the project, in metres.
pub(crate) fn metres_per_unit(model: &Model) -> Option<f64> {
    factor_of_project_unit(model, LENGTH)
}

/// The plane angle unit of the project, in radians.
pub(crate) fn radians_per_unit(model: &Model) -> Option<f64> {
    factor_of_project_unit(model, "PLANEANGLEUNIT")
}

fn factor_of_project_unit(model: &Model, kind: &str) -> Option<f64> {
    match project_unit(model, &assigned_units(model), kind) {
        ProjectUnit::Known(scale) => Some(scale.factor),
        ProjectUnit::NotNamed => Some(1.0),
        ProjectUnit::Unreadable => None,
    }
}

/// A unit of length, in metres. `None` for any other unit, and for one that cannot be read.
pub(crate) fn metres_of_unit(model: &Model, unit: Instance) -> Option<f64> {
    Some(scale_of(model, unit, 0).filter(|scale| scale.suits(LENGTH))?.factor)
}

/// The kinds of unit that a measure can have.
pub(crate) fn kind_names(schema: &Schema) -> Vec<&str> {
    let mut names = Vec::new();
    for enumeration in ["IfcUnitEnum", "IfcDerivedUnitEnum"] {
        if let Some(Named::Type(id)) = schema.lookup(enumeration)
            && let TypeKind::Enumeration(items) = &schema.type_def(id).kind
        {
            names.extend(items.iter().map(String::as_str));
        }
    }
    names.retain(|name| !KINDS_WITHOUT_SCALE.contains(name));
    names
}

pub(crate) fn measure_name(kind: &str) -> String {
    match kind.trim_end_matches("UNIT") {
        "THERMALCONDUCTANCE" => "IfcThermalConductivityMeasure".to_owned(),
        "SECTIONAREAINTEGRAL" => "IfcSectionalAreaIntegralMeasure".to_owned(),
        quantity => format!("Ifc{quantity}Measure"),
    }
}

/// The `Precision` of the first geometric context, in the project's length unit.
fn stated_precision(model: &Model) -> Option<f64> {
    let entity = model.schema().entity_named("IfcGeometricRepresentationContext")?;
    let first =
        model.instances_of(entity).find(|&context| model.entity(context) == Some(entity))?;
    model.get(first, "Precision").real()
}

/// The references to the project's units. `Invalid` stands for any that cannot be told.
fn assigned_units(model: &Model) -> Vec<Value<'_>> {
    let schema = model.schema();
    // A library of types has units, and may have no project.
    let contexts = ["IfcProject", "IfcProjectLibrary"]
        .into_iter()
        .filter_map(|name| schema.entity_named(name));
    for context in contexts.flat_map(|entity| model.instances_of(entity)) {
        match model.get(context, "UnitsInContext") {
            Value::Unset if !model.unsound_records().any(|record| record == context) => {}
            Value::Instance(assignment)
                if let list @ Value::List(_) = model.get(assignment, "Units") =>
            {
                let mut units = Vec::new();
                list.for_each_leaf(&mut |unit| {
                    units.push(if has_known_kind(model, unit) { unit } else { Value::Invalid })
                });
                return units;
            }
            _ => return vec![Value::Invalid],
        }
    }
    Vec::new()
}

fn has_known_kind(model: &Model, unit: Value<'_>) -> bool {
    let Some(unit) = unit.instance() else { return false };
    match model.get(unit, "UnitType").word() {
        Some(stated) => {
            let mut known = kind_names(model.schema()).into_iter().chain(KINDS_WITHOUT_SCALE);
            known.any(|kind| kind.eq_ignore_ascii_case(stated))
        }
        None => !matches!(model.get(unit, "Currency"), Value::Unset),
    }
}

fn is_lost(model: &Model, reference: Value<'_>) -> bool {
    match reference {
        Value::Instance(instance) => model.entity(instance).is_none(),
        Value::Dangling(_) | Value::Invalid => true,
        _ => false,
    }
}

fn project_unit(model: &Model, assigned: &[Value<'_>], kind: &str) -> ProjectUnit {
    let mut found = ProjectUnit::NotNamed;
    for unit in assigned.iter().filter_map(|unit| unit.instance()) {
        if !model.get(unit, "UnitType").word().is_some_and(|own| own.eq_ignore_ascii_case(kind)) {
            continue;
        }
        let Some(scale) = scale_of(model, unit, 0).filter(|scale| scale.suits(kind)) else {
            return ProjectUnit::Unreadable;
        };
        if matches!(found, ProjectUnit::Known(other) if other != scale) {
            return ProjectUnit::Unreadable;
        }
        found = ProjectUnit::Known(scale);
    }
    // The unit that is lost may have been this one.
    if found == ProjectUnit::NotNamed && assigned.iter().any(|&unit| is_lost(model, unit)) {
        return ProjectUnit::Unreadable;
    }
    found
}

fn scale_of(model: &Model, unit: Instance, depth: usize) -> Option<UnitScale> {
    if depth > MAX_DEFINITION_DEPTH {
        return None;
    }
    if let Some(factor) = model.get(unit, "ConversionFactor").instance() {
        let base = scale_of(model, model.get(factor, "UnitComponent").instance()?, depth + 1)?;
        let name = model.text(unit, "Name").unwrap_or_default();
        let shift = model.get(unit, "ConversionOffset").real().unwrap_or(0.0);
        return base.converted(&name, model.get(factor, "ValueComponent").real()?, shift);
    }
    if let Value::List(elements) = model.get(unit, "Elements") {
        if elements.iter().nth(MAX_UNIT_ELEMENTS).is_some() {
            return None;
        }
        let mut product = UnitScale::SI;
        for element in elements.iter() {
            let element = element.instance()?;
            let part = scale_of(model, model.get(element, "Unit").instance()?, depth + 2)?;
            product = product.times(part, model.get(element, "Exponent").real()? as i32)?;
        }
        return Some(product);
    }
    let prefix = match model.get(unit, "Prefix") {
        Value::Unset => None,
        prefix => Some(prefix.word()?),
    };
    UnitScale::si(prefix, model.get(unit, "Name").word()?)
}
