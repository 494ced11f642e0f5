//! `mvdcheck concepts`

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use serde::Serialize;

use super::output::Format;
use super::{Exit, output};
use crate::mvdxml::plan::{self, ConceptPlan, Plan, display_name};
use crate::mvdxml::view::{Purpose, TemplateRef, built_in};
use crate::report::json;
use crate::report::text::aligned;
use crate::schema::{EntityId, Schema};
use crate::terminal::{BOLD, DIM, Painted};
use crate::words::{counted, listed, printable};
use crate::{Level, Options, Result, Views};

/// The schemas to try without `--schema`, the most used first.
const USUAL_SCHEMAS: [&str; 5] = ["IFC4", "IFC4X3_ADD2", "IFC2X3", "IFC4X2", "IFC4X1"];

/// List the concepts that apply to an entity, by the supertype they come from
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck concepts IfcBuildingElementProxy
  mvdcheck concepts IfcElementAssembly --schema IFC4X3 --format json
  mvdcheck concepts IfcDoor --mvd handover.mvdxml --exchange Handover")]
pub(super) struct Args {
    /// An IFC entity, such as IfcWall
    entity: String,
    /// A name such as IFC4, or an EXPRESS file [default: one that the view is for and that has the entity, IFC4 first]
    #[arg(long, value_name = "NAME|FILE.exp")]
    schema: Option<String>,
    /// An mvdXML file, or the built-in ifc-basics or general-usage; may be repeated
    #[arg(long, value_name = "VIEW", default_value = built_in::GENERAL_USAGE.name)]
    mvd: Vec<PathBuf>,
    /// Only the model view with this name
    #[arg(long, value_name = "NAME")]
    view: Option<String>,
    /// Only the concepts rated for this exchange
    #[arg(long, value_name = "NAME")]
    exchange: Option<String>,
    /// The format of the list
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(Serialize)]
struct Entry<'p> {
    /// The entity or supertype that the concept comes from.
    entity: &'p str,
    concept: &'p str,
    template: String,
    uuid: &'p str,
    /// The strictest in any exchange.
    level: Option<Level>,
    exchanges: Vec<ExchangeLevel<'p>>,
    /// Whether an `Applicability` decides which instances its root selects.
    conditional: bool,
}

#[derive(Serialize)]
struct ExchangeLevel<'p> {
    name: &'p str,
    level: Level,
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    let views = Views::load_for(Purpose::Authoring, &args.mvd)?;
    let options = Options {
        entity: Some(args.entity.clone()),
        view: args.view.clone(),
        exchange: args.exchange.clone(),
        ..Options::default()
    };
    plan::validate(&views, &options)?;
    let schema = match &args.schema {
        Some(schema) => Schema::named_or_file(schema)?,
        None => usual_schema(&views, &args.entity),
    };
    let plan = Plan::new(&views, &schema, &options)?;
    let entity = plan.only_entity.expect("the options name an entity");
    let entries = entries(&plan, entity);
    match args.format {
        Format::Text => output::print(|out| write_text(out, &plan, entity, &entries))?,
        Format::Json => output::print_bytes(|out| json::write(out, &entries))?,
    }
    Ok(Exit::Success)
}

fn usual_schema(views: &Views, entity: &str) -> Arc<Schema> {
    let named = views.views.iter().flat_map(|view| &view.schemas);
    let named: Vec<_> = named.filter_map(|name| Schema::built_in(name)).collect();
    let usual = USUAL_SCHEMAS.into_iter().filter_map(Schema::built_in);
    let best = usual.min_by_key(|schema| {
        let is_named = named.iter().any(|named| named.release() == schema.release());
        (schema.entity_named(entity).is_none(), !is_named)
    });
    best.expect("the usual schemas are built in")
}

