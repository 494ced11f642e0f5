//! `mvdcheck views`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::output::Format;
use super::{Exit, output};
use crate::mvdxml::plan::display_name;
use crate::mvdxml::view::built_in::{self, GENERAL_USAGE, IFC_BASICS, LIBRARY};
use crate::mvdxml::view::{ExchangeId, ModelView, Purpose, Template, wording};
use crate::report::json;
use crate::report::text::aligned;
use crate::terminal::{BOLD, Painted};
use crate::words::{counted, listed, printable, shortened};
use crate::{Error, Level, Result, Views};

const BUILT_IN: [Summary; built_in::ALL.len()] = [
    Summary {
        name: IFC_BASICS.name,
        description: "What IFC itself demands of elements; checked when --mvd is absent",
    },
    Summary {
        name: GENERAL_USAGE.name,
        description: "Which concepts of the IFC documentation a model uses; unrated",
    },
    Summary {
        name: LIBRARY.name,
        description: "The templates that any view may refer to without carrying them",
    },
];

/// List the built-in views, or a file's views and exchanges; print a built-in view
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck views
  mvdcheck views handover.mvdxml
  mvdcheck views templates
  mvdcheck views ifc-basics --print > my-view.mvdxml")]
pub(super) struct Args {
    /// An mvdXML file, or the name of a built-in one
    #[arg(value_name = "VIEW")]
    file: Option<PathBuf>,
    /// Print the built-in file's mvdXML, as a starting point for your own
    #[arg(long, requires = "file", conflicts_with = "format")]
    print: bool,
    /// The format of the list
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(Serialize)]
struct Summary {
    name: &'static str,
    description: &'static str,
}

#[derive(Serialize)]
struct Contents<'v> {
    path: String,
    views: Vec<ViewEntry<'v>>,
    templates: Vec<TemplateEntry<'v>>,
}

#[derive(Serialize)]
struct ViewEntry<'v> {
    name: &'v str,
    uuid: &'v str,
    description: Option<String>,
    schemas: &'v [String],
    concepts: usize,
    exchanges: Vec<ExchangeEntry<'v>>,
}

#[derive(Serialize)]
struct ExchangeEntry<'v> {
    name: &'v str,
    uuid: &'v str,
    description: Option<String>,
    /// How many concepts it rates as anything but `not-relevant`.
    rated_concepts: usize,
}

#[derive(Serialize)]
struct TemplateEntry<'v> {
    name: &'v str,
    uuid: &'v str,
    entities: Vec<&'v str>,
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    match (&args.file, args.format) {
        (None, Format::Text) => output::print(write_built_in)?,
        (None, Format::Json) => output::print_bytes(|out| json::write(out, &BUILT_IN))?,
        (Some(file), _) if args.print => print_source(file)?,
        (Some(file), format) => {
            let views = Views::load_for(Purpose::Authoring, [file])?;
            let contents = contents(&views, file);
            match format {
                Format::Text => output::print(|out| write_contents(out, &contents))?,
                Format::Json => output::print_bytes(|out| json::write(out, &contents))?,
            }
        }
    }
    Ok(Exit::Success)
}

fn print_source(file: &Path) -> Result<()> {
    let name = file.display().to_string();
    let built_in = built_in::named(&name).ok_or_else(|| {
        let known = listed(&BUILT_IN.map(|summary| summary.name), "and", BUILT_IN.len());
        Error::new(format!("'{name}' is not built in; --print knows {known}"))
    })?;
    output::print_bytes(|out| out.write_all(built_in.text.as_bytes()))
}

fn contents<'v>(views: &'v Views, file: &Path) -> Contents<'v> {
    // The library is loaded after the file, and only if the file refers to it.
    let is_own = |template: &&Template| {
        template.identity.span.file.index() == 0 && template.copy_of.is_none()
    };
    let template_entry = |template: &'v Template| TemplateEntry {
        name: display_name(&template.identity),
        uuid: &template.identity.uuid,
        entities: template.entities.iter().map(|entity| entity.text.as_str()).collect(),
    };
    let mut templates: Vec<_> = views.templates.iter().filter(is_own).collect();
    templates.sort_by_key(|template| template.identity.span.start);
    Contents {
        path: file.display().to_string(),
        views: views.views.iter().map(|view| view_entry(views, view)).collect(),
        templates: templates.into_iter().map(template_entry).collect(),
    }
}

fn view_entry<'v>(views: &'v Views, view: &'v ModelView) -> ViewEntry<'v> {
    let exchange_entry = |&id: &ExchangeId| ExchangeEntry {
        name: display_name(&views[id].identity),
        uuid: &views[id].identity.uuid,
        description: wording::definition(&views[id].identity, None),
        rated_concepts: rated_concepts(views, id),
    };
    ViewEntry {
        name: display_name(&view.identity),
        uuid: &view.identity.uuid,
        description: wording::definition(&view.identity, None),
        schemas: &view.schemas,
        concepts: view.roots.iter().map(|&root| views[root].concepts.len()).sum(),
        exchanges: view.exchanges.iter().map(exchange_entry).collect(),
    }
}

fn rated_concepts(views: &Views, exchange: ExchangeId) -> usize {
    let rated = views.concepts.iter().filter(|concept| {
        concept.requirements.iter().any(|requirement| {
            let is_for_it = match &requirement.exchange {
                Some(link) => link.target == Some(exchange),
                None => views[concept.root].view == views[exchange].view,
            };
            is_for_it && !matches!(requirement.level, Ok(Level::NotRelevant))
        })
    });
    rated.count()
}

fn write_built_in(out: &mut dyn Write) -> io::Result<()> {
    let rows =
        BUILT_IN.iter().map(|summary| [summary.name, summary.description].map(str::to_owned));
    aligned(rows).iter().try_for_each(|line| writeln!(out, "{line}"))?;
    writeln!(out, "\n`mvdcheck views NAME` lists what one holds; add --print for its mvdXML.")
}

fn write_contents(out: &mut dyn Write, contents: &Contents<'_>) -> io::Result<()> {
    let brief = |description: &Option<String>| {
        shortened(description.as_deref().unwrap_or_default(), 100).into_owned()
    };
    writeln!(
        out,
        "{}: {}, {}",
        printable(&contents.path).painted(BOLD),
        counted(contents.views.len(), "view"),
        counted(contents.templates.len(), "template")
    )?;
    for view in &contents.views {
        let schemas =
            if view.schemas.is_empty() { "any schema".to_owned() } else { view.schemas.join(" ") };
        let (name, concepts) = (printable(view.name), counted(view.concepts, "concept"));
        writeln!(out, "\nview '{}' for {}, {concepts}", name.painted(BOLD), printable(&schemas))?;
        if view.description.is_some() {
            writeln!(out, "  {}", printable(&brief(&view.description)))?;
        }
        let rows = view.exchanges.iter().map(|exchange| {
            let rated = counted(exchange.rated_concepts, "rated concept");
            [format!("'{}'", exchange.name), rated, brief(&exchange.description)]
        });
        aligned(rows).iter().try_for_each(|line| writeln!(out, "  exchange {line}"))?;
    }
    if contents.views.is_empty() && !contents.templates.is_empty() {
        let rows = contents.templates.iter().map(|template| {
            [template.name.to_owned(), template.entities.join(" "), template.uuid.to_owned()]
        });
        writeln!(out)?;
        aligned(rows).iter().try_for_each(|line| writeln!(out, "{line}"))?;
    }
    Ok(())
}
