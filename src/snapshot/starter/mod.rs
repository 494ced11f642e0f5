//! The files of a new project.

use std::path::{Path, PathBuf};

use super::store::Store;
use super::suite::Suite;
use crate::output_file::write_with_folder;
use crate::{Error, Model, Result, Views};
use uuid::Uuid;

const MODELS: [(&str, &str); 2] = [
    ("models/failing.ifc", include_str!("failing.ifc")),
    ("models/passing.ifc", include_str!("passing.ifc")),
];

/// The start of the uuids that each project gets its own of; twelve digits follow.
const PLACEHOLDER: &str = "00000000-0000-4000-8000-";

/// Starts a project in a folder, which may exist: a small view, two test models and their snapshots.
/// Gives the paths of the new files, with the view first.
///
/// # Errors
/// If one of the files exists already, in which case none is written; or if one cannot be written.
pub fn create_project(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
    create(folder.as_ref(), "view.mvdxml", view(folder.as_ref()))
}

/// As [`create_project`], with an IDS file in place of the view.
///
/// # Errors
/// As for [`create_project`].
pub fn create_ids_project(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
    create(folder.as_ref(), "requirements.ids", include_str!("requirements.ids").to_owned())
}

fn create(folder: &Path, view_name: &str, view_text: String) -> Result<Vec<PathBuf>> {
    let files = files_of(folder, view_name, view_text)?;
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(Error::in_file(path.display(), "exists already, so nothing was written"));
    }
    for (path, text) in &files {
        write_with_folder(path, text)?;
    }
    Ok(files.into_iter().map(|(path, _)| path).collect())
}

fn files_of(folder: &Path, view_name: &str, view_text: String) -> Result<Vec<(PathBuf, String)>> {
    let view_path = folder.join(view_name);
    let views = Views::from_bytes(view_name, view_text.clone().into_bytes())?;
    let mut suite = Suite::new(views, Store::new(&view_path, None))?;
    let (mut files, mut snapshots) = (vec![(view_path, view_text)], Vec::new());
    for (name, text) in MODELS {
        let path = folder.join(name);
        let (snapshot, _) =
            suite.run(&suite.store.model_name(&path), &Model::from_bytes(name, text.into())?)?;
        snapshots.push((suite.store.path_of(&snapshot.model), snapshot.to_string()));
        files.push((path, text.to_owned()));
    }
    files.append(&mut snapshots);
    Ok(files)
}

/// The view, with uuids that no other project has.
fn view(folder: &Path) -> String {
    let seed = format!("{:?} {:?}", std::path::absolute(folder), std::time::SystemTime::now());
    let project = Uuid::new_v5(&Uuid::NAMESPACE_URL, seed.as_bytes());
    let mut pieces = include_str!("view.mvdxml").split(PLACEHOLDER);
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for (number, rest) in pieces.map(|piece| piece.split_at(12)) {
        text += &Uuid::new_v5(&project, number.as_bytes()).to_string();
        text += rest;
    }
    text
}
