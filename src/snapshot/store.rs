//! Where snapshots lie: `SNAPSHOTS/VIEW/path/of/model.ifc.snap`, and a pending one beside it.

use std::ffi::OsString;
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use super::Snapshot;
use super::format::HEADER;
use crate::input::{name_of, on_disk};
use crate::model::files::files_in;
use crate::model::source::is_member;
use crate::{Error, Result};

const ACCEPTED: &str = "snap";
const PENDING: &str = "new";

/// Stands for `..` in a snapshot's path, which must stay inside its folder.
const PARENT: &str = "_up";

/// The snapshots of one view.
pub(crate) struct Store {
    /// The view's file name.
    pub view: String,
    /// Models are named from here, so that their names are the same wherever the command runs.
    view_folder: PathBuf,
    /// The folder of all views' snapshots.
    pub root: PathBuf,
    folder: PathBuf,
}

impl Store {
    /// Without `snapshots`, they lie in a folder of that name beside the view.
    pub fn new(view: &Path, snapshots: Option<&Path>) -> Self {
        let view_folder = view.parent().unwrap_or(Path::new("")).to_owned();
        let root = snapshots.map_or_else(|| view_folder.join("snapshots"), Path::to_owned);
        Self {
            view: view.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            folder: root.join(view.file_stem().unwrap_or_default()),
            root,
            view_folder,
        }
    }

    /// The model's path from the view's folder, with `/` between its parts.
    pub fn model_name(&self, model: &Path) -> String {
        self.way_to(model).iter().map(name_of).collect::<Vec<_>>().join("/")
    }

    /// The name that a stored snapshot may have for it, with U+FFFD for each byte that is not UTF-8.
    pub fn lossy_name(&self, model: &Path) -> String {
        self.way_to(model).iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
    }

    fn way_to(&self, model: &Path) -> Vec<OsString> {
        let file = on_disk(model).unwrap_or(model);
        let (from, to) = (self.view_folder.join("."), file.with_file_name("."));
        let as_written = route(std::path::absolute(&from).ok(), std::path::absolute(&to).ok());
        // One of the two may be given through a link, and the other not.
        let resolved = route(from.canonicalize().ok(), to.canonicalize().ok());
        let climbs = |parts: &Vec<OsString>| parts.iter().filter(|part| *part == "..").count();
        let mut parts =
            as_written.into_iter().chain(resolved).min_by_key(climbs).unwrap_or_default();
        parts.push(file.file_name().unwrap_or_default().to_owned());
        parts.extend(model.strip_prefix(file).into_iter().flatten().map(OsString::from));
        parts
    }

    /// Whether the model of this name is still there.
    fn has_model(&self, name: &str) -> bool {
        let mut path = self.view_folder.join(".");
        for part in name.split('/') {
            let entries = if part.contains('%') { path.read_dir().ok() } else { None };
            let mut names = entries.into_iter().flatten().flatten().map(|entry| entry.file_name());
            path.push(names.find(|name| name_of(name) == part).unwrap_or_else(|| part.into()));
        }
        path.is_file() || is_member(&path)
    }

    pub fn path_of(&self, model_name: &str) -> PathBuf {
        let parts = model_name.split('/').map(|part| match part {
            ".." => PARENT.to_owned(),
            _ if part.starts_with(PARENT) => format!("{PARENT}{part}"),
            _ => part.to_owned(),
        });
        self.folder.join(parts.collect::<PathBuf>()).with_added_extension(ACCEPTED)
    }

    /// Every snapshot of this view, pending ones too.
    pub fn files(&self) -> Result<Vec<PathBuf>> {
        if !self.folder.is_dir() {
            return Ok(Vec::new());
        }
        files_in(&self.folder, &|path| {
            is_pending(path) || path.extension().is_some_and(|e| e == ACCEPTED)
        })
    }

    /// The snapshots whose model is gone, leaving out the files in `tested`.
    pub fn orphans(&self, tested: &[PathBuf]) -> Result<Vec<PathBuf>> {
        let mut orphans = Vec::new();
        for path in self.files()? {
            let is_tested = tested.contains(&path) || tested.contains(&accepted_path(&path));
            if !is_tested
                && is_snapshot(&path)
                && read(&path)?.is_some_and(|s| !self.has_model(&s.model))
            {
                orphans.push(path);
            }
        }
        Ok(orphans)
    }
}

/// The way from one absolute folder to another.
fn route(from: Option<PathBuf>, to: Option<PathBuf>) -> Option<Vec<OsString>> {
    let parts = |path: PathBuf| {
        let mut parts = Vec::new();
        for component in path.components() {
            match component {
                Component::ParentDir => _ = parts.pop(),
                Component::Normal(part) => parts.push(part.to_owned()),
                _ => {}
            }
        }
        parts
    };
    let (from, to) = (parts(from?), parts(to?));
    let common = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    Some(from[common..].iter().map(|_| "..".into()).chain(to.into_iter().skip(common)).collect())
}

pub(crate) fn pending_path(accepted: &Path) -> PathBuf {
    accepted.with_added_extension(PENDING)
}

pub(crate) fn accepted_path(pending: &Path) -> PathBuf {
    pending.with_extension("")
}

pub(crate) fn is_pending(path: &Path) -> bool {
    path.extension().is_some_and(|e| e == PENDING)
        && accepted_path(path).extension().is_some_and(|e| e == ACCEPTED)
}

/// Other tools name their files `.snap` too.
pub(crate) fn is_snapshot(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(32).read_to_end(&mut start));
    read.is_ok() && String::from_utf8_lossy(&start).contains(HEADER)
}

/// The pending snapshots in a folder, at any depth.
pub(crate) fn pending_in(folder: &Path) -> Result<Vec<PathBuf>> {
    files_in(folder, &|path| is_pending(path) && is_snapshot(path))
}

/// `None` if there is no such file.
pub(crate) fn read(path: &Path) -> Result<Option<Snapshot>> {
    let name = path.display().to_string();
    match std::fs::read(path) {
        Ok(bytes) => Snapshot::parse(&name, &String::from_utf8_lossy(&bytes))
            .map(Some)
            .map_err(|error| error.of_kind(crate::ErrorKind::Stored)),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Error::io(name, error)),
    }
}
