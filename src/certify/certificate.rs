//! The certificate as data. Its JSON form is the report of `check`, with one more member.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::coverage::Coverage;
use super::{Shard, sha256};
use crate::mvdxml::scope::{Outsider, ScopeMode};
use crate::mvdxml::view::{Level, Views, built_in};
use crate::report::{Changes, ModelReport, Report, Unreadable, Verdict};
use crate::words::{counted, grouped, listed};

/// The version of the `certificate` member. Fields may be added within one version, never changed.
pub(super) const FORMAT: u32 = 1;

#[derive(Serialize)]
pub(crate) struct Certificate {
    #[serde(rename = "certificate")]
    pub(super) statement: Statement,
    #[serde(flatten)]
    pub report: Report,
}

/// What is said of the suite.
#[derive(Serialize, Deserialize)]
pub(super) struct Statement {
    pub format: u32,
    pub shard: Option<Shard>,
    /// `None` in a shard, as is `coverage`.
    pub verdict: Option<Verdict>,
    pub reason: String,
    pub exporters: Vec<Exporter>,
    #[serde(flatten)]
    pub terms: Terms,
    pub files: Vec<File>,
    pub coverage: Option<Coverage>,
}

/// What was asked. All the shards of a run have the same.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Terms {
    pub(super) views: Vec<Document>,
    /// The EXPRESS file that `--schema` named.
    pub(super) schema_file: Option<Document>,
    pub options: Settings,
    pub(super) suite: Suite,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Document {
    pub path: String,
    pub sha256: String,
}

/// The options that can change a result, each named as its flag.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Settings {
    pub mvd: Vec<String>,
    pub view: Option<String>,
    pub exchange: Option<String>,
    pub concept: Option<String>,
    pub unrated: Option<Level>,
    pub strict: bool,
    pub lang: Option<String>,
    pub schema: Option<String>,
    pub scope: ScopeMode,
    pub min_coverage: Option<f64>,
}

