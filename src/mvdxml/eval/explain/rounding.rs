//! Hides the noise of floating point: 809.999999999999 mm reads as 810 mm.

use super::Explainer;
use crate::model::Value;
use crate::mvdxml::eval::Item;
use crate::mvdxml::plan::{Check, Compare};

const DIGITS: usize = 7;

/// To `DIGITS` significant digits, but no digit before the point is lost.
pub(super) fn rounded(real: f64) -> f64 {
    if (1e6..1e15).contains(&real.abs()) {
        return (real * 100.0).round() / 100.0;
    }
    // Most numbers are short, and need not be written out to tell.
    if real.abs() < 1e4 && (real * 1e3).round() / 1e3 == real {
        return real;
    }
    let short = format!("{real:.*e}", DIGITS - 1).parse().ok();
    short.filter(|short: &f64| short.is_finite()).unwrap_or(real)
}

impl<'a> Explainer<'_, 'a> {
    /// The value to show: rounded, unless one of `compares` would then have another result.
    pub(super) fn rounded_beside(&self, item: &Item<'a>, compares: &[&Compare<'_>]) -> Item<'a> {
        let Value::Real(real) = item.value else { return *item };
        let (shared, mut short) = (self.evaluator.shared, *item);
        let short_real = rounded(real);
        if short_real == real {
            return *item;
        }
        short.value = Value::Real(short_real);
        let matters = compares.iter().any(|compare| match &compare.check {
            Check::Passes(test) => shared.passes(test, item) != shared.passes(test, &short),
            Check::Against(..) => true,
            _ => false,
        });
        if matters { *item } else { short }
    }
}
