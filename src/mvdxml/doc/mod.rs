//! A view as one HTML page for people. It has no script, and loads nothing.

mod diagram;
mod entities;
mod rules;
mod sanitise;
mod units;

use std::io::{Result, Write};

use crate::mvdxml::plan;
use crate::mvdxml::plan::Plan;
use crate::mvdxml::plan::lints::{self, Measures};
use crate::mvdxml::view::Purpose;
use crate::mvdxml::view::{Identity, RootId, TemplateId, TemplateRef, ViewId, Views, wording};
use crate::report::markup::{escaped, write_page_start};
use crate::schema::Schema;
use crate::words::{counted, listed};
use crate::{Error, Input, Options};
use std::sync::Arc;

const STYLE: &str = include_str!("page.css");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

struct Page<'p> {
    plan: &'p Plan<'p>,
    language: Option<&'p str>,
    measures: Measures,
}

/// Views as one HTML page for people, which has no script and loads nothing.
///
/// They are shown as they apply to a built-in schema or an EXPRESS file; by default to one that they
/// declare, IFC4 first. Of `options`, the view and the language count.
///
/// # Errors
/// If a file cannot be read, or the options name a view that does not exist.
pub fn document(
    views: impl IntoIterator<Item = impl Into<Input>>,
    schema: Option<&str>,
    options: &Options,
) -> crate::Result<String> {
    let views = Views::load_for(Purpose::Authoring, views)?;
    let chosen = Options { view: options.view.clone(), ..Options::default() };
    plan::validate(&views, &chosen)?;
    let schema = match schema {
        Some(schema) => Schema::named_or_file(schema)?,
        None => declared_schema(&views, &chosen),
    };
    let plan = Plan::new(&views, &schema, &chosen)?;
    let roots = plan.checked_views.iter().flat_map(|&view| &views[view].roots).copied().collect();
    let measures = lints::measures(&views, &schema, roots)?;
    let mut html = Vec::new();
    write(&mut html, &Page { plan: &plan, language: options.language.as_deref(), measures })
        .map_err(|error| Error::io("the page", error))?;
    Ok(String::from_utf8_lossy(&html).into_owned())
}

fn declared_schema(views: &Views, options: &Options) -> Arc<Schema> {
    let wanted = views.views.iter().filter(|view| plan::is_wanted_view(view, options));
    let declared = wanted.flat_map(|view| &view.schemas).filter_map(|name| Schema::built_in(name));
    let usual = declared.min_by_key(|schema| schema.name() != "IFC4");
    usual.or_else(|| Schema::built_in("IFC4")).expect("IFC4 is built in")
}

fn write(out: &mut dyn Write, page: &Page<'_>) -> Result<()> {
    let plan = page.plan;
    let (sections, templates) = (entities::sections(plan), page.templates());
    let title = escaped(page.title());
    write_page_start(out, page.title(), POLICY, STYLE)?;

    writeln!(out, "<nav aria-label=\"Contents\">\n<a class=\"home\" href=\"#top\">{title}</a>")?;
    let of_entities = sections.iter().map(|section| entities::link(section.name));
    write_contents(out, "Entities", of_entities.collect())?;
    let mut by_name = templates.clone();
    by_name.sort_by_key(|&id| plan.views[id].identity.display_name());
    write_contents(
        out,
        "Templates",
        by_name.into_iter().map(|id| page.template_link(id)).collect(),
    )?;
    writeln!(out, "</nav>\n<main id=\"top\">\n<h1>{title}</h1>")?;

    let counts = [counted(plan.concepts.len(), "concept"), counted(templates.len(), "template")];
    writeln!(
        out,
        "<p class=\"muted\">{}, as they apply to {}</p>",
        counts.join(" and "),
        escaped(plan.schema.name())
    )?;
    page.write_views(out)?;
    page.write_units(out)?;
    if !sections.is_empty() {
        writeln!(out, "<h2>Entities</h2>")?;
    }
    sections.iter().try_for_each(|section| page.write_entity(out, section))?;
    if !templates.is_empty() {
        writeln!(out, "<h2>Templates</h2>\n<p class=\"muted\">{}</p>", diagram::LEGEND)?;
    }
    templates.iter().try_for_each(|&template| page.write_template(out, template))?;
    writeln!(
        out,
        "<footer>Written by mvdcheck {}</footer>\n</main>\n</body>\n</html>",
        env!("CARGO_PKG_VERSION")
    )
}

/// By uuid where that tells the template apart, so that a link into the page outlasts an edit.
fn template_anchor(views: &Views, id: TemplateId) -> String {
    let id = views[id].copy_of.unwrap_or(id);
    let written = &views[id].identity.uuid;
    let first = views.graph.with_id(written).iter().find_map(|(_, node)| node.template());
    match uuid::Uuid::try_parse(written) {
        Ok(uuid) if first == Some(id) => format!("template-{uuid}"),
        _ => format!("template-{}", id.index()),
    }
}

