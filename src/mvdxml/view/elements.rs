//! What an mvdXML file holds, with older spellings already read into the current ones.

use std::fmt;

use super::{Diagnostic, Span};
use crate::Level;
use crate::mvdxml::rule::{Connective, Parsed};

/// Declares indexes into a list, so that one kind cannot be taken for another.
macro_rules! index_types {
    ($($name:ident),*) => {$(
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) struct $name(u32);

        impl $name {
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
pub(crate) use index_types;

index_types!(FileId, TemplateId, ViewId, RootId, ConceptId, ExchangeId);

#[derive(Debug, Clone)]
pub(crate) struct Identity {
    /// As written: real files have ids that are no UUID.
    pub uuid: String,
    pub name: String,
    pub code: Option<String>,
    pub definitions: Vec<Wording>,
    /// The element's name in its opening tag.
    pub span: Span,
    /// The value of `uuid`, or `span` where there is none.
    pub uuid_span: Span,
    /// The whole element.
    pub extent: Span,
}

/// A `Definition` body or a `RuleMessage`, in one language.
#[derive(Debug, Clone)]
pub(crate) struct Wording {
    pub language: Option<String>,
    /// `failure`, `success`, `warning` or `comment`, on a `RuleMessage`.
    pub state: Option<String>,
    /// May hold HTML.
    pub text: String,
}

/// An attribute's value and its place.
#[derive(Debug, Clone)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

/// A reference by id. `target` is filled in by linking, and stays `None` if nothing has that id.
#[derive(Debug, Clone)]
pub(crate) struct Link<T> {
    pub id: Name,
    pub target: Option<T>,
}

#[derive(Debug, Clone)]
pub(crate) struct Template {
    pub identity: Identity,
    pub schemas: Vec<String>,
    pub entities: Vec<Name>,
    pub rules: Vec<AttributeRule>,
    pub sub_templates: Vec<TemplateId>,
    /// Set on the copy that is made of a template to attach another one to it.
    pub copy_of: Option<TemplateId>,
}

#[derive(Debug, Clone)]
pub(crate) struct AttributeRule {
    pub attribute: Name,
    pub rule_id: Option<String>,
    pub cardinality: Option<Cardinality>,
    pub entity_rules: Vec<EntityRule>,
    pub constraints: Vec<Constraint>,
}

#[derive(Debug, Clone)]
pub(crate) struct EntityRule {
    /// Empty on the rule that holds a template attached to an attribute: it matches any instance.
    pub entity: Name,
    pub rule_id: Option<String>,
    pub rules: Vec<AttributeRule>,
    pub references: Vec<TemplateRef>,
    pub constraints: Vec<Constraint>,
}

#[derive(Debug, Clone)]
pub(crate) struct TemplateRef {
    pub link: Link<TemplateId>,
    pub prefix: String,
    /// `applicableEntityRuleID`. Linking resolves attachments, so one that is left has failed.
    pub attach_at: Option<Name>,
    pub attach_to: Option<Link<TemplateId>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Cardinality {
    pub min: usize,
    pub max: Option<usize>,
}

impl Cardinality {
    pub fn admits(self, count: usize) -> bool {
        count >= self.min && self.max.is_none_or(|max| count <= max)
    }
}

impl fmt::Display for Cardinality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.min, self.max) {
            (_, Some(0)) => f.write_str("no"),
            (min, None) => write!(f, "at least {min}"),
            (0, Some(max)) => write!(f, "at most {max}"),
            (min, Some(max)) if min == max => write!(f, "exactly {min}"),
            (min, Some(max)) => write!(f, "{min} to {max}"),
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Constraint {
    pub expression: Expression,
    pub precision: Option<Precision>,
    pub messages: Vec<Wording>,
}

#[derive(Debug, Clone)]
pub(crate) struct Expression {
    pub text: String,
    /// The attribute's raw value; `ViewSet::place_in` narrows it to a part of `text`.
    pub span: Span,
    pub parsed: Result<Parsed, Box<Diagnostic>>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Precision {
    pub amount: f64,
    pub is_relative: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct ModelView {
    pub identity: Identity,
    pub schemas: Vec<String>,
    pub base: Option<Link<ViewId>>,
    pub nested: Vec<ViewId>,
    pub exchanges: Vec<ExchangeId>,
    pub roots: Vec<RootId>,
}

#[derive(Debug, Clone)]
pub(crate) struct Exchange {
    pub identity: Identity,
}

#[derive(Debug, Clone)]
pub(crate) struct Root {
    pub identity: Identity,
    pub view: ViewId,
    pub entity: Name,
    pub applicability: Option<Applicability>,
    pub specializations: Vec<Specialization>,
    pub concepts: Vec<ConceptId>,
}

#[derive(Debug, Clone)]
pub(crate) struct Specialization {
    pub root: Link<RootId>,
    pub overrides: bool,
    /// The root is written out here, and needs no looking up.
    pub is_inline: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Applicability {
    pub demand: Demand,
    pub occurrences: Option<Cardinality>,
    pub messages: Vec<Wording>,
    pub span: Span,
}

/// Templates, and the rule that constrains them: the core of a concept and of an applicability.
#[derive(Debug, Clone)]
pub(crate) struct Demand {
    pub templates: Vec<TemplateRef>,
    pub rule: Option<Rule>,
}

#[derive(Debug, Clone)]
pub(crate) struct Concept {
    pub identity: Identity,
    pub root: RootId,
    pub demand: Demand,
    pub requirements: Vec<Requirement>,
    pub base: Option<Link<ConceptId>>,
    pub overrides: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Requirement {
    /// `None` stands for every exchange of the view.
    pub exchange: Option<Link<ExchangeId>>,
    pub is_import_only: bool,
    pub level: Result<Level, Box<Diagnostic>>,
}

/// A `TemplateRule` or a `TemplateRules` group.
#[derive(Debug, Clone)]
pub(crate) struct Rule {
    pub body: RuleBody,
    pub is_negated: bool,
    pub is_optional: bool,
    pub condition: Option<Box<Applicability>>,
    pub precision: Option<Precision>,
    pub description: Option<String>,
    pub messages: Vec<Wording>,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub(crate) enum RuleBody {
    /// With no expression and nothing nested, it asks whether the template alone holds.
    Leaf {
        expression: Option<Expression>,
        nested: Vec<NestedConcept>,
    },
    Group {
        operator: Connective,
        children: Vec<Rule>,
    },
    /// One of its XML attributes has a value that means nothing.
    Invalid(Box<Diagnostic>),
}

#[derive(Debug, Clone)]
pub(crate) struct NestedConcept {
    /// A RuleID of the outer template.
    pub name: Name,
    pub demand: Demand,
}

impl Identity {
    /// For something that no element declares.
    pub(super) fn unwritten(name: String, span: Span) -> Self {
        Self {
            uuid: String::new(),
            name,
            code: None,
            definitions: Vec::new(),
            span,
            uuid_span: span,
            extent: span,
        }
    }
}

impl ModelView {
    pub(super) fn empty(identity: Identity) -> Self {
        let (schemas, nested, exchanges, roots) = Default::default();
        Self { identity, schemas, base: None, nested, exchanges, roots }
    }
}

impl Rule {
    pub(super) fn plain(body: RuleBody, span: Span) -> Self {
        let (condition, precision, description, messages) = Default::default();
        Self {
            body,
            is_negated: false,
            is_optional: false,
            condition,
            precision,
            description,
            messages,
            span,
        }
    }

    /// Whether it, or a rule inside it, has `Parameters` or could not be read.
    pub fn has_parameters(&self) -> bool {
        match &self.body {
            RuleBody::Leaf { expression, nested } => expression.is_some() || !nested.is_empty(),
            RuleBody::Group { children, .. } => children.iter().any(Self::has_parameters),
            RuleBody::Invalid(_) => true,
        }
    }
}

impl Demand {
    /// Calls `visit` on this demand and on those of the conditions and nested concepts inside it.
    pub fn visit_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        let mut pending: Vec<&mut Rule> = self.rule.iter_mut().collect();
        while let Some(rule) = pending.pop() {
            if let Some(condition) = &mut rule.condition {
                condition.demand.visit_mut(visit);
            }
            match &mut rule.body {
                RuleBody::Leaf { nested, .. } => {
                    nested.iter_mut().for_each(|n| n.demand.visit_mut(visit))
                }
                RuleBody::Group { children, .. } => pending.extend(children),
                RuleBody::Invalid(_) => {}
            }
        }
    }
}
