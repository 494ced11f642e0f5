//! A value as people read it.

use super::{Found, MOST_LISTED};
use crate::ids::compare::Scalar;
use crate::ids::constraint::Constraint;
use crate::ids::eval::Evaluator;
use crate::ifc::properties::Datum;
use crate::ifc::units::UnitScale;
use crate::model::Value;
use crate::words::{listed_of, quoted, rounded};

impl<'a> Evaluator<'a> {
    /// `'A'`, `true`, or `700 mm = 0.7 m`
    pub(super) fn shown(&self, datum: &Datum<'a>, wanted: Option<&Constraint>) -> String {
        match (self.scalar(datum), datum.value) {
            (Some(Scalar::Text(text)), _) => quoted(&text),
            (Some(Scalar::Boolean(boolean)), _) => boolean.to_string(),
            (Some(Scalar::Integer(integer)), _) => integer.to_string(),
            (Some(Scalar::Real { value, noise }), written) => {
                self.shown_measure(datum, written.real().unwrap_or(value), value, noise, wanted)
            }
            (None, written) => format!("{} in an unknown unit", written.real().unwrap_or(f64::NAN)),
            (_, Value::Instance(instance)) => self.named_instance(instance),
            (_, Value::Dangling(number)) => self.model.label_of_number(number),
            (_, Value::Typed(typed)) => self
                .shown(&Datum { value: typed.value(), of_type: typed.type_id(), ..*datum }, None),
            _ => "a list".to_owned(),
        }
    }

    fn shown_measure(
        &self,
        datum: &Datum<'a>,
        written: f64,
        value: f64,
        noise: f64,
        wanted: Option<&Constraint>,
    ) -> String {
        // Rounding must not make a value look right that is not.
        let accepts = |value, noise| wanted.map(|it| it.accepts(&Scalar::Real { value, noise }));
        let (short_written, short) = match accepts(rounded(value), 0.0) == accepts(value, noise) {
            true => (rounded(written), rounded(value)),
            false => (written, value),
        };
        let Some(measure) = self.shared.units.measure(datum.of_type, datum.place) else {
            return short.to_string();
        };
        let in_si = with_unit(short, UnitScale::SI.symbol(measure.kind()));
        if written == value && (written != 0.0 || noise == 0.0) {
            return in_si;
        }
        format!("{} = {in_si}", with_unit(short_written, measure.symbol()))
    }

    /// The members of a list, or the one value.
    pub(super) fn shown_all(&self, values: &[Datum<'a>], wanted: Option<&Constraint>) -> String {
        let first: Vec<_> =
            values.iter().take(MOST_LISTED + 1).map(|it| self.shown(it, wanted)).collect();
        listed_of(&first, Some(values.len()), "and", MOST_LISTED)
    }

    /// Adds why a value that looks right is not.
    pub(super) fn add_slip(&self, found: &mut Found, values: &[Datum<'a>], wanted: &Constraint) {
        for datum in values.iter().take(MOST_LISTED) {
            if let Some(scalar) = self.scalar(datum) {
                self.add_slip_of(found, &scalar, wanted);
            }
            if !found.is_near && self.fits_in_its_own_unit(datum, wanted) {
                found.specific += ", and the numbers of an IDS are in SI units";
                found.is_near = true;
            }
            if found.is_near {
                return;
            }
        }
    }

    pub(super) fn add_slip_of(&self, found: &mut Found, scalar: &Scalar<'_>, wanted: &Constraint) {
        if wanted.accepts(scalar) {
            return;
        }
        if let Some(slip) = wanted.slip_on(scalar) {
            found.specific += &format!(", and {}", slip.reason());
            found.is_near = true;
        } else if matches!(scalar, Scalar::Text(text) if wanted.has_literal(&format!(".{text}."))) {
            found.specific += ", and IDS writes the item of an enumeration without its dots";
            found.is_near = true;
        } else if let Scalar::Text(text) = scalar
            && let Some(miss) = self.near_miss(text, wanted)
        {
            found.specific += &format!(", which {}", miss.impartial_phrase());
            found.is_near = true;
        }
    }

    /// An author who writes 900 for a width thinks in millimetres. A range says less, since most
    /// numbers lie above a lower bound.
    fn fits_in_its_own_unit(&self, datum: &Datum<'a>, wanted: &Constraint) -> bool {
        let (Some(written), Some(scalar)) = (datum.value.real(), self.scalar(datum)) else {
            return false;
        };
        let is_near = |limit: f64| (0.1..=10.0).contains(&(written / limit));
        !wanted.accepts(&scalar)
            && wanted.accepts(&Scalar::Real { value: written, noise: 0.0 })
            && matches!(scalar, Scalar::Real { value, .. } if value != written)
            && (wanted.bounds.is_empty() || wanted.bounds.iter().any(|bound| is_near(bound.limit)))
    }
}

fn with_unit(number: f64, symbol: Option<String>) -> String {
    symbol.map_or(number.to_string(), |symbol| format!("{number} {symbol}"))
}
