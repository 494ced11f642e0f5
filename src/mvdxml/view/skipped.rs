//! Reports what the reader has left unread, and tells a slip from foreign content.
//!
//! `color="red"` on a concept changes nothing, and is a warning. `Parameter=` for `Parameters=`, or a
//! `<Concept>` outside `<Concepts>`, loses something that was required: it is an error, and its
//! [`Reach`] says which results are in doubt.

use super::read::Reader;
use super::xml::{Attribute, Element};
use super::{Code, Diagnostic, Reach, did_you_mean, nearest, standard};
use crate::words::shortened;

/// In the standard, and of no consequence to a check.
const PASSED_OVER: [&str; 12] = [
    "uuid",
    "name",
    "version",
    "status",
    "author",
    "owner",
    "copyright",
    "Description",
    "isPartial",
    "Order",
    "tags",
    "code",
];

/// Attributes that can only be meant to change a result, on whichever element they stand.
const TELLING: [&str; 18] = [
    "ref",
    "Parameters",
    "Expression",
    "requirement",
    "exchangeRequirement",
    "applicableRootEntity",
    "negation",
    "operator",
    "Usage",
    "Cardinality",
    "minOccurrence",
    "maxOccurrence",
    "precision",
    "relativePrecision",
    "baseConcept",
    "override",
    "applicableEntityRuleID",
    "baseTemplate",
];

/// The attributes that decide something on each element, older spellings included.
const DECIDING: [(&[&str], &[&str]); 14] = [
    (&["DefaultSettings", "Constraints"], &["precision", "relativePrecision"]),
    (&["ConceptTemplate"], &["uuid", "applicableEntity"]),
    (&["AttributeRule"], &["AttributeName", "RuleID", "Cardinality"]),
    (&["EntityRule"], &["EntityName", "RuleID"]),
    (&["References"], &["IdPrefix"]),
    (&["Template"], &["ref", "IdPrefix", "applicableEntityRuleID", "baseTemplate"]),
    (&["Constraint"], &["Expression"]),
    (&["ModelView"], &["applicableSchema"]),
    (&["BaseView"], &["ref"]),
    (&["ConceptRoot", "Applicability", "ApplicabilityRules"], &["minOccurrence", "maxOccurrence"]),
    (&["Specialization"], &["override"]),
    (&["Concept"], &["baseConcept", "override"]),
    (&["Requirement"], &["exchangeRequirement", "requirement", "applicability"]),
    (
        &["TemplateRule", "TemplateRules", "Rules"],
        &["Parameters", "operator", "negation", "Usage", "precision", "relativePrecision"],
    ),
];

impl Reader<'_> {
    pub fn note_skipped_content(&mut self, element: &Element<'_>) {
        // Their content is free, but a concept that strays into one is lost all the same.
        if ["Body", "RuleMessage", "Units"].iter().any(|free_form| element.is(free_form)) {
            for child in &element.children {
                if let reach @ Some(Reach::Concept | Reach::Rule) = Held::by(child).reach() {
                    self.note_skipped_element(child, element, reach);
                }
            }
            return;
        }
        for attribute in element.attributes.iter().filter(|attribute| !attribute.was_read.get()) {
            self.note_skipped_attribute(attribute, element);
        }
        if !element.text_was_read.get() && !element.text.trim().is_empty() {
            self.note_skipped_text(element);
        }
        for child in element.children.iter().filter(|child| !child.is_passed_over.get()) {
            if child.was_read.get() {
                self.note_skipped_content(child);
                continue;
            }
            let reach = Held::by(child).reach();
            if reach.is_some()
                || !["Link", "Definitions", "Requirements"].iter().any(|name| child.is(name))
            {
                self.note_skipped_element(child, element, reach);
            }
        }
    }

    fn note_skipped_attribute(&mut self, attribute: &Attribute<'_>, element: &Element<'_>) {
        if attribute.local_name.is_empty() || is_among(attribute.name, &PASSED_OVER) {
            return;
        }
        let meant = meant_by(attribute, element).filter(|_| !attribute.value.trim().is_empty());
        if meant.is_none() && attribute.name.contains(':') {
            return;
        }
        let message =
            format!("the attribute `{}` of <{}> is skipped", attribute.name, element.name);
        let help = match meant {
            Some(meant) if meant.eq_ignore_ascii_case(attribute.local_name) => {
                Some("it belongs on another element".to_owned())
            }
            Some(meant) => Some(format!("did you mean `{meant}`?")),
            None => did_you_mean(attribute.name, standard::attributes_of(element.name)),
        };
        let reach = meant.map(|meant| reach_of_attribute(meant, attribute, element));
        self.note_skipped(&attribute.name_at, message, help, reach);
    }

    fn note_skipped_text(&mut self, element: &Element<'_>) {
        let text = element.text.trim();
        let message =
            format!("the text `{}` inside <{}> is skipped", shortened(text, 40), element.name);
        let attribute = expression_attribute(element);
        let help =
            attribute.map(|attribute| format!("a rule belongs in the attribute `{attribute}`"));
        let is_rule =
            attribute.is_some_and(|name| !has_attribute(element, name)) || looks_like_rule(text);
        let reach = if element.is("Constraint") { Reach::Template } else { Reach::Rule };
        self.note_skipped(&element.name_at, message, help, Some(reach).filter(|_| is_rule));
    }

    fn note_skipped_element(
        &mut self,
        child: &Element<'_>,
        parent: &Element<'_>,
        reach: Option<Reach>,
    ) {
        let message = format!("<{}> inside <{}> is skipped", child.name, parent.name);
        let mut siblings = parent.children.iter().filter(|sibling| sibling.was_read.get());
        let help = if child.is("Requirements") {
            Some("only a Concept is rated; give the rule a concept of its own".to_owned())
        } else if siblings.any(|sibling| sibling.is(child.name)) {
            Some("there can be only one".to_owned())
        } else if let Some(home) = standard::parent_of(child.name) {
            Some(format!("it belongs inside <{home}>"))
        } else if standard::children_of_any().any(|known| child.is(known)) {
            Some("it belongs inside another element".to_owned())
        } else {
            did_you_mean(child.name, standard::children_of(parent.name))
        };
        self.note_skipped(&child.name_at, message, help, reach);
    }

    fn note_skipped(
        &mut self,
        at: &std::ops::Range<usize>,
        message: String,
        help: Option<String>,
        reach: Option<Reach>,
    ) {
        let code = if reach.is_some() { Code::SkippedContent } else { Code::UnknownContent };
        let diagnostic = Diagnostic::new(code, self.span(at.clone()), message).with_help(help);
        self.record(diagnostic.reaching(reach.unwrap_or(Reach::Nothing)));
    }
}

