//! Whether a template has a RuleID without the help of its sub-templates.
//!
//! `Views::search` cannot tell: through a reference back to the template it finds the RuleIDs of the
//! sub-templates too. None of them would then stand in, and such a RuleID would never be bound.

use rustc_hash::FxHashSet;

use crate::mvdxml::view::{AttributeRule, TemplateId, Views, same_name, without_prefix};

pub(super) struct OwnRuleIds<'v> {
    views: &'v Views,
    /// With the length of the name that is left, as a reference may take a prefix off it.
    entered: FxHashSet<(TemplateId, usize)>,
}

impl<'v> OwnRuleIds<'v> {
    pub fn has(views: &'v Views, template: TemplateId, name: &str) -> bool {
        let entered = FxHashSet::from_iter([(template, name.len())]);
        Self { views, entered }.in_rules(&views[template].rules, name)
    }

    fn in_template(&mut self, id: TemplateId, name: &str) -> bool {
        let template = &self.views[id];
        self.entered.insert((id, name.len()))
            && (self.in_rules(&template.rules, name)
                || template.sub_templates.iter().any(|&sub| self.in_template(sub, name)))
    }

    fn in_rules(&mut self, rules: &[AttributeRule], name: &str) -> bool {
        for rule in rules {
            if is_named(rule.rule_id.as_deref(), name) {
                return true;
            }
            for rule in &rule.entity_rules {
                if is_named(rule.rule_id.as_deref(), name) || self.in_rules(&rule.rules, name) {
                    return true;
                }
                for reference in &rule.references {
                    if let Some(target) = reference.link.target
                        && let Some(rest) = without_prefix(name, &reference.prefix)
                        && self.in_template(target, rest)
                    {
                        return true;
                    }
                }
            }
        }
        false
    }
}

fn is_named(rule_id: Option<&str>, name: &str) -> bool {
    rule_id.is_some_and(|id| same_name(id, name))
}
