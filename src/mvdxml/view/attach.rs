//! `applicableEntityRuleID`: joins one template to another at a RuleID, by making a copy of the
//! base that references it there. Nothing later needs to know of attachments.

use rustc_hash::FxHashMap;

use super::graph::{Graph, Node};
use super::limits::MAX_COMBINED_TEMPLATES;
use super::link::demands_mut;
use super::rule_ids::{Search, same_name, without_prefix};
use super::{AttributeRule, EntityRule, Name, Template, TemplateId, TemplateRef, ViewSet};
use crate::Result;

impl ViewSet {
    pub(super) fn attach_templates(&mut self) -> Result<()> {
        let mut joiner = Joiner {
            templates: &mut self.templates,
            graph: &mut self.graph,
            joined: FxHashMap::default(),
        };
        let mut excess = None;
        for (_, demand) in demands_mut(&mut self.roots, &mut self.concepts) {
            demand.visit_mut(&mut |demand| match demand.templates.get(MAX_COMBINED_TEMPLATES) {
                Some(one_too_many) => excess = Some(one_too_many.link.id.span),
                None => joiner.join_all(&mut demand.templates),
            });
        }
        let cause = || {
            format!("more templates are combined here than the limit of {MAX_COMBINED_TEMPLATES}")
        };
        excess.map_or(Ok(()), |span| Err(self.error_at(span, cause())))
    }
}

/// A base, the RuleID in it, and the attached template with its prefix.
type Joint = (TemplateId, String, Option<TemplateId>, String);

struct Joiner<'v> {
    templates: &'v mut Vec<Template>,
    graph: &'v mut Graph,
    /// Concepts that make the same joint share its copy, and with that their walks.
    joined: FxHashMap<Joint, TemplateId>,
}

impl Joiner<'_> {
    /// Leaves an attachment in the list only if its place cannot be found.
    fn join_all(&mut self, references: &mut Vec<TemplateRef>) {
        let mut index = 0;
        while let Some(reference) = references.get(index) {
            index += 1;
            let unlisted = reference.attach_to.as_ref().filter(|base| {
                reference.attach_at.is_some()
                    && !references.iter().any(|r| r.link.target == base.target)
            });
            if let Some(link) = unlisted.cloned() {
                references.push(TemplateRef {
                    link,
                    prefix: String::new(),
                    attach_at: None,
                    attach_to: None,
                });
            }
        }
        // From the last, so that a template has its own attachments before it is attached itself.
        while let Some((attached, base, name)) =
            (0..references.len()).rev().find_map(|i| self.place(references, i))
        {
            let mut reference = references[attached].clone();
            (reference.attach_at, reference.attach_to) = (None, None);
            let target = &mut references[base].link.target;
            *target = target.map(|base| self.join(base, &name, &reference));
            references.remove(attached);
        }
    }

    /// The reference that the one at `index` attaches to, and the RuleID as that one's template spells it.
    fn place(&self, references: &[TemplateRef], index: usize) -> Option<(usize, usize, String)> {
        let name = &references[index].attach_at.as_ref()?.text;
        let wanted = references[index].attach_to.as_ref().map(|base| base.target);
        references.iter().enumerate().filter(|(other, _)| *other != index).find_map(
            |(base, reference)| {
                let target = reference.link.target?;
                let original = self.templates[target.index()].copy_of.unwrap_or(target);
                let mut spellings =
                    without_prefix(name, &reference.prefix).into_iter().chain([name.as_str()]);
                let spelling =
                    spellings.find(|name| Search::new(self.templates).in_template(target, name))?;
                wanted
                    .is_none_or(|wanted| wanted == Some(original))
                    .then(|| (index, base, spelling.to_owned()))
            },
        )
    }

    fn join(&mut self, base: TemplateId, name: &str, attached: &TemplateRef) -> TemplateId {
        let joint = (base, name.to_lowercase(), attached.link.target, attached.prefix.clone());
        if let Some(&copy) = self.joined.get(&joint) {
            return copy;
        }
        if !Search::new(self.templates).in_template(base, name) {
            return base;
        }
        let id = TemplateId::new(self.templates.len());
        let mut copy = self.templates[base.index()].clone();
        copy.copy_of.get_or_insert(base);
        // Its place is taken first, for a template that references itself.
        self.templates.push(copy.clone());
        self.graph.add(Node::Template(id));
        self.joined.insert(joint, id);
        self.join_in_rules(&mut copy.rules, name, attached);
        copy.sub_templates.iter_mut().for_each(|sub| *sub = self.join(*sub, name, attached));
        self.templates[id.index()] = copy;
        id
    }

    fn join_in_rules(&mut self, rules: &mut [AttributeRule], name: &str, attached: &TemplateRef) {
        let is_here =
            |rule_id: &Option<String>| rule_id.as_ref().is_some_and(|id| same_name(id, name));
        for rule in rules {
            if is_here(&rule.rule_id) && rule.entity_rules.is_empty() {
                let entity = Name { text: String::new(), span: rule.attribute.span };
                let (rules, references, constraints) = Default::default();
                rule.entity_rules.push(EntityRule {
                    entity,
                    rule_id: None,
                    rules,
                    references,
                    constraints,
                });
            }
            for entity_rule in &mut rule.entity_rules {
                self.join_in_rules(&mut entity_rule.rules, name, attached);
                for TemplateRef { link, prefix, .. } in &mut entity_rule.references {
                    if let (Some(target), Some(rest)) = (link.target, without_prefix(name, prefix))
                    {
                        link.target = Some(self.join(target, rest, attached));
                    }
                }
                if is_here(&rule.rule_id) || is_here(&entity_rule.rule_id) {
                    entity_rule.references.push(attached.clone());
                }
            }
        }
    }
}
