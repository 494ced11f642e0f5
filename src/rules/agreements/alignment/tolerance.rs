//! How far apart two points may be, and still be the same.

use crate::model::Node;

/// IFC's own default, in the model's length unit.
const DEFAULT_PRECISION: f64 = 1e-5;

/// The Precision of a geometric context, or of the parent of a subcontext.
pub(super) fn precision_of(context: Option<Node>) -> f64 {
    let context = context.map(|context| context.node("ParentContext").unwrap_or(context));
    let stated = context.and_then(|context| context.real("Precision"));
    stated.filter(|&precision| precision > 0.0).unwrap_or(DEFAULT_PRECISION)
}
