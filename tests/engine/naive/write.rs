//! Writes a case as STEP records and as mvdXML.

use std::fmt::Display;

use super::case::{
    AttributeRule, Body, Case, Condition, EntityRule, Expression, MAIN_TEMPLATE, NestedConcept,
    Rule,
};
use crate::support;

pub fn records(case: &Case) -> String {
    let mut records = String::new();
    for (index, node) in case.nodes.iter().enumerate() {
        let tags: Vec<_> = node.tags.iter().copied().map(quoted).collect();
        let children: Vec<_> = node.children.iter().copied().map(instance).collect();
        let mut fields = vec![
            node.name.map_or("$".to_owned(), quoted),
            format!("({})", tags.join(",")),
            node.next.map_or("$".to_owned(), instance),
            format!("({})", children.join(",")),
        ];
        if node.is_leaf {
            fields.push(node.colour.map_or("$".to_owned(), quoted));
        }
        let entity = entity(node.is_leaf).to_uppercase();
        records += &format!("{}={entity}({});\n", instance(index), fields.join(","));
    }
    records
}

pub fn node_numbered(number: u64) -> usize {
    number as usize - 1
}

fn instance(node: usize) -> String {
    format!("#{}", node + 1)
}

fn quoted(text: &str) -> String {
    format!("'{text}'")
}

fn entity(is_leaf: bool) -> &'static str {
    if is_leaf { "Leaf" } else { "Node" }
}

/// A whole file with these concepts of the case.
pub fn view(case: &Case, concepts: &[Option<Rule>]) -> String {
    let mut templates = String::new();
    for index in 0..case.templates.len() {
        if !case.templates.iter().any(|parent| parent.sub_templates.contains(&index)) {
            templates += &template(case, index);
        }
    }
    let mut applicability = String::new();
    if let Some(selection) = &case.selection {
        let inside = template_ref(MAIN_TEMPLATE) + &support::rule(&expression(selection));
        applicability = element("Applicability", "", &inside);
    }
    let mut written = String::new();
    for concept in concepts {
        let body = concept.as_ref().map(rule).unwrap_or_default();
        written += &support::concept("c", &format!("t{MAIN_TEMPLATE}"), "A=mandatory", &body);
    }
    support::view_xml(&templates, &support::root("Node", &applicability, &written))
}

fn element(name: &str, attributes: &str, inside: &str) -> String {
    if inside.is_empty() {
        format!("<{name}{attributes}/>\n")
    } else {
        format!("<{name}{attributes}>\n{inside}</{name}>\n")
    }
}

/// Nothing for no items.
fn list(name: &str, items: impl Iterator<Item = String>) -> String {
    let inside: String = items.collect();
    if inside.is_empty() { inside } else { element(name, "", &inside) }
}

fn attribute(name: &str, value: impl Display) -> String {
    format!(r#" {name}="{}""#, support::escaped(&value.to_string()))
}

fn optional(name: &str, value: Option<impl Display>) -> String {
    value.map(|value| attribute(name, value)).unwrap_or_default()
}

fn template_ref(template: usize) -> String {
    format!(r#"<Template ref="t{template}"/>"#)
}

fn template(case: &Case, index: usize) -> String {
    let own = &case.templates[index];
    let attributes = attribute("uuid", format!("t{index}"))
        + &attribute("applicableEntity", entity(own.only_leaves));
    let inside = list("Rules", own.rules.iter().map(attribute_rule))
        + &list("SubTemplates", own.sub_templates.iter().map(|&sub| template(case, sub)));
    element("ConceptTemplate", &attributes, &inside)
}

fn attribute_rule(rule: &AttributeRule) -> String {
    let attributes = attribute("AttributeName", rule.name)
        + &optional("RuleID", rule.rule_id)
        + &optional("Cardinality", rule.cardinality);
    let mut inside = list("EntityRules", rule.entity_rules.iter().map(entity_rule));
    if let Some(text) = rule.must_be {
        inside +=
            &format!(r#"<Constraints><Constraint Expression="[Value]='{text}'"/></Constraints>"#);
    }
    element("AttributeRule", &attributes, &inside)
}

fn entity_rule(rule: &EntityRule) -> String {
    let attributes =
        attribute("EntityName", entity(rule.only_leaves)) + &optional("RuleID", rule.rule_id);
    let mut inside = list("AttributeRules", rule.rules.iter().map(attribute_rule));
    if let Some(reference) = rule.reference {
        let prefix = attribute("IdPrefix", reference.prefix);
        inside += &element("References", &prefix, &template_ref(reference.template));
    }
    element("EntityRule", &attributes, &inside)
}

fn rule(written: &Rule) -> String {
    let mut attributes = optional("negation", written.is_negated.then_some("true"))
        + &optional("Usage", written.is_optional.then_some("optional"));
    let mut inside = written.condition.as_deref().map(condition).unwrap_or_default();
    match &written.body {
        Body::Single { expression: parameters, nested } => {
            attributes += &optional("Parameters", parameters.as_ref().map(expression));
            inside += &list("References", nested.iter().map(nested_concept));
            element("TemplateRule", &attributes, &inside)
        }
        Body::Group { operator, children } => {
            attributes += &attribute("operator", operator);
            inside.extend(children.iter().map(rule));
            element("TemplateRules", &attributes, &inside)
        }
    }
}

fn condition(condition: &Condition) -> String {
    let attributes =
        optional("minOccurrence", condition.min) + &optional("maxOccurrence", condition.max);
    let inside =
        condition.own_template.map(template_ref).unwrap_or_default() + &rule(&condition.rule);
    element("Applicability", &attributes, &inside)
}

fn nested_concept(concept: &NestedConcept) -> String {
    let inside =
        template_ref(concept.template) + &concept.rule.as_ref().map(rule).unwrap_or_default();
    element("Concept", &attribute("name", &concept.name), &inside)
}

fn expression(written: &Expression) -> String {
    match written {
        Expression::Text { name, is_equal: true, text } => format!("{name}='{text}'"),
        Expression::Text { name, is_equal: false, text } => format!("{name}!='{text}'"),
        Expression::Exists { name, wanted } => format!("{name}[Exists]={wanted}"),
        Expression::Unique { name, wanted } => format!("{name}[Unique]={wanted}"),
        Expression::Size { name, operator, size } => format!("{name}[Size]{operator}{size}"),
        Expression::IsLeaf { name } => format!("{name}[Type]='Leaf'"),
        Expression::SameSize { left, right } => format!("{left}[Size]={right}[Size]"),
        Expression::Not(inner) => format!("NOT ({})", expression(inner)),
        Expression::Join(left, operator, right) => {
            format!("({}) {operator} ({})", expression(left), expression(right))
        }
    }
}
