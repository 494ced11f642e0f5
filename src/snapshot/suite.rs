//! Runs a view on its test models.

use std::path::Path;

use super::Snapshot;
use super::store::Store;
use crate::mvdxml::coverage::Coverage;
use crate::report::{Checker, Detail};
use crate::{Model, Result, ViewFault};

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
