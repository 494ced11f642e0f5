//! A line or a flat circular arc in the plane z = 0.

use super::super::effort::{Effort, Stop};
use crate::ifc::space::Vector;

/// The most that one piece turns by, in radians: 30°, and a little for rounding.
pub(super) const MAX_TURN: f64 = 0.53;
/// Arcs that are within this part of the tolerance of their chords are taken to be straight.
const NEGLIGIBLE: f64 = 1.0 / 16.0;

#[derive(Debug, Clone, Copy)]
pub(in super::super) struct Piece {
    pub start: Vector,
    pub end: Vector,
    /// The tangent of a quarter of the angle that it turns by, to the left. Unlike a centre and a
    /// radius, this stays exact however straight the arc is.
    pub bulge: f64,
}

impl Piece {
    pub fn line(start: Vector, end: Vector) -> Self {
        Self { start, end, bulge: 0.0 }
    }

    pub fn arc(start: Vector, end: Vector, turn: f64) -> Self {
        Self { start, end, bulge: (turn / 4.0).tan() }
    }

    /// The two parts of the arc through three points. They may turn by more than `MAX_TURN`.
    pub fn arcs_through([start, middle, end]: [Vector; 3]) -> [Self; 2] {
        // An arc turns by twice the angle at which its chord is seen from the rest of the circle.
        [
            Self::arc(start, middle, 2.0 * angle(start - end, middle - end)),
            Self::arc(middle, end, 2.0 * angle(middle - start, end - start)),
        ]
    }

    pub fn chord(&self) -> Vector {
        self.end - self.start
    }

    pub fn reversed(&self) -> Self {
        Self { start: self.end, end: self.start, bulge: -self.bulge }
    }

    pub fn turns_too_far(&self) -> bool {
        self.bulge.abs() > (MAX_TURN / 4.0).tan()
    }

    /// How far it strays from its chord.
    pub fn sag(&self) -> f64 {
        if self.bulge == 0.0 { 0.0 } else { self.bulge.abs() * self.chord().length() / 2.0 }
    }

    pub fn halves(&self) -> [Self; 2] {
        let middle = self.start + (self.chord() - left_of(self.chord()) * self.bulge) * 0.5;
        let bulge = self.bulge / (1.0 + self.bulge.hypot(1.0));
        [
            Self { start: self.start, end: middle, bulge },
            Self { start: middle, end: self.end, bulge },
        ]
    }

    /// The unit normal to the left at its start, and its curvature towards that.
    fn normal_and_curvature(&self) -> (Vector, f64) {
        let length = self.chord().length();
        let along = self.chord() * (1.0 / length);
        let square = self.bulge * self.bulge;
        let (sine, cosine) = (2.0 * self.bulge / (1.0 + square), (1.0 - square) / (1.0 + square));
        (left_of(along) * cosine + along * sine, 2.0 * sine / length)
    }

    /// Whether a point of its circle, given from its start, is on the piece.
    fn spans(&self, offset: Vector) -> bool {
        offset.dot(self.chord()) > 0.0 && offset.length() <= self.chord().length()
    }

    pub fn distance_to(&self, point: Vector) -> f64 {
        let offset = point - self.start;
        let along = offset.dot(self.chord());
        if along <= 0.0 || along >= self.chord().dot(self.chord()) {
            return offset.length().min((point - self.end).length());
        }
        let (normal, curvature) = self.normal_and_curvature();
        let power = curvature * offset.dot(offset) - 2.0 * normal.dot(offset);
        let to_circle = power.abs() / (1.0 + (offset * curvature - normal).length());
        // The far side of the circle is no part of the piece.
        let to_chord = offset.cross(self.chord()).z.abs() / self.chord().length();
        to_circle.max(to_chord - self.sag())
    }

    /// Where the piece that follows it has run back along it.
    pub fn retraced_by(&self, next: &Self, tolerance: f64) -> Option<Vector> {
        if self.chord().dot(next.chord()) >= 0.0 {
            None
        } else if self.distance_to(next.end) <= tolerance {
            Some(next.end)
        } else if next.distance_to(self.start) <= tolerance {
            Some(self.start)
        } else {
            None
        }
    }