/// From the topmost supertype down, and in file order within one.
fn entries<'p>(plan: &'p Plan<'_>, entity: EntityId) -> Vec<Entry<'p>> {
    let mut entries: Vec<_> = plan
        .concepts_for(entity)
        .into_iter()
        .filter_map(|index| {
            let concept = &plan.concepts[index];
            let &root = concept.selected_by.iter().find(|&&root| plan.root_covers(root, entity))?;
            let owner = plan.roots[root].entity?;
            let depth =
                plan.schema.entities().filter(|&e| plan.schema.is_subtype(owner, e)).count();
            Some((depth, entry(plan, concept, owner, plan.roots[root].applicability.is_some())))
        })
        .collect();
    entries.sort_by_key(|(depth, _)| *depth);
    entries.into_iter().map(|(_, entry)| entry).collect()
}

fn entry<'p>(
    plan: &'p Plan<'_>,
    concept: &'p ConceptPlan<'_>,
    owner: EntityId,
    conditional: bool,
) -> Entry<'p> {
    let template_name = |template: &TemplateRef| match template.link.target {
        Some(id) => display_name(&plan.views[id].identity).to_owned(),
        None => format!("{} (missing)", template.link.id.text),
    };
    let exchanges = concept.ratings.iter().filter_map(|rating| {
        Some(ExchangeLevel { name: &plan.exchanges[rating.exchange?].name, level: rating.level })
    });
    Entry {
        entity: &plan.schema.entity(owner).name,
        concept: display_name(&concept.source.identity),
        template: concept.templates.iter().map(template_name).collect::<Vec<_>>().join(" + "),
        uuid: &concept.source.identity.uuid,
        level: concept.ratings.first().map(|rating| rating.level),
        exchanges: exchanges.collect(),
        conditional,
    }
}

fn write_text(
    out: &mut dyn Write,
    plan: &Plan<'_>,
    entity: EntityId,
    entries: &[Entry<'_>],
) -> io::Result<()> {
    let heading = format!("{} in {}", plan.schema.entity(entity).name, plan.schema.name());
    writeln!(out, "{}: {}", heading.painted(BOLD), counted(entries.len(), "concept"))?;
    for note in plan.views.notes.iter().chain(&plan.notes) {
        writeln!(out, "  note: {}", printable(note))?;
    }
    if entries.is_empty() {
        return Ok(());
    }
    let exchange_count = plan.exchanges.iter().filter(|exchange| exchange.is_wanted).count();
    let header = ["Concept", "Template", "Level"].map(str::to_owned);
    let rows = entries.iter().map(|entry| {
        let name = format!("{}{}", entry.concept, if entry.conditional { " *" } else { "" });
        [name, entry.template.clone(), levels(entry, exchange_count)]
    });
    let mut lines = aligned(std::iter::once(header).chain(rows)).into_iter();
    writeln!(out, "\n  {}", lines.next().unwrap_or_default().painted(DIM))?;
    for group in entries.chunk_by(|a, b| a.entity == b.entity) {
        writeln!(out, "{}", group[0].entity.painted(BOLD))?;
        lines.by_ref().take(group.len()).try_for_each(|line| writeln!(out, "  {line}"))?;
    }
    if entries.iter().any(|entry| entry.conditional) {
        writeln!(out, "\n* only for the instances that meet a condition")?;
    }
    Ok(())
}

/// One word where all exchanges agree, else each level with its exchanges.
fn levels(entry: &Entry<'_>, exchange_count: usize) -> String {
    let groups: Vec<_> = entry.exchanges.chunk_by(|a, b| a.level == b.level).collect();
    if groups.len() <= 1 && entry.exchanges.len() >= exchange_count || groups.is_empty() {
        return entry.level.map_or("unrated", Level::word).to_owned();
    }
    let describe = |group: &[ExchangeLevel<'_>]| {
        let names: Vec<_> = group.iter().map(|exchange| exchange.name).collect();
        format!("{} in {}", group[0].level, listed(&names, "and", 3))
    };
    groups.into_iter().map(describe).collect::<Vec<_>>().join("; ")
}
