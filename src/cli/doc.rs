//! `mvdcheck doc`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Exit, output};
use crate::mvdxml::doc;
use crate::mvdxml::plan::{self, Plan};
use crate::mvdxml::view::Purpose;
use crate::schema::Schema;
use crate::{Error, Options, Result, Views};

/// Write a model view as an HTML page for people
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck doc handover.mvdxml -o handover.html
  mvdcheck doc ifc-basics --schema IFC2X3 -o basics.html")]
pub(super) struct Args {
    /// mvdXML files, which may use each other's templates, or a built-in view
    #[arg(required = true, value_name = "VIEW")]
    views: Vec<PathBuf>,
    /// The page to write [default: standard output]
    #[arg(short, long, value_name = "FILE.html")]
    output: Option<PathBuf>,
    /// Show the view as it applies to this schema [default: one that it declares, IFC4 first]
    #[arg(long, value_name = "NAME|FILE.exp")]
    schema: Option<String>,
    /// Only the model view with this name
    #[arg(long, value_name = "NAME")]
    view: Option<String>,
    /// The language of the view's own texts, such as de, where it has several
    #[arg(long, value_name = "CODE")]
    lang: Option<String>,
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    args.output.iter().try_for_each(|path| output::require_writable(path, &args.views))?;
    args.output.as_deref().map_or(Ok(()), require_html)?;
    let views = Views::load_for(Purpose::Authoring, &args.views)?;
    let options = Options { view: args.view.clone(), ..Options::default() };
    plan::validate(&views, &options)?;
    let schema = Schema::named_or_file(
        args.schema.as_deref().unwrap_or(declared_schema(&views, &options).name()),
    )?;
    let plan = Plan::new(&views, &schema, &options)?;
    let write = |out: &mut dyn std::io::Write| doc::write(out, &plan, args.lang.as_deref());
    match &args.output {
        Some(path) => output::write_file(path, write)?,
        None => output::print_bytes(write)?,
    }
    Ok(Exit::Success)
}

fn require_html(path: &Path) -> Result<()> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("html" | "htm" | "") => Ok(()),
        _ => Err(Error::in_file(path.display(), "the page is HTML; end its name in .html")),
    }
}

fn declared_schema(views: &Views, options: &Options) -> Arc<Schema> {
    let wanted = views.views.iter().filter(|view| plan::is_wanted_view(view, options));
    let declared = wanted.flat_map(|view| &view.schemas).filter_map(|name| Schema::built_in(name));
    let usual = declared.min_by_key(|schema| schema.name() != "IFC4");
    usual.or_else(|| Schema::built_in("IFC4")).expect("IFC4 is built in")
}
