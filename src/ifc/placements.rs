//! The origin of an element's placement, through the whole chain of placements above it.

use rustc_hash::FxHashMap;

use super::space::{Frame, Vector};
use super::units::metres_per_unit;
use crate::model::{Instance, Model, Value};

/// Farther than this, in metres, a position is damage rather than a place, and has more digits
/// than JSON reads back.
const MAX_DISTANCE: f64 = 1e11;

#[derive(Clone)]
pub(crate) struct Placements<'m> {
    model: &'m Model,
    metres_per_unit: Option<f64>,
    /// `None` where the chain is broken. A placement is here while it is followed, which ends cycles.
    frames: FxHashMap<Instance, Option<Frame>>,
}

impl<'m> Placements<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self { model, metres_per_unit: metres_per_unit(model), frames: FxHashMap::default() }
    }

    /// In metres, to a tenth of a millimetre.
    pub fn position_of(&mut self, product: Instance) -> Option<[f64; 3]> {
        let Vector { x, y, z } =
            self.frame_of(self.model.get(product, "ObjectPlacement").instance()?)?.origin;
        let scale = self.metres_per_unit?;
        // Adding zero takes the sign off a negative zero.
        let position = [x, y, z].map(|length| (length * scale * 1e4).round() / 1e4 + 0.0);
        position.iter().all(|length| length.abs() < MAX_DISTANCE).then_some(position)
    }

    fn frame_of(&mut self, placement: Instance) -> Option<Frame> {
        let (mut chain, mut next) = (Vec::new(), placement);
        let mut frame = loop {
            if let Some(known) = self.frames.get(&next) {
                break (*known)?;
            }
            self.frames.insert(next, None);
            chain.push(next);
            next = match self.model.get(next, "PlacementRelTo") {
                Value::Unset => break Frame::WORLD,
                outer => outer.instance()?,
            };
        };
        for &placement in chain.iter().rev() {
            frame = frame.place(&self.local_frame(placement)?);
            self.frames.insert(placement, Some(frame));
        }
        Some(frame)
    }

    /// A placement on a grid has none, and one along a curve only if it states its position.
    fn local_frame(&self, placement: Instance) -> Option<Frame> {
        let placement = self.model.node(placement)?;
        let axes =
            placement.node("CartesianPosition").or_else(|| placement.node("RelativePlacement"))?;
        Frame::of_placement(axes)
    }
}
