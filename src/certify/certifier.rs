//! Takes each file of a suite through the stages.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use super::certificate::{Certificate, Entry, File, Terms};
use super::stages::{self, Staged};
use super::{Shard, schedule, sha256};
use crate::mvdxml::eval::Progress;
use crate::mvdxml::header;
use crate::mvdxml::scope::{self, Scopes};
use crate::mvdxml::withhold::Faulty;
use crate::report::{Checker, Detail, ModelReport, Stage, Unreadable, locate};
use crate::{Model, OpenOptions, Result, validate};

/// With a text report, about how many findings of a stage are kept for a whole suite.
const KEPT_OF_A_SUITE: usize = 20_000;
const KEPT_OF_ANY_FILE: usize = 200;

/// In metres. A position beyond is no real place, and has more digits than a merge reads back.
const FARTHEST: f64 = 1e11;

/// How much a run may take, and how much it must tell. None of it changes a verdict.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub detail: Detail,
    pub show_places: bool,
    /// In bytes, for the models that are open at one time.
    pub memory: u64,
}

pub(crate) struct Certifier<'c> {
    terms: Terms,
    reading: OpenOptions,
    basics: Checker<'c>,
    view: Option<Checker<'c>>,
    scopes: Scopes,
}

impl<'c> Certifier<'c> {
    pub fn new(
        terms: Terms,
        reading: OpenOptions,
        basics: Checker<'c>,
        view: Option<Checker<'c>>,
    ) -> Self {
        Self { scopes: Scopes::new(terms.options.scope), terms, reading, basics, view }
    }

    /// `suite` lists all files, of whichever shard.
    pub fn certify(
        self,
        suite: &[PathBuf],
        shard: Option<Shard>,
        mut effort: Effort,
        progress: Progress<'_>,
    ) -> Certificate {
        let positions = shard.unwrap_or(Shard { index: 1, count: 1 }).positions(suite.len());
        let paths: Vec<_> = positions.map(|position| &suite[position]).collect();
        if let Detail::AtMost(most) = &mut effort.detail {
            *most = (KEPT_OF_A_SUITE / suite.len().max(1)).max(KEPT_OF_ANY_FILE).min(*most);
        }
        let weights: Vec<_> = paths.iter().map(|path| schedule::memory_for(path)).collect();
        let done = AtomicUsize::new(0);
        let entries = schedule::within_bound(&weights, effort.memory, |index| {
            let entry = self.entry(paths[index], effort);
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, paths.len());
            entry
        });
        Certificate::new(self.terms, shard, entries)
    }

    fn entry(&self, path: &Path, effort: Effort) -> Entry {
        let mut file = File { path: path.display().to_string(), ..File::default() };
        let opened = self.reading.open_seeing(path, |bytes| file.sha256 = Some(sha256(bytes)));
        let checked = opened.and_then(|model| self.check(&model, &mut file, effort));
        let report = checked.map_err(|error| Unreadable::new(path, &error));
        Entry { file, report }
    }

    fn check(&self, model: &Model, file: &mut File, effort: Effort) -> Result<ModelReport> {
        file.originating_system = model.header().originating_system.clone();
        file.preprocessor = model.header().preprocessor.clone();
        file.view_definitions = model.header().view_definitions();
        let plan = self.view.as_ref().map(|view| view.plan(model.schema())).transpose()?;

        let of_syntax = validate::syntax(model);
        let mut syntax = Staged::of_violations(Stage::Syntax, model, &of_syntax, effort.detail);
        if let Some(plan) = &plan
            && let Some(finding) = header::compare(plan, model, &syntax.findings)
        {
            syntax.add(finding, 1);
        }

        let of_schema = validate::schema(model);
        let schema = Staged::of_violations(Stage::Schema, model, &of_schema, effort.detail);
        let faulty = Faulty::new(model, &of_schema);

        let scope = match self.scopes.of(plan.as_deref()) {
            Ok(in_scope) => {
                let (findings, outsiders) = scope::check(model, &in_scope, &faulty);
                file.out_of_scope = outsiders;
                let mut scope = Staged::begun(Stage::Scope, model);
                findings.into_iter().for_each(|finding| scope.add(finding, 1));
                scope
            }
            Err(reason) => Staged::skipped(Stage::Scope, reason),
        };

        let concepts = |checker, stage| {
            stages::check_concepts(checker, model, &faulty, effort.detail, &|_, _| {})
                .map(|report| stages::as_stage(report, stage))
        };
        let mut report = concepts(&self.basics, Stage::IfcBasics)?;
        file.basic_concepts = report.concepts.len();
        match &self.view {
            Some(view) => stages::append(&mut report, concepts(view, Stage::View)?),
            None => report.stages.push(Staged::skipped(Stage::View, "no view was given").result),
        }
        // Each is a finding of the first two stages.
        report.model_faults = Vec::new();
        stages::prepend(&mut report, vec![syntax, schema, scope]);
        stages::conclude(&mut report);
        report.notes.extend(file.note_on_scope());
        if effort.show_places {
            locate(model, &mut report);
            for finding in &mut report.findings {
                finding.position.take_if(|at| at.iter().any(|metres| metres.abs() >= FARTHEST));
            }
        }
        if effort.detail != Detail::All {
            forget_instances(&mut report);
        }
        Ok(report)
    }
}

/// Of a concept with no finding, the text report tells only whether it was exercised.
fn forget_instances(report: &mut ModelReport) {
    for concept in report.concepts.iter_mut().filter(|c| c.errors + c.warnings == 0) {
        for instances in [&mut concept.met, &mut concept.unmet, &mut concept.undetermined] {
            *instances = instances.first().copied().into_iter().collect();
        }
        concept.rows = Vec::new();
    }
}
