//! Resolves the ids that elements refer to each other by, and builds the graph from them.

use super::graph::{Edge, Graph, Node};
use super::limits::{MAX_TEMPLATE_DEPTH, MAX_TEMPLATE_RULES};
use super::{
    AttributeRule, Code, ConceptId, Demand, Diagnostic, ExchangeId, Link, RootId, TemplateId,
    TemplateRef, ViewId, ViewSet,
};
use super::{Level, Reach, Requirement};
use crate::Result;
use crate::document::{SourceFile, built_in};
use crate::result::Consequences;

struct Resolver<'v> {
    graph: &'v Graph,
    sources: &'v [SourceFile],
    diagnostics: &'v mut Vec<Diagnostic>,
}

impl Resolver<'_> {
    /// Looks in the same file, then in the others. A built-in file sees no user's file,
    /// which may carry its own version of an official template.
    fn resolve<T>(
        &mut self,
        link: &mut Link<T>,
        code: Code,
        kind: &str,
        of_kind: impl Fn(Node) -> Option<T>,
    ) {
        let from = link.id.span.file;
        let is_built_in = |file: super::FileId| self.sources[file.index()].is_built_in();
        let candidates = self.graph.with_id(&link.id.text).iter();
        link.target = candidates
            .filter(|(file, _)| is_built_in(*file) || !is_built_in(from))
            .filter_map(|&(file, node)| Some(((file != from, is_built_in(file)), of_kind(node)?)))
            .min_by_key(|(distance, _)| *distance)
            .map(|(_, target)| target);
        if link.target.is_none() {
            self.diagnostics.push(missing(code, kind, link));
        }
    }

    fn template(&mut self, reference: &mut TemplateRef) {
        for link in std::iter::once(&mut reference.link).chain(&mut reference.attach_to) {
            self.resolve(link, Code::MissingTemplate, "template", Node::template);
        }
    }
}

pub(crate) fn missing<T>(code: Code, kind: &str, link: &Link<T>) -> Diagnostic {
    let reach = match code {
        Code::MissingView | Code::MissingRoot => Reach::Concept,
        _ => Reach::Place,
    };
    let help = "name the file that defines it in the same run; an href is never fetched";
    Diagnostic::new(
        code,
        link.id.span,
        format!("there is no {kind} with the id `{}`", link.id.text),
    )
    .with_help(matches!(code, Code::MissingTemplate | Code::MissingView).then_some(help))
    .reaching(reach)
}

pub(super) fn references_mut(
    rules: &mut [AttributeRule],
    visit: &mut impl FnMut(&mut TemplateRef),
) {
    for rule in rules.iter_mut().flat_map(|rule| &mut rule.entity_rules) {
        rule.references.iter_mut().for_each(&mut *visit);
        references_mut(&mut rule.rules, visit);
    }
}

impl ViewSet {
    pub(super) fn link(&mut self) -> Result<()> {
        self.named_files = self.sources.len();
        self.add_nodes();
        if self.refers_to_unknown_template() && !self.sources.iter().any(SourceFile::is_library) {
            let known = self.templates.len();
            self.add_file(built_in::LIBRARY.file())?;
            self.add_template_nodes(known);
        }
        self.resolve_ids();
        self.break_circles();
        (0..self.templates.len()).for_each(|index| self.connect_template(TemplateId::new(index)));
        // Attaching follows references by recursion, so their depth is bounded first.
        self.hold_templates_to_limits()?;
        let written = self.templates.len();
        self.attach_templates()?;
        self.connect_views();
        if self.templates.len() > written {
            (written..self.templates.len())
                .for_each(|index| self.connect_template(TemplateId::new(index)));
            self.hold_templates_to_limits()?;
        }
        Ok(())
    }

