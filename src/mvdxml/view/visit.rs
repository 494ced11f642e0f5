//! Lists the parts of views, wherever they stand.

use super::graph::{Edge, Node};
use super::{
    AttributeRule, Concept, Demand, Expression, RootId, Rule, RuleBody, Template, TemplateId,
    TemplateRef, ViewSet,
};

impl ViewSet {
    /// The templates that the files hold, without the copies that attachments made.
    pub(crate) fn written_templates(&self) -> impl Iterator<Item = (TemplateId, &Template)> {
        let all = self.templates.iter().enumerate();
        all.map(|(index, template)| (TemplateId::new(index), template))
            .filter(|(_, template)| template.copy_of.is_none())
    }

    /// These templates, and all that they or the roots lead to: as they are written, in file order.
    pub(crate) fn templates_reached(
        &self,
        templates: impl IntoIterator<Item = TemplateId>,
        roots: impl IntoIterator<Item = RootId>,
    ) -> Vec<TemplateId> {
        let along = [Edge::Holds, Edge::Uses, Edge::References, Edge::SubTemplate];
        let starts =
            templates.into_iter().map(Node::Template).chain(roots.into_iter().map(Node::Root));
        let reached = self.graph.reach(starts, &along);
        let mut used: Vec<_> = reached
            .into_iter()
            .filter_map(Node::template)
            .map(|id| self[id].copy_of.unwrap_or(id))
            .collect();
        used.sort_unstable();
        used.dedup();
        used
    }

    /// A concept's own templates, or those of its base where it names none.
    pub(crate) fn templates_of<'v>(&'v self, concept: &'v Concept) -> &'v [TemplateRef] {
        let base = concept.base.as_ref().and_then(|base| base.target);
        let base = base.filter(|_| concept.demand.templates.is_empty());
        &base.map_or(concept, |base| &self[base]).demand.templates
    }

    /// Every `Parameters` and every constraint.
    pub(crate) fn expressions(&self) -> Vec<&Expression> {
        let mut found = Vec::new();
        for (_, template) in self.written_templates() {
            add_constraints(&template.rules, &mut found);
        }
        let of_roots = self.roots.iter().flat_map(|root| &root.applicability).map(|a| &a.demand);
        let demands = of_roots.chain(self.concepts.iter().map(|concept| &concept.demand));
        found.extend(demands.flat_map(Demand::rules).filter_map(Rule::expression));
        found
    }
}

fn add_constraints<'v>(rules: &'v [AttributeRule], found: &mut Vec<&'v Expression>) {
    for rule in rules {
        let beneath = rule.entity_rules.iter().flat_map(|rule| &rule.constraints);
        found.extend(rule.constraints.iter().chain(beneath).map(|c| &c.expression));
        rule.entity_rules.iter().for_each(|rule| add_constraints(&rule.rules, found));
    }
}

impl Concept {
    /// With a base and no rules, it adds nothing of its own.
    pub fn only_overrides(&self) -> bool {
        self.base.is_some() && !self.demand.rule.as_ref().is_some_and(Rule::has_parameters)
    }
}

impl Demand {
    /// Its rule and all inside it, those of conditions and nested concepts too.
    pub fn rules(&self) -> Vec<&Rule> {
        let mut rules: Vec<_> = self.rule.iter().collect();
        let mut next = 0;
        while let Some(&rule) = rules.get(next) {
            next += 1;
            rules.extend(rule.condition.iter().flat_map(|condition| &condition.demand.rule));
            match &rule.body {
                RuleBody::Leaf { nested, .. } => {
                    rules.extend(nested.iter().flat_map(|n| &n.demand.rule))
                }
                RuleBody::Group { children, .. } => rules.extend(children),
                RuleBody::Invalid(_) => {}
            }
        }
        rules
    }
}

impl Rule {
    pub fn expression(&self) -> Option<&Expression> {
        match &self.body {
            RuleBody::Leaf { expression, .. } => expression.as_ref(),
            _ => None,
        }
    }
}
