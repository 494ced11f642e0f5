//! Requirements as one HTML page for people. It has no script, and loads nothing.

use std::io::{self, Write};
use std::path::Path;

use crate::document::Purpose;
use crate::mvdxml::doc::Page;
use crate::mvdxml::plan::Plan;
use crate::report::markup::{escaped, write_page_start};
use crate::schema::Schema;
use crate::words::{counted, listed};
use crate::{Error, Input, Options, Result, Views, ids};

const STYLE: &str = include_str!("page.css");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/// Views and IDS files as one HTML page for people, which has no script and loads nothing.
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
) -> Result<String> {
    let views = Views::load_for(Purpose::Authoring, views)?;
    let chosen = Options { view: options.view.clone(), ..Options::default() };
    views.validate(&chosen)?;
    let declared = views.declared_schemas(&chosen).into_iter().min_by_key(|it| it.name() != "IFC4");
    let schema = match (schema, declared) {
        (None, Some(declared)) => declared,
        (schema, _) => Schema::named_or_file(schema.unwrap_or("IFC4"))?,
    };
    let plan = Plan::new(&views.mvdxml, &schema, &chosen)?;
    let of_mvdxml = Page::new(&plan, options.language.as_deref())?;
    let of_ids = ids::Plan::new(&views.ids, &schema, &chosen, None);
    let mut html = Vec::new();
    write(&mut html, &views, &schema, &of_mvdxml, &of_ids)
        .map_err(|error| Error::io("the page", error))?;
    Ok(String::from_utf8_lossy(&html).into_owned())
}

fn write(
    out: &mut dyn Write,
    views: &Views,
    schema: &Schema,
    of_mvdxml: &Page<'_>,
    of_ids: &ids::Plan<'_>,
) -> io::Result<()> {
    let stem = views.files().next().and_then(|file| Path::new(&file.name).file_stem()?.to_str());
    let title = of_mvdxml.only_title().or(of_ids.only_title()).or(stem).unwrap_or_default();
    write_page_start(out, title, POLICY, STYLE)?;
    let heading = escaped(title);
    writeln!(out, "<nav aria-label=\"Contents\">\n<a class=\"home\" href=\"#top\">{heading}</a>")?;
    of_mvdxml.write_links(out)?;
    of_ids.write_links(out)?;
    writeln!(out, "</nav>\n<main id=\"top\">\n<h1>{heading}</h1>")?;

    let mut counts = Vec::new();
    if views.has_mvdxml() {
        counts.extend(of_mvdxml.counts());
    }
    if !views.ids.is_empty() {
        counts.push(counted(of_ids.specifications.len(), "specification"));
    }
    let (counts, schema) = (listed(&counts, "and", counts.len()), escaped(schema.name()));
    writeln!(out, "<p class=\"muted\">{counts}, as they apply to {schema}</p>")?;
    of_mvdxml.write_sections(out)?;
    of_ids.write_sections(out, title)?;
    writeln!(
        out,
        "<footer>Written by mvdcheck {}</footer>\n</main>\n</body>\n</html>",
        env!("CARGO_PKG_VERSION")
    )
}
