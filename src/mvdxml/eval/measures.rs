//! A number of the model as a rule sees it: in the view's unit, and with its tolerance.

use std::cmp::Ordering;

use super::compare::Scalar;
use super::{Evaluation, Item};
use crate::ifc::units::{LENGTH, Measure, UnitScale};
use crate::mvdxml::plan::{Numbers, Tolerance, is_select};
use crate::mvdxml::rule::Number;
use crate::mvdxml::view::Precision;
use crate::schema::{Base, Named, TypeId};

/// A conversion of units is not exact.
const CONVERSION_TOLERANCE: f64 = 1e-9;

/// How far from a literal a number may be, and still be equal to it.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Leeway {
    absolute: f64,
    relative: f64,
}

impl Leeway {
    pub(super) fn order(self, value: Number, literal: Number) -> Option<Ordering> {
        let allowed = self.absolute.max(self.relative * literal.real.abs());
        if allowed > 0.0 && literal.real.is_finite() && (value.real - literal.real).abs() <= allowed
        {
            return Some(Ordering::Equal);
        }
        // A real in a model is the nearest to what was meant, so a literal is rounded likewise.
        if value.whole.is_none() {
            value.real.partial_cmp(&literal.real)
        } else {
            value.order(literal)
        }
    }
}

impl<'a> Evaluation<'a> {
    pub(super) fn number(&self, value: Number, item: &Item<'a>, numbers: Numbers) -> Scalar<'a> {
        if numbers.units_of.is_none() && numbers.tolerance == Tolerance::Exact {
            return Scalar::Number(value, Leeway::default());
        }
        let measure = self.units.measure(item.kind.and_then(Named::type_id), item.place());
        let Some(measure) = measure else {
            if numbers.units_of.is_some()
                && (self.lacks_type(item) || self.units.has_lost_unit(item.place()))
            {
                return Scalar::Unconvertible;
            }
            // Counts and other integers are exact.
            let tolerance = if value.whole.is_some() || self.units.is_count(item.kind) {
                Tolerance::Exact
            } else {
                numbers.tolerance
            };
            return Scalar::Number(value, self.leeway(tolerance, None));
        };
        let is_length = measure.kind() == LENGTH;
        let Some(target) = self.unit_of_view(measure, numbers) else {
            let length_unit = measure.scale().filter(|_| is_length);
            return Scalar::Number(value, self.leeway(numbers.tolerance, length_unit));
        };
        let Some(source) = measure.scale_towards(target) else { return Scalar::Unconvertible };
        let mut leeway = self.leeway(numbers.tolerance, Some(target).filter(|_| is_length));
        let offset = source.offset.abs().max(target.offset.abs()) / target.factor;
        leeway.absolute = leeway.absolute.max(CONVERSION_TOLERANCE * offset);
        leeway.relative = leeway.relative.max(CONVERSION_TOLERANCE);
        Scalar::Number(source.convert(value.real, target).into(), leeway)
    }

    /// The symbol of the unit that the file has a number in.
    pub(super) fn unit_of_value(&self, item: &Item<'a>) -> Option<String> {
        self.units.measure(item.kind.and_then(Named::type_id), item.place())?.symbol()
    }

    /// The symbol of the unit that a number is compared in.
    pub(super) fn unit_of_comparison(&self, item: &Item<'a>, numbers: Numbers) -> Option<String> {
        let measure = self.units.measure(item.kind.and_then(Named::type_id), item.place())?;
        self.unit_compared_in(measure, numbers)
    }

    /// As `unit_of_comparison`, for a number of this type that is not there.
    pub(super) fn unit_of_type(&self, of_type: TypeId, numbers: Numbers) -> Option<String> {
        self.unit_compared_in(self.units.measure_of_type(of_type)?, numbers)
    }

    fn unit_compared_in(&self, measure: Measure<'_>, numbers: Numbers) -> Option<String> {
        match self.unit_of_view(measure, numbers) {
            Some(scale) => scale.symbol(measure.kind()),
            None => measure.symbol(),
        }
    }

    /// Whether a number that must name its type names none that the schema has, and so may be any measure.
    fn lacks_type(&self, item: &Item<'a>) -> bool {
        let schema = self.model.schema();
        let is_in_select = || {
            let attribute = schema
                .entity(self.model.entity(item.owner)?)
                .attributes
                .get(usize::from(item.place().position))?;
            Some(matches!(attribute.declared.base, Base::Named(named) if is_select(schema, named)))
        };
        item.kind.is_none() && (item.names_its_type || is_in_select() == Some(true))
    }

    fn unit_of_view(&self, measure: Measure<'_>, numbers: Numbers) -> Option<UnitScale> {
        self.plan.views.settings_of(numbers.units_of?).unit_of(measure.kind())
    }

    /// `length_unit` is the unit that the comparison is made in, if it is one of lengths.
    fn leeway(&self, tolerance: Tolerance, length_unit: Option<UnitScale>) -> Leeway {
        match (tolerance, length_unit) {
            (Tolerance::Given(Precision { amount, is_relative: true }), _) => {
                Leeway { absolute: 0.0, relative: amount }
            }
            (Tolerance::Given(Precision { amount, .. }), _) => {
                Leeway { absolute: amount, relative: 0.0 }
            }
            (Tolerance::OfModel, Some(unit)) => {
                Leeway { absolute: self.units.precision() / unit.factor, relative: 0.0 }
            }
            (Tolerance::OfModel | Tolerance::Exact, _) => Leeway::default(),
        }
    }
}
