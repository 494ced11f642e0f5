//! Finds the models in folders.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::lookalike;
use super::open::Format;
use crate::encoding::{FileKind, file_kind};
use crate::{Error, Input, Result};

const MODEL_EXTENSIONS: [&str; 3] = ["ifc", "ifcxml", "ifczip"];

/// The models of a delivery or a suite, each once and in the order of their paths.
#[derive(Debug, Clone)]
pub struct ModelFiles {
    pub(crate) models: Vec<Input>,
    /// The other files in the folders that look like models.
    pub(crate) passed_over: Vec<PathBuf>,
}

impl ModelFiles {
    /// Takes each file as it is, and searches each folder at any depth for `.ifc`, `.ifcxml` and
    /// `.ifczip` files that are not hidden. Any other file there that looks like a model becomes a
    /// doubt. A file that does not exist is kept, to be reported as unreadable.
    ///
    /// # Errors
    /// If a folder cannot be read, or holds no model.
    pub fn find(inputs: impl IntoIterator<Item = impl Into<Input>>) -> Result<Self> {
        let mut named: Vec<Input> = inputs.into_iter().map(Into::into).collect();
        named.sort_by(|a, b| a.path.cmp(&b.path));
        let mut found = Self { models: Vec::new(), passed_over: Vec::new() };
        for input in named {
            if input.bytes.is_some() || !input.path.is_dir() {
                found.models.push(input);
            } else if found.add_folder(&input.path)? == 0 {
                return Err(Error::in_file(input.name(), "holds no .ifc, .ifcxml or .ifczip file"));
            }
        }
        let mut seen = FxHashSet::default();
        found.models.retain(|model| model.bytes.is_some() || seen.insert(identity(&model.path)));
        found.models.sort_by(|a, b| a.path.cmp(&b.path));
        found.passed_over.retain(|path| seen.insert(identity(path)));
        Ok(found)
    }

    /// The path or name of each model.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = &Path> {
        self.models.iter().map(|model| model.path.as_path())
    }

    /// Tells how many models it holds.
    fn add_folder(&mut self, folder: &Path) -> Result<usize> {
        let before = self.models.len();
        for Found { path, is_hidden } in walk(folder, Hidden::Included)? {
            if has_model_extension(&path) && !is_hidden {
                self.models.push(path.into());
            } else if (has_model_extension(&path) || !is_hidden) && looks_like_model(&path) {
                // Of hidden files only those with a model's name are opened: tools keep thousands there.
                self.passed_over.push(path);
            }
        }
        Ok(self.models.len() - before)
    }
}

/// The files that are named, and the models in the folders that are, each once and in that order.
pub(crate) fn model_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut models = Vec::new();
    for path in paths {
        if path.metadata().map_err(|error| Error::io(path.display(), error))?.is_dir() {
            models.extend(files_in(path, &has_model_extension)?);
        } else {
            models.push(path.clone());
        }
    }
    let mut seen = FxHashSet::default();
    models.retain(|model| seen.insert(identity(model)));
    Ok(models)
}

/// The wanted files at any depth, sorted. Hidden ones are passed over.
pub(crate) fn files_in(folder: &Path, is_wanted: &dyn Fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
    let paths = walk(folder, Hidden::LeftOut)?.into_iter().map(|found| found.path);
    Ok(paths.filter(|path| is_wanted(path)).collect())
}

/// Two links to one file are two models, as they are to anyone who lists the folder.
fn identity(path: &Path) -> PathBuf {
    match (path.with_file_name(".").canonicalize(), path.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => path.to_owned(),
    }
}

fn has_model_extension(path: &Path) -> bool {
    path.extension()
        .is_some_and(|e| MODEL_EXTENSIONS.iter().any(|known| e.eq_ignore_ascii_case(known)))
}

fn looks_like_model(path: &Path) -> bool {
    let name = path.to_string_lossy();
    // To open a pipe would wait for its writer.
    if lookalike::is_metadata(&name) || !path.is_file() {
        return false;
    }
    if lookalike::is_named_as_packed_model(&name) || lookalike::is_named_as_closed_archive(&name) {
        return true;
    }
    let Ok(file) = File::open(path) else { return false };
    let mut sample = Vec::new();
    match (&file).take(lookalike::SAMPLE).read_to_end(&mut sample) {
        Ok(_) if file_kind(&sample) == Some(FileKind::Zip) => {
            lookalike::may_hold_model(BufReader::new(file))
        }
        Ok(_) => Format::is_ifc(&sample),
        Err(_) => false,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Hidden {
    Included,
    LeftOut,
}

struct Found {
    path: PathBuf,
    /// Whether it, or a folder on the way to it, is hidden.
    is_hidden: bool,
}

/// The files at any depth, sorted. Each folder is entered once, by a link only if no other way leads there.
fn walk(top: &Path, hidden: Hidden) -> Result<Vec<Found>> {
    let mut files = Vec::new();
    let mut entered = FxHashSet::default();
    let mut folders = VecDeque::from([Found { path: top.to_owned(), is_hidden: false }]);
    let mut hidden_folders = Vec::new();
    while let Some(folder) = folders.pop_front().or_else(|| hidden_folders.pop()) {
        let paths = match entries_once(&folder.path, &mut entered) {
            Ok(paths) => paths,
            // Such as another user's bin: nothing that was delivered.
            Err(_) if folder.is_hidden => continue,
            Err(error) => return Err(Error::io(folder.path.display(), error)),
        };
        for path in paths {
            let name = path.file_name().unwrap_or_default();
            let is_hidden = folder.is_hidden || name.as_encoded_bytes().starts_with(b".");
            let found = Found { path, is_hidden };
            match (is_hidden, found.path.is_dir()) {
                (true, _) if hidden == Hidden::LeftOut => {}
                (_, false) => files.push(found),
                (true, true) if found.path.is_symlink() => {}
                (true, true) => hidden_folders.push(found),
                (false, true) if found.path.is_symlink() => folders.push_back(found),
                (false, true) => folders.push_front(found),
            }
        }
    }
    files.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(files)
}

/// Sorted; none if the folder has been entered before.
fn entries_once(folder: &Path, entered: &mut FxHashSet<PathBuf>) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    if entered.insert(folder.canonicalize()?) {
        for entry in std::fs::read_dir(folder)? {
            paths.push(entry?.path());
        }
    }
    paths.sort();
    Ok(paths)
}
