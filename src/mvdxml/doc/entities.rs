//! The section of each entity: its own concepts, and those that it inherits.

use std::collections::BTreeMap;
use std::io::{Result, Write};

use super::Page;
use crate::mvdxml::plan::{ConceptPlan, Plan};
use crate::report::markup::escaped;
use crate::result::by_level;
use crate::schema::EntityId;
use crate::words::counted;

/// Past this many rules in all, an entity's inherited concepts are linked and not repeated.
const MAX_REPEATED_RULES: usize = 200;

pub(super) struct Section<'p> {
    pub name: &'p str,
    /// `None` where the schema lacks it.
    entity: Option<EntityId>,
    /// Each root with its concepts, by their positions in the plan.
    roots: BTreeMap<usize, Vec<usize>>,
}

/// One for each entity that has a root, by name.
pub(super) fn sections<'p>(plan: &'p Plan<'_>) -> Vec<Section<'p>> {
    let mut concepts = vec![Vec::new(); plan.roots.len()];
    plan.concepts
        .iter()
        .enumerate()
        .for_each(|(index, concept)| concepts[concept.root].push(index));
    let mut sections = BTreeMap::new();
    for (root, concepts) in concepts.into_iter().enumerate() {
        let (name, entity) = (plan.entity_name(root), plan.roots[root].entity);
        sections
            .entry(name)
            .or_insert(Section { name, entity, roots: BTreeMap::new() })
            .roots
            .insert(root, concepts);
    }
    sections.into_values().collect()
}

pub(super) fn link(entity: &str) -> String {
    format!("<a href=\"#entity-{0}\">{0}</a>", escaped(entity))
}

impl Page<'_> {
    pub(super) fn write_entity(&self, out: &mut dyn Write, section: &Section<'_>) -> Result<()> {
        let (plan, schema) = (self.plan, &self.plan.schema);
        writeln!(out, "<section id=\"entity-{0}\">\n<h3>{0}</h3>", escaped(section.name))?;
        let chain =
            std::iter::successors(section.entity, |&entity| schema.entity(entity).supertype);
        let mut chain: Vec<_> = chain.map(|entity| schema.entity(entity).name.as_str()).collect();
        chain.reverse();
        let chain = if chain.is_empty() {
            format!("{} has no such entity.", schema.name())
        } else {
            chain.join(" › ")
        };
        writeln!(out, "<p class=\"muted\">{}</p>", escaped(&chain))?;
        for (&root, concepts) in &section.roots {
            self.write_root(out, root, section.roots.len() > 1)?;
            for &index in concepts {
                let concept = &plan.concepts[index];
                let name = escaped(concept.source.identity.display_name());
                writeln!(
                    out,
                    "<article id=\"concept-{index}\">\n<h5>{name} {}</h5>",
                    self.levels(concept)
                )?;
                self.write_definition(out, &concept.source.identity)?;
                self.write_demand(out, concept)?;
                writeln!(out, "</article>")?;
            }
        }
        section.entity.map_or(Ok(()), |entity| self.write_inherited(out, entity))?;
        writeln!(out, "</section>")
    }

    fn write_root(&self, out: &mut dyn Write, root: usize, is_one_of_several: bool) -> Result<()> {
        let (root, entity) = (&self.plan.roots[root], self.plan.entity_name(root));
        let name = &root.source.identity.name;
        if is_one_of_several || !(name.is_empty() || name == entity) {
            writeln!(out, "<h4>{}</h4>", escaped(if name.is_empty() { entity } else { name }))?;
        }
        self.write_definition(out, &root.source.identity)?;
        if let Some(bounds) = root.occurrences {
            writeln!(out, "<p>The model must have {bounds} of these.</p>")?;
        }
        match (&root.source.applicability, &root.applicability) {
            (Some(source), Some(test)) => self.write_condition(out, "Only where", source, test),
            _ => Ok(()),
        }
    }

    fn write_demand(&self, out: &mut dyn Write, concept: &ConceptPlan<'_>) -> Result<()> {
        if !concept.templates.is_empty() {
            writeln!(
                out,
                "<p class=\"muted\">Template: {}</p>",
                self.template_links(concept.templates)
            )?;
        }
        self.write_rules(out, concept.source.demand.rule.as_ref(), &concept.test)?;
        let mut faults: Vec<_> = concept.test.faults().map(|fault| &fault.message).collect();
        faults.dedup();
        faults.iter().try_for_each(|fault| {
            writeln!(out, "<p class=\"fault\">Cannot be checked: {}</p>", escaped(fault))
        })
    }

    fn write_inherited(&self, out: &mut dyn Write, entity: EntityId) -> Result<()> {
        let plan = self.plan;
        let mut inherited = plan.concepts_for(entity);
        inherited.retain(|&index| plan.roots[plan.concepts[index].root].entity != Some(entity));
        if inherited.is_empty() {
            return Ok(());
        }
        // From the nearest supertype up.
        inherited.sort_by_cached_key(|&index| {
            plan.roots[plan.concepts[index].root]
                .entity
                .map(|above| plan.schema.subtypes(above).count())
        });
        writeln!(out, "<h4>{}</h4>", counted(inherited.len(), "inherited concept"))?;
        let mut rules_left = MAX_REPEATED_RULES;
        for index in inherited {
            let concept = &plan.concepts[index];
            let name = escaped(concept.source.identity.display_name());
            let root = &plan.roots[concept.root];
            let is_partial = root.applicability.is_some()
                || concept.overridden_by.iter().any(|&other| plan.root_covers(other, entity));
            let origin = format!(
                "from {}{}",
                escaped(plan.entity_name(concept.root)),
                if is_partial { ", for some instances" } else { "" }
            );
            writeln!(
                out,
                "<details>\n<summary>{name} <a href=\"#concept-{index}\">{origin}</a> {}</summary>",
                self.levels(concept)
            )?;
            match rules_left.checked_sub(concept.source.demand.rules().len()) {
                Some(left) => {
                    rules_left = left;
                    self.write_demand(out, concept)?;
                }
                None => writeln!(out, "<p><a href=\"#concept-{index}\">See its rules</a></p>")?,
            }
            writeln!(out, "</details>")?;
        }
        Ok(())
    }

    /// A badge for each level, naming its exchanges unless it holds in all.
    fn levels(&self, concept: &ConceptPlan<'_>) -> String {
        if concept.ratings.is_empty() {
            return "<span class=\"level\">unrated</span>".to_owned();
        }
        let requirements = self.plan.requirements(concept);
        let mut badges = Vec::new();
        for (level, names) in by_level(&requirements, self.plan.exchanges.len()) {
            let exchanges = if names.is_empty() {
                String::new()
            } else {
                format!(" in {}", escaped(&names.join(", ")))
            };
            badges.push(format!("<span class=\"level {level}\">{level}{exchanges}</span>"));
        }
        badges.join(" ")
    }
}
