//! Finds the models in folders.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::{Error, Result};

const MODEL_EXTENSIONS: [&str; 3] = ["ifc", "ifcxml", "ifczip"];

/// The files that are named, and the models in the folders that are, each once.
pub(crate) fn model_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let is_model = |path: &Path| {
        path.extension()
            .is_some_and(|e| MODEL_EXTENSIONS.iter().any(|known| e.eq_ignore_ascii_case(known)))
    };
    let mut models = Vec::new();
    for path in paths {
        if path.metadata().map_err(|error| Error::io(path.display(), &error))?.is_dir() {
            models.extend(files_in(path, &is_model)?);
        } else {
            models.push(path.clone());
        }
    }
    let mut seen = FxHashSet::default();
    models.retain(|model| {
        // Two links to one file are two models, as they are to anyone who lists the folder.
        let folder = model.with_file_name(".").canonicalize().ok();
        seen.insert((folder, model.file_name().map(ToOwned::to_owned)))
    });
    Ok(models)
}

/// The wanted files at any depth, sorted. Hidden ones, and links to folders, are passed over.
pub(crate) fn files_in(folder: &Path, is_wanted: &dyn Fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
    let (mut found, mut folders) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = folders.pop() {
        let unreadable = |error| Error::io(folder.display(), &error);
        for entry in std::fs::read_dir(&folder).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type().map_err(unreadable)?.is_dir() {
                folders.push(entry.path());
            } else if is_wanted(&entry.path()) {
                found.push(entry.path());
            }
        }
    }
    found.sort();
    Ok(found)
}
