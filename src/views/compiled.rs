//! Views of both formats made ready for the models of one schema, and kept for the next model.

use std::sync::{Arc, Mutex, PoisonError};

use super::Views;
use crate::model::{Instance, Model};
use crate::parallel::Progress;
use crate::result::Section;
use crate::schema::Schema;
use crate::validate::Faulty;
use crate::{ConceptExplanation, Detail, Options, Result, ids, mvdxml};

/// All that depends on the views and the schema, and on no model.
pub(crate) struct Compiled<'v> {
    pub mvdxml: mvdxml::compiled::Compiled<'v>,
    pub ids: ids::Plan<'v>,
}

impl<'v> Compiled<'v> {
    pub fn new(views: &'v Views, schema: &Arc<Schema>, options: &Options) -> Result<Self> {
        let mvdxml = mvdxml::compiled::Compiled::new(&views.mvdxml, schema, options)?;
        let exchanges = mvdxml.plan.exchanges.iter().filter(|exchange| exchange.is_wanted);
        let ids = ids::Plan::new(&views.ids, schema, options, mvdxml.plan.only_entity)
            .in_exchanges(exchanges.map(|exchange| exchange.name.clone()).collect());
        Ok(Self { mvdxml, ids })
    }

    /// One for both formats: the concepts of mvdXML, and then the specifications of IDS.
    pub fn section(
        &self,
        model: &Model,
        options: &Options,
        faulty: Option<&Faulty<'_>>,
        progress: Progress<'_>,
    ) -> Section {
        let listing_all;
        let options = if options.waivers.bear_on_concepts() {
            // Otherwise the few that are explained might all be waived.
            let detail = Detail { max_findings: None, ..options.detail };
            listing_all = Options { detail, ..options.clone() };
            &listing_all
        } else {
            options
        };
        let mut section = self.mvdxml.section(model, options, faulty, progress);
        section.append(self.ids.section(model, options, progress));
        section
    }

    /// The concepts that bear on one instance.
    pub fn explain(
        &self,
        model: &Model,
        instance: Instance,
        options: &Options,
    ) -> Vec<ConceptExplanation> {
        let mut concepts = mvdxml::trace::explain(&self.mvdxml.plan, model, instance, options);
        concepts.append(&mut ids::trace::explain(&self.ids, model, instance, options));
        concepts
    }

    pub fn concept_count(&self) -> usize {
        self.mvdxml.plan.concepts.len() + self.ids.specifications.len()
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
        views.validate(&options)?;
        Ok(Self { views, options, by_schema: Mutex::default() })
    }

    pub fn compiled_for(&self, schema: &Arc<Schema>) -> Result<Arc<OwnedCompiled>> {
        // Compiling runs on this thread alone, so no job of the pool can wait for this lock.
        let mut known = self.by_schema.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(same) =
            known.iter().find(|one| Arc::ptr_eq(&one.borrow_dependent().mvdxml.plan.schema, schema))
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
