use std::ops::Range;

use smallvec::SmallVec;

use super::effort::{self, Effort, Stop};
use super::loops::{Corner, corners_of_bound, parts_of};
use super::precision::Precisions;
use crate::ifc::space::Vector;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::real_in_words;

pub(super) const RULE: Rule = Rule {
    code: "BRP003",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Faces are flat",
    demand: "An IfcFace that has no surface of its own is flat: no corner of its outline or its \
        holes is further from the mean plane of the outline than the precision of its context.",
    mend: "Split a warped face into triangles. If it is off by rounding only, write the coordinates \
        with more digits, or state a Precision that they can meet.",
    check,
};

/// Below this ratio of area to squared size, rounding has too much say in the normal of an outline.
const SLIVER: f64 = 1e-6;
/// What the arithmetic may be off by, as a part of the size of the face.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let precisions = Precisions::of(model);
    effort::check_each(model, "IfcFace", breaches, |face, effort, breaches| {
        if face.is("IfcFaceSurface") || is_triangle(face) {
            return Ok(());
        }
        check_face(face, &precisions, effort, breaches)
    });
}

/// Most faces are, and then their points need not be read.
fn is_triangle(face: Node) -> bool {
    let mut bounds = face.value("Bounds").members();
    let polygon = bounds.next().and_then(|bound| face.follow(bound)?.node("Bound"));
    bounds.next().is_none()
        && polygon.is_some_and(|polygon| polygon.value("Polygon").members().take(4).count() == 3)
}

fn check_face(
    face: Node,
    precisions: &Precisions,
    effort: &mut Effort,
    breaches: &mut Breaches,
) -> Result<(), Stop> {
    let corners = FaceCorners::of(face, effort)?;
    let size = farthest(&corners.offsets, Vector::length).length();
    if !size.powi(4).is_finite() {
        return Err(Stop::too_large());
    }
    let Some((centre, normal)) = corners.plane(size) else { return Ok(()) };
    let distance_of = |offset: Vector| (offset - centre).dot(normal).abs();
    let worst = farthest(&corners.offsets, distance_of);
    let distance = distance_of(worst);
    if distance > precisions.finest.max(size * ROUNDING) && distance > precisions.at(face) {
        let corner = corners.origin + worst;
        let [distance, precision] = [distance, precisions.at(face)].map(real_in_words);
        let found =
            format!("the one at {corner} is {distance} off, and the precision is {precision}");
        breaches.add(face, "the corners of a face must lie in one plane", &found);
    }
    Ok(())
}

/// The corners of all bounds, as offsets from the first, so that a far origin costs no digits.
struct FaceCorners {
    origin: Vector,
    offsets: SmallVec<[Vector; 8]>,
    /// The offsets of the outer bound, or of the one with the largest area if none is marked.
    outline: Range<usize>,
}

impl FaceCorners {
    fn of(face: Node, effort: &mut Effort) -> Result<Self, Stop> {
        let mut origin = None;
        let mut offsets = SmallVec::new();
        let mut outline = 0..0;
        let mut outline_rank = (false, -1.0);
        for bound in parts_of(face, "Bounds") {
            let bound = bound?;
            let start = offsets.len();
            for corner in corners_of_bound(bound, effort)? {
                let Corner::At(point) = corner else {
                    return Err(Stop::Undecided(
                        "it has a vertex without a cartesian point".into(),
                    ));
                };
                offsets.push(point - *origin.get_or_insert(point));
            }
            let rank = (bound.is("IfcFaceOuterBound"), area_vector(&offsets[start..]).length());
            if rank > outline_rank {
                outline = start..offsets.len();
                outline_rank = rank;
            }
        }
        Ok(Self { origin: origin.ok_or(Stop::Invalid)?, offsets, outline })
    }

    /// A point and the unit normal. `None` if all corners are in one line.
    fn plane(&self, size: f64) -> Option<(Vector, Vector)> {
        let outline = &self.offsets[self.outline.clone()];
        let area = area_vector(outline);
        if area.length() > SLIVER * size * size {
            let sum = outline.iter().fold(Vector::default(), |sum, &offset| sum + offset);
            return Some((sum * (1.0 / outline.len() as f64), area * (1.0 / area.length())));
        }
        // A sliver, or a bow tie whose halves cancel: take the plane of three corners far apart.
        let along = farthest(&self.offsets, Vector::length) * (1.0 / size);
        let aside = farthest(&self.offsets, |offset| offset.cross(along).length());
        let across = aside - along * aside.dot(along);
        let normal = along.cross(across * (1.0 / across.length())).unit()?;
        Some((Vector::default(), normal))
    }
}

/// Square to the mean plane of a polygon, and as long as its area is large (Newell's method).
fn area_vector(polygon: &[Vector]) -> Vector {
    let mut sum = Vector::default();
    for edge in polygon.windows(2) {
        sum = sum + (edge[0] - polygon[0]).cross(edge[1] - polygon[0]);
    }
    sum * 0.5
}

/// The first of those that are the farthest by some measure.
fn farthest(offsets: &[Vector], measure: impl Fn(Vector) -> f64) -> Vector {
    let measured = offsets.iter().rev().map(|&offset| (measure(offset).abs(), offset));
    measured.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, offset)| offset).unwrap_or_default()
}
