//! `mvdcheck init`

use std::path::{Path, PathBuf};

use super::test::create_folder_of;
use super::{Exit, output};
use crate::report::Checker;
use crate::snapshot::starter;
use crate::snapshot::store::Store;
use crate::snapshot::suite::Suite;
use crate::words::printable;
use crate::{Error, Model, Options, Result, Views};

/// Start a project: a small model view, two test models and their snapshots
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
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    let files = files_of(&args.folder)?;
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(Error::in_file(path.display(), "exists already, so nothing was written"));
    }
    for (path, text) in &files {
        create_folder_of(path)?;
        output::write_file(path, |out| out.write_all(text.as_bytes()))?;
    }
    output::print(|out| {
        for (path, _) in &files {
            writeln!(out, "created {}", printable(&path.display().to_string()))?;
        }
        let folder = args.folder.display().to_string();
        writeln!(
            out,
            "\nIn {}, edit the view and run: mvdcheck test {} models",
            printable(&folder),
            starter::VIEW
        )
    })?;
    Ok(Exit::Success)
}

fn files_of(folder: &Path) -> Result<Vec<(PathBuf, String)>> {
    let (view_path, view_text) = (folder.join(starter::VIEW), starter::view(folder));
    let views = Views::from_bytes(starter::VIEW, view_text.clone().into_bytes())?;
    let (store, options) = (Store::new(&view_path, None), Options::default());
    let mut suite = Suite::new(Checker::new(&views, &options)?, &store);
    let (mut files, mut snapshots) = (vec![(view_path, view_text)], Vec::new());
    for (name, text) in starter::MODELS {
        let path = folder.join(name);
        let snapshot = suite.run(&path, &Model::from_bytes(name, text.into())?)?;
        snapshots.push((store.path_of(&snapshot.model), snapshot.to_string()));
        files.push((path, text.to_owned()));
    }
    files.append(&mut snapshots);
    Ok(files)
}
