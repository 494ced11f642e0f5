//! The rows of a walk as a graph, which has a circle wherever the model has one.
//!
//! It grows as further instances are checked. A node is added with all that it leads to, so what
//! is known of the older nodes stays true.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::model::Instance;
use crate::mvdxml::eval::facts::{FactSet, Row, RowStore};
use crate::mvdxml::plan::Atom;
use crate::mvdxml::view::TemplateId;

pub(super) type NodeId = usize;

pub(super) const UNREACHABLE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Row(Row),
    /// The rows of each part.
    Any,
    /// A row of each part that has rows, combined.
    All,
    /// A template on an instance, which one way enters once. The number is that of its *door*.
    Entry(usize),
}

pub(super) struct Node {
    pub kind: Kind,
    pub parts: SmallVec<[NodeId; 2]>,
    wholes: SmallVec<[NodeId; 2]>,
    /// Orders the parts of a node, whichever instance was read first.
    rank: usize,
}

#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// Whether two entries may share a door. Only without such twins is the shortest way to a node
    /// sure to be one that a row may take.
    pub has_twins: bool,
    rows: FxHashMap<FactSet, NodeId>,
    doors: FxHashMap<(TemplateId, Instance), usize>,
    /// By door: whether the way that is being searched has passed it.
    pub is_entered: Vec<bool>,
    pub distances: FxHashMap<Atom, Distances>,
}

/// By node: how far away the nearest row with one atom is.
#[derive(Default)]
pub(super) struct Distances {
    pub by_any_way: Vec<u32>,
    /// Through no `Any`. Where there is such a way, every row has the atom.
    without_choice: Vec<u32>,
}

impl Graph {
    fn add(&mut self, kind: Kind, mut parts: SmallVec<[NodeId; 2]>) -> NodeId {
        let id = self.nodes.len();
        parts.sort_by_key(|&part| self.nodes[part].rank);
        for &part in &parts {
            self.nodes[part].wholes.push(id);
        }
        let rank = parts.last().map_or(0, |&part| self.nodes[part].rank);
        self.nodes.push(Node { kind, parts, wholes: SmallVec::new(), rank });
        id
    }

    pub fn add_entry(&mut self, template: TemplateId, instance: Instance) -> NodeId {
        let next = self.doors.len();
        let door = *self.doors.entry((template, instance)).or_insert(next);
        self.is_entered.resize(self.doors.len(), false);
        let id = self.add(Kind::Entry(door), SmallVec::new());
        self.nodes[id].rank = instance.index() + 1;
        id
    }

    pub fn fill_entry(&mut self, entry: NodeId, rows: &[Row]) {
        if !rows.is_empty() {
            let inside = self.any_of(rows);
            self.nodes[entry].parts.push(inside);
            self.nodes[inside].wholes.push(entry);
        }
    }

    fn node_of(&mut self, row: Row) -> NodeId {
        if let Some(known) = row.stands_for().or_else(|| self.rows.get(&row.facts).copied()) {
            return known;
        }
        let id = self.add(Kind::Row(row), SmallVec::new());
        self.rows.insert(row.facts, id);
        id
    }

    pub fn any_of(&mut self, rows: &[Row]) -> NodeId {
        let parts: SmallVec<_> = rows.iter().map(|&row| self.node_of(row)).collect();
        if let [only] = parts[..] { only } else { self.add(Kind::Any, parts) }
    }

    pub fn product(&mut self, left: &[Row], right: &[Row]) -> NodeId {
        let parts = [self.any_of(left), self.any_of(right)];
        self.add(Kind::All, parts.into())
    }

    /// Whether all rows of a node have the atom, or none has; `None` if that takes a search.
    pub fn in_all_rows(&mut self, node: NodeId, atom: Atom, store: &RowStore<'_>) -> Option<bool> {
        let distances = self.distances.entry(atom).or_default();
        if distances.by_any_way.len() < self.nodes.len() {
            measure(&self.nodes, &mut distances.by_any_way, true, atom, store);
            measure(&self.nodes, &mut distances.without_choice, false, atom, store);
        }
        if distances.by_any_way[node] == UNREACHABLE {
            Some(false)
        } else if distances.without_choice[node] != UNREACHABLE && !self.has_twins {
            Some(true)
        } else {
            None
        }
    }
}

/// Extends `distances` to the nodes that were added since.
fn measure(
    nodes: &[Node],
    distances: &mut Vec<u32>,
    may_choose: bool,
    atom: Atom,
    store: &RowStore<'_>,
) {
    let first_new = distances.len();
    let mut nearest = BinaryHeap::new();
    for (id, node) in nodes.iter().enumerate().skip(first_new) {
        if matches!(node.kind, Kind::Row(row) if store.has(row, atom)) {
            nearest.push(Reverse((0, id)));
        }
        for &part in &node.parts {
            if part < first_new && distances[part] != UNREACHABLE {
                nearest.push(Reverse((distances[part] + 1, id)));
            }
        }
    }
    distances.resize(nodes.len(), UNREACHABLE);
    while let Some(Reverse((distance, id))) = nearest.pop() {
        if distances[id] == UNREACHABLE && (may_choose || !matches!(nodes[id].kind, Kind::Any)) {
            distances[id] = distance;
            nearest.extend(nodes[id].wholes.iter().map(|&whole| Reverse((distance + 1, whole))));
        }
    }
}
