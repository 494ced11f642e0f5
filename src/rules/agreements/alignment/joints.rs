//! The joints between the segments of a curve.

use super::shapes::{curves_within, shapes_of_alignments};
use crate::ifc::alignment::{Curves, Layer, Pose, Segment};
use crate::ifc::space::Frame;
use crate::model::{Model, Node};
use crate::rules::agreements::geometry::precision;
use crate::rules::breaches::Breaches;
use crate::words::real_in_words;

pub(super) struct Joint<'m> {
    pub before: Node<'m>,
    pub after: Node<'m>,
    pub length_before: f64,
    /// Worked out from the segment before.
    pub end: Pose,
    /// The placement of the segment after.
    pub start: Frame,
    pub precision: f64,
}

/// Visits the joints of one layer, in the alignments' shapes of one RepresentationType.
pub(super) fn check_joints(
    model: &Model,
    representation_type: &str,
    layer: Layer,
    check: fn(&Joint, &mut Breaches),
    breaches: &mut Breaches,
) {
    let mut shapes = shapes_of_alignments(model);
    shapes.retain(|shape| shape.has_label("RepresentationType", representation_type));
    let mut curves = Curves::of(model);
    for (curve, shape) in curves_within(&shapes) {
        if Layer::of_curve(curve) != Some(layer) {
            continue;
        }
        let precision = precision::of_representation(shape.representation);
        let segments: Vec<_> = curve.nodes("Segments").collect();
        for (&before, &after) in segments.iter().zip(segments.iter().skip(1)) {
            if before.is("IfcCurveSegment") && after.is("IfcCurveSegment") {
                match Joint::between(before, after, precision, &mut curves) {
                    Ok(joint) => check(&joint, breaches),
                    Err(reason) => breaches.leave_unchecked(before, reason),
                }
            }
        }
    }
}

impl<'m> Joint<'m> {
    fn between(
        before: Node<'m>,
        after: Node<'m>,
        precision: f64,
        curves: &mut Curves,
    ) -> Result<Self, &'static str> {
        let segment = curves.segment(before)?;
        let (end, start) = (segment.end()?, Segment::placement_of(after)?);
        Ok(Self { before, after, length_before: segment.length, end, start, precision })
    }

    /// A segment's Transition says whether the next one keeps its direction.
    pub fn should_be_smooth(&self) -> bool {
        let transition = self.before.word("Transition");
        !matches!(transition.as_deref(), Some("CONTINUOUS" | "DISCONTINUOUS"))
    }

    pub fn check_gap(&self, cause: &str, breaches: &mut Breaches) {
        let gap = (self.start.origin - self.end.point).length();
        if gap > self.precision {
            let found = format!(
                "it begins at {}, and {} ends at {}: they are {} apart, and the precision is {}",
                self.start.origin.to_within(self.precision),
                self.before,
                self.end.point.to_within(self.precision),
                real_in_words(gap),
                real_in_words(self.precision)
            );
            breaches.add(self.after, cause, &found);
        }
    }
}
