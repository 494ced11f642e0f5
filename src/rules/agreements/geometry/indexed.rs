//! Geometry that names its points by their positions in an IfcCartesianPointList.

use std::borrow::Cow;
use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::effort::{Effort, Stop};
use crate::ifc::space::Vector;
use crate::model::{Instance, Model, Node, Value};
use crate::words::counted;

/// Reads the point lists of one entity. Only those that several instances share are kept.
pub(super) struct PointLists {
    attribute: &'static str,
    shared: FxHashMap<Instance, OnceLock<Option<Vec<Vector>>>>,
}

impl PointLists {
    pub fn of_curves(model: &Model) -> Self {
        Self::of(model, "IfcIndexedPolyCurve", "Points")
    }

    pub fn of_face_sets(model: &Model) -> Self {
        Self::of(model, "IfcTessellatedFaceSet", "Coordinates")
    }

    fn of(model: &Model, entity: &str, attribute: &'static str) -> Self {
        let mut seen = FxHashSet::default();
        let mut shared = FxHashMap::default();
        for user in model.nodes_of(entity) {
            if let Some(list) = user.value(attribute).instance()
                && !seen.insert(list)
            {
                shared.insert(list, OnceLock::new());
            }
        }
        Self { attribute, shared }
    }

    pub fn points_of(&self, user: Node, effort: &mut Effort) -> Result<Cow<'_, [Vector]>, Stop> {
        let list = user.node(self.attribute).ok_or(Stop::Invalid)?;
        if let Some(kept) = self.shared.get(&list.instance) {
            let points = kept.get_or_init(|| coordinates(list).collect());
            return points.as_deref().map(Cow::Borrowed).ok_or(Stop::Invalid);
        }
        let mut points = Vec::new();
        for point in coordinates(list) {
            effort.spend(1)?;
            points.push(point.ok_or(Stop::Invalid)?);
        }
        Ok(points.into())
    }
}

fn coordinates(list: Node<'_>) -> impl Iterator<Item = Option<Vector>> {
    list.value("CoordList").members().map(Vector::of_list)
}

/// The position from 0 that an index from 1 stands for, in a list of `length` points.
#[inline]
pub(super) fn position(index: Value, length: usize) -> Result<usize, Stop> {
    let index = index.integer().filter(|index| *index > 0).ok_or(Stop::Invalid)?;
    match usize::try_from(index - 1) {
        Ok(position) if position < length => Ok(position),
        _ => Err(Stop::Undecided(format!(
            "it has the index {index} into a list of {}",
            counted(length, "point")
        ))),
    }
}

/// A part of an IfcIndexedPolyCurve, by the positions of its points.
#[derive(Clone, Copy)]
pub(super) enum Stretch {
    Line([usize; 2]),
    Arc([usize; 3]),
}

impl Stretch {
    pub fn positions(&self) -> &[usize] {
        match self {
            Self::Line(positions) => positions,
            Self::Arc(positions) => positions,
        }
    }
}

/// Of a curve whose list has `length` points. Without Segments it runs straight through them all.
pub(super) fn stretches(
    curve: Node,
    length: usize,
    effort: &mut Effort,
) -> Result<Vec<Stretch>, Stop> {
    if !curve.has("Segments") {
        effort.spend(length)?;
        return Ok((1..length).map(|end| Stretch::Line([end - 1, end])).collect());
    }
    let mut stretches = Vec::new();
    let mut positions = Vec::new();
    for segment in curve.value("Segments").members() {
        positions.clear();
        for index in segment.members() {
            effort.spend(1)?;
            positions.push(position(index, length)?);
        }
        match positions[..] {
            [start, middle, end] if is_arc(segment) => {
                stretches.push(Stretch::Arc([start, middle, end]));
            }
            [_, _, ..] if !is_arc(segment) => {
                stretches
                    .extend(positions.windows(2).map(|ends| Stretch::Line([ends[0], ends[1]])));
            }
            _ => return Err(Stop::Invalid),
        }
    }
    Ok(stretches)
}

pub(super) fn is_arc(segment: Value) -> bool {
    matches!(segment, Value::Typed(typed) if typed.name().eq_ignore_ascii_case(b"IfcArcIndex"))
}

/// How far three points are from lying in one line: the least height of their triangle.
pub(super) fn least_height([a, b, c]: [Vector; 3]) -> f64 {
    let longest = (b - a).length().max((c - b).length()).max((c - a).length());
    if longest == 0.0 { 0.0 } else { (b - a).cross(c - a).length() / longest }
}
