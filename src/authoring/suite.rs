//! Runs a view on its test models.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::coverage::Coverage;
use super::snapshot::Snapshot;
use super::snapshot::store::{Store, files_in};
use crate::report::{Checker, Detail};
use crate::{Error, Model, Result, ViewFault};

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

pub(crate) struct Suite<'s> {
    checker: Checker<'s>,
    store: &'s Store,
    pub coverage: Coverage,
    /// The faults of the view that touched some result, each once.
    pub faults: Vec<ViewFault>,
}

impl<'s> Suite<'s> {
    pub fn new(checker: Checker<'s>, store: &'s Store) -> Self {
        Self { checker, store, coverage: Coverage::default(), faults: Vec::new() }
    }

    pub fn run(&mut self, path: &Path, model: &Model) -> Result<Snapshot> {
        let report = self.checker.check(model, Detail::AtMost(0), &|_, _| {})?;
        self.coverage.add(&*self.checker.plan(model.schema())?, model, &report);
        for fault in report.view_faults.iter().filter(|fault| fault.affects_result) {
            if !self.faults.iter().any(|known| {
                (known.line, known.column, &known.file) == (fault.line, fault.column, &fault.file)
            }) {
                self.faults.push(fault.clone());
            }
        }
        Ok(Snapshot::take(&self.store.view, &self.store.model_name(path), model, &report))
    }
}
