//! Takes each file of a suite through the stages.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::certificate::{Certificate, Entry, File};
use super::scorecard::Evidence;
use super::terms::Terms;
use super::{Shard, schedule, sha256};
use crate::document::built_in::IFC_BASICS;
use crate::model::source::Source;
use crate::mvdxml::{header, scope};
use crate::result::{Section, Stage, Waiving, conclude};
use crate::rules::Checked;
use crate::validate::{self, Faulty};
use crate::views::ViewSource;
use crate::{
    Error, Input, Model, ModelFiles, ModelReport, OpenOptions, Options, Report, Result, ScopeMode,
    Unreadable, Views,
};

/// Where findings are limited, about how many of a stage are kept for a whole suite.
const KEPT_OF_A_SUITE: usize = 20_000;
const KEPT_OF_ANY_FILE: usize = 200;

/// How to certify a suite.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CertifyOptions {
    /// Which concepts and rules to check, what to waive, and how much to tell. `ifc-basics` is always checked whole.
    /// With `detail.max_findings`, a concept that has no finding lists only its first instance.
    pub check: Options,
    /// How the models are read.
    pub reading: OpenOptions,
    /// When entities outside the view are errors.
    pub scope: ScopeMode,
    /// The suite fails if it exercises a smaller percentage of the view's rated concepts.
    pub min_coverage: Option<f64>,
    /// Only this share of the files, for [`Certificate::merge`] to join with the others.
    pub shard: Option<Shard>,
    /// In bytes, for the models that are open at one time. A model that needs more runs alone.
    pub memory: u64,
}

impl Default for CertifyOptions {
    fn default() -> Self {
        Self {
            check: Options::default(),
            reading: OpenOptions::default(),
            scope: ScopeMode::Auto,
            min_coverage: None,
            shard: None,
            memory: 2 << 30,
        }
    }
}

/// Takes each file through syntax, schema, any rules, scope, `ifc-basics` and the concepts of `views`, which may
/// be none. After each file `progress` is told how many are done, of how many.
///
/// ```
/// use mvdcheck::{CertifyOptions, ModelFiles, Verdict};
///
/// let suite = ModelFiles::find(["examples"])?;
/// let views = ["examples/handover.mvdxml"];
/// let certificate = mvdcheck::certify(&suite, views, &CertifyOptions::default(), |_, _| {})?;
/// assert_eq!(certificate.verdict(), Some(Verdict::Fails));
/// # Ok::<(), mvdcheck::Error>(())
/// ```
///
/// # Errors
/// If a view cannot be read, or the options do not fit it. A model that cannot be read is no error:
/// the certificate names it.
pub fn certify(
    suite: &ModelFiles,
    views: impl IntoIterator<Item = impl Into<Input>>,
    options: &CertifyOptions,
    progress: impl Fn(usize, usize) + Sync,
) -> Result<Certificate> {
    let mut views: Vec<Input> = views.into_iter().map(Into::into).collect();
    views.retain(|view| {
        view.bytes.is_some() || !view.path.as_os_str().eq_ignore_ascii_case(IFC_BASICS.name)
    });
    let certifier = Certifier::new(&views, options, suite.models.len())?;
    let sources: Vec<_> =
        certifier.view.iter().chain([&certifier.basics]).map(|source| &*source.views).collect();
    let terms = Terms::new(suite, &views, &sources, options);

    let positions = options.shard.unwrap_or(Shard::WHOLE).positions(suite.models.len());
    let models: Vec<_> = positions.map(|position| &suite.models[position]).collect();
    let weights: Vec<_> = models.iter().map(|model| schedule::memory_of(model)).collect();
    let done = AtomicUsize::new(0);
    let entries = schedule::within_bound(&weights, options.memory, |index| {
        let entry = certifier.entry(models[index]);
        progress(done.fetch_add(1, Ordering::Relaxed) + 1, models.len());
        entry
    });
    let report = Report { doubts: suite.doubts(), ..Report::new() };
    Ok(Certificate::new(terms, options.shard, entries, report, Vec::new()))
}

struct Certifier<'c> {
    options: &'c CertifyOptions,
    basics: ViewSource,
    view: Option<ViewSource>,
}

