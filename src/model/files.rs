//! Finds the models in folders and archives.

use std::collections::VecDeque;
use std::fs::File;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::archive::Documents;
use super::lookalike::{self, Likeness};
use super::source::{self, Holdings, Source};
use crate::input::{name_of, on_disk};
use crate::{Error, Input, Model, OpenOptions, Result};

/// The models of a delivery or a suite.
///
/// ```
/// use mvdcheck::{Checker, ModelFiles, OpenOptions, Options, Report, Views};
///
/// let checker = Checker::new(Views::load(["examples/handover.mvdxml"])?, &Options::default())?;
/// let delivery = ModelFiles::find(["examples"])?;
/// let mut report = Report::new();
/// for (name, model) in delivery.names().zip(delivery.open(&OpenOptions::default())) {
///     report.add(&name, model.and_then(|model| checker.check(&model)));
/// }
/// report.doubts = delivery.doubts();
/// # Ok::<(), mvdcheck::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct ModelFiles {
    pub(crate) models: Vec<Source>,
    /// The other files in the folders and archives that may be or hold models.
    pub(crate) passed_over: Vec<(PathBuf, Reason)>,
}

/// Why a file is passed over.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reason {
    Hidden,
    OtherExtension,
    Closed,
    Special,
}

impl Reason {
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::Hidden => "it looks like a model, and was not checked: it is hidden",
            Self::OtherExtension => {
                "it looks like a model, and was not checked: it has another extension"
            }
            Self::Special => {
                "it is named as a model, and was not checked: it is a pipe or a device"
            }
            Self::Closed => {
                "it may hold a model, and was not checked: only zip and gzip archives that are whole \
                 and have no password can be opened"
            }
        }
    }
}

impl ModelFiles {
    /// Takes each file as it is, and searches each folder at any depth for `.ifc`, `.ifcxml` and
    /// `.ifczip` files, and for `.gz` and `.zip` files of models, that are not hidden. Any other file
    /// there that looks like a model becomes one of the [`doubts`](Self::doubts). A file that does
    /// not exist is kept, to be reported as unreadable.
    ///
    /// An archive of several models gives each of them, as `delivery.zip/house.ifc`; such a path may
    /// also be named. The models come each once, and in the order of their paths.
    ///
    /// # Errors
    /// If a folder cannot be read, or holds no model.
    pub fn find(inputs: impl IntoIterator<Item = impl Into<Input>>) -> Result<Self> {
        let mut named: Vec<Input> = inputs.into_iter().map(Into::into).collect();
        named.sort_by(|a, b| a.path.cmp(&b.path));
        let mut seen = FxHashSet::default();
        named.retain(|input| input.bytes.is_some() || seen.insert(identity(&input.path)));
        let mut found = Self::find_in_order(named)?;
        found.models.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(found)
    }

    /// As [`find`](Self::find), in the order of `inputs`. A file that is named twice comes twice.
    ///
    /// # Errors
    /// As for [`find`](Self::find).
    pub fn find_in_order(inputs: impl IntoIterator<Item = impl Into<Input>>) -> Result<Self> {
        let mut search = Search::default();
        for input in inputs {
            let input = input.into();
            if input.bytes.is_some() || !input.path.is_dir() {
                search.add_named(input);
            } else if search.add_folder(&input.path)? == 0 {
                let mut cause =
                    "holds no .ifc, .ifcxml or .ifczip file, nor a .gz or .zip of one".to_owned();
                if let Some((path, reason)) =
                    search.passed_over.iter().find(|(path, _)| path.starts_with(&input.path))
                {
                    cause += &format!("; as for {}, {}", name_of(path), reason.in_words());
                }
                return Err(Error::in_file(input.name(), cause));
            }
        }
        Ok(search.finish())
    }

    /// The path or name of each model.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = &Path> {
        self.models.iter().map(|model| model.path.as_path())
    }

    /// The path of each file that one of the [`doubts`](Self::doubts) is about.
    pub fn passed_over(&self) -> impl ExactSizeIterator<Item = &Path> {
        self.passed_over.iter().map(|(path, _)| path.as_path())
    }

    /// What each model is called in reports: its path, with any byte that is not UTF-8 as `%C4`.
    pub fn names(&self) -> impl ExactSizeIterator<Item = String> {
        self.models.iter().map(Source::name)
    }

    /// Reads each model when its turn comes. One that came through a pipe can be read only once.
    pub fn open(&self, options: &OpenOptions) -> impl ExactSizeIterator<Item = Result<Model>> {
        self.models.iter().map(|model| options.open_seeing(model, |_| ()))
    }
}

#[derive(Default)]
struct Search {
    models: Vec<Source>,
    passed_over: Vec<(PathBuf, Reason)>,
    /// The identities of the models, and of their archives.
    seen: FxHashSet<PathBuf>,
    named: FxHashSet<PathBuf>,
}

impl Search {
    fn add_named(&mut self, input: Input) {
        let may_repeat = input.bytes.is_some() || !self.named.insert(identity(&input.path));
        self.add(input, may_repeat);
    }