fn write_contents(out: &mut dyn Write, heading: &str, links: Vec<String>) -> Result<()> {
    if links.is_empty() {
        return Ok(());
    }
    writeln!(out, "<b>{heading}</b>\n{}", links.join("\n"))
}

impl Page<'_> {
    fn title(&self) -> &str {
        let views = self.plan.views;
        match self.plan.checked_views[..] {
            [only] => views[only].identity.display_name(),
            _ => {
                let stem = std::path::Path::new(&views.sources[0].name).file_stem();
                stem.and_then(|stem| stem.to_str()).unwrap_or_default()
            }
        }
    }

    /// Those in the files, and the built-in ones that they lead to.
    fn templates(&self) -> Vec<TemplateId> {
        let views = self.plan.views;
        let own = views
            .written_templates()
            .filter(|(_, template)| views.is_named(template.identity.span.file));
        views.templates_reached(own.map(|(id, _)| id), (0..views.roots.len()).map(RootId::new))
    }

    fn write_views(&self, out: &mut dyn Write) -> Result<()> {
        let (plan, views) = (self.plan, self.plan.views);
        for view in plan.checked_views.iter().map(|&id| &views[id].identity) {
            if plan.checked_views.len() > 1 {
                writeln!(out, "<h4>{}</h4>", escaped(view.display_name()))?;
            }
            self.write_definition(out, view)?;
        }
        let others =
            (0..views.views.len()).map(ViewId::new).filter(|id| !plan.checked_views.contains(id));
        let others: Vec<_> =
            others.map(|id| format!("‘{}’", views[id].identity.display_name())).collect();
        if !others.is_empty() {
            writeln!(
                out,
                "<p class=\"muted\">Not on this page: {}.</p>",
                escaped(&listed(&others, "and", 12))
            )?;
        }
        if !plan.exchanges.is_empty() {
            writeln!(out, "<h2>Exchanges</h2>\n<section>")?;
            for exchange in &plan.exchanges {
                writeln!(out, "<h4>{}</h4>", escaped(&exchange.name))?;
                let mut declared = views.exchanges.iter().map(|declared| &declared.identity);
                declared
                    .find(|identity| identity.uuid == exchange.uuid)
                    .map_or(Ok(()), |identity| self.write_definition(out, identity))?;
            }
            writeln!(out, "</section>")?;
        }
        Ok(())
    }

    fn write_definition(&self, out: &mut dyn Write, identity: &Identity) -> Result<()> {
        let Some(body) = wording::choose(&identity.definitions, self.language) else {
            return Ok(());
        };
        let language = escaped(body.language.as_deref().unwrap_or_default());
        writeln!(
            out,
            "<div class=\"definition\" lang=\"{language}\">{}</div>",
            sanitise::sanitised(&body.text)
        )
    }

    fn template_link(&self, id: TemplateId) -> String {
        let template = &self.plan.views[id];
        let anchor = template_anchor(self.plan.views, id);
        format!("<a href=\"#{anchor}\">{}</a>", escaped(template.identity.display_name()))
    }

    fn template_links(&self, references: &[TemplateRef]) -> String {
        let link = |reference: &TemplateRef| match reference.link.target {
            Some(id) if reference.prefix.is_empty() => self.template_link(id),
            Some(id) => format!(
                "{} (prefix <code>{}</code>)",
                self.template_link(id),
                escaped(&reference.prefix)
            ),
            None => format!("<code>{}</code> (missing)", escaped(&reference.link.id.text)),
        };
        references.iter().map(link).collect::<Vec<_>>().join(" + ")
    }

    fn write_template(&self, out: &mut dyn Write, id: TemplateId) -> Result<()> {
        let (views, template) = (self.plan.views, &self.plan.views[id]);
        writeln!(
            out,
            "<section id=\"{}\">\n<h3>{}</h3>",
            template_anchor(views, id),
            escaped(template.identity.display_name())
        )?;
        let origin = if views.is_named(template.identity.span.file) { "" } else { " · built in" };
        writeln!(
            out,
            "<p class=\"muted\"><code>{}</code>{origin}</p>",
            escaped(&template.identity.uuid)
        )?;
        self.write_definition(out, &template.identity)?;
        if !template.rules.is_empty() {
            writeln!(out, "<div class=\"wide\">")?;
            diagram::write(out, views, &self.plan.schema, template)?;
            writeln!(out, "</div>")?;
        }
        if !template.sub_templates.is_empty() {
            let links: Vec<_> =
                template.sub_templates.iter().map(|&sub| self.template_link(sub)).collect();
            writeln!(out, "<p>Sub-templates: {}</p>", links.join(", "))?;
        }
        writeln!(out, "</section>")
    }
}
