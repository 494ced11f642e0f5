//! The model's units and precision.

use rustc_hash::FxHashMap;

use super::{Evaluation, Item};
use crate::model::{Instance, Model, Value};
use crate::mvdxml::view::{FileId, UnitScale};
use crate::schema::{Named, TypeId};

/// By view file and type of measure.
pub(super) type Conversions = FxHashMap<(FileId, TypeId), Conversion>;

pub(super) struct Conversion {
    kind: String,
    /// `None` where the project's unit cannot be expressed in SI units.
    from_project: Option<UnitScale>,
    to: UnitScale,
}

impl<'a> Evaluation<'a> {
    /// The `Precision` of the first geometric context, or 0.
    pub(super) fn model_precision(&self) -> f64 {
        *self.precision.get_or_init(|| {
            let model = self.model;
            let entity = model.schema().entity_named("IfcGeometricRepresentationContext");
            let first = entity.and_then(|entity| {
                model.instances_of(entity).find(|&c| model.entity(c) == Some(entity))
            });
            first.and_then(|context| real(model.get(context, "Precision"))).unwrap_or(0.0)
        })
    }

    /// The measure in the default unit of `file`, if that has one for its kind.
    /// Not a number if the model's unit cannot be converted, so that no bound is met by accident.
    pub(super) fn convert(&self, measure: f64, item: &Item<'a>, file: FileId) -> Option<f64> {
        let Some(Named::Type(measure_type)) = item.kind else { return None };
        let conversion =
            self.conversions.get_or_init(|| self.conversions()).get(&(file, measure_type))?;
        // An enumerated property has its unit on its enumeration.
        let bearer =
            instance(self.model.get(item.owner, "EnumerationReference")).unwrap_or(item.owner);
        let own_unit = instance(self.model.get(bearer, "Unit"))
            .filter(|&u| is_of_kind(self.model, u, &conversion.kind));
        let from = own_unit.map_or(conversion.from_project, |unit| scale(self.model, unit, 0));
        Some(from.map_or(f64::NAN, |from| from.convert(measure, conversion.to)))
    }

    fn conversions(&self) -> Conversions {
        let (model, schema) = (self.model, &self.plan.schema);
        let mut conversions = Conversions::default();
        for (index, source) in self.plan.views.sources.iter().enumerate() {
            for (kind, to) in &source.settings.units {
                let Some(measure) = schema.lookup(&measure_name(kind)) else { continue };
                let from_project = project_scale(model, kind);
                for id in schema.types().filter(|&id| schema.is_a(Named::Type(id), measure)) {
                    conversions.insert(
                        (FileId::new(index), id),
                        Conversion { kind: kind.clone(), from_project, to: *to },
                    );
                }
            }
        }
        conversions
    }
}

/// The length unit of the project, in metres.
pub(crate) fn metres_per_unit(model: &Model) -> Option<f64> {
    project_scale(model, "LENGTHUNIT").map(|scale| scale.factor)
}

/// The project's unit of a kind; the SI unit if it declares none.
fn project_scale(model: &Model, kind: &str) -> Option<UnitScale> {
    let project = model
        .schema()
        .entity_named("IfcProject")
        .and_then(|project| model.instances_of(project).next());
    let assignment = project.and_then(|project| instance(model.get(project, "UnitsInContext")));
    let units =
        assignment.map_or_else(Vec::new, |assignment| members(model.get(assignment, "Units")));
    units
        .into_iter()
        .find(|&unit| is_of_kind(model, unit, kind))
        .map_or(Some(UnitScale::SI), |unit| scale(model, unit, 0))
}

fn measure_name(unit_kind: &str) -> String {
    match unit_kind.trim_end_matches("UNIT") {
        "THERMALCONDUCTANCE" => "IfcThermalConductivityMeasure".to_owned(),
        "SECTIONAREAINTEGRAL" => "IfcSectionalAreaIntegralMeasure".to_owned(),
        quantity => format!("Ifc{quantity}Measure"),
    }
}

fn is_of_kind(model: &Model, unit: Instance, kind: &str) -> bool {
    word(model.get(unit, "UnitType")).is_some_and(|own| own.eq_ignore_ascii_case(kind))
}

fn scale(model: &Model, unit: Instance, depth: usize) -> Option<UnitScale> {
    // Real units are defined in two or three steps; one that is defined by itself never ends.
    if depth > 6 {
        return None;
    }
    if let Some(factor) = instance(model.get(unit, "ConversionFactor")) {
        let base = scale(model, instance(model.get(factor, "UnitComponent"))?, depth + 1)?;
        let shift = real(model.get(unit, "ConversionOffset")).unwrap_or(0.0);
        return Some(base.converted(real(model.get(factor, "ValueComponent"))?, shift));
    }
    if let elements @ Value::List(_) = model.get(unit, "Elements") {
        return members(elements).into_iter().try_fold(UnitScale::SI, |product, element| {
            let part = scale(model, instance(model.get(element, "Unit"))?, depth + 1)?;
            Some(product.times(part, real(model.get(element, "Exponent"))? as i32))
        });
    }
    UnitScale::si(word(model.get(unit, "Prefix")), word(model.get(unit, "Name"))?)
}

pub(crate) fn instance(value: Value<'_>) -> Option<Instance> {
    if let Value::Instance(instance) = value { Some(instance) } else { None }
}

fn members(value: Value<'_>) -> Vec<Instance> {
    if let Value::List(list) = value {
        list.iter().filter_map(instance).collect()
    } else {
        Vec::new()
    }
}

fn word(value: Value<'_>) -> Option<&str> {
    if let Value::Enumeration(word) = value { Some(word) } else { None }
}

pub(crate) fn real(value: Value<'_>) -> Option<f64> {
    match value {
        Value::Real(real) => Some(real),
        Value::Integer(whole) => Some(whole as f64),
        Value::Typed(typed) => real(typed.value()),
        _ => None,
    }
}
