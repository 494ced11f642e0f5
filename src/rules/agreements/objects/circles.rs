//! Finds instances that lead back to themselves, in linear time and without recursion.
//!
//! Circles that touch count as one, since there can be exponentially many ways round them.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::relations::MOST_NAMED;
use crate::model::{Model, Node};
use crate::rules::breaches::Breaches;
use crate::words::listed;

/// The instances that each lead to all the others, in file order.
pub(super) type Circle<'m> = Vec<Node<'m>>;

#[derive(Default)]
struct Walk<'m> {
    graph: DiGraph<Node<'m>, ()>,
    indexes: FxHashMap<Node<'m>, NodeIndex>,
}

impl<'m> Walk<'m> {
    fn index_of(&mut self, node: Node<'m>) -> NodeIndex {
        *self.indexes.entry(node).or_insert_with(|| self.graph.add_node(node))
    }
}

/// The circles that can be reached from `starts`, in file order. `add_next` is asked once for each
/// instance on the way, and adds those that it leads to.
pub(super) fn circles<'m>(
    starts: impl Iterator<Item = Node<'m>>,
    add_next: impl Fn(Node<'m>, &mut Vec<Node<'m>>),
) -> Vec<Circle<'m>> {
    let graph = graph_from(starts, add_next);
    let mut circles = Vec::new();
    // Unlike `tarjan_scc`, this does not recurse.
    for component in kosaraju_scc(&graph) {
        if component.len() > 1 || graph.contains_edge(component[0], component[0]) {
            let mut circle: Circle = component.into_iter().map(|index| graph[index]).collect();
            circle.sort_by_key(|member| member.instance);
            circles.push(circle);
        }
    }
    circles.sort_by_key(|circle| circle[0].instance);
    circles
}

fn graph_from<'m>(
    starts: impl Iterator<Item = Node<'m>>,
    add_next: impl Fn(Node<'m>, &mut Vec<Node<'m>>),
) -> DiGraph<Node<'m>, ()> {
    let mut walk = Walk::default();
    for start in starts {
        walk.index_of(start);
    }
    let mut next = Vec::new();
    let mut done = 0;
    while done < walk.graph.node_count() {
        let from = NodeIndex::new(done);
        add_next(walk.graph[from], &mut next);
        for node in next.drain(..) {
            let to = walk.index_of(node);
            walk.graph.add_edge(from, to, ());
        }
        done += 1;
    }
    walk.graph
}

/// The circles of objects that are among the `RelatedObjects` of each other, by relationships of these
/// kinds. `owner` is the attribute for the other end. The relationships are members of the circles.
pub(super) fn circles_of_relations<'m>(
    model: &'m Model,
    kinds: &[&'static str],
    owner: &str,
) -> Vec<Circle<'m>> {
    let relations = kinds.iter().flat_map(|kind| model.nodes_of(kind));
    circles(relations, |node, next| {
        if node.is_any(kinds) {
            next.extend(node.node(owner).filter(|owner| owner.is("IfcObjectDefinition")));
        } else {
            next.extend(kinds.iter().flat_map(|kind| node.used_in(kind, "RelatedObjects")));
        }
    })
}

/// One breach for one of the [`circles_of_relations`], on its first object.
pub(super) fn add_circle_of_relations(circle: Circle, cause: &str, breaches: &mut Breaches) {
    let (relations, objects): (Vec<_>, Vec<_>) =
        circle.into_iter().partition(|member| member.is("IfcRelationship"));
    let relations = listed(&relations, "and", MOST_NAMED);
    match objects[..] {
        [] => {}
        [only] => breaches.add(only, cause, &format!("it is at both ends of {relations}")),
        [first, ..] => {
            let objects = listed(&objects, "and", MOST_NAMED);
            breaches.add(first, cause, &format!("{objects} form a circle, by {relations}"));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_circle_is_found_without_the_chain_that_leads_into_it() {
        const LAST: usize = 100_000;
        let mut text = "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;\n".to_owned();
        for number in 1..=LAST {
            let outer = if number == LAST { LAST / 2 + 1 } else { number + 1 };
            text += &format!("#{number}=IFCLOCALPLACEMENT(#{outer},$);\n");
        }
        text += "ENDSEC;END-ISO-10303-21;";
        let model = Model::from_bytes("chain.ifc", text.into()).unwrap();

        let found = circles(model.nodes_of("IfcLocalPlacement").take(1), |placement, next| {
            next.extend(placement.node("PlacementRelTo"));
        });
        assert_eq!(found.len(), 1);
        assert_eq!(found[0].len(), LAST / 2);
        assert_eq!(found[0][0].label(), "#50001");
    }
}
