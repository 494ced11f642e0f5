use super::circles::circles;
use super::relations::MOST_NAMED;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::listed;

pub(super) const RULE: Rule = Rule {
    code: "placement-circle",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "No circle of placements",
    demand: "No placement depends on itself: not by PlacementRelTo, nor by the placement of the \
        grid or the alignment that it lies on. What is placed by a circle has no position.",
    mend: "Make one placement of the circle a local one that is relative to something outside \
        the circle, or to nothing.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    for mut circle in circles(model.nodes_of("IfcObjectPlacement"), add_grounds) {
        circle.retain(|member| member.is_any(&["IfcObjectPlacement", "IfcProduct"]));
        let Some(&first) = circle.iter().find(|member| member.is("IfcObjectPlacement")) else {
            continue;
        };
        let found = match circle.len() {
            1 => "it is its own PlacementRelTo".to_owned(),
            _ => format!("{} form a circle", listed(&circle, "and", MOST_NAMED)),
        };
        breaches.add(first, "a placement must not depend on itself", &found);
    }
}

/// Adds what the position of an instance depends on. Each step is one of its own, so that a grid or a
/// curve that many placements share is followed once.
fn add_grounds<'m>(node: Node<'m>, grounds: &mut Vec<Node<'m>>) {
    if node.is("IfcObjectPlacement") {
        add_grounds_of_placement(node, grounds);
    } else if node.is("IfcVirtualGridIntersection") {
        grounds.extend(node.nodes("IntersectingAxes"));
    } else if node.is("IfcGridAxis") {
        for inverse in ["PartOfU", "PartOfV", "PartOfW"] {
            grounds.extend(node.inverse(inverse));
        }
    } else if node.is("IfcCurve") {
        grounds.extend(node.used_in("IfcRepresentation", "Items"));
        // In IFC4X1 and IFC4X2 an alignment names its curve itself.
        grounds.extend(node.used_in("IfcLinearPositioningElement", "Axis"));
    } else if node.is("IfcRepresentation") {
        grounds.extend(node.inverse("OfProductRepresentation"));
    } else if node.is("IfcProductRepresentation") {
        // Any other product may well have the curve that it is placed along as its shape.
        grounds.extend(node.used_in("IfcLinearPositioningElement", "Representation"));
    } else if node.is_any(&["IfcGrid", "IfcLinearPositioningElement"]) {
        grounds.extend(node.node("ObjectPlacement"));
    }
}

fn add_grounds_of_placement<'m>(placement: Node<'m>, grounds: &mut Vec<Node<'m>>) {
    grounds.extend(placement.node("PlacementRelTo"));
    if placement.is("IfcGridPlacement") {
        grounds.extend(placement.node("PlacementLocation"));
        grounds.extend(placement.node("PlacementRefDirection"));
    } else if placement.is("IfcLinearPlacement") {
        grounds.extend(curve_of(placement));
    }
}

fn curve_of(placement: Node) -> Option<Node> {
    if let Some(curve) = placement.node("PlacementMeasuredAlong") {
        return Some(curve);
    }
    placement.node("RelativePlacement")?.node("Location")?.node("BasisCurve")
}
