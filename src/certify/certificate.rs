//! The certificate as data. Its JSON form is the report of `check`, with one more member.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use super::Shard;
use super::coverage::Coverage;
use super::scorecard::{self, PartUse, Score};
use super::terms::Terms;
use crate::mvdxml::scope::Outsider;
use crate::report::junit;
use crate::result::{ElementIds, VERSION, judge_suite};
use crate::words::{counted, grouped, listed};
use crate::{
    Changes, Format, Gate, ModelReport, Report, Stage, Status, Unreadable, Verdict, WriteOptions,
};

/// The version of the `certificate` member. Fields may be added within one version, never changed.
pub(super) const FORMAT: u32 = 1;

/// What a suite of exports was found to be. It serializes as the JSON certificate.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Certificate {
    #[serde(rename = "certificate")]
    pub(super) statement: Statement,
    #[serde(flatten)]
    pub(super) report: Report,
}

/// What is said of the suite.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Statement {
    /// The version of this member.
    #[cfg_attr(test, schemars(extend("const" = FORMAT)))]
    pub format: u32,
    /// `None` in a whole certificate.
    pub shard: Option<Shard>,
    /// `None` in a shard, as is `coverage`.
    pub verdict: Option<Verdict>,
    pub reason: String,
    /// The versions of mvdcheck that checked the shards, unless that is only the one that merged them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub checked_with: Vec<String>,
    pub exporters: Vec<Exporter>,
    #[serde(flatten)]
    pub terms: Terms,
    pub files: Vec<File>,
    pub coverage: Option<Coverage>,
    /// Which parts of IFC the suite uses. A shard has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scorecard: Option<Vec<Score>>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Exporter {
    pub originating_system: String,
    pub preprocessor: String,
    pub files: usize,
}

#[derive(Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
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
    /// The parts of IFC that it uses. The first release did not tell them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parts: Option<Vec<PartUse>>,
    /// Only in a shard, for the merge to compare with a baseline.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub element_ids: Option<ElementIds>,
}

/// All that is known of one file.
pub(super) struct Entry {
    pub file: File,
    pub report: Result<ModelReport, Unreadable>,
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
    /// The verdict of the suite; `None` for a shard.
    pub fn verdict(&self) -> Option<Verdict> {
        self.statement.verdict
    }

    /// The reason for the verdict, in a few words.
    pub fn reason(&self) -> &str {
        &self.statement.reason
    }

    /// The percentage of the rated concepts that the suite exercises; `None` for a shard, or if none is rated.
    pub fn coverage(&self) -> Option<f64> {
        self.statement.coverage.as_ref()?.percent
    }

    /// The result of each file.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// As [`Report::compare_with`].
    pub fn compare_with(&mut self, baseline: &Report) {
        self.report.compare_with(baseline);
    }

    /// How the run ends: as its report does, and failed if the coverage falls short.
    pub fn status(&self, gate: Gate) -> Status {
        let of_coverage = if self.lacks_coverage() { Status::Failed } else { Status::Passed };
        self.report.status(gate).max(of_coverage)
    }