impl<'c> Certifier<'c> {
    fn new(views: &[Input], options: &'c CertifyOptions, files: usize) -> Result<Self> {
        let mut of_view = options.check.clone();
        if let Some(most) = &mut of_view.detail.max_findings {
            *most = (KEPT_OF_A_SUITE / files.max(1)).max(KEPT_OF_ANY_FILE).min(*most);
        }
        // Only the merge can compare a shard with a baseline.
        of_view.detail.element_ids |= options.shard.is_some();
        of_view.is_certification = true;
        let of_view = of_view.with_hints();
        let Options { validate, rules, waivers, fail_on, detail, is_certification, .. } =
            of_view.clone();
        let whole = Options {
            validate,
            rules,
            waivers,
            fail_on,
            detail,
            is_certification,
            ..Options::default()
        };
        if of_view.entity.is_some() {
            return Err(Error::usage("a certificate covers all entities"));
        }
        if options.min_coverage.is_some_and(|percent| !(0.0..=100.0).contains(&percent)) {
            return Err(Error::usage("the least coverage is a percentage from 0 to 100"));
        }
        if views.is_empty() && (of_view != whole || options.scope == ScopeMode::On) {
            return Err(Error::usage(
                "these options are for a view, so name one with --mvd; ifc-basics is always checked whole",
            ));
        }
        let (basics, own) =
            rayon::join(|| Views::load([IFC_BASICS.name]), || Views::read(views.iter().cloned()));
        let view = match views {
            [] => None,
            _ => Some(ViewSource::new(Arc::new(own?), of_view)?),
        };
        if options.scope == ScopeMode::On && view.as_ref().is_some_and(|it| !it.views.has_mvdxml())
        {
            return Err(Error::usage("--scope on needs an mvdXML view: an IDS file has no scope"));
        }
        Ok(Self { options, basics: ViewSource::new(Arc::new(basics?), whole)?, view })
    }

    fn entry(&self, source: &Source) -> Entry {
        let mut file = File { path: source.name(), ..File::default() };
        let opened =
            self.options.reading.open_seeing(source, |bytes| file.sha256 = Some(sha256(bytes)));
        let checked = opened.and_then(|model| self.check(&model, &mut file));
        Entry { report: checked.map_err(|error| Unreadable::new(&file.path, &error)), file }
    }

    fn check(&self, model: &Model, file: &mut File) -> Result<ModelReport> {
        file.originating_system = model.header().originating_system.clone();
        file.preprocessor = model.header().preprocessor.clone();
        file.view_definitions = model.header().view_definitions();
        let whole = &self.basics.options;
        let basics = self.basics.compiled_for(model.schema())?;
        let view = self.view.as_ref().map(|view| view.compiled_for(model.schema())).transpose()?;
        let view = view.as_ref().map(|view| view.borrow_dependent());

        let most = whole.detail.max_findings;
        let mut waiving = Waiving::new(model, &whole.waivers);
        let mut syntax =
            validate::section(Stage::Syntax, model, &validate::syntax(model), &mut waiving, most);
        syntax.findings.extend(view.and_then(|view| header::compare(&view.mvdxml.plan, model)));
        let violations = validate::schema(model);
        let mut schema = validate::section(Stage::Schema, model, &violations, &mut waiving, most);
        let faulty = Faulty::new(model, &violations);
        let (scope, outsiders) = scope::section(
            self.options.scope,
            view.map(|view| &view.mvdxml),
            model,
            &faulty,
            &waiving,
        );
        file.out_of_scope = outsiders;
        let basics = basics.borrow_dependent().section(model, whole, Some(&faulty), &|_, _| {});
        file.basic_concepts = basics.concepts.len();
        let mut view = match view.zip(self.view.as_ref()) {
            Some((view, source)) => Section {
                stage: Some(Stage::View),
                ..view.section(model, &source.options, Some(&faulty), &|_, _| {})
            },
            None => Section::skipped(Stage::View, "no view was given"),
        };
        view.notes.extend(file.note_on_scope());

        let (mut where_rules, agreements) = rayon::join(
            || Checked::where_rules(model),
            || Checked::agreements(model, &whole.rules),
        );
        let mut evidence = Evidence::new(model, &violations, &where_rules);
        where_rules.drop_repeats(model, &basics, &violations, &waiving);
        schema.append(where_rules.into_section(model, &mut waiving, whole));
        let mut sections = vec![syntax, schema];
        if let Some(mut agreements) = agreements {
            let waived = violations.iter().filter(|violation| waiving.matches(violation.target()));
            agreements.doubt_unreadable(model, waived);
            evidence.add_agreements(&agreements);
            sections.push(agreements.into_section(model, &mut waiving, whole));
        }
        file.parts = Some(evidence.parts_in_use());

        sections.extend([scope, Section { stage: Some(Stage::IfcBasics), ..basics }, view]);
        // Each fault of the file is a finding of the first two stages.
        let mut report = conclude(model, sections, waiving, whole, |_| true);
        if most.is_some() {
            report.forget_instances_without_findings();
        }
        Ok(report)
    }
}
