//! The boundary of a profile as a chain of lines and circular arcs, and where that meets itself.
//!
//! Arcs are not cut into chords, as the chords of two arcs may cross where the arcs only share a
//! tangent. Ellipses and splines are followed by arcs.
//!
//! All is judged with a *tolerance*: the precision, or the error of the numbers if that is larger.
//! *Neighbours* are two pieces that follow each other. They meet at their joint, so they are at fault
//! only if one runs back along the other or they cross again. Any other two pieces are at fault if they
//! come within the tolerance.

mod boxes;
mod conics;
mod curves;
mod piece;
mod splines;
#[cfg(test)]
mod tests;
mod trace;

pub(super) use curves::CurveReader;

use super::effort::{Effort, Stop};
use crate::ifc::space::Vector;
use piece::Piece;
use trace::Trace;

/// What coordinates may be off by after a few operations, as a part of their size.
const ROUNDING: f64 = 16.0 * f64::EPSILON;
/// Products of four coordinates must not overflow.
const LARGEST_COORDINATE: f64 = 1e60;
/// Ends that miss each other by less than this part of the longer piece are taken to meet. Rounded
/// angles leave such gaps, and readers close them.
const SMALL_GAP: f64 = 1e-3;

pub(super) struct Outline {
    /// Each starts exactly where the one before it ends.
    pieces: Vec<Piece>,
    is_closed: bool,
    pub tolerance: f64,
    /// The widest gap that was closed by moving the end of a piece.
    widest_weld: f64,
    /// The first line that was put in to close a wider gap.
    pub first_bridge: Option<Piece>,
}

impl Outline {
    fn of(trace: &Trace, precision: f64) -> Result<Self, Stop> {
        let mut largest: f64 = 0.0;
        for piece in &trace.pieces {
            for number in [piece.start.x, piece.start.y, piece.end.x, piece.end.y, piece.bulge] {
                if number.is_nan() || number.abs() > LARGEST_COORDINATE {
                    return Err(Stop::too_large());
                }
                largest = largest.max(number.abs());
            }
        }
        let mut outline = Self {
            pieces: Vec::with_capacity(trace.pieces.len()),
            is_closed: false,
            tolerance: precision.max(largest * ROUNDING).max(4.0 * trace.error),
            widest_weld: 0.0,
            first_bridge: None,
        };
        let Some(first) = trace.pieces.first() else { return Ok(outline) };
        let mut reached = first.start;
        let mut previous = first;
        for (position, piece) in trace.pieces.iter().enumerate() {
            if position > 0 && !outline.weld(previous, piece) {
                let bridge = Piece::line(previous.end, piece.start);
                outline.first_bridge.get_or_insert(bridge);
                reached = outline.extend(reached, &bridge);
            }
            reached = outline.extend(reached, piece);
            previous = piece;
        }
        if outline.weld(previous, first) {
            outline.close(first.start);
        }
        Ok(outline)
    }

    /// Whether the gap between two pieces is small enough to be ignored.
    fn weld(&mut self, before: &Piece, after: &Piece) -> bool {
        if before.end == after.start {
            return true;
        }
        let gap = (after.start - before.end).length();
        let [a, b] = [before, after].map(|piece| piece.chord().length());
        // The shorter piece must keep its direction when its end is moved.
        let widest = (SMALL_GAP * a.max(b)).min(a.min(b) / 10.0);
        let is_small = gap <= self.tolerance.max(widest);
        if is_small {
            self.widest_weld = self.widest_weld.max(gap);
        }
        is_small
    }

    /// Goes on from the point that has been reached to the end of a piece, and returns the new such
    /// point. A step within the tolerance is not taken: it would make its two neighbours touch.
    fn extend(&mut self, reached: Vector, piece: &Piece) -> Vector {
        if (piece.end - reached).length() <= self.tolerance {
            return reached;
        }
        self.pieces.push(Piece { start: reached, ..*piece });
        piece.end
    }

    fn close(&mut self, start: Vector) {
        while let Some(last) = self.pieces.pop() {
            if (start - last.start).length() > self.tolerance {
                self.pieces.push(Piece { end: start, ..last });
                break;
            }
        }
        self.is_closed = true;
    }

    /// A point at which it crosses or touches itself.
    pub fn self_contact(&self, effort: &mut Effort) -> Result<Option<Vector>, Stop> {
        boxes::find_among_near_pairs(&self.pieces, self.tolerance, effort, |a, b, effort| {
            self.contact_between(a.min(b), a.max(b), effort)
        })
    }

    fn contact_between(
        &self,
        earlier: usize,
        later: usize,
        effort: &mut Effort,
    ) -> Result<Option<Vector>, Stop> {
        let (a, b) = (&self.pieces[earlier], &self.pieces[later]);
        let (before, after) = if later == earlier + 1 {
            (a, b)
        } else if self.is_closed && earlier == 0 && later == self.pieces.len() - 1 {
            (b, a)
        } else {
            return a.contact(b, self.tolerance, effort);
        };
        // Welding bends a piece, and may push it a little across its neighbour.
        let overlap = self.tolerance + self.widest_weld;
        Ok(before
            .retraced_by(after, self.tolerance)
            .or_else(|| before.recrossed_by(after, overlap)))
    }
}
