//! The lift and the tilt that an IfcSegmentedReferenceCurve gives its base curve.
//!
//! A segment's placement has the distance along the plan as its x and the lift as its y, and its z axis
//! leans by the tilt. Both pass over to those of the next placement as the parent's curvature does.
//! Exporters scale that curvature in different ways, so only its shape is used.

use super::segment::Segment;
use super::{BEYOND_THE_ENDS, Worked};
use crate::ifc::space::Frame;

const OPEN_TRANSITION: &str = "the cant ends in a transition, and does not say where that leads";

pub(super) struct Cant {
    pub segments: Vec<Segment>,
    /// The curve's EndPoint.
    pub end: Option<Frame>,
}

impl Cant {
    /// The frame on the base curve at a distance, lifted and tilted.
    pub fn apply(&self, base: Frame, distance: f64, slack: f64) -> Worked<Frame> {
        let begun = self.segments.partition_point(|it| it.placement.origin.x <= distance);
        let index = begun.saturating_sub(1);
        let segment = self.segments.get(index).ok_or(BEYOND_THE_ENDS)?;
        let start = segment.placement;
        let along = distance - start.origin.x;
        if along < -slack || along > segment.length + slack {
            return Err(BEYOND_THE_ENDS);
        }

        let next = self.segments.get(index + 1).map(|next| next.placement).or(self.end);
        let (next, share) = match (next, segment.share_of_change(along)) {
            (Some(next), Some(share)) => (next, share),
            (None, Some(_)) => return Err(OPEN_TRANSITION),
            (Some(next), None) if start.x.y != 0.0 && segment.length > 0.0 => {
                (next, along / segment.length)
            }
            _ => (start, 0.0),
        };
        let lift = start.origin.y + (next.origin.y - start.origin.y) * share;
        let (sin, cos) = (tilt_of(&start) + (tilt_of(&next) - tilt_of(&start)) * share).sin_cos();
        let mut origin = base.origin;
        origin.z += lift;
        Ok(Frame {
            origin,
            x: base.x,
            y: base.y * cos - base.z * sin,
            z: base.y * sin + base.z * cos,
        })
    }
}

/// Positive if the z axis leans to the left.
fn tilt_of(placement: &Frame) -> f64 {
    placement.z.y.atan2(placement.z.z)
}
