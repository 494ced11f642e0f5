use super::effort::{self, Effort, Stop};
use super::indexed::{PointLists, position};
use super::loops::{Corner, CornerNumbers, Corners, corners_of_bound, parts_of};
use crate::ifc::space::Vector;
use crate::model::{Model, Node, Value};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::{counted, grouped};

pub(super) const RULE: Rule = Rule {
    code: "GEM001",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Closed shells are watertight",
    demand: "In the shells of an IfcFacetedBrep, and in a triangulated or polygonal face set that \
        is marked as Closed, two faces meet at every edge and run along it in opposite directions. \
        Corners are the same if their coordinates are.",
    mend: "Close the holes, remove doubled and inner faces, and split an edge where another face has \
        a corner on it. Export solids that only touch as separate items, and what is no solid as a \
        surface.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    effort::check_each(model, "IfcClosedShell", breaches, check_shell);
    let lists = PointLists::of_face_sets(model);
    effort::check_each(model, "IfcTessellatedFaceSet", breaches, |set, effort, breaches| {
        if set.value("Closed").boolean() == Some(true) {
            edges_of_face_set(set, &lists.points_of(set, effort)?, effort)?.report(set, breaches);
        }
        Ok(())
    });
}

fn check_shell(shell: Node, effort: &mut Effort, breaches: &mut Breaches) -> Result<(), Stop> {
    if shell.used_in("IfcFacetedBrep", "Outer").next().is_none() && !is_void_of_brep(shell) {
        return Ok(());
    }
    let mut edges = Edges::default();
    for face in parts_of(shell, "CfsFaces") {
        effort.spend(1)?;
        for bound in parts_of(face?, "Bounds") {
            edges.add_loop(&corners_of_bound(bound?, effort)?, effort)?;
        }
    }
    edges.report(shell, breaches);
    Ok(())
}

/// In IFC2X3 a brep with voids is not an IfcFacetedBrep.
fn is_void_of_brep(shell: Node) -> bool {
    let brep = shell.used_in("IfcFacetedBrepWithVoids", "Voids").next();
    brep.is_some_and(|brep| brep.is("IfcFacetedBrep"))
}

fn edges_of_face_set(set: Node, points: &[Vector], effort: &mut Effort) -> Result<Edges, Stop> {
    let mut renumbered = Vec::new();
    for index in set.value("PnIndex").members() {
        renumbered.push(points[position(index, points.len())?]);
    }
    let points = if renumbered.is_empty() { points } else { &renumbered };
    let mut edges = Edges::default();
    for triangle in set.value("CoordIndex").members() {
        edges.add_indexed_loop(triangle, points, effort)?;
    }
    for face in parts_of(set, "Faces") {
        let face = face?;
        edges.add_indexed_loop(face.value("CoordIndex"), points, effort)?;
        for hole in face.value("InnerCoordIndices").members() {
            edges.add_indexed_loop(hole, points, effort)?;
        }
    }
    Ok(edges)
}

/// One use of an edge by a loop.
#[derive(Clone, Copy)]
struct EdgeUse {
    /// The lower number of a corner in the high half, the higher in the low half.
    edge: u64,
    is_ascending: bool,
}

#[derive(Default)]
struct Edges {
    numbers: CornerNumbers,
    uses: Vec<EdgeUse>,
    /// The corners that follow themselves in a loop.
    repeats: Vec<u32>,
}

impl Edges {
    fn add_indexed_loop(
        &mut self,
        indices: Value,
        points: &[Vector],
        effort: &mut Effort,
    ) -> Result<(), Stop> {
        let mut corners = Corners::new();
        for index in indices.members() {
            effort.spend(1)?;
            corners.push(Corner::At(points[position(index, points.len())?]));
        }
        self.add_loop(&corners, effort)
    }

    fn add_loop(&mut self, corners: &[Corner], effort: &mut Effort) -> Result<(), Stop> {
        let (&first, others) = corners.split_first().ok_or(Stop::Invalid)?;
        // A loop of one vertex has no edge.
        if others.is_empty() {
            return Ok(());
        }
        let first = self.numbers.number(first, effort)?;
        let mut previous = first;
        for &corner in others {
            let next = self.numbers.number(corner, effort)?;
            self.add_use(previous, next);
            previous = next;
        }
        self.add_use(previous, first);
        Ok(())
    }

    fn add_use(&mut self, from: u32, to: u32) {
        if from == to {
            self.repeats.push(from);
            return;
        }
        let edge = u64::from(from.min(to)) << 32 | u64::from(from.max(to));
        self.uses.push(EdgeUse { edge, is_ascending: from < to });
    }

    fn report(mut self, shell: Node, breaches: &mut Breaches) {
        if let [first, others @ ..] = &self.repeats[..] {
            let found = format!(
                "a face has the corner {} twice in a row{}",
                self.corner_in_words(*first, shell.model),
                others_in_words(others.len()),
            );
            let cause = "each edge of a closed shell must have a length";
            let mend = "Leave out the repeated corner, and any face that has no area without it. A \
                loop does not name its first corner again at its end.";
            breaches.add_with_mend(shell, cause, &found, mend);
        }
        self.uses.sort_unstable_by_key(|edge_use| edge_use.edge);
        let edges = || self.uses.chunk_by(|a, b| a.edge == b.edge);
        let mut unpaired = edges().filter(|uses| uses.len() != 2);
        if let Some(uses) = unpaired.next() {
            let found = format!(
                "{} is used {}{}",
                self.edge_in_words(uses[0], shell.model),
                if uses.len() == 1 { "once".to_owned() } else { counted(uses.len(), "time") },
                others_in_words(unpaired.count()),
            );
            breaches.add(shell, "each edge of a closed shell must be used by two faces", &found);
        }
        let mut parallel =
            edges().filter(|uses| matches!(uses, [a, b] if a.is_ascending == b.is_ascending));
        if let Some(uses) = parallel.next() {
            let found = format!(
                "{} is used twice in one direction{}",
                self.edge_in_words(uses[0], shell.model),
                others_in_words(parallel.count()),
            );
            let cause =
                "the two faces at an edge of a closed shell must run in opposite directions";
            let mend = "Turn the faces that point inwards: seen from outside, each outline runs \
                anticlockwise and each hole clockwise.";
            breaches.add_with_mend(shell, cause, &found, mend);
        }
    }

    fn edge_in_words(&self, edge_use: EdgeUse, model: &Model) -> String {
        let ends = [(edge_use.edge >> 32) as u32, edge_use.edge as u32];
        let [start, end] = ends.map(|number| self.corner_in_words(number, model));
        format!("the edge between {start} and {end}")
    }

    fn corner_in_words(&self, number: u32, model: &Model) -> String {
        match self.numbers.corner(number) {
            Corner::At(point) => point.to_string(),
            Corner::Vertex(vertex) => model.label(vertex),
        }
    }
}

fn others_in_words(count: usize) -> String {
    match count {
        0 => String::new(),
        1 => ", and 1 more edge breaks this".to_owned(),
        _ => format!(", and {} more edges break this", grouped(count)),
    }
}
