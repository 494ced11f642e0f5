//! The faults that need no schema and break no rule. Only `lint` looks for them.

mod missing_ids;
mod mixed_operators;
mod spellings;
mod unrated;
mod unused_templates;
mod uuids;

use super::Code;
use super::graph::Node;
use super::{ConceptId, Diagnostic, ExchangeId, Identity, RootId, ViewId, ViewSet};
use rustc_hash::FxHashSet;

/// These, and the faults that reading found.
pub(crate) fn all(views: &ViewSet) -> Vec<Diagnostic> {
    let mut found = views.diagnostics.clone();
    missing_ids::add_help(views, &mut found);
    uuids::check(views, &mut found);
    unused_templates::check(views, &mut found);
    unrated::check(views, &mut found);
    for expression in views.expressions() {
        if let Ok(parsed) = &expression.parsed {
            spellings::check(views, expression, parsed, &mut found);
            mixed_operators::check(views, expression, &parsed.expr, &mut found);
        }
    }
    // A value that is an error needs no word on its spelling.
    let errors = found.iter().filter(|diagnostic| diagnostic.code == Code::AmbiguousValue);
    let ambiguous: FxHashSet<_> = errors.map(|diagnostic| diagnostic.span).collect();
    found.retain(|diagnostic| {
        diagnostic.code != Code::NonstandardExpression || !ambiguous.contains(&diagnostic.span)
    });
    found
}

/// All that has a uuid in a file, in the order written.
fn identities(views: &ViewSet) -> Vec<(Node, &Identity)> {
    let mut all: Vec<_> =
        views.written_templates().map(|(id, t)| (Node::Template(id), &t.identity)).collect();
    let written_views =
        (0..views.views.len()).map(ViewId::new).filter(|&id| Some(id) != views.bare_roots);
    all.extend(written_views.map(|id| (Node::View(id), &views[id].identity)));
    all.extend(
        (0..views.exchanges.len())
            .map(ExchangeId::new)
            .map(|id| (Node::Exchange(id), &views[id].identity)),
    );
    all.extend(
        (0..views.roots.len()).map(RootId::new).map(|id| (Node::Root(id), &views[id].identity)),
    );
    all.extend(
        (0..views.concepts.len())
            .map(ConceptId::new)
            .map(|id| (Node::Concept(id), &views[id].identity)),
    );
    all.sort_by_key(|(_, identity)| identity.span);
    all
}

fn kind_of(node: Node) -> &'static str {
    match node {
        Node::View(_) => "view",
        Node::Exchange(_) => "exchange",
        Node::Root(_) => "root",
        Node::Concept(_) => "concept",
        Node::Template(_) => "template",
    }
}