    fn add(&mut self, input: Input, may_repeat: bool) {
        let file = Some(identity(&input.path)).filter(|_| input.bytes.is_none());
        let Holdings { models, closed } = Holdings::of(input);
        for model in models {
            let is_new = file.is_none() || self.seen.insert(identity(&model.path));
            if is_new || may_repeat {
                self.models.push(model);
            }
        }
        self.seen.extend(file);
        self.passed_over.extend(closed.into_iter().map(|path| (path, Reason::Closed)));
    }

    /// Tells how many of its files are or hold models.
    fn add_folder(&mut self, folder: &Path) -> Result<usize> {
        let mut count = 0;
        for found in walk(folder, Hidden::Included)? {
            match treatment(&found) {
                Treatment::Check => {
                    self.add(found.path.into(), false);
                    count += 1;
                }
                Treatment::Doubt(reason) => self.passed_over.push((found.path, reason)),
                Treatment::Ignore => {}
            }
        }
        Ok(count)
    }

    fn finish(mut self) -> ModelFiles {
        self.passed_over.retain(|(path, _)| self.seen.insert(identity(path)));
        ModelFiles { models: self.models, passed_over: self.passed_over }
    }
}

enum Treatment {
    Check,
    Doubt(Reason),
    Ignore,
}

fn treatment(Found { path, is_hidden }: &Found) -> Treatment {
    let name = path.to_string_lossy();
    let is_named_as_model = lookalike::is_named_as_model(&name) && !lookalike::is_metadata(&name);
    match (is_named_as_model, is_hidden) {
        // To open a pipe would wait for its writer.
        (true, false) if path.exists() && !path.is_file() => {
            return Treatment::Doubt(Reason::Special);
        }
        (true, false) => return Treatment::Check,
        (true, true) => return Treatment::Doubt(Reason::Hidden),
        // Tools keep thousands of hidden files, so most are not opened.
        (false, true) if !lookalike::has_telling_name(&name) => return Treatment::Ignore,
        (false, _) if !path.is_file() => return Treatment::Ignore,
        (false, _) => {}
    }
    let sample = File::open(path).and_then(lookalike::sample).unwrap_or_default();
    let is_packed = match lookalike::likeness(&name, Some(&sample)) {
        Likeness::Other => return Treatment::Ignore,
        Likeness::Closed => return Treatment::Doubt(Reason::Closed),
        Likeness::Model => false,
        Likeness::PackedModel => true,
        Likeness::Archive => match source::list_file(path, Documents::for_file(&name)) {
            Some(Ok(listing)) if listing.is_empty() => return Treatment::Ignore,
            Some(Ok(listing)) if listing.members.is_empty() => {
                return Treatment::Doubt(Reason::Closed);
            }
            Some(Err(_)) if lookalike::begins_as_document(&name, Some(&sample)) => {
                return Treatment::Ignore;
            }
            Some(Err(_)) if !lookalike::is_named_as_archive(&name) => {
                return Treatment::Doubt(Reason::Closed);
            }
            _ => true,
        },
    };
    if *is_hidden {
        Treatment::Doubt(Reason::Hidden)
    } else if is_packed && lookalike::is_named_as_archive(&name) {
        Treatment::Check
    } else {
        Treatment::Doubt(Reason::OtherExtension)
    }
}

/// The models that are named, and those in the folders that are, each once and in that order. Test
/// models lie among an author's other files, so only members of their archives are passed over aloud.
pub(crate) fn test_models(paths: &[PathBuf]) -> Result<ModelFiles> {
    let mut search = Search::default();
    for path in paths {
        if path.is_dir() {
            for found in walk(path, Hidden::LeftOut)? {
                if matches!(treatment(&found), Treatment::Check) {
                    search.add(found.path.into(), false);
                }
            }
        } else {
            on_disk(path)
                .unwrap_or(path)
                .metadata()
                .map_err(|error| Error::io(name_of(path), error))?;
            search.add(path.into(), false);
        }
    }
    Ok(search.finish())
}

/// The files that [`test_models`] may come from. It opens none of them.
pub(crate) fn test_files(paths: &[PathBuf]) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            files.extend(files_in(path, &may_hold_models).unwrap_or_default());
        } else {
            files.push(on_disk(path).unwrap_or(path).to_owned());
        }
    }
    files
}

fn may_hold_models(path: &Path) -> bool {
    let name = path.to_string_lossy();
    lookalike::is_named_as_model(&name) || lookalike::is_named_as_archive(&name)
}

/// The wanted files at any depth, sorted. Hidden ones are passed over.
pub(crate) fn files_in(folder: &Path, is_wanted: &dyn Fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
    let paths = walk(folder, Hidden::LeftOut)?.into_iter().map(|found| found.path);
    Ok(paths.filter(|path| is_wanted(path)).collect())
}

/// Two links to one file are two models, as they are to anyone who lists the folder.
fn identity(path: &Path) -> PathBuf {
    let file = on_disk(path).unwrap_or(path);
    match (file.with_file_name(".").canonicalize(), file.file_name(), path.strip_prefix(file)) {
        (Ok(folder), Some(name), Ok(member)) => folder.join(name).join(member),
        _ => path.to_owned(),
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