fn is_among(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// Without marking it as read.
fn has_attribute(element: &Element<'_>, name: &str) -> bool {
    element.attributes.iter().any(|attribute| attribute.local_name.eq_ignore_ascii_case(name))
}

fn expression_attribute(element: &Element<'_>) -> Option<&'static str> {
    let known = [("TemplateRule", "Parameters"), ("Constraint", "Expression")];
    known.into_iter().find(|(name, _)| element.is(name)).map(|(_, attribute)| attribute)
}

/// Only a rule has a metric.
fn looks_like_rule(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    ["[value]", "[exists]", "[size]", "[type]", "[unique]"]
        .iter()
        .any(|metric| text.contains(metric))
}

/// The deciding attribute that an unread one stands for; `None` if it is foreign.
fn meant_by(attribute: &Attribute<'_>, element: &Element<'_>) -> Option<&'static str> {
    let name = attribute.local_name;
    let own = DECIDING.iter().filter(|(elements, _)| is_among(element.name, elements));
    let lacking: Vec<_> = own
        .flat_map(|(_, names)| names.iter().copied())
        .filter(|name| !has_attribute(element, name))
        .collect();
    if let Some(meant) = nearest(name, lacking.iter().copied()) {
        return Some(meant);
    }
    if attribute.name.contains(':') {
        return None;
    }
    if let Some(&meant) = lacking.iter().find(|meant| begin_alike(name, meant)) {
        return Some(meant);
    }
    // A rule with no expression, and with something else instead.
    let essential = expression_attribute(element).filter(|name| lacking.contains(name));
    if essential.is_some()
        && (element.children.is_empty() || attribute.value.contains(['=', '<', '>']))
    {
        return essential;
    }
    let telling = TELLING.into_iter().find(|known| known.eq_ignore_ascii_case(name));
    telling.or(Some("Parameters").filter(|_| looks_like_rule(&attribute.value)))
}

/// `negate` for `negation`, `minOccurs` for `minOccurrence`, or just `min`.
fn begin_alike(written: &str, meant: &str) -> bool {
    let pairs = written.bytes().zip(meant.bytes());
    let common = pairs.take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    // `applicableSchema` on a root is no slip for `applicableEntity`, nor `required` for a level.
    (common >= 5 && 2 * common > meant.len() && !meant.starts_with("appl"))
        || (common == written.len() && common >= 2)
}

fn reach_of_attribute(meant: &str, attribute: &Attribute<'_>, element: &Element<'_>) -> Reach {
    let value = vec![attribute.value.trim().to_owned()];
    let is_in_template = [
        "ConceptTemplate",
        "AttributeRule",
        "EntityRule",
        "References",
        "Constraints",
        "Constraint",
    ]
    .iter()
    .any(|name| element.is(name));
    match meant {
        _ if element.is("BaseView") || element.is("Specialization") => Reach::Concept,
        "ref" if is_among(element.name, &["ModelView", "Roots", "Concepts", "Specializations"]) => {
            Reach::Concept
        }
        "requirement" | "exchangeRequirement" | "applicability" => Reach::Rule,
        "uuid" => Reach::Names { rule_ids: Vec::new(), template_ids: value },
        "RuleID" => Reach::Names { rule_ids: value, template_ids: Vec::new() },
        "AttributeName" | "EntityName" => Reach::Place,
        _ if is_in_template => Reach::Template,
        "minOccurrence" | "maxOccurrence" => Reach::Bounds,
        "precision" | "relativePrecision"
            if element.is("DefaultSettings") || element.is("mvdXML") =>
        {
            Reach::Numbers
        }
        _ => Reach::Place,
    }
}

/// What a skipped element holds, at any depth.
#[derive(Default)]
struct Held {
    has_concept: bool,
    has_rule: bool,
    has_bounds: bool,
    has_constraint: bool,
    has_settings: bool,
    has_branch: bool,
    rule_ids: Vec<String>,
    template_ids: Vec<String>,
}

impl Held {
    fn by(element: &Element<'_>) -> Self {
        let mut held = Self::default();
        held.add(element);
        held
    }

    fn add(&mut self, element: &Element<'_>) {
        if element.is("Body") && element.children.is_empty() {
            return;
        }
        let text = element.text.trim();
        let says_something =
            !text.is_empty() || element.attributes.iter().any(|a| !a.local_name.is_empty());
        match kind_of(element.name).filter(|_| says_something) {
            Some("ConceptTemplate") => return self.add_template(element),
            Some("Concept" | "ConceptRoot" | "ModelView" | "BaseView" | "Specialization") => {
                self.has_concept = true
            }
            Some("TemplateRule" | "Rule" | "Requirement" | "Parameters") => self.has_rule = true,
            Some("Constraint" | "Expression" | "Template") => self.has_constraint = true,
            Some("AttributeRule" | "EntityRule") => self.has_branch = true,
            _ => self.has_rule |= looks_like_rule(text),
        }
        for attribute in
            element.attributes.iter().filter(|attribute| !attribute.value.trim().is_empty())
        {
            match attribute.local_name.to_ascii_lowercase().as_str() {
                "applicablerootentity" => self.has_concept = true,
                "parameters" | "requirement" | "exchangerequirement" => self.has_rule = true,
                "minoccurrence" | "maxoccurrence" => self.has_bounds = true,
                "expression" => self.has_constraint = true,
                "cardinality" if has_attribute(element, "AttributeName") => {
                    self.has_constraint = true
                }
                "precision" | "unittype" if !element.is("Constraints") => self.has_settings = true,
                "attributename" | "entityname" => self.has_branch = true,
                "ruleid" => self.rule_ids.push(attribute.value.trim().to_owned()),
                _ => {}
            }
        }
        self.has_settings |= element.is("UnitType");
        for child in &element.children {
            self.add(child);
        }
    }

    /// A template matters only to those who use it, whatever is in it.
    fn add_template(&mut self, template: &Element<'_>) {
        self.template_ids.push(template.value("uuid").unwrap_or_default().to_owned());
        let mut inside = Self::default();
        for child in &template.children {
            inside.add(child);
        }
        self.has_concept |= inside.has_concept;
        self.has_rule |= inside.has_rule;
        self.rule_ids.append(&mut inside.rule_ids);
        self.template_ids.append(&mut inside.template_ids);
    }

    /// `None` if nothing that it holds can change a result.
    fn reach(self) -> Option<Reach> {
        if self.has_concept || self.has_bounds {
            Some(Reach::Concept)
        } else if self.has_rule {
            Some(Reach::Rule)
        } else if self.has_constraint {
            Some(Reach::Template)
        } else if self.has_settings {
            Some(Reach::Numbers)
        } else if self.has_branch || !self.template_ids.is_empty() {
            Some(Reach::Names { rule_ids: self.rule_ids, template_ids: self.template_ids })
        } else {
            None
        }
    }
}

/// The element that this is, or is one slip away from. A list counts only by what is in it.
fn kind_of(name: &str) -> Option<&'static str> {
    const KINDS: [&str; 15] = [
        "Specialization",
        "Concept",
        "ConceptRoot",
        "ModelView",
        "BaseView",
        "TemplateRule",
        "Rule",
        "Requirement",
        "Parameters",
        "Constraint",
        "Expression",
        "Template",
        "ConceptTemplate",
        "AttributeRule",
        "EntityRule",
    ];
    let name = name.to_ascii_lowercase();
    KINDS.into_iter().find(|kind| {
        let kind = kind.to_ascii_lowercase();
        let allowed = usize::from(kind.len() > 4);
        name.strip_suffix('s') != Some(&kind) && strsim::osa_distance(&name, &kind) <= allowed
    })
}
