//! mvdXML views as a part of a page for people.

mod diagram;
mod entities;
mod rules;
mod sanitise;
mod units;

use std::io::{Result, Write};

use crate::mvdxml::plan::Plan;
use crate::mvdxml::plan::lints::{self, Measures};
use crate::mvdxml::view::{Identity, RootId, TemplateId, TemplateRef, ViewId, ViewSet, wording};
use crate::report::markup::escaped;
use crate::words::{counted, listed};

pub(crate) struct Page<'p> {
    plan: &'p Plan<'p>,
    language: Option<&'p str>,
    measures: Measures,
}

impl<'p> Page<'p> {
    pub fn new(plan: &'p Plan<'p>, language: Option<&'p str>) -> crate::Result<Self> {
        let views = plan.views;
        let roots =
            plan.checked_views.iter().flat_map(|&view| &views[view].roots).copied().collect();
        Ok(Self { plan, language, measures: lints::measures(views, &plan.schema, roots)? })
    }

    /// The name, if it has exactly one view.
    pub fn only_title(&self) -> Option<&str> {
        match self.plan.checked_views[..] {
            [only] => Some(self.plan.views[only].identity.display_name()),
            _ => None,
        }
    }

    /// `6 concepts` and `4 templates`
    pub fn counts(&self) -> [String; 2] {
        [counted(self.plan.concepts.len(), "concept"), counted(self.templates().len(), "template")]
    }

    pub fn write_links(&self, out: &mut dyn Write) -> Result<()> {
        let sections = entities::sections(self.plan);
        write_contents(
            out,
            "Entities",
            sections.iter().map(|it| entities::link(it.name)).collect(),
        )?;
        let mut by_name = self.templates();
        by_name.sort_by_key(|&id| self.plan.views[id].identity.display_name());
        write_contents(
            out,
            "Templates",
            by_name.into_iter().map(|id| self.template_link(id)).collect(),
        )
    }

    pub fn write_sections(&self, out: &mut dyn Write) -> Result<()> {
        let (sections, templates) = (entities::sections(self.plan), self.templates());
        self.write_views(out)?;
        self.write_units(out)?;
        if !sections.is_empty() {
            writeln!(out, "<h2>Entities</h2>")?;
        }
        sections.iter().try_for_each(|section| self.write_entity(out, section))?;
        if !templates.is_empty() {
            writeln!(out, "<h2>Templates</h2>\n<p class=\"muted\">{}</p>", diagram::LEGEND)?;
        }
        templates.iter().try_for_each(|&template| self.write_template(out, template))
    }
}

/// By uuid where that tells the template apart, so that a link into the page outlasts an edit.
fn template_anchor(views: &ViewSet, id: TemplateId) -> String {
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
