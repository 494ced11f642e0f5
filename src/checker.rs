//! Checks models: runs each source on a model, and has their sections judged.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use crate::parallel::Progress;
use crate::result::{Stage, Waiving, conclude};
use crate::rules::Checked;
use crate::validate::{self, Faulty};
use crate::views::{Compiled, ViewSource};
use crate::{Detail, Error, ErrorKind, Explanation, Model, ModelReport, Options, Result, Views};

/// Checks one model against views, and explains every finding. For several, use a [`Checker`].
///
/// It runs on the current rayon pool, and gives the same report on any number of threads.
///
/// # Errors
/// If `options` name a view, exchange, concept or entity that does not exist.
pub fn check(model: &Model, views: &Views, options: &Options) -> Result<ModelReport> {
    views.validate(options)?;
    let options = &options.with_hints();
    run(&Compiled::new(views, model.schema(), options)?, model, options, &|_, _| {})
}

/// Checks any number of models, from any number of threads. It compiles the views once for each
/// schema that comes up.
///
/// ```
/// use mvdcheck::{Checker, Model, Options, Verdict, Views};
///
/// let checker = Checker::new(Views::load(["examples/handover.mvdxml"])?, &Options::default())?;
/// let verdict_of = |path| checker.check(&Model::open(path)?).map(|report| report.verdict);
/// std::thread::scope(|scope| {
///     scope.spawn(|| assert_eq!(verdict_of("examples/house.ifc"), Ok(Verdict::Fails)));
///     scope.spawn(|| assert_eq!(verdict_of("examples/house-fixed.ifc"), Ok(Verdict::Conforms)));
/// });
/// # Ok::<(), mvdcheck::Error>(())
/// ```
pub struct Checker {
    pub(crate) source: ViewSource,
}

impl Checker {
    /// Takes the views, or shares them through an [`Arc`].
    ///
    /// # Errors
    /// If `options` name a view, exchange or concept that does not exist.
    pub fn new(views: impl Into<Arc<Views>>, options: &Options) -> Result<Self> {
        Ok(Self { source: ViewSource::new(views.into(), options.with_hints())? })
    }

    /// Checks a model, on the current rayon pool.
    ///
    /// # Errors
    /// If the model's schema lacks the entity that the options name.
    pub fn check(&self, model: &Model) -> Result<ModelReport> {
        self.check_with_progress(model, |_, _| {})
    }

    /// As [`check`](Self::check). Now and then `progress` is told how many instances are done, of how many.
    ///
    /// # Errors
    /// As for [`check`](Self::check).
    pub fn check_with_progress(
        &self,
        model: &Model,
        progress: impl Fn(usize, usize) + Sync,
    ) -> Result<ModelReport> {
        let compiled = self.source.compiled_for(model.schema())?;
        run(compiled.borrow_dependent(), model, &self.source.options, &progress)
    }

    /// How each concept comes out for one instance, rule by rule. It is given as `124`, `#124`, an
    /// XML id or a GlobalId, which in a faulty model several instances may have.
    ///
    /// # Errors
    /// If the model has no such instance, and as for [`check`](Self::check).
    pub fn explain(&self, model: &Model, instance: &str) -> Result<Vec<Explanation>> {
        let wanted = instance.trim();
        let instances = model.find(wanted);
        if instances.is_empty() {
            return Err(Error::in_file(
                model.name(),
                format!("no instance has the id or GlobalId `{wanted}`"),
            ));
        }
        let compiled = self.source.compiled_for(model.schema())?;
        let compiled = compiled.borrow_dependent();
        let options = Options { detail: Detail::NONE, ..self.source.options.clone() };
        let doubts = run(compiled, model, &options, &|_, _| {})?.doubts;
        let mut explanations = Vec::new();
        for instance in instances {
            let concepts = compiled.explain(model, instance, &options);
            explanations.push(Explanation::new(
                model,
                instance,
                concepts,
                compiled.concept_count(),
                &doubts,
            ));
        }
        Ok(explanations)
    }
}

impl fmt::Debug for Checker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ViewSource { views, options, .. } = &self.source;
        f.debug_struct("Checker").field("views", views).field("options", options).finish()
    }
}

fn run(
    compiled: &Compiled<'_>,
    model: &Model,
    options: &Options,
    progress: Progress<'_>,
) -> Result<ModelReport> {
    // The index of a mapped file that is saved again no longer fits its bytes.
    match catch_unwind(AssertUnwindSafe(|| judged(compiled, model, options, progress))) {
        Ok(report) => Ok(report),
        Err(_) if model.has_changed() => {
            Err(Error::in_file(model.name(), "the file changed while it was being checked")
                .of_kind(ErrorKind::Io))
        }
        Err(panic) => resume_unwind(panic),
    }
}

fn judged(
    compiled: &Compiled<'_>,
    model: &Model,
    options: &Options,
    progress: Progress<'_>,
) -> ModelReport {
    let mut waiving = Waiving::new(model, &options.waivers);
    let mut sections = Vec::new();
    let needs_schema = options.validate || !options.rules.is_empty();
    let violations = if needs_schema { validate::schema(model) } else { Vec::new() };
    let concepts = if options.validate {
        let faulty = Faulty::new(model, &violations);
        let mut concepts = compiled.section(model, options, Some(&faulty), progress);
        concepts.notes.push("the model was validated against its schema".to_owned());
        let mut where_rules = Checked::where_rules(model);
        where_rules.drop_repeats(model, &concepts, &violations, &waiving);
        let most = options.detail.max_findings;
        let mut schema = validate::section(Stage::Schema, model, &violations, &mut waiving, most);
        schema.append(where_rules.into_section(model, &mut waiving, options));
        sections.push(schema);
        concepts
    } else {
        compiled.section(model, options, None, progress)
    };
    if let Some(mut agreements) = Checked::agreements(model, &options.rules) {
        let unreported =
            violations.iter().filter(|it| !options.validate || waiving.matches(it.target()));
        agreements.doubt_unreadable(model, unreported);
        sections.push(agreements.into_section(model, &mut waiving, options));
    }
    sections.push(concepts);
    let is_finding = if options.validate { validate::is_schema_fault } else { |_| false };
    conclude(model, sections, waiving, options, is_finding)
}
