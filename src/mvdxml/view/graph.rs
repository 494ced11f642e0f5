//! One graph of a run's views, roots, concepts and templates, with each node found by its UUID.

use petgraph::Direction;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, EdgeFiltered, EdgeRef};
use rustc_hash::{FxHashMap, FxHashSet};
use uuid::Uuid;

use super::{ConceptId, ExchangeId, FileId, Identity, RootId, TemplateId, ViewId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    View(ViewId),
    Exchange(ExchangeId),
    Root(RootId),
    Concept(ConceptId),
    Template(TemplateId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Edge {
    /// From a view to its nested and base views.
    Includes,
    /// From a view to its roots, and from a root to its concepts.
    Holds,
    /// From a concept, or a root's applicability, to its templates.
    Uses,
    /// From a template to one that its entity rules reference.
    References,
    SubTemplate,
    /// From a root to one whose concepts it extends to its own instances.
    Borrows,
}

/// Ids compare as UUIDs where they are such, and otherwise as text in any case.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Uuid(Uuid),
    Text(String),
}

impl Key {
    pub fn new(id: &str) -> Self {
        Uuid::try_parse(id).map_or_else(|_| Self::Text(id.to_lowercase()), Self::Uuid)
    }
}

#[derive(Default)]
pub(crate) struct Graph {
    graph: DiGraph<Node, Edge>,
    indexes: FxHashMap<Node, NodeIndex>,
    /// Ids repeat in real files, so each has a list, in the order read.
    by_key: FxHashMap<Key, Vec<(FileId, Node)>>,
}

impl Graph {
    pub(super) fn add(&mut self, node: Node) {
        self.indexes.insert(node, self.graph.add_node(node));
    }

    pub(super) fn add_named(&mut self, node: Node, identity: &Identity) {
        self.add(node);
        if !identity.uuid.is_empty() {
            self.by_key
                .entry(Key::new(&identity.uuid))
                .or_default()
                .push((identity.span.file, node));
        }
    }

    pub(super) fn connect(&mut self, from: Node, edge: Edge, to: Node) {
        self.graph.add_edge(self.indexes[&from], self.indexes[&to], edge);
    }

    /// Everything that has this id, with its file.
    pub fn with_id(&self, id: &str) -> &[(FileId, Node)] {
        self.by_key.get(&Key::new(id)).map_or(&[], Vec::as_slice)
    }

    /// Once for each edge, so twice where a template references another twice.
    pub fn successors(&self, node: Node) -> impl Iterator<Item = (Edge, Node)> {
        self.graph
            .edges(self.indexes[&node])
            .map(|edge| (*edge.weight(), self.graph[edge.target()]))
    }

    /// `starts`, and all that the edges of the given kinds lead to.
    pub fn reach(&self, starts: impl IntoIterator<Item = Node>, along: &[Edge]) -> Vec<Node> {
        let graph = EdgeFiltered::from_fn(&self.graph, |edge| along.contains(edge.weight()));
        let mut search = Dfs::empty(&graph);
        search.stack.extend(starts.into_iter().map(|node| self.indexes[&node]));
        std::iter::from_fn(|| search.next(&graph)).map(|index| self.graph[index]).collect()
    }

    /// `found`, and the templates that lead to them by edges for which `counts` is true.
    pub fn templates_leading_to(
        &self,
        mut found: Vec<TemplateId>,
        counts: impl Fn(TemplateId, Edge) -> bool,
    ) -> Vec<TemplateId> {
        let mut seen: FxHashSet<_> = found.iter().copied().collect();
        let mut next = 0;
        while let Some(&target) = found.get(next) {
            next += 1;
            let index = self.indexes[&Node::Template(target)];
            for edge in self.graph.edges_directed(index, Direction::Incoming) {
                if let Node::Template(source) = self.graph[edge.source()]
                    && counts(source, *edge.weight())
                    && seen.insert(source)
                {
                    found.push(source);
                }
            }
        }
        found
    }

    /// The roots that extend `root` to their own instances, directly or through another.
    pub fn borrowers(&self, root: RootId) -> Vec<RootId> {
        let mut found = vec![root];
        let mut next = 0;
        while let Some(&lender) = found.get(next) {
            next += 1;
            for edge in
                self.graph.edges_directed(self.indexes[&Node::Root(lender)], Direction::Incoming)
            {
                if let (Edge::Borrows, Node::Root(borrower)) =
                    (edge.weight(), self.graph[edge.source()])
                    && !found.contains(&borrower)
                {
                    found.push(borrower);
                }
            }
        }
        found.split_off(1)
    }

    /// The templates in sets that reference each other in a circle, most of them sets of one.
    /// A set comes after all those that it leads to.
    pub fn template_circles(&self) -> Vec<Vec<TemplateId>> {
        // Kosaraju's search uses no recursion, so a long chain of references is safe here.
        let sets = petgraph::algo::kosaraju_scc(&self.graph).into_iter();
        let templates = sets
            .map(|set| set.into_iter().filter_map(|index| self.graph[index].template()).collect());
        templates.filter(|set: &Vec<_>| !set.is_empty()).collect()
    }
}

impl Node {
    pub fn template(self) -> Option<TemplateId> {
        if let Self::Template(id) = self { Some(id) } else { None }
    }

    pub fn view(self) -> Option<ViewId> {
        if let Self::View(id) = self { Some(id) } else { None }
    }
}
