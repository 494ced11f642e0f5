//! mvdXML views made ready for the models of one schema.

use std::sync::{Arc, OnceLock};

use super::doubts::{DecidingFault, deciding_faults};
use super::header::mark_capabilities;
use super::plan::{Footprints, Plan};
use super::view::ViewSet;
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
    pub fn new(views: &'v ViewSet, schema: &Arc<Schema>, options: &Options) -> Result<Self> {
        let mut plan = Plan::new(views, schema, options)?;
        if options.is_certification {
            mark_capabilities(&mut plan);
        }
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
