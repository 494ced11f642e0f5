//! The origin of an element's placement, through the whole chain of placements above it.

use rustc_hash::FxHashMap;

use super::units::metres_per_unit;
use crate::model::{Instance, Model, Value};

type Vector = [f64; 3];

/// Farther than this, in metres, a position is damage rather than a place, and has more digits
/// than JSON reads back.
const MAX_DISTANCE: f64 = 1e11;

#[derive(Clone, Copy)]
struct Frame {
    origin: Vector,
    axes: [Vector; 3],
}

const X: Vector = [1.0, 0.0, 0.0];
const Y: Vector = [0.0, 1.0, 0.0];
const Z: Vector = [0.0, 0.0, 1.0];
const WORLD: Frame = Frame { origin: [0.0; 3], axes: [X, Y, Z] };

impl Frame {
    fn turn(&self, local: Vector) -> Vector {
        [0, 1, 2].map(|i| (0..3).map(|axis| self.axes[axis][i] * local[axis]).sum())
    }

    /// A frame given within this one, in this one's own outer coordinates.
    fn place(&self, local: &Frame) -> Frame {
        let offset = self.turn(local.origin);
        Frame {
            origin: [0, 1, 2].map(|i| self.origin[i] + offset[i]),
            axes: local.axes.map(|axis| self.turn(axis)),
        }
    }
}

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
    pub fn position_of(&mut self, product: Instance) -> Option<Vector> {
        let origin = self.frame_of(self.model.get(product, "ObjectPlacement").instance()?)?.origin;
        let scale = self.metres_per_unit?;
        // Adding zero takes the sign off a negative zero.
        let position = origin.map(|length| (length * scale * 1e4).round() / 1e4 + 0.0);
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
                Value::Unset => break WORLD,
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
        let follow = |owner, attribute| self.model.get(owner, attribute).instance();
        let axes = follow(placement, "CartesianPosition")
            .or_else(|| follow(placement, "RelativePlacement"))?;
        let origin = self.vector(follow(axes, "Location")?, "Coordinates")?;
        let direction = |attribute| self.vector(follow(axes, attribute)?, "DirectionRatios");
        let z = direction("Axis").and_then(unit).unwrap_or(Z);
        // The x axis is the reference direction, made square to z.
        let mut references = direction("RefDirection").and_then(unit).into_iter().chain([X, Y]);
        let y = references.find_map(|reference| unit(cross(z, reference)))?;
        Some(Frame { origin, axes: [cross(y, z), y, z] })
    }

    fn vector(&self, owner: Instance, attribute: &str) -> Option<Vector> {
        let Value::List(list) = self.model.get(owner, attribute) else { return None };
        let mut vector = [0.0; 3];
        for (component, value) in vector.iter_mut().zip(list.iter()) {
            *component = value.real()?;
        }
        Some(vector)
    }
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn unit(vector: Vector) -> Option<Vector> {
    let length = vector.iter().map(|component| component * component).sum::<f64>().sqrt();
    (length > 1e-9).then(|| vector.map(|component| component / length))
}
