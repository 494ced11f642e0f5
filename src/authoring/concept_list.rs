//! The concepts that apply to an entity, by the supertype that they come from.

use std::io::{self, Write};
use std::sync::Arc;

use serde::{Serialize, Serializer};

use crate::document::Purpose;
use crate::ids;
use crate::mvdxml::plan::{ConceptPlan, Plan};
use crate::mvdxml::view::{TemplateRef, ViewSet};
use crate::result::levels_in_words;
use crate::schema::{EntityId, Schema};
use crate::terminal::{BOLD, DIM, Painted, aligned};
use crate::words::{counted, printable};
use crate::{Error, Input, Level, Options, Result, Views, WriteOptions};

/// The concepts that apply to an entity. It serializes as the list that `mvdcheck concepts` prints.
#[derive(Debug)]
pub struct ConceptList {
    heading: String,
    notes: Vec<String>,
    /// From the topmost supertype down, and in file order within one.
    entries: Vec<Entry>,
}

#[derive(Debug, Serialize)]
struct Entry {
    /// The entity or supertype that the concept comes from.
    entity: String,
    concept: String,
    template: String,
    uuid: String,
    /// The strictest in any exchange.
    level: Option<Level>,
    exchanges: Vec<ExchangeLevel>,
    /// Whether an `Applicability` decides which instances its root selects.
    conditional: bool,
    #[serde(skip)]
    levels: String,
}

#[derive(Debug, Serialize)]
struct ExchangeLevel {
    name: String,
    level: Level,
}

impl ConceptList {
    /// For the entity that `options` name, in a built-in schema or an EXPRESS file. By default that
    /// is one which the views are for and which has the entity, IFC4 first.
    ///
    /// # Errors
    /// If a file cannot be read, or the options name no entity or something that does not exist.
    pub fn of(
        views: impl IntoIterator<Item = impl Into<Input>>,
        schema: Option<&str>,
        options: &Options,
    ) -> Result<Self> {
        let no_entity = || Error::usage("name the entity whose concepts are wanted");
        let views = Views::load_for(Purpose::Authoring, views)?;
        views.validate(options)?;
        let schema = match schema {
            Some(schema) => Schema::named_or_file(schema)?,
            None => usual_schema(&views, options.entity.as_deref().ok_or_else(no_entity)?),
        };
        let plan = Plan::new(&views.mvdxml, &schema, options)?;
        let entity = plan.only_entity.ok_or_else(no_entity)?;
        let mut entries = entries(&plan, entity);
        add_specifications(
            &mut entries,
            &ids::Plan::new(&views.ids, &schema, options, None),
            &schema,
            entity,
        );
        Ok(Self {
            heading: format!("{} in {}", schema.entity(entity).name, schema.name()),
            notes: [views.notes(), plan.notes.clone()].concat(),
            entries,
        })
    }

    /// Writes it as text or JSON.
    ///
    /// # Errors
    /// Those of `out`, and for any other format.
    pub fn write(&self, out: &mut dyn Write, options: &WriteOptions) -> io::Result<()> {
        options.write_text_or_json(out, self, |out| self.write_text(out))
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            "{}: {}",
            (&self.heading).painted(BOLD),
            counted(self.entries.len(), "concept")
        )?;
        for note in &self.notes {
            writeln!(out, "  note: {}", printable(note))?;
        }
        if self.entries.is_empty() {
            return Ok(());
        }
        let header = ["Concept", "Template", "Level"].map(str::to_owned);
        let rows = self.entries.iter().map(|entry| {
            let name = format!("{}{}", entry.concept, if entry.conditional { " *" } else { "" });
            [name, entry.template.clone(), entry.levels.clone()]
        });
        let mut lines = aligned(std::iter::once(header).chain(rows)).into_iter();
        writeln!(out, "\n  {}", lines.next().unwrap_or_default().painted(DIM))?;
        for group in self.entries.chunk_by(|a, b| a.entity == b.entity) {
            writeln!(out, "{}", (&group[0].entity).painted(BOLD))?;
            for line in lines.by_ref().take(group.len()) {
                writeln!(out, "  {line}")?;
            }
        }
        if self.entries.iter().any(|entry| entry.conditional) {
            writeln!(out, "\n* only for the instances that meet a condition")?;
        }
        Ok(())
    }
}

impl Serialize for ConceptList {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.entries.serialize(serializer)
    }
}

fn usual_schema(views: &Views, entity: &str) -> Arc<Schema> {
    let named = views.declared_schemas(&Options::default());
    let usual = Schema::MOST_USED.into_iter().filter_map(Schema::built_in);
    let best = usual.min_by_key(|schema| {
        let is_named = named.iter().any(|named| named.release() == schema.release());
        (schema.entity_named(entity).is_none(), !is_named)
    });
    best.expect("the usual schemas are built in")
}

fn entries(plan: &Plan<'_>, entity: EntityId) -> Vec<Entry> {
    let mut entries = Vec::new();
    for concept in plan.concepts_for(entity).into_iter().map(|index| &plan.concepts[index]) {
        if let Some(&root) =
            concept.selected_by.iter().find(|&&root| plan.root_covers(root, entity))
            && let Some(owner) = plan.roots[root].entity
        {
            let depth = plan
                .schema
                .entities()
                .filter(|&above| plan.schema.is_subtype(owner, above))
                .count();
            entries.push((depth, entry(plan, concept, root)));
        }
    }
    entries.sort_by_key(|(depth, _)| *depth);
    entries.into_iter().map(|(_, entry)| entry).collect()
}

/// The kinds of facet that a specification requires stand for its template.
fn add_specifications(
    entries: &mut Vec<Entry>,
    plan: &ids::Plan<'_>,
    schema: &Schema,
    entity: EntityId,
) {
    for specification in plan.specifications.iter().filter(|one| one.may_select(entity)) {
        let source = specification.source;
        entries.push(Entry {
            // IDS inherits nothing, whatever else a specification selects.
            entity: schema.entity(entity).name.clone(),
            concept: source.name.clone(),
            template: source.kinds_of_requirement().join(" + "),
            uuid: source.id.clone(),
            level: Some(source.level()),
            exchanges: Vec::new(),
            conditional: specification.is_conditional(entity),
            levels: source.level().to_string(),
        });
    }
}

fn entry(plan: &Plan<'_>, concept: &ConceptPlan<'_>, root: usize) -> Entry {
    let requirements = plan.requirements(concept);
    let exchange_count = plan.exchanges.iter().filter(|exchange| exchange.is_wanted).count();
    let templates: Vec<_> =
        concept.templates.iter().map(|template| template_name(plan.views, template)).collect();
    Entry {
        entity: plan.entity_name(root).to_owned(),
        concept: concept.source.identity.display_name().to_owned(),
        template: templates.join(" + "),
        uuid: concept.source.identity.uuid.clone(),
        level: requirements.first().map(|requirement| requirement.level),
        levels: levels_in_words(&requirements, exchange_count, "; "),
        exchanges: requirements
            .into_iter()
            .filter_map(|one| Some(ExchangeLevel { name: one.exchange?, level: one.level }))
            .collect(),
        conditional: plan.roots[root].applicability.is_some(),
    }
}

fn template_name(views: &ViewSet, template: &TemplateRef) -> String {
    match template.link.target {
        Some(id) => views[id].identity.display_name().to_owned(),
        None => format!("{} (missing)", template.link.id.text),
    }
}
