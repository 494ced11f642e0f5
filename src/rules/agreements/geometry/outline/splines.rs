//! B-spline curves, rational or not, and the Bézier curves of IFC2X3.

use smallvec::SmallVec;

use super::super::effort::{Effort, Stop};
use super::super::loops::parts_of;
use super::trace::{Smooth, Trace};
use crate::ifc::space::Vector;
use crate::model::Node;

/// The cost of a point grows with the square of the degree.
const MAX_DEGREE: usize = 32;

pub(super) struct Spline {
    degree: usize,
    /// The first control point, from which the others are measured.
    origin: Vector,
    /// Homogeneous: x and y times the weight, and the weight as z.
    controls: Vec<Vector>,
    /// Each as often as its multiplicity says.
    knots: Vec<f64>,
    size: f64,
}

impl Spline {
    pub fn of(curve: Node, effort: &mut Effort) -> Result<Self, Stop> {
        let degree = curve.value("Degree").integer().ok_or(Stop::Invalid)?;
        let Ok(degree @ 1..=MAX_DEGREE) = usize::try_from(degree) else {
            return Err(Stop::Undecided(format!("{curve} has the degree {degree}")));
        };
        let mut weights = curve.value("WeightsData").members();
        let mut origin = None;
        let mut controls = Vec::new();
        let mut size: f64 = 0.0;
        for point in parts_of(curve, "ControlPointsList") {
            effort.spend(1)?;
            let point = Vector::of_point(point?).ok_or(Stop::Invalid)?;
            let offset = point - *origin.get_or_insert(point);
            let weight = weights.next().map_or(Some(1.0), |weight| weight.real());
            let weight = weight.filter(|weight| *weight > 0.0).ok_or(Stop::Invalid)?;
            controls.push(Vector { z: 1.0, ..offset } * weight);
            size = size.max(offset.length());
        }
        let knot_count = controls.len() + degree + 1;
        let knots = if curve.has("Knots") {
            stated_knots(curve, knot_count)?
        } else {
            bezier_knots(controls.len(), degree)
        };
        if controls.len() <= degree || knots.len() != knot_count || !knots.is_sorted() {
            return Err(Stop::Undecided(format!(
                "the control points of {curve} do not suit its degree and knots"
            )));
        }
        Ok(Self { degree, origin: origin.ok_or(Stop::Invalid)?, controls, knots, size })
    }

    pub fn trace(
        &self,
        precision: f64,
        trace: &mut Trace,
        effort: &mut Effort,
    ) -> Result<(), Stop> {
        for span in self.degree..self.controls.len() {
            let ends = [self.knots[span], self.knots[span + 1]];
            if ends[0] < ends[1] {
                let smooth = Smooth {
                    point_at: &|parameter| self.point_at(span, parameter),
                    size: self.size,
                    precision,
                    steps_per_part: 4 + self.degree * self.degree / 4,
                };
                trace.add_smooth(&smooth, ends, effort)?;
            }
        }
        Ok(())
    }

    /// By de Boor's algorithm, between the knots `span` and `span + 1`.
    fn point_at(&self, span: usize, parameter: f64) -> Vector {
        let first = span - self.degree;
        let mut points = SmallVec::<[Vector; 8]>::from_slice(&self.controls[first..=span]);
        for level in 1..=self.degree {
            for at in (level..=self.degree).rev() {
                let (low, high) = (self.knots[first + at], self.knots[span + 1 + at - level]);
                let part = (parameter - low) / (high - low);
                points[at] = points[at - 1] * (1.0 - part) + points[at] * part;
            }
        }
        let weighted = points[self.degree];
        self.origin + weighted * (1.0 / weighted.z)
    }
}

/// The schema has a rule that they come to `count`.
fn stated_knots(curve: Node, count: usize) -> Result<Vec<f64>, Stop> {
    let mut knots = Vec::new();
    let multiplicities = curve.value("KnotMultiplicities").members();
    for (knot, multiplicity) in curve.value("Knots").members().zip(multiplicities) {
        let room = 1..=count - knots.len();
        let times = multiplicity.integer().and_then(|times| usize::try_from(times).ok());
        let times = times.filter(|times| room.contains(times)).ok_or(Stop::Invalid)?;
        knots.extend(std::iter::repeat_n(knot.real().ok_or(Stop::Invalid)?, times));
    }
    Ok(knots)
}

/// For Bézier segments in a row, each of which starts at the last control point of the one before.
fn bezier_knots(control_count: usize, degree: usize) -> Vec<f64> {
    let segments = control_count.saturating_sub(1) / degree;
    let mut knots = vec![0.0];
    for joint in 0..=segments {
        knots.extend(std::iter::repeat_n(joint as f64, degree));
    }
    knots.push(segments as f64);
    knots
}
