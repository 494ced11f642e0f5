//! Collects the pieces of a curve as it is read.

use super::super::effort::{Effort, Stop};
use super::super::indexed::least_height;
use super::piece::Piece;
use crate::ifc::space::Vector;
use crate::words::grouped;

/// Arcs follow another kind of curve to this part of its size, unless the precision is coarser.
const FINEST_FIT: f64 = 1e-7;
/// A smooth curve is cut into this many parts before their fit is tried, so that no loop hides
/// between the points that are tried.
const FIRST_PARTS: u32 = 4;
/// At a kink no arc fits, and this ends the halving.
const MAX_HALVINGS: u32 = 30;
/// Bounds the memory for curves that make many pieces of little text: arcs, splines, and composite
/// curves that use their parts over and over.
pub(super) const MAX_PIECES: usize = 2_000_000;

#[derive(Default)]
pub(super) struct Trace {
    pub pieces: Vec<Piece>,
    /// How far the pieces may be from the curve that they stand for.
    pub error: f64,
}

impl Trace {
    pub fn check_room(&self) -> Result<(), Stop> {
        if self.pieces.len() <= MAX_PIECES {
            return Ok(());
        }
        let most = grouped(MAX_PIECES);
        Err(Stop::Undecided(format!(
            "its boundary takes more than {most} lines and arcs to follow"
        )))
    }

    pub fn add_line(&mut self, start: Vector, end: Vector) {
        self.pieces.push(Piece::line(flat(start), flat(end)));
    }

    /// Points that are in line within the precision are joined by lines.
    pub fn add_arc_through(&mut self, points: [Vector; 3], precision: f64) {
        let points = points.map(flat);
        if least_height(points) < precision {
            self.add_line(points[0], points[1]);
            self.add_line(points[1], points[2]);
        } else {
            for arc in Piece::arcs_through(points) {
                self.add_arc(arc);
            }
        }
    }

    /// It turns by less than a whole circle, so four halvings will do.
    pub fn add_arc(&mut self, arc: Piece) {
        if arc.turns_too_far() {
            for half in arc.halves() {
                self.add_arc(half);
            }
        } else {
            self.pieces.push(arc);
        }
    }

    /// Follows a smooth curve from one parameter to another.
    pub fn add_smooth(
        &mut self,
        curve: &Smooth,
        [from, to]: [f64; 2],
        effort: &mut Effort,
    ) -> Result<(), Stop> {
        let fit = (curve.precision / 8.0).max(curve.size * FINEST_FIT);
        self.error = self.error.max(fit);
        let parameter = |part: u32| from + (to - from) * f64::from(part) / f64::from(FIRST_PARTS);
        let parts = (0..FIRST_PARTS).rev();
        let mut pending: Vec<_> =
            parts.map(|part| (parameter(part), parameter(part + 1), 0)).collect();
        while let Some((from, to, halvings)) = pending.pop() {
            effort.spend(curve.steps_per_part)?;
            self.check_room()?;
            let parameters =
                [from, from * 0.75 + to * 0.25, from.midpoint(to), from * 0.25 + to * 0.75, to];
            let [start, early, middle, late, end] = parameters.map(|at| flat((curve.point_at)(at)));
            if !(start + middle + end).length().is_finite() {
                return Err(Stop::too_large());
            }
            let [first, second] = Piece::arcs_through([start, middle, end]);
            let fits = |arc: &Piece, point| !arc.turns_too_far() && arc.distance_to(point) <= fit;
            if fits(&first, early) && fits(&second, late) {
                self.pieces.extend([first, second]);
            } else if halvings == MAX_HALVINGS {
                self.add_line(start, end);
            } else {
                pending.push((parameters[2], to, halvings + 1));
                pending.push((from, parameters[2], halvings + 1));
            }
        }
        Ok(())
    }

    /// Turns round all that was added since it had `count` pieces.
    pub fn reverse_from(&mut self, count: usize) {
        let added = &mut self.pieces[count..];
        added.reverse();
        for piece in added {
            *piece = piece.reversed();
        }
    }
}

/// A curve that is followed by arcs.
pub(super) struct Smooth<'c> {
    pub point_at: &'c dyn Fn(f64) -> Vector,
    pub size: f64,
    pub precision: f64,
    /// The effort of working out five points.
    pub steps_per_part: usize,
}

/// The curves of a profile have two dimensions. The schema's rules report those that have three.
pub(super) fn flat(point: Vector) -> Vector {
    Vector { z: 0.0, ..point }
}
