//! Circles and ellipses.

use std::f64::consts::TAU;

use super::super::effort::{Effort, Stop};
use super::piece::{MAX_TURN, Piece};
use super::trace::{Smooth, Trace, flat};
use crate::ifc::space::{Frame, Vector};
use crate::model::Node;

/// Angles that differ by less are the same, in radians.
const SAME_ANGLE: f64 = 1e-9;
/// 360 degrees may come to this much more than a turn, as the factor of the unit is often rounded.
const ROUNDED_TURN: f64 = 1e-2;

pub(super) struct Conic {
    pub frame: Frame,
    pub semi_axes: [f64; 2],
}

impl Conic {
    pub fn of(curve: Node) -> Option<Self> {
        let frame = Frame::of_placement(curve.node("Position")?)?;
        let semi_axes = match curve.real("Radius") {
            Some(radius) => [radius; 2],
            None => [curve.real("SemiAxis1")?, curve.real("SemiAxis2")?],
        };
        semi_axes.iter().all(|length| *length > 0.0).then_some(Self { frame, semi_axes })
    }

    pub fn point_at(&self, angle: f64) -> Vector {
        let [a, b] = self.semi_axes;
        flat(self.frame.point(Vector::new(a * angle.cos(), b * angle.sin(), 0.0)))
    }

    pub fn angle_of(&self, point: Vector) -> f64 {
        let offset = point - self.frame.origin;
        let [a, b] = self.semi_axes;
        (offset.dot(self.frame.y) / b).atan2(offset.dot(self.frame.x) / a)
    }

    /// From the angle `from`, on by `sweep`, which is below zero for clockwise.
    pub fn trace(
        &self,
        from: f64,
        sweep: f64,
        precision: f64,
        trace: &mut Trace,
        effort: &mut Effort,
    ) -> Result<(), Stop> {
        // A second turn shows all that further ones would.
        let sweep = sweep.clamp(-2.0 * TAU, 2.0 * TAU);
        let [a, b] = self.semi_axes;
        if sweep == 0.0 {
            return Ok(());
        }
        if a != b {
            let point_at = &|angle| self.point_at(angle);
            let ellipse = Smooth { point_at, size: a.max(b), precision, steps_per_part: 4 };
            return trace.add_smooth(&ellipse, [from, from + sweep], effort);
        }
        // At least two, so that an arc and its chord are not neighbours at both ends.
        let count = (sweep.abs() / MAX_TURN).ceil().max(2.0) as u32;
        effort.spend(count as usize)?;
        let step = sweep / f64::from(count);
        let turn = step * self.frame.z.z.signum();
        let mut start = self.point_at(from);
        for number in 1..=count {
            let end = self.point_at(from + step * f64::from(number));
            trace.pieces.push(Piece::arc(start, end, turn));
            start = end;
        }
        Ok(())
    }
}

/// The angle from one trim of a conic to the other, in the given sense.
pub(super) fn sweep_between(from: f64, to: f64, is_anticlockwise: bool) -> f64 {
    let sense = if is_anticlockwise { 1.0 } else { -1.0 };
    let ahead = (to - from) * sense;
    if ahead.abs() < SAME_ANGLE {
        0.0
    } else if (TAU..TAU + ROUNDED_TURN).contains(&ahead) {
        TAU * sense
    } else {
        ahead.rem_euclid(TAU) * sense
    }
}
