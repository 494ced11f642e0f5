//! What a file holds: its views, exchanges and templates, or its specifications.

use std::io::{self, Write};

use serde::Serialize;

use crate::document::Purpose;
use crate::ids::Document;
use crate::mvdxml::view::{ExchangeId, ModelView, RatedIn, ViewSet, wording};
use crate::result::Consequences;
use crate::terminal::{BOLD, Painted, aligned};
use crate::words::{counted, printable, shortened};
use crate::{Input, Result, Views, WriteOptions};

/// The views, exchanges and templates of one file, or its specifications. It serializes as what `mvdcheck views` prints.
#[derive(Debug, Serialize)]
pub struct Contents {
    path: String,
    views: Vec<ViewEntry>,
    templates: Vec<TemplateEntry>,
}

#[derive(Debug, Serialize)]
struct ViewEntry {
    name: String,
    uuid: String,
    description: Option<String>,
    schemas: Vec<String>,
    concepts: usize,
    exchanges: Vec<ExchangeEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    specifications: Option<Vec<SpecificationEntry>>,
}

#[derive(Debug, Serialize)]
struct SpecificationEntry {
    name: String,
    uuid: String,
    /// `required`, `optional` or `prohibited`
    cardinality: &'static str,
    schemas: Vec<String>,
    /// The kinds of facet that it requires.
    facets: Vec<&'static str>,
}

#[derive(Debug, Serialize)]
struct ExchangeEntry {
    name: String,
    uuid: String,
    description: Option<String>,
    /// How many concepts it rates as anything but `not-relevant`.
    rated_concepts: usize,
}

#[derive(Debug, Serialize)]
struct TemplateEntry {
    name: String,
    uuid: String,
    entities: Vec<String>,
}

impl Contents {
    /// Of a file, or of a built-in view.
    ///
    /// # Errors
    /// As for [`Views::load`].
    pub fn of(file: impl Into<Input>) -> Result<Self> {
        let file: Input = file.into();
        let path = file.name();
        let Views { mvdxml: views, ids } = Views::load_for(Purpose::Authoring, [file])?;
        let mut own: Vec<_> = views.written_templates().map(|(_, template)| template).collect();
        own.retain(|template| views.is_named(template.identity.span.file));
        own.sort_by_key(|template| template.identity.span.start);
        let templates = own.into_iter().map(|template| TemplateEntry {
            name: template.identity.display_name().to_owned(),
            uuid: template.identity.uuid.clone(),
            entities: template.entities.iter().map(|entity| entity.text.clone()).collect(),
        });
        let entries = views.views.iter().map(|view| view_entry(&views, view));
        let entries = entries.chain(ids.iter().map(ids_entry));
        Ok(Self { path, views: entries.collect(), templates: templates.collect() })
    }

    /// Writes it as text or JSON.
    ///
    /// # Errors
    /// Those of `out`, and for any other format.
    pub fn write(&self, out: &mut dyn Write, options: &WriteOptions) -> io::Result<()> {
        options.write_text_or_json(out, self, |out| write_contents(out, self))
    }
}

fn view_entry(views: &ViewSet, view: &ModelView) -> ViewEntry {
    let exchanges = view.exchanges.iter().map(|&id| ExchangeEntry {
        name: views[id].identity.display_name().to_owned(),
        uuid: views[id].identity.uuid.clone(),
        description: wording::definition(&views[id].identity, None),
        rated_concepts: rated_concepts(views, id),
    });
    ViewEntry {
        name: view.identity.display_name().to_owned(),
        uuid: view.identity.uuid.clone(),
        description: wording::definition(&view.identity, None),
        schemas: view.schemas.clone(),
        concepts: view.roots.iter().map(|&root| views[root].concepts.len()).sum(),
        exchanges: exchanges.collect(),
        specifications: None,
    }
}

fn ids_entry(document: &Document) -> ViewEntry {
    let specifications = document.specifications.iter().map(|specification| SpecificationEntry {
        name: specification.name.clone(),
        uuid: specification.id.clone(),
        cardinality: specification.cardinality(),
        schemas: specification.versions.clone(),
        facets: specification.kinds_of_requirement(),
    });
    ViewEntry {
        name: document.title.clone(),
        uuid: String::new(),
        description: document.description.clone(),
        schemas: document.versions(),
        concepts: document.specifications.len(),
        exchanges: Vec::new(),
        specifications: Some(specifications.collect()),
    }
}

fn rated_concepts(views: &ViewSet, exchange: ExchangeId) -> usize {
    let mut count = 0;
    for concept in views.concepts.iter().filter(|concept| !concept.only_overrides()) {
        let mut levels = Vec::new();
        for (rated_in, requirement) in views.requirements_in_force(concept) {
            if matches!(rated_in, RatedIn::Declared(id) if id == exchange) {
                levels.push(requirement.level_or_mandatory());
            }
        }
        count += usize::from(Consequences::of(levels).at_stake().is_some());
    }
    count
}

fn write_contents(out: &mut dyn Write, contents: &Contents) -> io::Result<()> {
    let brief = |description: &Option<String>| {
        shortened(description.as_deref().unwrap_or_default(), 100).into_owned()
    };
    let holds = match contents.views.first().and_then(|view| view.specifications.as_ref()) {
        Some(all) => format!("an IDS file with {}", counted(all.len(), "specification")),
        None => format!(
            "{}, {}",
            counted(contents.views.len(), "view"),
            counted(contents.templates.len(), "template")
        ),
    };
    writeln!(out, "{}: {holds}", printable(&contents.path).painted(BOLD))?;
    for view in &contents.views {
        let schemas =
            if view.schemas.is_empty() { "any schema".to_owned() } else { view.schemas.join(" ") };
        let (name, concepts) = (printable(&view.name), counted(view.concepts, "concept"));
        writeln!(out, "\nview '{}' for {}, {concepts}", name.painted(BOLD), printable(&schemas))?;
        if view.description.is_some() {
            writeln!(out, "  {}", printable(&brief(&view.description)))?;
        }
        let rows = view.exchanges.iter().map(|exchange| {
            let rated = counted(exchange.rated_concepts, "rated concept");
            [format!("'{}'", exchange.name), rated, brief(&exchange.description)]
        });
        aligned(rows).iter().try_for_each(|line| writeln!(out, "  exchange {line}"))?;
        let rows = view.specifications.iter().flatten().map(|one| {
            [
                one.cardinality.to_owned(),
                format!("'{}'", shortened(&one.name, 100)),
                one.facets.join(", "),
            ]
        });
        aligned(rows).iter().try_for_each(|line| writeln!(out, "  {line}"))?;
    }
    if contents.views.is_empty() && !contents.templates.is_empty() {
        let rows = contents.templates.iter().map(|template| {
            [template.name.clone(), template.entities.join(" "), template.uuid.clone()]
        });
        writeln!(out)?;
        aligned(rows).iter().try_for_each(|line| writeln!(out, "{line}"))?;
    }
    Ok(())
}
