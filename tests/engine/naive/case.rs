//! One random case: a model in the schema `graph.exp`, and a view of it.

pub struct Case {
    pub nodes: Vec<Node>,
    /// Sub-templates too. Rules refer to a template by its index here.
    pub templates: Vec<Template>,
    /// The root's `Applicability`.
    pub selection: Option<Expression>,
    /// `None` is a concept with no rules.
    pub concepts: Vec<Option<Rule>>,
}

/// The template of the root and of all its concepts.
pub const MAIN_TEMPLATE: usize = 0;

pub struct Node {
    pub is_leaf: bool,
    pub name: Option<&'static str>,
    pub tags: Vec<&'static str>,
    pub next: Option<usize>,
    pub children: Vec<usize>,
    pub colour: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Text(&'static str),
    Node(usize),
}

pub struct Template {
    pub only_leaves: bool,
    pub rules: Vec<AttributeRule>,
    pub sub_templates: Vec<usize>,
}

pub struct AttributeRule {
    pub name: &'static str,
    pub rule_id: Option<&'static str>,
    pub must_be: Option<&'static str>,
    pub cardinality: Option<&'static str>,
    pub entity_rules: Vec<EntityRule>,
}

pub struct EntityRule {
    pub only_leaves: bool,
    pub rule_id: Option<&'static str>,
    pub rules: Vec<AttributeRule>,
    pub reference: Option<Reference>,
}

#[derive(Clone, Copy)]
pub struct Reference {
    pub prefix: &'static str,
    pub template: usize,
}

pub struct Rule {
    pub body: Body,
    pub is_negated: bool,
    pub is_optional: bool,
    pub condition: Option<Box<Condition>>,
}

pub enum Body {
    /// With neither part, it asks for the template alone.
    Single {
        expression: Option<Expression>,
        nested: Vec<NestedConcept>,
    },
    Group {
        operator: &'static str,
        children: Vec<Rule>,
    },
}

pub struct Condition {
    pub own_template: Option<usize>,
    pub rule: Rule,
    pub min: Option<usize>,
    pub max: Option<usize>,
}

pub struct NestedConcept {
    pub name: String,
    pub template: usize,
    pub rule: Option<Rule>,
}

pub enum Expression {
    Text { name: String, is_equal: bool, text: &'static str },
    Exists { name: String, wanted: bool },
    Unique { name: String, wanted: bool },
    Size { name: String, operator: &'static str, size: usize },
    IsLeaf { name: String },
    SameSize { left: String, right: String },
    Not(Box<Expression>),
    Join(Box<Expression>, &'static str, Box<Expression>),
}

impl Case {
    /// `None` where the node has no such attribute.
    pub fn values(&self, node: usize, attribute: &str) -> Option<Vec<Value>> {
        let own = &self.nodes[node];
        Some(match attribute {
            "Name" => own.name.into_iter().map(Value::Text).collect(),
            "Tags" => own.tags.iter().copied().map(Value::Text).collect(),
            "Colour" if !own.is_leaf => return None,
            "Colour" => own.colour.into_iter().map(Value::Text).collect(),
            "Next" => own.next.into_iter().map(Value::Node).collect(),
            "Children" => own.children.iter().copied().map(Value::Node).collect(),
            "Parents" => (0..self.nodes.len())
                .filter(|&other| self.nodes[other].children.contains(&node))
                .map(Value::Node)
                .collect(),
            _ => unreachable!("{attribute} is not in the schema"),
        })
    }

    pub fn applies_to(&self, template: usize, node: usize) -> bool {
        self.nodes[node].is_leaf || !self.templates[template].only_leaves
    }
}

/// The template and all the sub-templates beneath it.
pub fn family(templates: &[Template], template: usize) -> Vec<usize> {
    let mut members = vec![template];
    for &sub_template in &templates[template].sub_templates {
        members.extend(family(templates, sub_template));
    }
    members
}

impl AttributeRule {
    pub fn leads_to_nodes(&self) -> bool {
        matches!(self.name, "Next" | "Children" | "Parents")
    }

    pub fn is_inverse(&self) -> bool {
        self.name == "Parents"
    }
}

impl Rule {
    /// Its own, or those of its children.
    pub fn expressions(&self) -> Vec<&Expression> {
        match &self.body {
            Body::Single { expression, .. } => expression.iter().collect(),
            Body::Group { children, .. } => children.iter().flat_map(Rule::expressions).collect(),
        }
    }

    pub fn names(&self) -> Vec<String> {
        self.expressions().into_iter().flat_map(Expression::names).collect()
    }
}

impl Expression {
    /// The RuleID under `[Unique]` and what is wanted of it. At most one is drawn.
    pub fn unique(&self) -> Option<(&str, bool)> {
        match self {
            Self::Unique { name, wanted } => Some((name, *wanted)),
            Self::Join(left, _, right) => left.unique().or(right.unique()),
            _ => None,
        }
    }

    pub fn names(&self) -> Vec<String> {
        match self {
            Self::Text { name, .. }
            | Self::Exists { name, .. }
            | Self::Unique { name, .. }
            | Self::Size { name, .. }
            | Self::IsLeaf { name } => vec![name.clone()],
            Self::SameSize { left, right } => vec![left.clone(), right.clone()],
            Self::Not(inner) => inner.names(),
            Self::Join(left, _, right) => [left.names(), right.names()].concat(),
        }
    }
}
