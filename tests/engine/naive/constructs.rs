//! Tells which constructs a drawn concept uses, so that the test can show that none is left out.

use std::collections::BTreeSet;

use super::case::{AttributeRule, Body, Case, Condition, Expression, MAIN_TEMPLATE, Rule};

pub const ALL: [&str; 28] = [
    "template alone",
    "constraint",
    "Zero",
    "One",
    "ZeroToOne",
    "OneToMany",
    "reference",
    "sub-template",
    "root applicability",
    "and",
    "or",
    "nand",
    "nor",
    "not",
    "xor",
    "nxor",
    "negation",
    "optional",
    "[Unique]=TRUE",
    "[Unique]=FALSE",
    "nested concept",
    "condition on a rule",
    "condition on a group",
    "condition in a guarded group",
    "condition on an unset value",
    "condition with a template",
    "minOccurrence",
    "maxOccurrence",
];

#[derive(Default)]
struct Found(BTreeSet<&'static str>);

pub fn used_by(case: &Case, concept: Option<&Rule>) -> BTreeSet<&'static str> {
    let mut found = Found::default();
    let template = &case.templates[MAIN_TEMPLATE];
    found.note_if("sub-template", !template.sub_templates.is_empty());
    found.note_if("root applicability", case.selection.is_some());
    found.attribute_rules(&template.rules);
    match concept {
        Some(rule) => found.rule(rule),
        None => found.note("template alone"),
    }
    found.0
}

impl Found {
    fn note(&mut self, construct: &'static str) {
        self.0.insert(construct);
    }

    fn note_if(&mut self, construct: &'static str, is_used: bool) {
        if is_used {
            self.note(construct);
        }
    }

    fn attribute_rules(&mut self, rules: &[AttributeRule]) {
        for rule in rules {
            self.note_if("constraint", rule.must_be.is_some());
            self.0.extend(rule.cardinality);
            for entity_rule in &rule.entity_rules {
                self.note_if("reference", entity_rule.reference.is_some());
                self.attribute_rules(&entity_rule.rules);
            }
        }
    }

    fn rule(&mut self, rule: &Rule) {
        self.note_if("negation", rule.is_negated);
        self.note_if("optional", rule.is_optional);
        if let Some(condition) = &rule.condition {
            self.condition(condition);
        }
        let is_guarded = rule.condition.is_some();
        match &rule.body {
            Body::Single { expression, nested } => {
                self.note_if("condition on a rule", is_guarded);
                self.note_if("nested concept", !nested.is_empty());
                if let Some((_, wanted)) = expression.as_ref().and_then(Expression::unique) {
                    self.note(if wanted { "[Unique]=TRUE" } else { "[Unique]=FALSE" });
                }
            }
            Body::Group { operator, children } => {
                self.note_if("condition on a group", is_guarded);
                self.note_if(operator, children.len() > 1);
                for child in children {
                    self.note_if(
                        "condition in a guarded group",
                        is_guarded && child.condition.is_some(),
                    );
                    self.rule(child);
                }
            }
        }
    }

    fn condition(&mut self, condition: &Condition) {
        let is_on_unset =
            matches!(condition.rule.expressions()[..], [Expression::Exists { wanted: false, .. }]);
        self.note_if("condition on an unset value", is_on_unset);
        self.note_if("condition with a template", condition.own_template.is_some());
        self.note_if("minOccurrence", condition.min.is_some());
        self.note_if("maxOccurrence", condition.max.is_some());
    }
}
