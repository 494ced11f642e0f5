//! `mvdcheck views`

use std::path::{Path, PathBuf};

use super::output::{self, ListFormat};
use crate::authoring::{BuiltInView, Contents};
use crate::words::listed;
use crate::{Error, Result, Status};

/// List the built-in views, or a file's views, exchanges or specifications; print a built-in view
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck views
  mvdcheck views handover.mvdxml
  mvdcheck views templates
  mvdcheck views ifc-basics --print > my-view.mvdxml")]
pub(super) struct Args {
    /// An mvdXML or IDS file, or the name of a built-in one
    #[arg(value_name = "VIEW")]
    file: Option<PathBuf>,
    /// Print the built-in file's mvdXML, as a starting point for your own
    #[arg(long, requires = "file", conflicts_with = "format")]
    print: bool,
    /// The format of the list
    #[arg(long, default_value = "text")]
    format: ListFormat,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    match &args.file {
        None => output::print_as(args.format.into(), |out, options| {
            BuiltInView::write_list(out, options)?;
            match args.format {
                ListFormat::Text => writeln!(
                    out,
                    "\n`mvdcheck views NAME` lists what one holds; add --print for its mvdXML."
                ),
                ListFormat::Json => Ok(()),
            }
        })?,
        Some(file) if args.print => print_source(file)?,
        Some(file) => {
            let contents = Contents::of(file)?;
            output::print_as(args.format.into(), |out, options| contents.write(out, options))?;
        }
    }
    Ok(Status::Passed)
}

fn print_source(file: &Path) -> Result<()> {
    let all = BuiltInView::all();
    let Some(view) = all.iter().find(|view| file.as_os_str().eq_ignore_ascii_case(view.name))
    else {
        let names: Vec<_> = all.iter().map(|view| view.name).collect();
        let known = listed(&names, "and", names.len());
        return Err(Error::usage(format!(
            "'{}' is not built in; --print knows {known}",
            file.display()
        )));
    };
    output::print_bytes(|out| out.write_all(view.text.as_bytes()))
}
