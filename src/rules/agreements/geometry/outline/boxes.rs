//! Finds the pairs of pieces that may be near each other, with a tree of boxes.
//!
//! Each box is turned to lie along its longest piece. So long thin pieces side by side, as in a comb
//! or a star, get thin boxes whatever their direction.

use super::super::effort::{Effort, Stop};
use super::piece::{Piece, left_of};
use crate::ifc::space::Vector;

const PIECES_PER_LEAF: usize = 6;
/// Sorting a piece into so many levels of the tree is one step of effort.
const LEVELS_PER_STEP: usize = 4;

type Found = Result<Option<Vector>, Stop>;

/// The first thing that `test` finds. It is given the positions of every two pieces that are within
/// the tolerance of each other, and of some more.
pub(super) fn find_among_near_pairs(
    pieces: &[Piece],
    tolerance: f64,
    effort: &mut Effort,
    test: impl Fn(usize, usize, &mut Effort) -> Found,
) -> Found {
    effort.spend(pieces.len() * pieces.len().max(1).ilog2() as usize / LEVELS_PER_STEP)?;
    let mut positions: Vec<_> = (0..pieces.len()).collect();
    let tree = Tree::of(pieces, &mut positions, tolerance);
    tree.find_within(effort, &test)
}

struct Tree<'p> {
    bounds: Bounds,
    content: Content<'p>,
}

enum Content<'p> {
    Pieces(&'p [usize]),
    /// Of equal size, so the depth is logarithmic.
    Halves(Box<[Tree<'p>; 2]>),
}

impl<'p> Tree<'p> {
    fn of(pieces: &[Piece], positions: &'p mut [usize], tolerance: f64) -> Self {
        let members = positions.iter().map(|&position| &pieces[position]);
        let bounds = Bounds::around(&members, tolerance);
        if positions.len() <= PIECES_PER_LEAF {
            return Self { bounds, content: Content::Pieces(positions) };
        }
        let [along, across] = bounds.axes.map(|axis| separation(members.clone(), axis, tolerance));
        let axis = bounds.axes[usize::from(across > along)];
        let middle_of = |position: usize| (pieces[position].start + pieces[position].end).dot(axis);
        let half = positions.len() / 2;
        positions.select_nth_unstable_by(half, |&a, &b| middle_of(a).total_cmp(&middle_of(b)));
        let (low, high) = positions.split_at_mut(half);
        let halves = [Self::of(pieces, low, tolerance), Self::of(pieces, high, tolerance)];
        Self { bounds, content: Content::Halves(Box::new(halves)) }
    }

    fn find_within(
        &self,
        effort: &mut Effort,
        test: &impl Fn(usize, usize, &mut Effort) -> Found,
    ) -> Found {
        match &self.content {
            Content::Pieces(positions) => {
                for (count, later) in positions.iter().enumerate() {
                    if let Some(found) =
                        find_in_pairs(&positions[..count], &[*later], effort, test)?
                    {
                        return Ok(Some(found));
                    }
                }
                Ok(None)
            }
            Content::Halves(halves) => {
                for half in halves.iter() {
                    if let Some(found) = half.find_within(effort, test)? {
                        return Ok(Some(found));
                    }
                }
                halves[0].find_between(&halves[1], effort, test)
            }
        }
    }

    fn find_between(
        &self,
        other: &Self,
        effort: &mut Effort,
        test: &impl Fn(usize, usize, &mut Effort) -> Found,
    ) -> Found {
        if self.bounds.keeps_out(&other.bounds) || other.bounds.keeps_out(&self.bounds) {
            return Ok(None);
        }
        effort.spend(1)?;
        match (&self.content, &other.content) {
            (Content::Pieces(own), Content::Pieces(others)) => {
                effort.spend(own.len())?;
                find_in_pairs(own, others, effort, test)
            }
            (Content::Pieces(_), Content::Halves(_)) => other.find_between(self, effort, test),
            // The two take turns at being divided.
            (Content::Halves(halves), _) => match other.find_between(&halves[0], effort, test)? {
                None => other.find_between(&halves[1], effort, test),
                found => Ok(found),
            },
        }
    }
}

fn find_in_pairs(
    firsts: &[usize],
    seconds: &[usize],
    effort: &mut Effort,
    test: &impl Fn(usize, usize, &mut Effort) -> Found,
) -> Found {
    for &first in firsts {
        for &second in seconds {
            if let Some(found) = test(first, second, effort)? {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

/// How well a cut across an axis would part the pieces: the spread of their middles along it, over
/// their own extents.
fn separation<'p>(pieces: impl Iterator<Item = &'p Piece>, axis: Vector, tolerance: f64) -> f64 {
    let (mut low, mut high, mut extents) = (f64::INFINITY, f64::NEG_INFINITY, 0.0);
    for piece in pieces {
        let middle = (piece.start + piece.end).dot(axis);
        low = low.min(middle);
        high = high.max(middle);
        extents += piece.chord().dot(axis).abs() + tolerance;
    }
    (high - low) / extents
}

/// A rectangle that holds pieces, with a margin.
struct Bounds {
    centre: Vector,
    axes: [Vector; 2],
    half_sides: [f64; 2],
}

impl Bounds {
    fn around<'p>(pieces: &(impl Iterator<Item = &'p Piece> + Clone), margin: f64) -> Self {
        let mut longest = Piece::line(Vector::default(), Vector::default());
        for piece in pieces.clone() {
            if piece.chord().dot(piece.chord()) > longest.chord().dot(longest.chord()) {
                longest = *piece;
            }
        }
        let along = longest.chord().unit().unwrap_or(Vector::X);
        let axes = [along, left_of(along)];
        let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for piece in pieces.clone() {
            let reach = piece.sag() + margin;
            for point in [piece.start, piece.end] {
                for side in 0..2 {
                    let offset = (point - longest.start).dot(axes[side]);
                    low[side] = low[side].min(offset - reach);
                    high[side] = high[side].max(offset + reach);
                }
            }
        }
        let [first, second] = [0, 1].map(|side| axes[side] * f64::midpoint(low[side], high[side]));
        let half_sides = [0, 1].map(|side| (high[side] - low[side]) / 2.0);
        Self { centre: longest.start + first + second, axes, half_sides }
    }

    /// Whether the other lies wholly beyond one of its sides.
    fn keeps_out(&self, other: &Self) -> bool {
        let between = other.centre - self.centre;
        self.axes.into_iter().zip(self.half_sides).any(|(axis, half_side)| {
            let [a, b] =
                [0, 1].map(|side| other.axes[side].dot(axis).abs() * other.half_sides[side]);
            between.dot(axis).abs() > half_side + a + b
        })
    }
}
