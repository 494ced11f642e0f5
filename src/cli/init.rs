//! `mvdcheck init`

use std::path::PathBuf;

use super::output;
use crate::authoring::{create_ids_project, create_project};
use crate::words::printable;
use crate::{Result, Status};

/// Start a project: a small model view or IDS file, two test models and their snapshots
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  mvdcheck init doors
  cd doors
  mvdcheck test view.mvdxml models")]
pub(super) struct Args {
    /// The project's folder, which may exist; no file in it is overwritten
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Write the requirements as an IDS file, not as mvdXML
    #[arg(long)]
    ids: bool,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let files =
        if args.ids { create_ids_project(&args.folder) } else { create_project(&args.folder) }?;
    let view = files[0].file_name().unwrap_or_default().display();
    let folder = args.folder.display().to_string();
    output::print(|out| {
        for path in &files {
            writeln!(out, "created {}", printable(&path.display().to_string()))?;
        }
        writeln!(
            out,
            "\nIn {}, edit the view and run: mvdcheck test {view} models",
            printable(&folder)
        )
    })?;
    Ok(Status::Passed)
}
