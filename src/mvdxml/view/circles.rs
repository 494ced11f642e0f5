//! Undoes bases and overrides that lead back to where they start, and so would cancel themselves.

use petgraph::graph::DiGraph;

use super::{Code, Diagnostic, Name, ViewSet};

impl ViewSet {
    pub(super) fn break_circles(&mut self) {
        let bases = self.concepts.iter().enumerate();
        let bases = bases.filter_map(|(index, c)| Some((index, c.base.as_ref()?.target?.index())));
        let circle_of = circles(bases);
        for (index, concept) in self.concepts.iter_mut().enumerate() {
            let circular = concept.base.take_if(|base| {
                base.target.is_some_and(|base| circle_of[base.index()] == circle_of[index])
            });
            self.diagnostics.extend(circular.map(|base| fault(&base.id, "baseConcept", "concept")));
        }

        let overrides = self.roots.iter().enumerate().flat_map(|(index, root)| {
            let overriding = root.specializations.iter().filter(|s| s.overrides);
            overriding.filter_map(move |s| Some((index, s.root.target?.index())))
        });
        let circle_of = circles(overrides);
        for (index, root) in self.roots.iter_mut().enumerate() {
            let circular = root.specializations.extract_if(.., |s| {
                s.overrides
                    && s.root.target.is_some_and(|root| circle_of[root.index()] == circle_of[index])
            });
            self.diagnostics.extend(circular.map(|s| fault(&s.root.id, "override", "root")));
        }
    }
}

/// Numbers the ends of the links, so that a link lies on a circle if its two ends have one number.
fn circles(links: impl Iterator<Item = (usize, usize)>) -> Vec<usize> {
    let graph = DiGraph::<(), ()>::from_edges(links.map(|(from, to)| (from as u32, to as u32)));
    let mut circle_of = vec![0; graph.node_count()];
    for (number, circle) in petgraph::algo::kosaraju_scc(&graph).into_iter().enumerate() {
        circle.into_iter().for_each(|node| circle_of[node.index()] = number);
    }
    circle_of
}

fn fault(id: &Name, link: &str, owner: &str) -> Diagnostic {
    let message = format!("this {link} leads back to its own {owner}, so it is ignored");
    Diagnostic::new(Code::InvalidValue, id.span, message)
}
