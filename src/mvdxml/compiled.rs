//! Views made ready for the models of one schema, and kept for the next model.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::doubts::{DecidingFault, deciding_faults};
use super::plan::{self, Footprints, Plan};
use super::view::Views;
use crate::schema::Schema;
use crate::{Options, Result};

/// All that depends on the views and the schema, and on no model.
pub(crate) struct Compiled<'v> {
    pub plan: Plan<'v>,
    pub(super) faults: Vec<DecidingFault>,
    footprints: OnceLock<Footprints>,
    /// By entity: whether the views reach it.
    pub(super) scope: OnceLock<Vec<bool>>,
}

impl<'v> Compiled<'v> {
    pub fn new(views: &'v Views, schema: &Arc<Schema>, options: &Options) -> Result<Self> {
        let plan = Plan::new(views, schema, options)?;
        let mut compiled =
            Self { plan, faults: Vec::new(), footprints: OnceLock::new(), scope: OnceLock::new() };
        compiled.faults = deciding_faults(&compiled, options)?;
        Ok(compiled)
    }

    /// Only a fault needs them.
    pub(super) fn footprints(&self) -> &Footprints {
        self.footprints.get_or_init(|| Footprints::of(&self.plan))
    }
}

self_cell::self_cell!(
    /// A `Compiled` that keeps its views alive.
    pub(crate) struct OwnedCompiled {
        owner: Arc<Views>,
        #[covariant]
        dependent: Compiled,
    }
);

/// Views with their options, compiled once for each schema that comes up.
pub(crate) struct ViewSource {
    pub views: Arc<Views>,
    pub options: Options,
    by_schema: Mutex<Vec<Arc<OwnedCompiled>>>,
}

impl ViewSource {
    pub fn new(views: Arc<Views>, options: Options) -> Result<Self> {
        plan::validate(&views, &options)?;
        Ok(Self { views, options, by_schema: Mutex::default() })
    }

    pub fn compiled_for(&self, schema: &Arc<Schema>) -> Result<Arc<OwnedCompiled>> {
        // Compiling runs on this thread alone, so no job of the pool can wait for this lock.
        let mut known = self.by_schema.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(same) =
            known.iter().find(|one| Arc::ptr_eq(&one.borrow_dependent().plan.schema, schema))
        {
            return Ok(same.clone());
        }
        let compiled = OwnedCompiled::try_new(self.views.clone(), |views| {
            Compiled::new(views, schema, &self.options)
        })?;
        let compiled = Arc::new(compiled);
        known.push(compiled.clone());
        Ok(compiled)
    }
}
