//! The derived attributes of edges, curves and transformations.

use crate::model::{Node, Value};

/// An oriented edge must not orient another, so more levels than these are not followed.
const MOST_ORIENTATIONS: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum EdgeEnd {
    Start,
    End,
}

/// `EdgeStart` or `EdgeEnd` of any edge. An oriented one has those of its element, or has them swapped.
pub(crate) fn vertex(mut edge: Node, end: EdgeEnd) -> Option<Node> {
    let mut wants_start = end == EdgeEnd::Start;
    for _ in 0..MOST_ORIENTATIONS {
        if !edge.is("IfcOrientedEdge") {
            return edge.node(if wants_start { "EdgeStart" } else { "EdgeEnd" });
        }
        if !edge.value("Orientation").boolean()? {
            wants_start = !wants_start;
        }
        edge = edge.node("EdgeElement")?;
    }
    None
}

/// `Scl`, `Scl2` or `Scl3` of a transformation operator, by the attribute that may state it.
pub(crate) fn scale(operator: Node, attribute: &str) -> Option<f64> {
    for stated in [attribute, "Scale"] {
        if operator.has(stated) {
            return operator.real(stated);
        }
    }
    Some(1.0)
}

/// How many members a list has. `None` for any other value.
pub(crate) fn length(list: Value) -> Option<usize> {
    if let Value::List(list) = list { Some(list.count_up_to(usize::MAX)) } else { None }
}