    fn add_nodes(&mut self) {
        self.add_template_nodes(0);
        for (index, view) in self.views.iter().enumerate() {
            self.graph.add_named(Node::View(ViewId::new(index)), &view.identity);
        }
        for (index, exchange) in self.exchanges.iter().enumerate() {
            self.graph.add_named(Node::Exchange(ExchangeId::new(index)), &exchange.identity);
        }
        for (index, root) in self.roots.iter().enumerate() {
            self.graph.add_named(Node::Root(RootId::new(index)), &root.identity);
        }
        for (index, concept) in self.concepts.iter().enumerate() {
            self.graph.add_named(Node::Concept(ConceptId::new(index)), &concept.identity);
        }
    }

    fn add_template_nodes(&mut self, from: usize) {
        for (index, template) in self.templates.iter().enumerate().skip(from) {
            self.graph.add_named(Node::Template(TemplateId::new(index)), &template.identity);
        }
    }

    /// The library takes a few milliseconds to read, and most files carry all their templates.
    fn refers_to_unknown_template(&mut self) -> bool {
        let mut unknown = self.sources.iter().any(|source| source.is_built_in());
        let mut look_up = |reference: &mut TemplateRef| {
            for link in std::iter::once(&reference.link).chain(&reference.attach_to) {
                unknown |= !self
                    .graph
                    .with_id(&link.id.text)
                    .iter()
                    .any(|(_, node)| node.template().is_some());
            }
        };
        self.templates
            .iter_mut()
            .for_each(|template| references_mut(&mut template.rules, &mut look_up));
        for (_, demand) in demands_mut(&mut self.roots, &mut self.concepts) {
            demand.visit_mut(&mut |demand| demand.templates.iter_mut().for_each(&mut look_up));
        }
        unknown
    }

    fn resolve_ids(&mut self) {
        let mut resolver = Resolver {
            graph: &self.graph,
            sources: &self.sources,
            diagnostics: &mut self.diagnostics,
        };
        for template in &mut self.templates {
            references_mut(&mut template.rules, &mut |reference| resolver.template(reference));
        }
        for (_, demand) in demands_mut(&mut self.roots, &mut self.concepts) {
            demand.visit_mut(&mut |demand| {
                demand.templates.iter_mut().for_each(|t| resolver.template(t))
            });
        }
        for base in self.views.iter_mut().filter_map(|view| view.base.as_mut()) {
            resolver.resolve(base, Code::MissingView, "view", Node::view);
        }
        let specializations = self.roots.iter_mut().flat_map(|root| &mut root.specializations);
        for specialization in specializations.filter(|specialization| !specialization.is_inline) {
            let of_kind = |node| if let Node::Root(id) = node { Some(id) } else { None };
            resolver.resolve(&mut specialization.root, Code::MissingRoot, "concept root", of_kind);
        }
        for concept in &mut self.concepts {
            if let Some(base) = &mut concept.base {
                let of_kind = |node| if let Node::Concept(id) = node { Some(id) } else { None };
                resolver.resolve(base, Code::MissingBaseConcept, "concept", of_kind);
            }
            for Requirement { exchange, level, .. } in &mut concept.requirements {
                let Some(exchange) = exchange else { continue };
                let of_kind = |node| if let Node::Exchange(id) = node { Some(id) } else { None };
                resolver.resolve(exchange, Code::MissingExchange, "exchange requirement", of_kind);
                if let (None, Some(fault)) = (exchange.target, resolver.diagnostics.last_mut()) {
                    let at_stake =
                        Consequences::of([*level.as_ref().unwrap_or(&Level::Mandatory)]).at_stake();
                    fault.reach = at_stake.map_or(Reach::Nothing, Reach::Level);
                }
            }
        }
    }

    fn connect_template(&mut self, id: TemplateId) {
        let (template, graph) = (&mut self.templates[id.index()], &mut self.graph);
        references_mut(&mut template.rules, &mut |reference| {
            if let Some(target) = reference.link.target {
                graph.connect(Node::Template(id), Edge::References, Node::Template(target));
            }
        });
        for &sub in &template.sub_templates {
            graph.connect(Node::Template(id), Edge::SubTemplate, Node::Template(sub));
        }
    }

