//! Tests a view against the stored results for its test models.

use std::path::{Path, PathBuf};

use super::store::{self, Store};
use super::suite::Suite;
use super::test_report::{ModelTest, State, TestReport};
use crate::model::files::model_files;
use crate::mvdxml::view::Purpose;
use crate::output_file::write_with_folder;
use crate::{Error, OpenOptions, Result, Views};

/// A view, its test models, and the folder of their snapshots.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SnapshotTest {
    /// An mvdXML file, or a built-in view.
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
        let paths = model_files(&self.models)?;
        let (mut models, mut errors) = (Vec::new(), Vec::new());
        for path in &paths {
            match self.test(&mut suite, path) {
                Ok(model) => models.push(model),
                Err(error) => errors.push(error),
            }
        }
        let store = &suite.store;
        let tested: Vec<_> =
            paths.iter().map(|path| store.path_of(&store.model_name(path))).collect();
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
        files.extend(model_files(&self.models).unwrap_or_default());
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

    fn test(&self, suite: &mut Suite, path: &Path) -> Result<ModelTest> {
        let (new, is_view_in_doubt) = suite.run(path, &self.reading.open(path)?)?;
        let accepted = suite.store.path_of(&new.model);
        let pending = store::pending_path(&accepted);
        let old = store::read(&accepted)?;
        let state = match (&old, self.update) {
            (Some(old), _) if *old == new => State::Unchanged,
            (_, SnapshotUpdate::Accept) => State::Accepted,
            (Some(_), _) => State::Changed,
            (None, _) => State::New,
        };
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
        Ok(ModelTest::new(path, state, old, new, is_view_in_doubt))
    }
}
