//! Whether values fit the rules of a template (section 5 of the semantics).

use super::case::{AttributeRule, Case, EntityRule, Value, family};

#[derive(Clone)]
pub struct Fit<'c> {
    case: &'c Case,
    /// Rows are filtered only by the branches that hold a constraint or a `Cardinality`.
    counts_every_branch: bool,
    /// The templates entered on the way, each with its node.
    entered: Vec<(usize, usize)>,
}

impl<'c> Fit<'c> {
    pub fn for_rows(case: &'c Case) -> Self {
        Self { case, counts_every_branch: false, entered: Vec::new() }
    }

    pub fn for_template_alone(case: &'c Case) -> Self {
        Self { case, counts_every_branch: true, entered: Vec::new() }
    }

    pub fn holds(&self, template: usize, node: usize) -> bool {
        let stand_ins = self.case.stand_ins(template, node, &[], "");
        stand_ins.into_iter().any(|each| {
            self.entering(each, node).rules_hold(&self.case.templates[each].rules, node)
        })
    }

    fn entering(&self, template: usize, node: usize) -> Self {
        let mut inside = self.clone();
        inside.entered.push((template, node));
        inside
    }

    fn rules_hold(&self, rules: &[AttributeRule], node: usize) -> bool {
        let leading = rules.iter().map(rank).max();
        !self.any_violated(rules, node)
            && rules
                .iter()
                .any(|rule| Some(rank(rule)) == leading && self.fitting_values(rule, node) > 0)
    }

    pub fn any_violated(&self, rules: &[AttributeRule], node: usize) -> bool {
        rules.iter().any(|rule| self.is_violated(rule, node))
    }

    /// Whether the value takes part in rows at all.
    pub fn passes(&self, rule: &AttributeRule, value: Value) -> bool {
        satisfies_constraint(rule, value)
            && (rule.entity_rules.iter().any(|rule| self.fits(rule, value))
                || !rule.entity_rules.iter().any(|rule| self.matches(rule, value)))
    }

    fn matches(&self, rule: &EntityRule, value: Value) -> bool {
        matches!(value, Value::Node(node) if self.case.nodes[node].is_leaf || !rule.only_leaves)
    }

    pub fn fits(&self, rule: &EntityRule, value: Value) -> bool {
        let Value::Node(node) = value else { return false };
        self.matches(rule, value)
            && !self.any_violated(&rule.rules, node)
            && rule.reference.is_none_or(|reference| self.fits_template(reference.template, node))
    }

    fn fits_template(&self, template: usize, node: usize) -> bool {
        self.case.stand_ins(template, node, &[], "").into_iter().any(|each| {
            self.entered.contains(&(each, node))
                || !self.entering(each, node).any_violated(&self.case.templates[each].rules, node)
        })
    }

    fn fitting_values(&self, rule: &AttributeRule, node: usize) -> usize {
        let mut count = 0;
        for value in self.case.values(node, rule.name).unwrap_or_default() {
            if value != Value::Text("")
                && satisfies_constraint(rule, value)
                && (rule.entity_rules.is_empty()
                    || rule.entity_rules.iter().any(|rule| self.fits(rule, value)))
            {
                count += 1;
            }
        }
        count
    }

    fn is_violated(&self, rule: &AttributeRule, node: usize) -> bool {
        let Some(values) = self.case.values(node, rule.name) else { return false };
        if !self.counts_every_branch && !self.restricts(rule, true) {
            return false;
        }
        let has_values = values.iter().any(|&value| value != Value::Text(""));
        let must_be_met = rule.must_be.is_some() || (has_values && !rule.is_inverse());
        let count = self.fitting_values(rule, node);
        (must_be_met && count == 0) || !cardinality_allows(rule, count)
    }

    /// Whether the branch holds a constraint or a `Cardinality`. Only one template is ever
    /// referenced, so following references once reaches every rule.
    fn restricts(&self, rule: &AttributeRule, follows_references: bool) -> bool {
        if rule.must_be.is_some() || rule.cardinality.is_some_and(|word| word != "_asSchema") {
            return true;
        }
        for entity_rule in &rule.entity_rules {
            if entity_rule.rules.iter().any(|rule| self.restricts(rule, follows_references)) {
                return true;
            }
            if let Some(reference) = entity_rule.reference
                && follows_references
            {
                for template in family(&self.case.templates, reference.template) {
                    if self.case.templates[template]
                        .rules
                        .iter()
                        .any(|rule| self.restricts(rule, false))
                    {
                        return true;
                    }
                }
            }
        }
        false
    }
}

/// The rules of the highest rank in a template are the leading ones.
fn rank(rule: &AttributeRule) -> (bool, bool) {
    (rule.leads_to_nodes(), !rule.is_inverse())
}

fn satisfies_constraint(rule: &AttributeRule, value: Value) -> bool {
    rule.must_be.is_none_or(|text| value == Value::Text(text))
}

fn cardinality_allows(rule: &AttributeRule, count: usize) -> bool {
    match rule.cardinality {
        Some("Zero") => count == 0,
        Some("One") => count == 1,
        Some("ZeroToOne") => count <= 1,
        Some("OneToMany") => count >= 1,
        _ => true,
    }
}