    /// Where the piece that follows it crosses it, having been more than `overlap` away.
    pub fn recrossed_by(&self, next: &Self, overlap: f64) -> Option<Vector> {
        if self.chord().dot(next.chord()) >= 0.0 {
            return None;
        }
        // From the joint, each circle is: curvature × |x|² = 2 × normal · x.
        let back = self.reversed();
        let (normal, curvature) = back.normal_and_curvature();
        let (next_normal, next_curvature) = next.normal_and_curvature();
        let difference = curvature - next_curvature;
        let towards = left_of(normal * next_curvature - next_normal * curvature);
        let reach = 2.0 * (normal - next_normal).dot(towards) / (difference * towards.dot(towards));
        let crossing = towards * reach;
        let lens_width = crossing.dot(crossing) * difference.abs() / 8.0;
        (lens_width > overlap && back.spans(crossing) && next.spans(crossing))
            .then(|| self.end + crossing)
    }

    /// A point where it is within the tolerance of another piece.
    pub fn contact(
        &self,
        other: &Self,
        tolerance: f64,
        effort: &mut Effort,
    ) -> Result<Option<Vector>, Stop> {
        let (sag, other_sag) = (self.sag(), other.sag());
        let reach = tolerance + sag + other_sag;
        if self.passes_by(other, reach) || other.passes_by(self, reach) {
            return Ok(None);
        }
        let (distance, point) = self.nearest_of_chords(other);
        if distance > reach {
            return Ok(None);
        }
        if sag + other_sag <= tolerance * NEGLIGIBLE {
            return Ok(Some(point));
        }
        // Each halving quarters the sag, and the tolerance is no less than the rounding of the
        // coordinates, so this goes some fifty calls deep at most.
        effort.spend(1)?;
        let (curved, straighter) = if sag > other_sag { (self, other) } else { (other, self) };
        for half in curved.halves() {
            if let Some(point) = half.contact(straighter, tolerance, effort)? {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    /// A quick test that settles most pairs: whether both ends of the other are well beyond `reach`, on
    /// one side of the line through this chord.
    fn passes_by(&self, other: &Self, reach: f64) -> bool {
        let chord = self.chord();
        let [a, b] = [other.start, other.end].map(|point| chord.cross(point - self.start).z);
        a * b > 0.0 && (a * a).min(b * b) > 4.0 * reach * reach * chord.dot(chord)
    }

    /// The distance between the two chords, and a point of one of them at which it is reached.
    fn nearest_of_chords(&self, other: &Self) -> (f64, Vector) {
        let [from, to] = [self.start, self.end].map(|point| other.side_of(point));
        if from * to < 0.0 && self.side_of(other.start) * self.side_of(other.end) < 0.0 {
            return (0.0, self.start + self.chord() * (from / (from - to)));
        }
        let mut nearest = (f64::INFINITY, self.start);
        for (chord, ends) in [(self, other), (other, self)] {
            for point in [ends.start, ends.end] {
                let square = chord.squared_distance_of_chord(point);
                if square < nearest.0 {
                    nearest = (square, point);
                }
            }
        }
        (nearest.0.sqrt(), nearest.1)
    }

    /// Above zero to the left of the chord, and zero where rounding leaves the side open. If the
    /// chords cross in such a case, an end of one is within the tolerance of the other.
    fn side_of(&self, point: Vector) -> f64 {
        let (chord, offset) = (self.chord(), point - self.start);
        let (left, right) = (chord.x * offset.y, chord.y * offset.x);
        let is_certain = (left - right).abs() > 2.0 * f64::EPSILON * (left.abs() + right.abs());
        if is_certain { left - right } else { 0.0 }
    }

    fn squared_distance_of_chord(&self, point: Vector) -> f64 {
        let (chord, offset) = (self.chord(), point - self.start);
        let square = chord.dot(chord);
        let part = if square > 0.0 { (offset.dot(chord) / square).clamp(0.0, 1.0) } else { 0.0 };
        let rest = offset - chord * part;
        rest.dot(rest)
    }
}

pub(super) fn left_of(direction: Vector) -> Vector {
    Vector::new(-direction.y, direction.x, 0.0)
}

/// From one direction to another, anticlockwise, between -π and π.
pub(super) fn angle(from: Vector, to: Vector) -> f64 {
    from.cross(to).z.atan2(from.dot(to))
}
