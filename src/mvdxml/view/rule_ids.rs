//! Which RuleIDs a template defines, through its references and their prefixes.

use rustc_hash::FxHashSet;

use super::{AttributeRule, EntityRule, TemplateId, TemplateRef, ViewSet, WideLists};

/// `name` without `prefix`, in any case.
pub(crate) fn without_prefix<'n>(name: &'n str, prefix: &str) -> Option<&'n str> {
    let (start, rest) = name.split_at_checked(prefix.len())?;
    same_name(start, prefix).then_some(rest)
}

pub(crate) fn same_name(a: &str, b: &str) -> bool {
    a.eq_ignore_ascii_case(b) || (!a.is_ascii() && a.to_lowercase() == b.to_lowercase())
}

fn is_named(rule_id: &Option<String>, name: &str) -> bool {
    rule_id.as_ref().is_some_and(|id| same_name(id, name))
}

/// One search for one RuleID. It enters a template once for each length of the name that is left.
pub(crate) struct Search<'v> {
    templates: &'v [super::Template],
    entered: FxHashSet<(TemplateId, usize)>,
    wide_lists: Option<&'v WideLists>,
}

impl<'v> Search<'v> {
    pub fn new(templates: &'v [super::Template]) -> Self {
        Self { templates, entered: FxHashSet::default(), wide_lists: None }
    }

    pub fn using(self, wide_lists: &'v WideLists) -> Self {
        Self { wide_lists: Some(wide_lists), ..self }
    }

    /// In the template, or in a sub-template at any depth.
    pub fn in_template(&mut self, id: TemplateId, name: &str) -> bool {
        let template = &self.templates[id.index()];
        self.entered.insert((id, name.len()))
            && (self.in_rules(&template.rules, name)
                || template.sub_templates.iter().any(|&sub| self.in_template(sub, name)))
    }

    pub fn in_rules(&mut self, rules: &[AttributeRule], name: &str) -> bool {
        let indexed = self.wide_lists.and_then(|lists| lists.leading_to(rules.first()?, [name]));
        match indexed {
            Some(positions) => positions.into_iter().any(|at| self.in_rule(&rules[at], name)),
            None => rules.iter().any(|rule| self.in_rule(rule, name)),
        }
    }

    fn in_rule(&mut self, rule: &AttributeRule, name: &str) -> bool {
        is_named(&rule.rule_id, name)
            || rule
                .entity_rules
                .iter()
                .any(|rule| is_named(&rule.rule_id, name) || self.beneath(rule, name))
    }

    /// Whether the template has it without its sub-templates, even where a reference leads back to it.
    pub fn in_own_rules(&mut self, id: TemplateId, name: &str) -> bool {
        self.entered.insert((id, name.len()));
        self.in_rules(&self.templates[id.index()].rules, name)
    }

    pub fn beneath(&mut self, rule: &EntityRule, name: &str) -> bool {
        self.in_rules(&rule.rules, name)
            || rule.references.iter().any(|r| self.in_reference(r, name))
    }

    pub fn in_reference(&mut self, reference: &TemplateRef, name: &str) -> bool {
        match (reference.link.target, without_prefix(name, &reference.prefix)) {
            (Some(target), Some(rest)) => self.in_template(target, rest),
            _ => false,
        }
    }
}

impl ViewSet {
    pub(crate) fn search(&self) -> Search<'_> {
        Search::new(&self.templates)
    }

    /// The RuleIDs of these templates with their prefixes, in the order written, each once.
    /// A template that references itself is listed one level deep.
    pub(crate) fn rule_ids(&self, references: &[TemplateRef]) -> Vec<String> {
        let mut listing = Listing { views: self, ids: Vec::new(), entered: FxHashSet::default() };
        references.iter().for_each(|reference| listing.reference(reference, ""));
        let mut seen = FxHashSet::default();
        listing.ids.retain(|id| seen.insert(id.to_lowercase()));
        listing.ids
    }

    /// A template's own RuleIDs, by the top-level attribute rule that first has each. Those of a
    /// template with no rules are its sub-templates'.
    pub(crate) fn rule_ids_by_branch(&self, id: TemplateId) -> Vec<Vec<String>> {
        let mut listing = Listing { views: self, ids: Vec::new(), entered: FxHashSet::default() };
        let mut branches = Vec::new();
        if self[id].rules.is_empty() {
            listing.template(id, "");
            branches.push(std::mem::take(&mut listing.ids));
        }
        listing.entered.insert((id, None));
        for rule in &self[id].rules {
            listing.rules(std::slice::from_ref(rule), "");
            branches.push(std::mem::take(&mut listing.ids));
        }
        let mut seen = FxHashSet::default();
        branches.iter_mut().for_each(|ids| ids.retain(|id| seen.insert(id.to_lowercase())));
        branches
    }
}

struct Listing<'v> {
    views: &'v ViewSet,
    ids: Vec<String>,
    entered: FxHashSet<(TemplateId, Option<String>)>,
}

impl Listing<'_> {
    fn reference(&mut self, reference: &TemplateRef, prefix: &str) {
        if let Some(target) = reference.link.target {
            self.template(target, &format!("{prefix}{}", reference.prefix));
        }
    }

    fn template(&mut self, id: TemplateId, prefix: &str) {
        let distinct_by = (!self.views.is_recursive[id.index()]).then(|| prefix.to_owned());
        if self.entered.insert((id, distinct_by)) {
            let template = &self.views[id];
            self.rules(&template.rules, prefix);
            template.sub_templates.iter().for_each(|&sub| self.template(sub, prefix));
        }
    }

    fn rules(&mut self, rules: &[AttributeRule], prefix: &str) {
        for rule in rules {
            self.ids.extend(rule.rule_id.iter().map(|id| format!("{prefix}{id}")));
            for rule in &rule.entity_rules {
                self.ids.extend(rule.rule_id.iter().map(|id| format!("{prefix}{id}")));
                self.rules(&rule.rules, prefix);
                rule.references.iter().for_each(|reference| self.reference(reference, prefix));
            }
        }
    }
}
