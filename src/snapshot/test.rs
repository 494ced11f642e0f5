//! Tests a view against the stored results for its test models.

use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::store::{self, Store};
use super::suite::Suite;
use super::test_report::{ModelTest, State, TestReport};
use crate::document::Purpose;
use crate::model::files::{test_files, test_models};
use crate::model::source::Source;
use crate::output_file::write_with_folder;
use crate::{Error, ErrorKind, ModelFiles, OpenOptions, OutputFile, Result, Views};

/// A view, its test models, and the folder of their snapshots.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SnapshotTest {
    /// An mvdXML or IDS file, or a built-in view.
    pub view: PathBuf,
    /// Further files that it needs.
    pub further_views: Vec<PathBuf>,
    /// IFC files, and folders to search for them.
    pub models: Vec<PathBuf>,
    /// The default is `snapshots`, beside the view.
    pub snapshots: Option<PathBuf>,
    /// How the models are read.
    pub reading: OpenOptions,
    /// What becomes of a new or changed result.
    pub update: SnapshotUpdate,
}

/// What becomes of a result that is not as it was stored.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SnapshotUpdate {
    /// It is written beside the old one, as a [`PendingSnapshot`](super::review::PendingSnapshot).
    #[default]
    Propose,
    /// It replaces the old one.
    Accept,
    /// Nothing is written, as befits a CI job.
    Never,
}

impl SnapshotTest {
    /// A test with the defaults.
    pub fn new(
        view: impl Into<PathBuf>,
        models: impl IntoIterator<Item = impl Into<PathBuf>>,
    ) -> Self {
        Self {
            view: view.into(),
            further_views: Vec::new(),
            models: models.into_iter().map(Into::into).collect(),
            snapshots: None,
            reading: OpenOptions::default(),
            update: SnapshotUpdate::default(),
        }
    }

    /// Checks each model, compares the result with the stored one, and writes what is due.
    ///
    /// # Errors
    /// If a view or a folder cannot be read. A model or a snapshot that cannot is in the report.
    pub fn run(&self) -> Result<TestReport> {
        let mut suite =
            Suite::new(Views::load_for(Purpose::Authoring, self.view_files())?, self.store())?;
        let files = test_models(&self.models)?;
        let names = model_names(&suite.store, &files);
        let tested: Vec<_> = names.iter().map(|name| suite.store.path_of(name)).collect();
        let (mut models, mut errors) = (Vec::new(), Vec::new());
        let mut taken = FxHashSet::default();
        for (source, name) in files.models.iter().zip(&names) {
            let result = if taken.insert(name) {
                self.test(&mut suite, source, name)
            } else {
                Err(Error::in_file(
                    source.name(),
                    "would share its snapshot with another model; rename it",
                ))
            };
            match result {
                Ok(model) => models.push(model),
                Err(error) => errors.push(error),
            }
        }
        for doubt in files.doubts() {
            errors.push(Error::in_file(doubt.file, doubt.message).of_kind(ErrorKind::Model));
        }
        let store = &suite.store;
        Ok(TestReport {
            orphans: store.orphans(&tested)?,
            models,
            errors,
            update: self.update,
            suite,
        })
    }

    /// The files whose change would change the result: views, models and accepted snapshots.
    pub fn files(&self) -> Vec<PathBuf> {
        let mut files = self.view_files();
        files.extend(test_files(&self.models));
        files.extend(
            self.store()
                .files()
                .unwrap_or_default()
                .into_iter()
                .filter(|path| !store::is_pending(path)),
        );
        files
    }

    /// The view, and then the further ones.
    pub fn view_files(&self) -> Vec<PathBuf> {
        std::iter::once(&self.view).chain(&self.further_views).cloned().collect()
    }

    fn store(&self) -> Store {
        Store::new(&self.view, self.snapshots.as_deref())
    }

    fn test(&self, suite: &mut Suite, source: &Source, name: &str) -> Result<ModelTest> {
        let model = self.reading.open_seeing(source, |_| ())?;
        let (new, is_view_in_doubt) = suite.run(name, &model)?;
        let accepted = suite.store.path_of(&new.model);
        let pending = store::pending_path(&accepted);
        let old = store::read(&accepted)?;
        let state = match (&old, self.update) {
            (Some(old), _) if *old == new => State::Unchanged,
            (_, SnapshotUpdate::Accept) => State::Accepted,
            (Some(_), _) => State::Changed,
            (None, _) => State::New,
        };
        if self.update != SnapshotUpdate::Never
            && pending.is_file()
            && !store::is_snapshot(&pending)
        {
            // It may be an input, or a link to one.
            let schema = self.reading.schema_name.iter().map(PathBuf::from);
            OutputFile::new(&pending, self.files().into_iter().chain(schema))?;
        }
        match state {
            _ if self.update == SnapshotUpdate::Never => {}
            State::Changed | State::New => write_with_folder(&pending, &new.to_string())?,
            State::Unchanged | State::Accepted => {
                if state == State::Accepted {
                    write_with_folder(&accepted, &new.to_string())?;
                }
                if pending.exists() {
                    std::fs::remove_file(&pending)
                        .map_err(|error| Error::io(pending.display(), error))?;
                }
            }
        }
        Ok(ModelTest::new(&model, state, old, new, is_view_in_doubt))
    }
}

/// A snapshot that is stored under the lossy name of its model keeps it, if no other model has that too.
fn model_names(store: &Store, files: &ModelFiles) -> Vec<String> {
    let mut names = Vec::new();
    let lossy: Vec<_> = files.paths().map(|path| store.lossy_name(path)).collect();
    for (path, own) in files.paths().zip(&lossy) {
        let name = store.model_name(path);
        let is_kept = name != *own
            && store.path_of(own).is_file()
            && !store.path_of(&name).is_file()
            && lossy.iter().filter(|other| *other == own).count() == 1;
        names.push(if is_kept { own.clone() } else { name });
    }
    names
}
