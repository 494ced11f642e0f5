//! The corners of the loops that bound faces.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::effort::{Effort, STEPS_PER_REFERENCE, Stop};
use crate::ifc::space::Vector;
use crate::model::{Instance, Node};

/// For its place in the table of numbers, which may be large.
const STEPS_PER_NEW_CORNER: usize = 8;

#[derive(Debug, Clone, Copy)]
pub(super) enum Corner {
    At(Vector),
    /// A vertex that has no cartesian point.
    Vertex(Instance),
}

pub(super) type Corners = SmallVec<[Corner; 8]>;

/// In the order in which the face runs through them.
pub(super) fn corners_of_bound(bound: Node, effort: &mut Effort) -> Result<Corners, Stop> {
    let face_loop = bound.node("Bound").ok_or(Stop::Invalid)?;
    let mut corners = Corners::new();
    effort.spend(1)?;
    if face_loop.is("IfcPolyLoop") {
        for member in face_loop.value("Polygon").members() {
            effort.spend(STEPS_PER_REFERENCE)?;
            let point = face_loop.follow(member).and_then(Vector::of_point);
            corners.push(Corner::At(point.ok_or(Stop::Invalid)?));
        }
    } else if let Some(vertex) = face_loop.node("LoopVertex") {
        corners.push(corner_of_vertex(vertex));
    } else {
        for member in face_loop.value("EdgeList").members() {
            effort.spend(STEPS_PER_REFERENCE)?;
            let vertex = face_loop.follow(member).and_then(start_of_oriented_edge);
            corners.push(corner_of_vertex(vertex.ok_or(Stop::Invalid)?));
        }
    }
    if bound.value("Orientation").boolean() == Some(false) {
        corners.reverse();
    }
    Ok(corners)
}

/// The instances in a list, all of which must be there.
pub(super) fn parts_of<'m>(
    whole: Node<'m>,
    attribute: &str,
) -> impl Iterator<Item = Result<Node<'m>, Stop>> + use<'m> {
    whole.value(attribute).members().map(move |member| whole.follow(member).ok_or(Stop::Invalid))
}

fn start_of_oriented_edge(edge: Node) -> Option<Node> {
    let end = if edge.value("Orientation").boolean()? { "EdgeStart" } else { "EdgeEnd" };
    edge.node("EdgeElement")?.node(end)
}

fn corner_of_vertex(vertex: Node) -> Corner {
    let point = vertex.node("VertexGeometry").and_then(Vector::of_point);
    point.map_or(Corner::Vertex(vertex.instance), Corner::At)
}

/// Numbers corners from 0 as they come. Those with exactly the same coordinates get one number,
/// since many exporters write a point anew for each face.
#[derive(Default)]
pub(super) struct CornerNumbers {
    numbers: FxHashMap<Identity, u32>,
    corners: Vec<Corner>,
}

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Coordinates(u64, u64, u64),
    Vertex(Instance),
}

impl CornerNumbers {
    pub fn number(&mut self, corner: Corner, effort: &mut Effort) -> Result<u32, Stop> {
        let identity = match corner {
            Corner::At(at) => Identity::Coordinates(bits(at.x), bits(at.y), bits(at.z)),
            Corner::Vertex(vertex) => Identity::Vertex(vertex),
        };
        match self.numbers.entry(identity) {
            Entry::Occupied(known) => Ok(*known.get()),
            Entry::Vacant(new) => {
                effort.spend(STEPS_PER_NEW_CORNER)?;
                self.corners.push(corner);
                Ok(*new.insert((self.corners.len() - 1) as u32))
            }
        }
    }

    pub fn corner(&self, number: u32) -> Corner {
        self.corners[number as usize]
    }
}

/// A number as the key of a hash map. Equal numbers give equal keys, 0 and -0 too.
pub(super) fn bits(real: f64) -> u64 {
    // Round numbers differ in their high bits only, which the hash would mix too little.
    let bits = (real + 0.0).to_bits();
    bits ^ (bits >> 32)
}