    fn connect_views(&mut self) {
        let graph = &mut self.graph;
        for (index, view) in self.views.iter().enumerate() {
            let from = Node::View(ViewId::new(index));
            for &included in
                view.nested.iter().chain(view.base.iter().flat_map(|base| &base.target))
            {
                graph.connect(from, Edge::Includes, Node::View(included));
            }
            view.roots.iter().for_each(|&root| graph.connect(from, Edge::Holds, Node::Root(root)));
        }
        for (index, root) in self.roots.iter().enumerate() {
            let from = Node::Root(RootId::new(index));
            root.concepts
                .iter()
                .for_each(|&concept| graph.connect(from, Edge::Holds, Node::Concept(concept)));
            for lender in
                root.specializations.iter().filter(|s| !s.overrides).filter_map(|s| s.root.target)
            {
                graph.connect(from, Edge::Borrows, Node::Root(lender));
            }
        }
        for (owner, demand) in demands_mut(&mut self.roots, &mut self.concepts) {
            demand.visit_mut(&mut |demand| {
                for target in demand.templates.iter().filter_map(|template| template.link.target) {
                    graph.connect(owner, Edge::Uses, Node::Template(target));
                }
            });
        }
    }

    /// Measures each template with its references written out, once round any circle.
    fn hold_templates_to_limits(&mut self) -> Result<()> {
        let mut extents = vec![(0, 0); self.templates.len()];
        self.is_recursive = vec![false; self.templates.len()];
        for circle in self.graph.template_circles() {
            let (mut depth, mut size, mut depth_beyond) = (0u64, 0u64, 0);
            for &id in &circle {
                let (own_depth, own_size) = extent(&self[id].rules);
                depth += own_depth.max(1);
                size += own_size;
                for target in self
                    .graph
                    .successors(Node::Template(id))
                    .filter_map(|(_, node)| node.template())
                {
                    self.is_recursive[id.index()] |= circle.len() > 1 || target == id;
                    depth_beyond = depth_beyond.max(extents[target.index()].0);
                    size += extents[target.index()].1;
                }
            }
            depth += depth_beyond;
            let excess = if depth > MAX_TEMPLATE_DEPTH {
                format!("is more than {MAX_TEMPLATE_DEPTH} rules deep")
            } else if size > MAX_TEMPLATE_RULES {
                format!("has more than {MAX_TEMPLATE_RULES} rules")
            } else {
                circle.iter().for_each(|id| extents[id.index()] = (depth, size));
                continue;
            };
            let identity = &self[circle[0]].identity;
            let cause = format!(
                "with its references, the template '{}' {excess}, which is the limit",
                identity.name
            );
            return Err(self.error_at(identity.span, cause));
        }
        Ok(())
    }
}

/// The depth and number of attribute rules.
fn extent(rules: &[AttributeRule]) -> (u64, u64) {
    let beneath = rules.iter().flat_map(|rule| &rule.entity_rules).map(|rule| extent(&rule.rules));
    let (depth, size) = beneath.fold((0, 0), |(depth, size), (d, s)| (depth.max(d), size + s));
    (depth + u64::from(!rules.is_empty()), size + rules.len() as u64)
}

pub(super) fn demands_mut<'v>(
    roots: &'v mut [super::Root],
    concepts: &'v mut [super::Concept],
) -> impl Iterator<Item = (Node, &'v mut Demand)> {
    let of_roots = roots.iter_mut().enumerate().filter_map(|(index, root)| {
        Some((Node::Root(RootId::new(index)), &mut root.applicability.as_mut()?.demand))
    });
    let of_concepts = concepts.iter_mut().enumerate();
    of_roots
        .chain(of_concepts.map(|(index, c)| (Node::Concept(ConceptId::new(index)), &mut c.demand)))
}
