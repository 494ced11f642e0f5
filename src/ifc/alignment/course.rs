//! A whole curve, prepared so that the place at any distance along it is found quickly.

use std::rc::Rc;

use super::cant::Cant;
use super::parent::{Parent, Shape};
use super::segment::Segment;
use super::{BEYOND_THE_ENDS, DEGENERATE, Measure, Pose, UNKNOWN_CURVE, UNKNOWN_PARAMETER, Worked};
use crate::ifc::space::{Frame, Vector};

pub(super) enum Course {
    Plain(Rc<Parent>),
    Plan(Plan),
    Profile { base: Rc<Course>, segments: Vec<Segment> },
    Cant { base: Rc<Course>, cant: Cant },
}

pub(super) struct Plan {
    /// Each with the distance to its start. Those without length are left out.
    segments: Vec<(f64, Segment)>,
    /// Then the curve's parameter is its length.
    is_given_by_lengths: bool,
}

impl Course {
    /// The distance, for a plain curve the station, that a measure stands for.
    pub fn distance(&self, measure: Measure) -> Worked<f64> {
        match (self, measure) {
            (Self::Plain(parent), _) => parent.advance(0.0, measure),
            (Self::Profile { base, .. } | Self::Cant { base, .. }, _) => base.distance(measure),
            (Self::Plan(_), Measure::Length(length)) => Ok(length),
            (Self::Plan(plan), Measure::Parameter(length)) if plan.is_given_by_lengths => {
                Ok(length)
            }
            (Self::Plan(_), Measure::Parameter(_)) => Err(UNKNOWN_PARAMETER),
        }
    }

    /// Its x axis runs along the curve, y points to the left, and z upwards, square to both.
    /// The distance may lie beyond the ends by `slack`.
    pub fn frame(&self, distance: f64, slack: f64) -> Worked<Frame> {
        let pose = match self {
            Self::Plain(parent) => pose_on_plain(parent, distance, slack)?,
            Self::Plan(plan) => plan.pose(distance, slack)?,
            Self::Profile { base, segments } => {
                let in_plan = base.frame(distance, slack)?;
                let in_profile = pose_in_profile(segments, distance, slack)?;
                Pose {
                    point: Vector { z: in_profile.point.y, ..in_plan.origin },
                    tangent: in_plan.x * in_profile.tangent.x + Vector::Z * in_profile.tangent.y,
                }
            }
            Self::Cant { base, cant } => {
                return cant.apply(base.frame(distance, slack)?, distance, slack);
            }
        };
        let x = pose.tangent.unit().ok_or(DEGENERATE)?;
        let y = Vector::Z.cross(x).unit().ok_or("its curve runs straight up, and has no left")?;
        Ok(Frame { origin: pose.point, x, y, z: x.cross(y) })
    }
}

impl Plan {
    pub fn new(all: Vec<Segment>) -> Self {
        let mut plan = Self { segments: Vec::new(), is_given_by_lengths: true };
        let mut distance = 0.0;
        for segment in all {
            let length = segment.length;
            if length > 0.0 {
                plan.is_given_by_lengths &= segment.is_given_by_length;
                plan.segments.push((distance, segment));
                distance += length;
            }
        }
        plan
    }

    fn pose(&self, distance: f64, slack: f64) -> Worked<Pose> {
        let begun = self.segments.partition_point(|(start, _)| *start <= distance);
        let (start, segment) = self.segments.get(begun.saturating_sub(1)).ok_or(DEGENERATE)?;
        let along = distance - start;
        if along < -slack || along > segment.length + slack {
            return Err(BEYOND_THE_ENDS);
        }
        segment.at_distance(along)
    }
}

fn pose_in_profile(segments: &[Segment], distance: f64, slack: f64) -> Worked<Pose> {
    let begun = segments.partition_point(|segment| segment.placement.origin.x <= distance);
    let segment = segments.get(begun.saturating_sub(1)).ok_or(DEGENERATE)?;
    let is_before = distance < segment.placement.origin.x - slack;
    if is_before || (begun == segments.len() && distance > segment.end()?.point.x + slack) {
        return Err(BEYOND_THE_ENDS);
    }
    segment.at_x(distance)
}

fn pose_on_plain(parent: &Parent, station: f64, slack: f64) -> Worked<Pose> {
    match &parent.shape {
        Shape::Polycurve(curve) if station < -slack || station > curve.length() + slack => {
            Err(BEYOND_THE_ENDS)
        }
        // Only a segment gives the wave its length.
        Shape::Spiral(spiral) if spiral.has_wave() => Err(UNKNOWN_CURVE),
        _ => Ok(Pose {
            point: parent.origin() + parent.chord(0.0, station, 0.0)?,
            tangent: parent.velocity(station, 0.0, false)?.unit().ok_or(DEGENERATE)?,
        }),
    }
}
