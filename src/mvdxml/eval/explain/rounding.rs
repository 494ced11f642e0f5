//! Hides the noise of floating point: 809.999999999999 mm reads as 810 mm.

use super::Explainer;
use crate::model::Value;
use crate::mvdxml::eval::Item;
use crate::mvdxml::plan::{Check, Compare};
use crate::words::rounded;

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
