//! Where the RuleIDs of a template lie, whatever the model holds.

use super::case::{AttributeRule, Case};

/// A template may reference itself, so the search has to stop. Going deeper only repeats names,
/// or gives them more prefixes than are ever drawn.
const REFERENCES_FOLLOWED: usize = 3;

/// One step down a template, to an attribute rule.
#[derive(Clone, Copy, PartialEq)]
pub struct Hop {
    /// Which entity rule of the previous attribute rule is passed. `None` at the top.
    pub entity_rule: Option<usize>,
    /// The template that is entered, or `None` for that entity rule's own attribute rules.
    pub template: Option<usize>,
    pub rule: usize,
}

/// The way from the top of a template to one attribute rule.
pub type Place = Vec<Hop>;

/// A RuleID with its prefixes. One on an entity rule has the place of the attribute rule above.
pub struct Definition {
    pub name: String,
    pub place: Place,
}

impl Case {
    /// The RuleIDs of a template and of its sub-templates.
    pub fn definitions(&self, template: usize) -> Vec<Definition> {
        Search::run(self, template, None)
    }

    /// Where these RuleIDs lie, leaving out the sub-templates that never stand in for them.
    pub fn places(&self, template: usize, names: &[String]) -> Vec<Place> {
        let definitions = Search::run(self, template, Some(names)).into_iter();
        definitions.filter(|found| names.contains(&found.name)).map(|found| found.place).collect()
    }

    /// The templates whose rules are read for a node, where an expression has these names.
    pub fn stand_ins(
        &self,
        template: usize,
        node: usize,
        names: &[String],
        prefix: &str,
    ) -> Vec<usize> {
        let mut stand_ins = Vec::new();
        for &sub_template in &self.templates[template].sub_templates {
            if self.applies_to(sub_template, node)
                && self.may_stand_in(sub_template, template, names, prefix)
            {
                stand_ins.extend(self.stand_ins(sub_template, node, names, prefix));
            }
        }
        if stand_ins.is_empty() { vec![template] } else { stand_ins }
    }

    fn may_stand_in(
        &self,
        sub_template: usize,
        parent: usize,
        names: &[String],
        prefix: &str,
    ) -> bool {
        if self.templates[parent].rules.is_empty() {
            return true;
        }
        let mut lacking: Vec<_> =
            names.iter().filter_map(|name| name.strip_prefix(prefix)).collect();
        if lacking.is_empty() {
            return false;
        }
        for found in self.definitions(parent) {
            if found.place[0].template == Some(parent) {
                lacking.retain(|name| *name != found.name);
            }
        }
        self.definitions(sub_template).iter().any(|found| lacking.contains(&found.name.as_str()))
    }
}

/// The deepest attribute rule that all the places lie at or beneath. Empty for the instance.
pub fn common_part(places: &[Place]) -> Place {
    let mut common = places.first().cloned().unwrap_or_default();
    while !places.iter().all(|place| place.starts_with(&common)) {
        common.pop();
    }
    common
}

/// The places that lie beneath no other.
pub fn outermost(places: &[Place]) -> Vec<Place> {
    let mut outermost = places.to_vec();
    outermost
        .retain(|place| !places.iter().any(|other| other != place && place.starts_with(other)));
    outermost
}

struct Search<'c> {
    case: &'c Case,
    /// What a sub-template must stand in for. Without it every one is searched.
    names: Option<&'c [String]>,
    place: Place,
    found: Vec<Definition>,
}

impl<'c> Search<'c> {
    fn run(case: &'c Case, template: usize, names: Option<&'c [String]>) -> Vec<Definition> {
        let mut search = Self { case, names, place: Vec::new(), found: Vec::new() };
        search.template(template, None, "", REFERENCES_FOLLOWED);
        search.found
    }

    fn template(
        &mut self,
        template: usize,
        entity_rule: Option<usize>,
        prefix: &str,
        depth: usize,
    ) {
        let own = &self.case.templates[template];
        for (index, rule) in own.rules.iter().enumerate() {
            let hop = Hop { entity_rule, template: Some(template), rule: index };
            self.attribute_rule(rule, hop, prefix, depth);
        }
        for &sub_template in &own.sub_templates {
            if self
                .names
                .is_none_or(|names| self.case.may_stand_in(sub_template, template, names, prefix))
            {
                self.template(sub_template, entity_rule, prefix, depth);
            }
        }
    }

    fn attribute_rule(&mut self, rule: &AttributeRule, hop: Hop, prefix: &str, depth: usize) {
        self.place.push(hop);
        self.note(rule.rule_id, prefix);
        for (passed, entity_rule) in rule.entity_rules.iter().enumerate() {
            self.note(entity_rule.rule_id, prefix);
            for (index, rule) in entity_rule.rules.iter().enumerate() {
                let hop = Hop { entity_rule: Some(passed), template: None, rule: index };
                self.attribute_rule(rule, hop, prefix, depth);
            }
            if let Some(reference) = entity_rule.reference
                && depth > 0
            {
                let prefix = format!("{prefix}{}", reference.prefix);
                self.template(reference.template, Some(passed), &prefix, depth - 1);
            }
        }
        self.place.pop();
    }

    fn note(&mut self, rule_id: Option<&str>, prefix: &str) {
        if let Some(rule_id) = rule_id {
            let (name, place) = (format!("{prefix}{rule_id}"), self.place.clone());
            self.found.push(Definition { name, place });
        }
    }
}
