//! Takes a value of the model to what IDS compares: text, a boolean, or a number in SI units.

use super::{Answer, Caveat, Evaluator};
use crate::ids::compare::Scalar;
use crate::ids::constraint::Constraint;
use crate::ids::kinds::ValueKind;
use crate::ifc::predefined::in_upper_case;
use crate::ifc::properties::Datum;
use crate::model::Value;
use crate::schema::Base;

/// The relative error of a conversion, which takes a few multiplications.
const CONVERSION_ERROR: f64 = 4.0 * f64::EPSILON;

impl<'a> Evaluator<'a> {
    /// Whether it is `''`, `()` or the logical `UNKNOWN`.
    pub fn is_empty(&self, datum: &Datum<'a>) -> bool {
        match datum.value {
            Value::Text(text) => text.decode().is_empty(),
            Value::List(list) => list.iter().next().is_none(),
            Value::Enumeration(item) => item.eq_ignore_ascii_case("U") && !self.is_item(datum),
            Value::Typed(typed) => {
                self.is_empty(&Datum { value: typed.value(), of_type: typed.type_id(), ..*datum })
            }
            Value::Unset | Value::Derived | Value::Invalid => true,
            _ => false,
        }
    }

    fn kind_of(&self, datum: &Datum<'a>) -> Option<ValueKind<'a>> {
        let schema = self.model.schema();
        if let Some(id) = datum.of_type {
            return Some(ValueKind::of_type(schema, id));
        }
        let entity = schema.entity(self.model.entity(datum.place.owner)?);
        let declared = &entity.attributes.get(usize::from(datum.place.position))?.declared;
        (declared.base == Base::Real).then_some(ValueKind::Real)
    }

    fn is_item(&self, datum: &Datum<'a>) -> bool {
        matches!(self.kind_of(datum), Some(ValueKind::Enumeration(_)))
    }

    /// `None` if it is a measure whose unit cannot be read.
    pub fn scalar(&self, datum: &Datum<'a>) -> Option<Scalar<'a>> {
        Some(match datum.value {
            Value::Text(text) => Scalar::Text(text.decode()),
            Value::Binary(digits) => Scalar::Text(digits.into()),
            Value::Enumeration(item) => match item {
                "T" | "t" if !self.is_item(datum) => Scalar::Boolean(true),
                "F" | "f" if !self.is_item(datum) => Scalar::Boolean(false),
                _ => Scalar::Text(in_upper_case(item)),
            },
            Value::Real(real) => return self.in_si_units(real, datum),
            Value::Integer(integer) => match self.in_si_units(integer as f64, datum)? {
                Scalar::Real { noise: 0.0, .. } if self.kind_of(datum) != Some(ValueKind::Real) => {
                    Scalar::Integer(integer)
                }
                converted => converted,
            },
            _ => Scalar::Other,
        })
    }

    fn in_si_units(&self, number: f64, datum: &Datum<'a>) -> Option<Scalar<'a>> {
        let units = &self.shared.units;
        let scale = match units.measure(datum.of_type, datum.place) {
            Some(measure) => measure.scale_towards_si()?,
            None if units.has_lost_unit(datum.place) => return None,
            None => return Some(Scalar::Real { value: number, noise: 0.0 }),
        };
        if scale.factor == 1.0 && scale.offset == 0.0 {
            return Some(Scalar::Real { value: number, noise: 0.0 });
        }
        let scaled = number * scale.factor;
        let noise = CONVERSION_ERROR * scaled.abs().max(scale.offset.abs());
        Some(Scalar::Real { value: scaled + scale.offset, noise })
    }

    pub fn test(&self, constraint: &Constraint, datum: &Datum<'a>) -> Answer {
        match self.scalar(datum) {
            Some(scalar) => self.test_scalar(constraint, &scalar),
            None => Answer::undetermined(Caveat::Unconvertible(datum.place.owner)),
        }
    }

    pub fn test_text(&self, constraint: &Constraint, text: &str) -> Answer {
        self.test_scalar(constraint, &Scalar::Text(text.into()))
    }

    fn test_scalar(&self, constraint: &Constraint, scalar: &Scalar<'_>) -> Answer {
        let is_met = constraint.accepts(scalar);
        let is_unsure = self.shared.has_unsure_text
            && constraint.inspects_characters()
            && matches!(scalar, Scalar::Text(text) if !text.is_ascii());
        let caveat = if is_unsure {
            Some(Caveat::UnsureText)
        } else if is_met {
            None
        } else {
            constraint.slip_on(scalar).map(Caveat::Slip)
        };
        Answer::of(is_met).with(caveat)
    }

    /// Whether any of the texts satisfies it.
    pub fn test_texts<'t>(
        &self,
        constraint: &Constraint,
        texts: impl IntoIterator<Item = &'t str>,
    ) -> Answer {
        let mut answer = Answer::UNMET;
        for text in texts {
            answer = answer.or(self.test_text(constraint, text));
            if answer.is_met() {
                break;
            }
        }
        answer
    }
}
