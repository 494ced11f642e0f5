//! Concepts that are in no file: a template and a rule given on the command line.

use super::graph::{Edge, Node};
use super::source::Settings;
use super::{
    Code, Concept, ConceptId, Demand, Diagnostic, Expression, FileId, Identity, Link, ModelView,
    Name, Root, RootId, Rule, RuleBody, Span, TemplateId, TemplateRef, ViewId, ViewSet,
};
use crate::document::{Origin, SourceFile};
use crate::mvdxml::rule;

impl ViewSet {
    /// Adds a root for each entity, with one concept on the template. `origin` names the
    /// expression in messages. It is read as in an mvdXML 1.2 file.
    pub(crate) fn add_trial(
        &mut self,
        template: TemplateId,
        entities: &[String],
        origin: &str,
        expression: Option<&str>,
    ) -> Vec<RootId> {
        let text = expression.unwrap_or_default();
        let span = Span { file: FileId::new(self.sources.len()), start: 0, end: text.len() };
        let settings = Settings { is_version_1_2: true, ..Settings::default() };
        self.sources.push(SourceFile::new(origin, text.to_owned().into(), Origin::Memory));
        self.settings.push(settings);
        let identity = Identity::unwritten(origin.to_owned(), span);
        let view = ViewId::new(self.views.len());
        self.views.push(ModelView::empty(identity.clone()));

        let name = |text: &str| Name { text: text.to_owned(), span };
        let link = Link { id: name(&self[template].identity.uuid), target: Some(template) };
        let reference =
            TemplateRef { link, prefix: String::new(), attach_at: None, attach_to: None };
        let demand =
            Demand { templates: vec![reference], rule: expression.map(|text| rule_of(text, span)) };
        let add_root = |entity: &String| {
            let (root, concept) =
                (RootId::new(self.roots.len()), ConceptId::new(self.concepts.len()));
            let (applicability, specializations, requirements, base) = Default::default();
            let (identity, demand) = (identity.clone(), demand.clone());
            self.concepts.push(Concept {
                identity: identity.clone(),
                root,
                demand,
                requirements,
                base,
                overrides: false,
            });
            self.roots.push(Root {
                identity,
                view,
                entity: name(entity),
                applicability,
                specializations,
                concepts: vec![concept],
            });
            self.graph.add(Node::Root(root));
            self.graph.connect(Node::Root(root), Edge::Uses, Node::Template(template));
            root
        };
        entities.iter().map(add_root).collect()
    }
}

fn rule_of(text: &str, span: Span) -> Rule {
    let parsed = rule::parse(text).map_err(|error| {
        let place = Span { start: error.range.start, end: error.range.end, ..span };
        Box::new(
            Diagnostic::new(Code::ExpressionSyntax, place, error.message).with_help(error.help),
        )
    });
    let expression = Some(Expression { text: text.to_owned(), span, parsed });
    Rule::plain(RuleBody::Leaf { expression, nested: Vec::new() }, span)
}
