//! Searches a graph for one row that has the atoms which a goal wants, and none that it bars.
//!
//! In general that is as hard as finding a path through given points, so it has a limit. A plain
//! search heads for the nearest wanted atom, and mostly arrives. A *careful* one also looks at each
//! entry what its way has left within reach: that is slower by the size of the mesh, but spares it
//! the dead ends. They take turns, with more steps each time. The turn of a plain search begins
//! when it comes to an entry for the second time, so a chain or a tree is gone through just once.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::goals::Goal;
use super::graph::{Graph, Kind, Node, NodeId, UNREACHABLE};
use crate::mvdxml::eval::limits::with_room_on_stack;

const FIRST_STEPS: u64 = 16;

/// A set of a goal's wanted atoms.
type Bits = u64;

/// The rows of a node, on the way that led to it.
#[derive(Clone)]
enum Found {
    NoRow,
    /// The wanted atoms of the best rows that have no barred one. Empty if all have.
    Rows(SmallVec<[Bits; 2]>),
}

struct OutOfSteps;

/// Whether a row of `top` reaches one of the goals; `None` if the steps run out first.
pub(super) fn any_row(
    graph: &mut Graph,
    top: NodeId,
    goals: &[Goal],
    steps_left: &mut u64,
) -> Option<bool> {
    // A goal holds only atoms that are within reach.
    let most_wanted = usize::from(!graph.has_twins);
    if goals.iter().any(|goal| goal.barred.is_empty() && goal.wanted.len() <= most_wanted) {
        return Some(true);
    }
    let mut searches: Vec<_> = goals.iter().map(|_| Memory::default()).zip(goals).collect();
    let mut turn = FIRST_STEPS;
    while !searches.is_empty() {
        let mut open = Vec::new();
        for (mut memory, goal) in searches {
            let mut outcome = Err(OutOfSteps);
            for memory in [None, Some(&mut memory)] {
                if outcome.is_err() {
                    let mut search = Search::new(graph, goal, *steps_left, turn, memory);
                    outcome = search.reaches_goal(top);
                    *steps_left = search.steps_left;
                }
            }
            match outcome {
                Ok(true) => return Some(true),
                Ok(false) => {}
                Err(OutOfSteps) if *steps_left == 0 => return None,
                Err(OutOfSteps) => open.push((memory, goal)),
            }
        }
        searches = open;
        turn = turn.saturating_mul(4);
    }
    Some(false)
}

/// What a careful search has found, by the entry, the atoms wanted, and the doors within reach.
type Memory = FxHashMap<(NodeId, Bits, Vec<u32>), Found>;