/// The list of all files, of whichever shard.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Suite {
    pub files: usize,
    /// Of the paths, each with a line feed after it.
    pub sha256: String,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Exporter {
    pub originating_system: String,
    pub preprocessor: String,
    pub files: usize,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct File {
    pub path: String,
    /// `None` if its bytes could not be read.
    pub sha256: Option<String>,
    /// Its position in the report's `models`; `None` if it is in `unreadable`.
    pub model: Option<usize>,
    pub originating_system: String,
    pub preprocessor: String,
    pub view_definitions: Vec<String>,
    /// How many of the model's first concepts are those of ifc-basics.
    pub basic_concepts: usize,
    pub out_of_scope: Vec<Outsider>,
}

/// All that is known of one file.
pub(super) struct Entry {
    pub file: File,
    pub report: Result<ModelReport, Unreadable>,
}

impl Terms {
    pub fn new(suite: &[PathBuf], views: &[&Views], options: Settings) -> Self {
        // A pipe cannot be read again, and gives the digest of its text in UTF-8.
        let bytes = |path: &str| Path::new(path).is_file().then(|| std::fs::read(path).ok())?;
        let sources = views.iter().flat_map(|views| &views.sources);
        let documents = sources.filter(|s| s.name != built_in::LIBRARY.name).map(|source| {
            let read = if source.is_built_in { None } else { bytes(&source.name) };
            let sha256 = sha256(read.as_deref().unwrap_or(source.text.as_bytes()));
            Document { path: source.name.clone(), sha256 }
        });
        let schema_file = options
            .schema
            .as_ref()
            .and_then(|path| Some(Document { path: path.clone(), sha256: sha256(&bytes(path)?) }));
        let suite = Suite::of(suite.iter().map(|path| path.display()));
        Self { views: documents.collect(), schema_file, options, suite }
    }
}

impl Suite {
    pub fn of(paths: impl ExactSizeIterator<Item = impl std::fmt::Display>) -> Self {
        let files = paths.len();
        let lines: String = paths.map(|path| format!("{path}\n")).collect();
        Self { files, sha256: sha256(lines.as_bytes()) }
    }
}

impl Settings {
    /// As on the command line, without the views and the defaults.
    pub(super) fn flags(&self) -> Vec<String> {
        let scope = match self.scope {
            ScopeMode::Auto => None,
            ScopeMode::On => Some("on".to_owned()),
            ScopeMode::Off => Some("off".to_owned()),
        };
        let quoted = |text: &Option<String>| text.as_ref().map(|text| format!("'{text}'"));
        let valued = [
            ("view", quoted(&self.view)),
            ("exchange", quoted(&self.exchange)),
            ("concept", quoted(&self.concept)),
            ("unrated", self.unrated.map(|level| level.to_string())),
            ("lang", self.lang.clone()),
            ("schema", self.schema.clone()),
            ("scope", scope),
            ("min-coverage", self.min_coverage.map(|percent| percent.to_string())),
        ];
        let valued =
            valued.into_iter().filter_map(|(flag, value)| Some(format!("--{flag} {}", value?)));
        valued.chain(self.strict.then(|| "--strict".to_owned())).collect()
    }
}

impl File {
    pub fn note_on_scope(&self) -> Option<String> {
        let parts = self.out_of_scope.iter().filter(|outsider| !outsider.is_reported);
        let parts: Vec<_> =
            parts.map(|o| format!("{} {}", grouped(o.instances), o.entity)).collect();
        (!parts.is_empty()).then(|| {
            let parts = listed(&parts, "and", 8);
            format!("also outside the view, but used only by what is reported: {parts}")
        })
    }
}

impl Exporter {
    /// `Revit 2026 (IFC 26.1)`
    pub fn name(&self) -> String {
        match (self.originating_system.trim(), self.preprocessor.trim()) {
            ("", "") => "not named".to_owned(),
            (only, "") | ("", only) => only.to_owned(),
            (system, preprocessor) if system == preprocessor => system.to_owned(),
            (system, preprocessor) => format!("{system} ({preprocessor})"),
        }
    }
}

impl Certificate {
    /// One run and a merge both end here, which is why they give the same bytes.
    pub(super) fn new(terms: Terms, shard: Option<Shard>, entries: Vec<Entry>) -> Self {
        let (mut report, mut files) = (Report::new(Vec::new(), Vec::new()), Vec::new());
        let mut exporters: BTreeMap<_, usize> = BTreeMap::new();
        for Entry { file, report: checked } in entries {
            let model = checked.is_ok().then_some(report.models.len());
            match checked {
                Ok(checked) => {
                    let names = (file.originating_system.clone(), file.preprocessor.clone());
                    *exporters.entry(names).or_default() += 1;
                    report.models.push(checked);
                }
                Err(unreadable) => report.unreadable.push(unreadable),
            }
            files.push(File { model, ..file });
        }
        let exporters = exporters.into_iter().map(|((originating_system, preprocessor), files)| {
            Exporter { originating_system, preprocessor, files }
        });
        let of_view = files.iter().enumerate().filter_map(|(position, file)| {
            let (basics, view) = report.models[file.model?].concepts.split_at(file.basic_concepts);
            Some((position, if terms.options.mvd.is_empty() { basics } else { view }))
        });
        let statement = Statement {
            format: FORMAT,
            shard,
            verdict: None,
            reason: String::new(),
            exporters: exporters.collect(),
            coverage: shard.is_none().then(|| Coverage::of(of_view)),
            terms,
            files,
        };
        let mut certificate = Self { statement, report };
        certificate.judge();
        certificate
    }

    fn judge(&mut self) {
        let (report, is_short) = (&self.report, self.lacks_coverage());
        let has = |verdict| report.models.iter().any(|model| model.verdict == verdict);
        let verdict = if is_short || has(Verdict::Fails) {
            Verdict::Fails
        } else if has(Verdict::Inconclusive) || !report.unreadable.is_empty() {
            Verdict::Inconclusive
        } else if has(Verdict::Conforms) {
            Verdict::Conforms
        } else {
            Verdict::Unrated
        };
        let statement = &mut self.statement;
        let tally =
            if statement.files.is_empty() { "no model".to_owned() } else { report.summary() };
        statement.reason = match (statement.shard, statement.terms.options.min_coverage) {
            (Some(_), _) => format!("{tally}; no verdict until all shards are merged"),
            (None, Some(least)) if is_short => format!("{tally}; coverage is below {least}%"),
            (None, _) => tally,
        };
        statement.verdict = statement.shard.is_none().then_some(verdict);
    }

    /// Whether a whole suite falls short of `--min-coverage`.
    pub fn lacks_coverage(&self) -> bool {
        let Statement { coverage, terms, .. } = &self.statement;
        coverage
            .as_ref()
            .zip(terms.options.min_coverage)
            .is_some_and(|(c, least)| !c.reaches(least))
    }

    /// Each file with its report, or with why it has none.
    pub(super) fn files(&self) -> impl Iterator<Item = (&File, Result<&ModelReport, &Unreadable>)> {
        let mut unreadable = self.report.unreadable.iter();
        self.statement.files.iter().filter_map(move |file| match file.model {
            Some(index) => Some((file, Ok(&self.report.models[index]))),
            None => Some((file, Err(unreadable.next()?))),
        })
    }

    /// The verdict, or which shard this is.
    pub(super) fn headline(&self) -> String {
        let Statement { shard, verdict, .. } = self.statement;
        shard.map(|shard| shard.to_string()).or(verdict.map(|v| v.to_string())).unwrap_or_default()
    }

    /// Why stages were skipped or had nothing to judge, each reason once.
    pub(super) fn remarks(&self) -> Vec<String> {
        let mut counts: BTreeMap<_, usize> = BTreeMap::new();
        let results = self.report.models.iter().flat_map(|model| &model.stages);
        for result in results.filter(|result| !result.outcome.is_decided()) {
            *counts.entry((result.stage, result.outcome.word(), &result.reason)).or_default() += 1;
        }
        let remarks = counts.into_iter().map(|((stage, outcome, reason), files)| {
            format!("{}: {outcome} in {}: {reason}", stage.title(), counted(files, "file"))
        });
        remarks.chain([format!("Schema: {}", super::stages::WHERE_RULES)]).collect()
    }

    /// What changed in the whole suite; `None` without a baseline.
    pub(super) fn since_baseline(&self) -> Option<String> {
        let comparisons = || self.report.models.iter().filter_map(|model| model.baseline.as_ref());
        comparisons().next()?;
        let sum = |count: fn(&Changes) -> usize| comparisons().map(count).sum::<usize>();
        let mut sentence = format!(
            "{}, {}, {} fixed, {} known",
            counted(sum(|c| c.new_errors), "new error"),
            counted(sum(|c| c.new_warnings), "new warning"),
            grouped(sum(|c| c.fixed.len())),
            grouped(sum(|c| c.known)),
        );
        let absent = &self.report.absent_models;
        let of_absent: usize = absent.iter().map(|model| model.not_rechecked).sum();
        if let count @ 1.. = sum(|c| c.not_rechecked) + of_absent {
            sentence += &format!(", {} not rechecked", grouped(count));
        }
        if !absent.is_empty() {
            sentence += &format!("; {} no longer in the suite", counted(absent.len(), "file"));
        }
        Some(sentence)
    }
}
