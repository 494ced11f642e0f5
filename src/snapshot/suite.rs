//! Runs a view on its test models.

use super::Snapshot;
use super::coverage::Coverage;
use super::store::Store;
use crate::{Checker, Detail, Doubt, Model, Options, Result, ViewFault, Views};

pub(super) struct Suite {
    pub checker: Checker,
    pub store: Store,
    pub coverage: Coverage,
    /// The faults of the view that touched some result, each once.
    pub faults: Vec<ViewFault>,
}

impl Suite {
    pub fn new(views: Views, store: Store) -> Result<Self> {
        let checker = Checker::new(views, &Options { detail: Detail::NONE, ..Options::default() })?;
        Ok(Self { checker, store, coverage: Coverage::default(), faults: Vec::new() })
    }

    /// With whether the view is in doubt. A model may be faulty on purpose.
    pub fn run(&mut self, name: &str, model: &Model) -> Result<(Snapshot, bool)> {
        let report = self.checker.check(model)?;
        let compiled = self.checker.source.compiled_for(model.schema())?;
        self.coverage.add(compiled.borrow_dependent(), model, &report);
        for fault in report.view_faults.iter().filter(|fault| fault.affects_result) {
            if !self.faults.iter().any(|known| known.location() == fault.location()) {
                self.faults.push(fault.clone());
            }
        }
        let snapshot = Snapshot::take(&self.store.view, name, model, &report);
        Ok((snapshot, report.doubts.iter().any(Doubt::is_of_view)))
    }
}