    /// Text, HTML and JSON are the certificate; the other formats hold its report.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: &mut dyn Write, options: &WriteOptions) -> io::Result<()> {
        match options.format {
            Format::Text | Format::Json => options
                .write_text_or_json(out, self, |out| super::text::write(out, self, options.length)),
            Format::Html => super::html::write(out, self),
            Format::Junit => {
                let shortfall = Some(self.reason()).filter(|_| self.lacks_coverage());
                junit::write(out, &self.report, options.gate, shortfall)
            }
            _ => self.report.write(out, options),
        }
    }

    /// `mvdcheck 0.1.0`, or all the versions that checked its shards.
    pub(super) fn checked_with(&self) -> String {
        match &self.statement.checked_with[..] {
            [] => format!("mvdcheck {VERSION}"),
            versions => format!("mvdcheck {}", listed(versions, "and", versions.len())),
        }
    }

    /// One run and a merge both end here, which is why they give the same bytes. `report` has no model yet.
    pub(super) fn new(
        terms: Terms,
        shard: Option<Shard>,
        entries: Vec<Entry>,
        mut report: Report,
        checked_with: Vec<String>,
    ) -> Self {
        let mut files = Vec::new();
        let mut exporters: BTreeMap<_, usize> = BTreeMap::new();
        for Entry { mut file, report: checked } in entries {
            let model = checked.is_ok().then_some(report.models.len());
            match checked {
                Ok(checked) => {
                    file.element_ids = shard.and_then(|_| checked.element_ids.clone());
                    let names = (file.originating_system.clone(), file.preprocessor.clone());
                    *exporters.entry(names).or_default() += 1;
                    report.add_model(checked);
                }
                Err(unreadable) => report.unreadable.push(unreadable),
            }
            files.push(File { model, ..file });
        }
        let exporters = exporters.into_iter().map(|((originating_system, preprocessor), files)| {
            Exporter { originating_system, preprocessor, files }
        });
        let of_view = files.iter().enumerate().filter_map(|(position, file)| {
            let first = if terms.options.mvd.is_empty() { 0 } else { file.basic_concepts };
            Some((position, &report.models[file.model?], first))
        });
        let statement = Statement {
            format: FORMAT,
            shard,
            verdict: None,
            reason: String::new(),
            checked_with,
            exporters: exporters.collect(),
            coverage: shard.is_none().then(|| Coverage::of(of_view)),
            scorecard: scorecard::of_suite(&files).filter(|_| shard.is_none()),
            terms,
            files,
        };
        let mut certificate = Self { statement, report };
        certificate.conclude();
        certificate
    }

    fn conclude(&mut self) {
        let (report, is_short) = (&self.report, self.lacks_coverage());
        let verdict = judge_suite(report, is_short);
        let mut tally =
            if self.statement.files.is_empty() { "no model".to_owned() } else { report.summary() };
        // As when only some shards are of the first release.
        let unchecked = self.files_without_where_rules();
        if 0 < unchecked && unchecked < report.models.len() {
            tally +=
                &format!("; {} not checked against the WHERE rules", counted(unchecked, "file"));
        }
        let statement = &mut self.statement;
        statement.reason = match (statement.shard, statement.terms.options.min_coverage) {
            (Some(_), _) => format!("{tally}; no verdict until all shards are merged"),
            (None, Some(least)) if is_short => format!("{tally}; coverage is below {least}%"),
            (None, _) => tally,
        };
        statement.verdict = statement.shard.is_none().then_some(verdict);
    }

    /// Whether a whole suite falls short of `--min-coverage`.
    fn lacks_coverage(&self) -> bool {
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
        let mut remarks: Vec<_> = remarks.collect();
        if let files @ 1.. = self.files_without_where_rules() {
            let files = counted(files, "file");
            remarks.push(format!("Schema: the WHERE rules were not checked in {files}"));
        }
        remarks
    }

    fn files_without_where_rules(&self) -> usize {
        self.report.models.iter().filter(|model| !model.has_checked_where_rules()).count()
    }

    /// Those that its files have.
    pub(super) fn stages(&self) -> Vec<Stage> {
        let has_rules = self.statement.terms.options.rules.is_some();
        Stage::ALL.into_iter().filter(|&stage| stage != Stage::Rules || has_rules).collect()
    }

    /// How far it foretells buildingSMART's Validation Service.
    pub(super) fn rules_in_words(&self) -> String {
        match self.statement.terms.options.rules.as_deref() {
            None => "buildingSMART's agreements were not checked; --rules all does that".to_owned(),
            Some("all") => {
                "all of buildingSMART's agreements and practices, and its header policy".to_owned()
            }
            Some(some) => {
                format!("only {}; --rules all checks the others too", some.replace(',', ", "))
            }
        }
    }

    /// `None` if there is no waiver.
    pub(super) fn waivers_in_words(&self) -> Option<String> {
        let (all, unused) = (self.report.waivers.len(), self.report.unused_waivers().len());
        let findings =
            counted(self.report.models.iter().map(|model| model.waived).sum(), "finding");
        match (all, unused) {
            (0, _) => None,
            (_, 0) => Some(format!("{findings} waived by {}", counted(all, "waiver"))),
            _ => Some(format!(
                "{findings} waived by {} of {}",
                grouped(all - unused),
                counted(all, "waiver")
            )),
        }
    }

    /// What changed in the whole suite; `None` without a baseline.
    pub(super) fn since_baseline(&self) -> Option<String> {
        let comparisons = || self.report.models.iter().filter_map(|model| model.baseline.as_ref());
        comparisons().next()?;
        let sum = |count: fn(&Changes) -> usize| comparisons().map(count).sum::<usize>();
        let mut sentence = format!(
            "{}, {}, {}",
            counted(sum(|c| c.new_errors), "new error"),
            counted(sum(|c| c.new_warnings), "new warning"),
            Changes::tally(sum(|c| c.fixed.len()), sum(|c| c.removed.len()), sum(|c| c.known)),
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

impl fmt::Debug for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Certificate")
            .field("verdict", &self.verdict())
            .field("reason", &self.reason())
            .finish_non_exhaustive()
    }
}
