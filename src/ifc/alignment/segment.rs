//! An IfcCurveSegment: a stretch of its parent, moved to its placement.

use std::rc::Rc;

use super::parent::{Parent, Shape};
use super::{DEGENERATE, Measure, Pose, Worked, numeric};
use crate::ifc::space::{Frame, Vector};
use crate::model::Node;

pub(crate) struct Segment {
    pub placement: Frame,
    /// Along the curve, and never negative.
    pub length: f64,
    /// Whether SegmentLength is written as a length.
    pub(super) is_given_by_length: bool,
    parent: Rc<Parent>,
    /// The stations of its ends. With a negative SegmentLength it runs backwards through the parent.
    from: f64,
    to: f64,
}

impl Segment {
    /// Where it begins and sets out, which can be told even if its parent cannot be worked out.
    pub fn placement_of(segment: Node) -> Worked<Frame> {
        let placement = segment.node("Placement");
        placement.and_then(Frame::of_placement).ok_or("a segment has no Cartesian Placement")
    }

    pub(super) fn read(segment: Node, parent: Rc<Parent>) -> Worked<Self> {
        let placement = Self::placement_of(segment)?;
        let start = Measure::read(segment.value("SegmentStart"))?;
        let extent = Measure::read(segment.value("SegmentLength"))?;
        let from = parent.advance(0.0, start)?;
        let to = parent.advance(from, extent)?;
        let length = parent.length(from, to)?.abs();
        if !length.is_finite() {
            return Err(DEGENERATE);
        }
        let is_given_by_length = matches!(extent, Measure::Length(_));
        Ok(Self { placement, length, is_given_by_length, parent, from, to })
    }

    pub fn end(&self) -> Worked<Pose> {
        self.pose(self.to)
    }

    pub(super) fn at_distance(&self, distance: f64) -> Worked<Pose> {
        self.pose(self.parent.advance(self.from, Measure::Length(distance * self.sense()))?)
    }

    /// Where it has an x coordinate, as a segment of a profile has only once.
    pub(super) fn at_x(&self, x: f64) -> Worked<Pose> {
        let run = x - self.placement.origin.x;
        let run_and_slope = |station| {
            let (chord, velocity) = self.chord_and_velocity(station)?;
            Ok((chord.x, velocity.x))
        };
        self.pose(numeric::solve(run_and_slope, run, self.from)?)
    }

    /// How much of the change from its first curvature to its last is made at a distance, from 0 to 1.
    /// `None` if its parent is no spiral, or there is no change.
    pub(super) fn share_of_change(&self, distance: f64) -> Option<f64> {
        let Shape::Spiral(spiral) = &self.parent.shape else { return None };
        let [first, here, last] = [self.from, self.from + distance * self.sense(), self.to]
            .map(|station| spiral.curvature(station, self.length));
        (first != last).then(|| (here - first) / (last - first))
    }

    fn sense(&self) -> f64 {
        if self.to < self.from { -1.0 } else { 1.0 }
    }

    fn pose(&self, station: f64) -> Worked<Pose> {
        let (chord, velocity) = self.chord_and_velocity(station)?;
        let tangent = (velocity * self.sense()).unit().ok_or(DEGENERATE)?;
        Ok(Pose { point: self.placement.origin + chord, tangent })
    }

    /// The way from its start to a station, and the velocity there, both turned to its placement.
    fn chord_and_velocity(&self, station: f64) -> Worked<(Vector, Vector)> {
        if self.length == 0.0 {
            return Ok((self.placement.x * (station - self.from), self.placement.x));
        }
        let runs_back = self.to < self.from;
        let setting_out = self.parent.velocity(self.from, self.length, runs_back)? * self.sense();
        let x = setting_out.unit().ok_or(DEGENERATE)?;
        let y = Vector::Z.cross(x).unit().ok_or(DEGENERATE)?;
        let z = x.cross(y);
        let placed = |it: Vector| self.placement.turn(Vector::new(it.dot(x), it.dot(y), it.dot(z)));

        // At a corner of the parent, the edge that belongs to the segment counts.
        let looks_back = if station == self.from { runs_back } else { !runs_back };
        let chord = self.parent.chord(self.from, station, self.length)?;
        let velocity = self.parent.velocity(station, self.length, looks_back)?;
        Ok((placed(chord), placed(velocity)))
    }
}
