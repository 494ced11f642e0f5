use petgraph::unionfind::UnionFind;

use super::effort::{self, Effort, Stop};
use super::loops::{CornerNumbers, corners_of_bound, parts_of};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::grouped;

pub(super) const RULE: Rule = Rule {
    code: "BRP002",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "A shell is in one piece",
    demand: "Every face of a shell or other IfcConnectedFaceSet can be reached from every other, by \
        way of faces that have a corner in common. Corners are the same if their coordinates are.",
    mend: "Write each piece as a shell of its own. If the pieces are meant to meet, let their faces \
        use the same points.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    effort::check_each(model, "IfcConnectedFaceSet", breaches, check_shell);
}

fn check_shell(shell: Node, effort: &mut Effort, breaches: &mut Breaches) -> Result<(), Stop> {
    let mut numbers = CornerNumbers::default();
    let mut pieces = UnionFind::<u32>::new_empty();
    // Each face, with one of its corners.
    let mut faces = Vec::new();
    for face in parts_of(shell, "CfsFaces") {
        let face = face?;
        effort.spend(1)?;
        // A face joins all its corners, so the rim of a hole is no piece of its own.
        let mut first = None;
        for bound in parts_of(face, "Bounds") {
            for corner in corners_of_bound(bound?, effort)? {
                let number = numbers.number(corner, effort)?;
                if number as usize == pieces.len() {
                    pieces.new_set();
                }
                pieces.union(*first.get_or_insert(number), number);
            }
        }
        faces.extend(first.map(|corner| (face, corner)));
    }
    if let Some(&(first, anchor)) = faces.first()
        && let Some((apart, _)) = faces.iter().find(|(_, corner)| !pieces.equiv(anchor, *corner))
    {
        let roots = (0..pieces.len() as u32).filter(|&corner| pieces.find(corner) == corner);
        let count = grouped(roots.count());
        let found = format!("it has {count} pieces, and nothing joins {first} to {apart}");
        breaches.add(shell, "the faces of a shell must be connected", &found);
    }
    Ok(())
}
