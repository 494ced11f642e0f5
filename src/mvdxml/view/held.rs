//! What is lost with an element that is skipped.

use super::Reach;
use super::skipped::{has_attribute, looks_like_rule};
use crate::document::xml::Element;

#[derive(Default, Clone, Copy, PartialEq)]
pub(super) enum Text {
    #[default]
    MayBeRule,
    /// It may quote a rule.
    Prose,
}

/// What a skipped element holds, at any depth.
#[derive(Default)]
pub(super) struct Held {
    text: Text,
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
    pub fn by(element: &Element<'_>, text: Text) -> Self {
        let mut held = Self { text, ..Self::default() };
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
            _ if element.is("include") => self.has_concept |= has_attribute(element, "href"),
            _ => self.has_rule |= self.text == Text::MayBeRule && looks_like_rule(text),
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
    pub fn reach(self) -> Option<Reach> {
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
