//! Edges, loops, faces and boundary representations.

use super::checks::{at_most, never, one_dimension};
use crate::ifc::derived::geometry::{EdgeEnd, vertex};
use crate::model::Node;
use crate::rules::express::checks::other_than;
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{FROM_IFC4, IFC2X3};

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[
            ("IfcOrientedEdge.EdgeElementNotOriented", FROM_IFC4),
            ("IfcOrientedEdge.WR1", IFC2X3),
        ],
        demand: "the EdgeElement of an oriented edge must not be oriented itself",
        mend: "Refer to the underlying edge, and combine the two orientations.",
        check: Check::Entity(|edge| never(edge, "EdgeElement", "IfcOrientedEdge")),
    },
    WhereRule {
        codes: &[("IfcEdgeLoop.IsClosed", FROM_IFC4), ("IfcEdgeLoop.WR1", IFC2X3)],
        demand: "an edge loop must end at the vertex that it starts at",
        mend: "Let the first and the last edge share one vertex instance, and check their Orientation.",
        check: Check::Entity(open_loop),
    },
    WhereRule {
        codes: &[
            ("IfcEdgeLoop.IsContinuous", FROM_IFC4),
            ("IfcEdgeLoop.WR2", IFC2X3),
            ("IfcPath.IsContinuous", FROM_IFC4),
            ("IfcPath.WR1", IFC2X3),
        ],
        demand: "each edge in an EdgeList must start at the vertex that the one before ends at",
        mend: "List the edges in order, let neighbours share one vertex instance, and check their Orientation.",
        check: Check::Entity(gap_between_edges),
    },
    WhereRule {
        codes: &[("IfcPolyLoop.AllPointsSameDim", FROM_IFC4), ("IfcPolyLoop.WR21", IFC2X3)],
        demand: "all points of a poly loop must have the same dimension",
        mend: "Give all points three coordinates.",
        check: Check::Entity(|polygon| one_dimension(polygon, "Polygon")),
    },
    WhereRule {
        codes: &[("IfcFace.HasOuterBound", FROM_IFC4), ("IfcFace.WR1", IFC2X3)],
        demand: "a face must have at most one outer bound",
        mend: "Write the holes as IfcFaceBound, and separate areas as faces of their own.",
        check: Check::Entity(|face| at_most(face, "Bounds", 1, "IfcFaceOuterBound")),
    },
    WhereRule {
        codes: &[("IfcAdvancedFace.ApplicableSurface", FROM_IFC4)],
        demand: "the FaceSurface of an advanced face must be an elementary, swept or B-spline surface",
        mend: "Use the underlying surface: the face's bounds trim it.",
        check: Check::Entity(|face| {
            other_than(
                face,
                "FaceSurface",
                &["IfcElementarySurface", "IfcSweptSurface", "IfcBSplineSurface"],
            )
        }),
    },
    WhereRule {
        codes: &[("IfcAdvancedFace.RequiresEdgeCurve", FROM_IFC4)],
        demand: "each edge of an advanced face must be an IfcEdgeCurve",
        mend: "Give each edge its curve, by writing it as an IfcEdgeCurve.",
        check: Check::Entity(edge_without_curve),
    },
    WhereRule {
        codes: &[("IfcAdvancedFace.ApplicableEdgeCurves", FROM_IFC4)],
        demand: "each edge of an advanced face must follow a line, a conic, a polyline or a B-spline curve",
        mend: "Use such a curve as the EdgeGeometry, untrimmed: the edge's vertices trim it.",
        check: Check::Entity(edge_with_unfit_curve),
    },
    WhereRule {
        codes: &[("IfcAdvancedBrep.HasAdvancedFaces", FROM_IFC4)],
        demand: "all faces of an advanced B-rep must be advanced faces",
        mend: "Write each face as an IfcAdvancedFace, or use an IfcFacetedBrep if all are flat polygons.",
        check: Check::Entity(|brep| plain_face(brep.node("Outer")?)),
    },
    // The schemas invert this, and reject just the voids that they mean to allow.
    WhereRule {
        codes: &[("IfcAdvancedBrepWithVoids.VoidsHaveAdvancedFaces", FROM_IFC4)],
        demand: "all faces of the voids of an advanced B-rep must be advanced faces",
        mend: "Write each face of the voids as an IfcAdvancedFace.",
        check: Check::Entity(|brep| brep.nodes("Voids").find_map(plain_face)),
    },
];

fn gap(before: Node, after: Node) -> Option<String> {
    let end = vertex(before, EdgeEnd::End)?;
    let start = vertex(after, EdgeEnd::Start)?;
    (end != start).then(|| format!("{before} ends at {end}, but {after} starts at {start}"))
}

fn open_loop(edge_loop: Node) -> Option<String> {
    let edges = edge_loop.value("EdgeList");
    gap(edge_loop.follow(edges.members().last()?)?, edge_loop.follow(edges.members().next()?)?)
}

fn gap_between_edges(path: Node) -> Option<String> {
    let mut previous = None;
    for member in path.value("EdgeList").members() {
        let edge = path.follow(member);
        if let (Some(before), Some(after)) = (previous, edge)
            && let Some(found) = gap(before, after)
        {
            return Some(found);
        }
        previous = edge;
    }
    None
}

/// The first edge in the loops of a face that is at fault, without its orientation.
fn faulty_edge<'m>(
    face: Node<'m>,
    question: &'static str,
    is_at_fault: fn(Node) -> bool,
) -> Option<Node<'m>> {
    for edge_loop in face.nodes("Bounds").filter_map(|bound| bound.node("Bound")) {
        let oriented = edge_loop.first_in("EdgeList", question, |oriented| {
            oriented.node("EdgeElement").is_some_and(is_at_fault)
        });
        if let Some(oriented) = oriented {
            return oriented.node("EdgeElement");
        }
    }
    None
}

fn edge_without_curve(face: Node) -> Option<String> {
    let edge = faulty_edge(face, "edge without a curve", |edge| !edge.is("IfcEdgeCurve"))?;
    Some(format!("it has {edge}"))
}

fn edge_with_unfit_curve(face: Node) -> Option<String> {
    let edge = faulty_edge(face, "edge with an unfit curve", lacks_fit_curve)?;
    match edge.node("EdgeGeometry") {
        Some(curve) => Some(format!("{edge} follows {curve}")),
        None => Some(format!("{edge} has no curve")),
    }
}

fn lacks_fit_curve(edge: Node) -> bool {
    match edge.node("EdgeGeometry") {
        Some(curve) => !curve.is_any(&["IfcLine", "IfcConic", "IfcPolyline", "IfcBSplineCurve"]),
        None => !edge.is("IfcEdgeCurve"),
    }
}

fn plain_face(shell: Node) -> Option<String> {
    let face = shell.first_in("CfsFaces", "plain face", |face| !face.is("IfcAdvancedFace"))?;
    Some(format!("{shell} has {face}"))
}
