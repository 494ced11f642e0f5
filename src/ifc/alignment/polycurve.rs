//! Polylines and indexed polycurves, measured by their length.

use std::f64::consts::TAU;

use super::{DEGENERATE, Pose, UNREADABLE, Worked};
use crate::ifc::space::Vector;
use crate::model::{Node, Value};

#[derive(Default)]
pub(super) struct Polycurve {
    corners: Vec<Vector>,
    /// From the first corner to each.
    distances: Vec<f64>,
    /// The edges that are not straight, each with the index of its first corner.
    arcs: Vec<(usize, Arc)>,
}

struct Arc {
    centre: Vector,
    radius: f64,
    /// At its start, with the length 1.
    outward: Vector,
    forward: Vector,
}

impl Polycurve {
    pub fn of_polyline(polyline: Node) -> Worked<Self> {
        let mut curve = Self::default();
        for point in polyline.value("Points").members() {
            curve.line_to(polyline.follow(point).and_then(Vector::of_point).ok_or(UNREADABLE)?);
        }
        curve.finished()
    }

    pub fn of_indexed(indexed: Node) -> Worked<Self> {
        let list = indexed.node("Points").ok_or(UNREADABLE)?.value("CoordList");
        let points: Option<Vec<_>> = list.members().map(Vector::of_list).collect();
        let points = points.ok_or(UNREADABLE)?;
        let mut curve = Self::default();
        if indexed.has("Segments") {
            for segment in indexed.value("Segments").members() {
                curve.add_segment(segment, &points).ok_or(UNREADABLE)?;
            }
        } else {
            for point in points {
                curve.line_to(point);
            }
        }
        curve.finished()
    }

    fn add_segment(&mut self, segment: Value, points: &[Vector]) -> Option<()> {
        let mut own = Vec::new();
        for index in segment.members() {
            let index = usize::try_from(index.integer()?).ok()?.checked_sub(1)?;
            own.push(*points.get(index)?);
        }
        let (&start, rest) = own.split_first()?;
        if self.corners.last() != Some(&start) {
            self.line_to(start);
        }
        if let Value::Typed(typed) = segment
            && typed.name().eq_ignore_ascii_case(b"IfcArcIndex")
            && let &[middle, end] = rest
            && let Some((arc, length)) = Arc::through(start, middle, end)
        {
            self.arcs.push((self.corners.len() - 1, arc));
            self.add_corner(end, length);
        } else {
            for &point in rest {
                self.line_to(point);
            }
        }
        Some(())
    }

    fn line_to(&mut self, point: Vector) {
        let length = self.corners.last().map_or(0.0, |&last| (point - last).length());
        self.add_corner(point, length);
    }

    fn add_corner(&mut self, point: Vector, edge_length: f64) {
        self.distances.push(self.length() + edge_length);
        self.corners.push(point);
    }

    fn finished(self) -> Worked<Self> {
        if self.corners.len() >= 2 && self.length().is_finite() {
            Ok(self)
        } else {
            Err(DEGENERATE)
        }
    }

    pub fn start(&self) -> Vector {
        self.corners[0]
    }

    pub fn length(&self) -> f64 {
        self.distances.last().copied().unwrap_or(0.0)
    }

    /// The parameter grows by 1 along each straight edge. `None` if the curve has arcs.
    pub fn distance_of_parameter(&self, parameter: f64) -> Option<f64> {
        if !self.arcs.is_empty() {
            return None;
        }
        let edge = (parameter as usize).min(self.corners.len() - 2);
        let (start, end) = (self.distances[edge], self.distances[edge + 1]);
        Some(start + (end - start) * (parameter - edge as f64))
    }

    /// The inverse of [`distance_of_parameter`](Self::distance_of_parameter).
    pub fn parameter_of_distance(&self, distance: f64) -> f64 {
        // The first point may be repeated.
        if distance == 0.0 {
            return 0.0;
        }
        let edge = self.edge_at(distance, false);
        let (start, end) = (self.distances[edge], self.distances[edge + 1]);
        edge as f64 + (distance - start) / (end - start)
    }

    /// At a corner the direction is that of the edge before it if `looks_back`, and else of the edge
    /// after it. Beyond the ends the outermost edges go on.
    pub fn pose(&self, distance: f64, looks_back: bool) -> Worked<Pose> {
        let edge = self.edge_at(distance, looks_back);
        let along = distance - self.distances[edge];
        if let Ok(found) = self.arcs.binary_search_by_key(&edge, |(edge, _)| *edge) {
            return Ok(self.arcs[found].1.pose(along));
        }
        let tangent = (self.corners[edge + 1] - self.corners[edge]).unit().ok_or(DEGENERATE)?;
        Ok(Pose { point: self.corners[edge] + tangent * along, tangent })
    }

    /// It passes over the edges between repeated points, which have no direction.
    fn edge_at(&self, distance: f64, looks_back: bool) -> usize {
        let distance = distance.max(0.0).min(self.length());
        let corners_before = if (looks_back && distance > 0.0) || distance == self.length() {
            self.distances.partition_point(|&corner| corner < distance)
        } else {
            self.distances.partition_point(|&corner| corner <= distance)
        };
        corners_before.saturating_sub(1)
    }
}

impl Arc {
    /// With its length. `None` if the points lie on a line.
    fn through(start: Vector, middle: Vector, end: Vector) -> Option<(Self, f64)> {
        let (first, second) = (middle - start, end - start);
        let axis = first.unit()?.cross(second.unit()?).unit()?;
        let normal = first.cross(second);
        let weighted = second * first.dot(first) - first * second.dot(second);
        let to_centre = weighted.cross(normal) * (0.5 / normal.dot(normal));
        let outward = (-to_centre).unit()?;
        let forward = axis.cross(outward);
        let to_end = second - to_centre;
        let angle = to_end.dot(forward).atan2(to_end.dot(outward)).rem_euclid(TAU);
        let radius = to_centre.length();
        Some((Self { centre: start + to_centre, radius, outward, forward }, radius * angle))
    }

    fn pose(&self, along: f64) -> Pose {
        let (sin, cos) = (along / self.radius).sin_cos();
        Pose {
            point: self.centre + (self.outward * cos + self.forward * sin) * self.radius,
            tangent: self.forward * cos - self.outward * sin,
        }
    }
}
