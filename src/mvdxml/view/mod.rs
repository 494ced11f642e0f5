//! mvdXML files, read into one graph of templates, roots and concepts. Knows no IFC schema.

mod ambiguous;
mod attach;
mod circles;
mod diagnostic;
mod elements;
mod fault;
pub(crate) mod graph;
mod held;
pub(crate) mod limits;
mod link;
pub(crate) mod lints;
mod load;
mod patterns;
mod ratings;
mod read;
mod read_concepts;
mod read_templates;
mod rule_ids;
mod skipped;
mod source;
mod standard;
mod trial;
mod unit_words;
mod units;
mod visit;
mod wide_lists;
pub(crate) mod wording;

use std::ops::Range;

pub(crate) use crate::Level;
pub(crate) use crate::document::Code;
pub(crate) use crate::near_miss::{did_you_mean, nearest};
pub(crate) use diagnostic::{Diagnostic, Reach};
pub(crate) use elements::*;
pub(crate) use link::missing;
pub(crate) use patterns::RulePattern;
pub(crate) use ratings::RatedIn;
pub(crate) use rule_ids::{Search, same_name, without_prefix};
pub(crate) use source::Span;
pub(crate) use unit_words::kind_in_words;
pub(crate) use wide_lists::WideLists;

use crate::Error;
use crate::document::{Purpose, SourceFile};
use source::Settings;

/// The model views of one or more mvdXML files.
pub(crate) struct ViewSet {
    pub(crate) sources: Vec<SourceFile>,
    /// One for each of the sources.
    settings: Vec<Settings>,
    pub(crate) templates: Vec<Template>,
    pub(crate) views: Vec<ModelView>,
    pub(crate) exchanges: Vec<Exchange>,
    pub(crate) roots: Vec<Root>,
    pub(crate) concepts: Vec<Concept>,
    pub(crate) graph: graph::Graph,
    /// For each template, whether its references can lead back to it.
    pub(crate) is_recursive: Vec<bool>,
    pub(crate) patterns: patterns::Patterns,
    /// The faults that show without a schema.
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) notes: Vec<String>,
    /// The view that holds the roots which came without one.
    bare_roots: Option<ViewId>,
    /// How many of the sources were asked for; the library may follow them.
    named_files: usize,
    purpose: Purpose,
}

impl ViewSet {
    fn empty() -> Self {
        let (sources, templates, views, exchanges, roots, concepts) = Default::default();
        let (graph, is_recursive, diagnostics, notes, bare_roots) = Default::default();
        Self {
            sources,
            settings: Vec::new(),
            templates,
            views,
            exchanges,
            roots,
            concepts,
            graph,
            is_recursive,
            patterns: patterns::Patterns::default(),
            diagnostics,
            notes,
            bare_roots,
            named_files: 0,
            purpose: Purpose::Check,
        }
    }

    /// Whether the file was asked for, and is not the library that was added for its templates.
    pub(crate) fn is_named(&self, file: FileId) -> bool {
        file.index() < self.named_files
    }

    pub(crate) fn named_sources(&self) -> &[SourceFile] {
        &self.sources[..self.named_files]
    }

    pub(crate) fn settings_of(&self, file: FileId) -> &Settings {
        &self.settings[file.index()]
    }

    /// The place in its file of a part of an expression.
    pub(crate) fn place_in(&self, expression: &Expression, range: &Range<usize>) -> Span {
        expression.span.narrowed(&self[expression.span.file].text, range)
    }

    pub(crate) fn is_built_in(&self, span: Span) -> bool {
        self[span.file].is_built_in()
    }

    pub(crate) fn line(&self, span: Span) -> u64 {
        self[span.file].line_at(span.start).0
    }

    /// `file:line`
    pub(crate) fn location(&self, span: Span) -> String {
        self[span.file].location(span.start)
    }

    fn error_at(&self, span: Span, cause: String) -> Error {
        self[span.file].error_at(span.start, cause)
    }
}

/// Lets a collection be indexed by the id types of its lists.
macro_rules! index_by {
    (<$life:lifetime> $owner:ty: $($id:ty => $list:ident: $element:ty),* $(,)?) => {$(
        impl<$life> std::ops::Index<$id> for $owner {
            type Output = $element;

            fn index(&self, id: $id) -> &$element {
                &self.$list[id.index()]
            }
        }
    )*};
}
pub(crate) use index_by;

index_by!(<'v> ViewSet:
    FileId => sources: SourceFile,
    TemplateId => templates: Template,
    ViewId => views: ModelView,
    ExchangeId => exchanges: Exchange,
    RootId => roots: Root,
    ConceptId => concepts: Concept,
);