struct Search<'s> {
    nodes: &'s [Node],
    has_twins: bool,
    is_entered: &'s mut [bool],
    /// For each atom of the goal, its distance by node.
    wanted: SmallVec<[&'s [u32]; 4]>,
    barred: SmallVec<[&'s [u32]; 4]>,
    steps_left: u64,
    left_of_turn: u64,
    has_turn_begun: bool,
    /// Only a careful search has one.
    memory: Option<&'s mut Memory>,
    seen: FxHashSet<NodeId>,
}

/// What an entry leads to, short of the doors that the way to it has passed.
#[derive(Default)]
struct Region {
    doors: Vec<u32>,
    wanted: Bits,
    has_barred: bool,
    has_row: bool,
}

impl<'s> Search<'s> {
    fn new(
        graph: &'s mut Graph,
        goal: &Goal,
        steps: u64,
        turn: u64,
        memory: Option<&'s mut Memory>,
    ) -> Self {
        let distances = &graph.distances;
        Self {
            nodes: &graph.nodes,
            has_twins: graph.has_twins,
            is_entered: &mut graph.is_entered,
            wanted: goal.wanted.iter().map(|atom| &distances[atom].by_any_way[..]).collect(),
            barred: goal.barred.iter().map(|atom| &distances[atom].by_any_way[..]).collect(),
            steps_left: steps,
            left_of_turn: turn,
            has_turn_begun: memory.is_some(),
            memory,
            seen: FxHashSet::default(),
        }
    }

    fn reaches_goal(&mut self, top: NodeId) -> Result<bool, OutOfSteps> {
        let all = (0..self.wanted.len()).fold(0, |bits, bit| bits | 1 << bit);
        Ok(self.rows(top, all)?.has(all))
    }

    fn spend(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        self.steps_left = self.steps_left.saturating_sub(steps as u64);
        if self.has_turn_begun {
            self.left_of_turn = self.left_of_turn.saturating_sub(steps as u64);
        }
        if self.steps_left == 0 || self.left_of_turn == 0 { Err(OutOfSteps) } else { Ok(()) }
    }

    fn wanted_in_reach(&self, node: NodeId) -> Bits {
        let mut bits = 0;
        for (bit, distances) in self.wanted.iter().enumerate() {
            bits |= Bits::from(distances[node] != UNREACHABLE) << bit;
        }
        bits
    }

    fn distance_to_barred(&self, node: NodeId) -> u32 {
        self.barred.iter().map(|distances| distances[node]).min().unwrap_or(UNREACHABLE)
    }

    fn distance_to_wanted(&self, node: NodeId, wanted: Bits) -> u32 {
        let asked = self.wanted.iter().enumerate().filter(|(bit, _)| wanted >> bit & 1 == 1);
        asked.map(|(_, distances)| distances[node]).min().unwrap_or(UNREACHABLE)
    }

    fn rows(&mut self, node: NodeId, wanted: Bits) -> Result<Found, OutOfSteps> {
        self.spend(1)?;
        let wanted = wanted & self.wanted_in_reach(node);
        // With nothing barred, having no row is as good as having an idle one.
        if wanted == 0 && self.barred.is_empty() {
            return Ok(Found::NoRow);
        }
        match self.nodes[node].kind {
            Kind::Row(_) if self.distance_to_barred(node) == 0 => Ok(Found::Rows(SmallVec::new())),
            Kind::Row(_) => Ok(Found::Rows(smallvec![wanted])),
            Kind::Any => self.rows_of_any(node, wanted),
            Kind::All => self.rows_of_all(node, wanted),
            Kind::Entry(door) if self.is_entered[door] => Ok(Found::NoRow),
            Kind::Entry(door) => {
                self.is_entered[door] = true;
                let found = with_room_on_stack(|| self.rows_of_entry(node, wanted));
                self.is_entered[door] = false;
                found
            }
        }
    }

    fn rows_of_any(&mut self, node: NodeId, wanted: Bits) -> Result<Found, OutOfSteps> {
        let mut parts = SmallVec::<[NodeId; 8]>::from_slice(&self.nodes[node].parts);
        self.spend(parts.len())?;
        parts.sort_by_key(|&part| {
            (self.distance_to_wanted(part, wanted), UNREACHABLE - self.distance_to_barred(part))
        });
        let mut found = Found::NoRow;
        for part in parts {
            found = match (found, self.rows(part, wanted)?) {
                (Found::NoRow, only) | (only, Found::NoRow) => only,
                (Found::Rows(mut best), Found::Rows(more)) => {
                    self.spend(best.len() * more.len())?;
                    for bits in more {
                        add_if_better(&mut best, bits);
                    }
                    Found::Rows(best)
                }
            };
            if found.has(wanted) {
                break;
            }
        }
        Ok(found)
    }

    fn rows_of_all(&mut self, node: NodeId, mut wanted: Bits) -> Result<Found, OutOfSteps> {
        let mut parts = self.nodes[node].parts.clone();
        parts.sort_by_key(|&part| {
            self.distance_to_wanted(part, wanted).min(self.distance_to_barred(part))
        });
        let mut found = Found::NoRow;
        for part in parts {
            if let Found::Rows(best) = &found {
                wanted &= !best.iter().fold(Bits::MAX, |common, bits| common & bits);
                let is_idle = wanted == 0 && self.distance_to_barred(part) == UNREACHABLE;
                if best.is_empty() || is_idle {
                    continue;
                }
            }
            found = match (found, self.rows(part, wanted)?) {
                (Found::NoRow, only) | (only, Found::NoRow) => only,
                (Found::Rows(left), Found::Rows(right)) => {
                    let mut best = SmallVec::new();
                    for first in left {
                        for second in &right {
                            self.spend(best.len())?;
                            add_if_better(&mut best, first | second);
                        }
                    }
                    Found::Rows(best)
                }
            };
        }
        Ok(found)
    }

    fn rows_of_entry(&mut self, entry: NodeId, wanted: Bits) -> Result<Found, OutOfSteps> {
        let Some(&inside) = self.nodes[entry].parts.first() else { return Ok(Found::NoRow) };
        if self.memory.is_none() {
            self.has_turn_begun = self.has_turn_begun || !self.seen.insert(entry);
            return self.rows(inside, wanted);
        }
        let region = self.region(inside)?;
        let wanted = wanted & region.wanted;
        if !region.has_row || (wanted == 0 && self.barred.is_empty()) {
            return Ok(Found::NoRow);
        }
        if !self.has_twins && !region.has_barred && wanted.count_ones() <= 1 {
            return Ok(Found::Rows(smallvec![wanted]));
        }
        let key = (entry, wanted, region.doors);
        if let Some(known) = self.memory.as_ref().and_then(|memory| memory.get(&key)) {
            return Ok(known.clone());
        }
        let found = self.rows(inside, wanted)?;
        if let Some(memory) = &mut self.memory {
            memory.insert(key, found.clone());
        }
        Ok(found)
    }

    fn region(&mut self, start: NodeId) -> Result<Region, OutOfSteps> {
        let mut region = Region::default();
        let mut pending = vec![start];
        self.seen.clear();
        while let Some(node) = pending.pop() {
            self.spend(1)?;
            match self.nodes[node].kind {
                Kind::Entry(door) if self.is_entered[door] => continue,
                _ if !self.seen.insert(node) => continue,
                Kind::Entry(door) => region.doors.push(door as u32),
                Kind::Row(_) => {
                    region.has_row = true;
                    region.wanted |= self.wanted_in_reach(node);
                    region.has_barred |= self.distance_to_barred(node) == 0;
                }
                Kind::Any | Kind::All => {}
            }
            pending.extend(self.nodes[node].parts.iter().copied());
        }
        Ok(region)
    }
}

impl Found {
    fn has(&self, wanted: Bits) -> bool {
        matches!(self, Self::Rows(best) if best.iter().any(|bits| bits & wanted == wanted))
    }
}

fn add_if_better(best: &mut SmallVec<[Bits; 2]>, bits: Bits) {
    if !best.iter().any(|known| known & bits == bits) {
        best.retain(|known| *known & bits != *known);
        best.push(bits);
    }
}
