//! Where the curves of an alignment run.
//!
//! An alignment's curve is built in up to three layers, each a list of IfcCurveSegment:
//!
//! - the *plan*, an IfcCompositeCurve in x and y;
//! - the *profile*, an IfcGradientCurve, whose x is the distance along the plan and whose y is the height;
//! - the *cant*, an IfcSegmentedReferenceCurve, which lifts and tilts the profile.
//!
//! Each segment cuts a stretch from its *parent* curve, and moves it so that it begins at the segment's
//! placement and sets out along that placement's x axis. All lengths are in the model's unit.

mod cant;
mod course;
mod curves;
mod numeric;
mod parent;
mod polycurve;
mod segment;
mod spiral;
#[cfg(test)]
mod tests;

pub(crate) use curves::Curves;
pub(crate) use segment::Segment;

use super::space::Vector;
use crate::model::{Node, Value};

/// The error says why something cannot be worked out.
pub(crate) type Worked<T> = Result<T, &'static str>;

const UNREADABLE: &str = "a curve or a placement lacks a value that is needed to work it out";
const UNKNOWN_CURVE: &str = "it depends on a kind of curve that is not worked out";
const DEGENERATE: &str = "it depends on a curve that has no direction, or no finite size";
const TOO_WINDING: &str = "it depends on a curve that winds too much to be worked out";
const BEYOND_THE_ENDS: &str = "its distance lies beyond the ends of its curve";
const UNKNOWN_PARAMETER: &str = "its distance is a parameter that cannot be turned into a length";

/// A point of a curve, and the curve's direction there, which has the length 1.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pose {
    pub point: Vector,
    pub tangent: Vector,
}

/// The part of an alignment that a layout describes, or that a list of segments draws.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd)]
pub(crate) enum Layer {
    Horizontal,
    Vertical,
    Cant,
}

impl Layer {
    /// `None` for a curve that is not made of segments.
    pub fn of_curve(curve: Node) -> Option<Self> {
        if curve.is("IfcSegmentedReferenceCurve") {
            Some(Self::Cant)
        } else if curve.is("IfcGradientCurve") {
            Some(Self::Vertical)
        } else if curve.is("IfcCompositeCurve") {
            Some(Self::Horizontal)
        } else {
            None
        }
    }
}

/// An IfcCurveMeasureSelect.
#[derive(Debug, Clone, Copy)]
enum Measure {
    Length(f64),
    Parameter(f64),
}

impl Measure {
    fn read(value: Value) -> Worked<Self> {
        let number = value.real().ok_or(UNREADABLE)?;
        match value {
            Value::Typed(typed) if typed.name().eq_ignore_ascii_case(b"IfcParameterValue") => {
                Ok(Self::Parameter(number))
            }
            _ => Ok(Self::Length(number)),
        }
    }
}
