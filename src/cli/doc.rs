//! `mvdcheck doc`

use std::path::{Path, PathBuf};

use super::output;
use crate::authoring::document;
use crate::{Error, Options, OutputFile, Result, Status};

/// Write a model view or an IDS file as an HTML page for people
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck doc handover.mvdxml -o handover.html
  mvdcheck doc ifc-basics --schema IFC2X3 -o basics.html")]
pub(super) struct Args {
    /// mvdXML files, which may use each other's templates, IDS files, or a built-in view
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

pub(super) fn run(args: &Args) -> Result<Status> {
    let inputs =
        args.views.iter().map(PathBuf::as_path).chain(args.schema.as_deref().map(Path::new));
    let file = args.output.as_ref().map(|path| OutputFile::new(path, inputs)).transpose()?;
    if let Some(path) = &args.output {
        require_html(path)?;
    }
    let mut options = Options::default();
    options.view.clone_from(&args.view);
    options.language.clone_from(&args.lang);
    let page = document(&args.views, args.schema.as_deref(), &options)?;
    match file {
        Some(file) => file.write(|out| out.write_all(page.as_bytes()))?,
        None => output::print_bytes(|out| out.write_all(page.as_bytes()))?,
    }
    Ok(Status::Passed)
}

fn require_html(path: &Path) -> Result<()> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("html" | "htm" | "") => Ok(()),
        _ => Err(Error::in_file(path.display(), "the page is HTML; end its name in .html")),
    }
}
