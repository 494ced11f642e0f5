//! Reads `ConceptTemplate` elements.

use super::read::Reader;
use super::{AttributeRule, Cardinality, Constraint, EntityRule, Name, Template, TemplateId};
use super::{Code, Diagnostic, Reach};
use crate::document::xml::Element;

impl Reader<'_> {
    pub fn template(&mut self, element: &Element<'_>) -> TemplateId {
        let place = self.name_or_empty(element, "applicableEntity").span;
        let entities = Self::words(element, "applicableEntity").into_iter();
        let template = Template {
            identity: self.identity(element),
            schemas: Self::words(element, "applicableSchema"),
            entities: entities.map(|text| Name { text, span: place }).collect(),
            rules: self.attribute_rules(element, "Rules"),
            sub_templates: Vec::new(),
            copy_of: None,
        };
        // A parent is stored before its sub-templates, since the first of an id wins.
        let id = TemplateId::new(self.views.templates.len());
        self.views.templates.push(template);
        self.views.templates[id.index()].sub_templates =
            element.list("SubTemplates", "ConceptTemplate").map(|sub| self.template(sub)).collect();
        id
    }

    fn attribute_rules(&mut self, parent: &Element<'_>, list: &str) -> Vec<AttributeRule> {
        parent.list(list, "AttributeRule").map(|rule| self.attribute_rule(rule)).collect()
    }

    fn attribute_rule(&mut self, element: &Element<'_>) -> AttributeRule {
        let mut entity_rules = Vec::new();
        for list in element.children("EntityRules") {
            // Some 1.1 drafts put attribute rules beside the entity rules that they belong to.
            let has_owner = list.children("EntityRule").next().is_some();
            let shared =
                if has_owner { self.attribute_rules(list, "AttributeRules") } else { Vec::new() };
            for rule in list.children("EntityRule") {
                let mut rule = self.entity_rule(rule);
                rule.rules.extend_from_slice(&shared);
                entity_rules.push(rule);
            }
        }
        AttributeRule {
            attribute: self.name_or_empty(element, "AttributeName"),
            rule_id: element.value("RuleID").map(str::to_owned),
            cardinality: self.reaching(Reach::Template, |this| this.cardinality(element)),
            entity_rules,
            constraints: self.constraints(element),
        }
    }

    fn entity_rule(&mut self, element: &Element<'_>) -> EntityRule {
        // Read so that it is not reported: on an entity rule it means nothing.
        self.reaching(Reach::Nothing, |this| this.cardinality(element));
        let mut references: Vec<_> =
            element.children("Template").map(|t| self.template_ref(t, "")).collect();
        for list in element.children("References") {
            let prefix = list.value("IdPrefix").unwrap_or_default();
            references.extend(list.children("Template").map(|t| self.template_ref(t, prefix)));
        }
        for attachment in references.iter().filter_map(|reference| reference.attach_at.as_ref()) {
            let message =
                "applicableEntityRuleID joins the templates of a concept, and means nothing here";
            self.record(Diagnostic::new(Code::InvalidValue, attachment.span, message));
        }
        if element.value("EntityName").is_none() {
            self.fault(
                Code::InvalidValue,
                element.name_at.clone(),
                "this EntityRule has no EntityName",
            );
        }
        EntityRule {
            entity: self.name_or_empty(element, "EntityName"),
            rule_id: element.value("RuleID").map(str::to_owned),
            rules: self.attribute_rules(element, "AttributeRules"),
            references,
            constraints: self.constraints(element),
        }
    }

    fn cardinality(&mut self, element: &Element<'_>) -> Option<Cardinality> {
        let expected = "Zero, One, ZeroToOne, OneToMany or _asSchema";
        let read = self.typed(element, "Cardinality", expected, |text| {
            let (min, max) = match text.to_ascii_lowercase().as_str() {
                "zero" => (0, Some(0)),
                "one" => (1, Some(1)),
                "zerotoone" => (0, Some(1)),
                "onetomany" => (1, None),
                "_asschema" | "asschema" | "zerotomany" => return Some(None),
                _ => return None,
            };
            Some(Some(Cardinality { min, max }))
        });
        read.ok().flatten().flatten()
    }

    fn constraints(&mut self, rule: &Element<'_>) -> Vec<Constraint> {
        let mut constraints = Vec::new();
        for list in rule.children("Constraints") {
            let precision = self.precision(list);
            for element in list.children("Constraint") {
                let messages = self.messages(element);
                let Some(mut expression) = self.expression(element, "Expression") else { continue };
                if let Err(fault) = &precision {
                    expression.parsed = Err(fault.clone());
                }
                constraints.push(Constraint {
                    expression,
                    precision: precision.clone().ok().flatten(),
                    messages,
                });
            }
        }
        constraints
    }
}
