//! The stages of one model, and the report that they add up to.

use rustc_hash::FxHashMap;

use crate::Result;
use crate::model::{FaultKind, Model};
use crate::mvdxml::eval::Progress;
use crate::mvdxml::withhold::{Faulty, Withheld};
use crate::report::{
    Checker, Detail, Finding, ModelReport, Severity, Stage, StageOutcome, StageResult, Verdict,
};
use crate::validate::{self, Violation};
use crate::words::{counted, grouped, listed};

/// What one stage found.
pub(super) struct Staged {
    pub result: StageResult,
    pub findings: Vec<Finding>,
}

impl Staged {
    pub fn skipped(stage: Stage, reason: &str) -> Self {
        let (outcome, reason) = (StageOutcome::Skipped, reason.to_owned());
        let result = StageResult { stage, outcome, errors: 0, warnings: 0, reason };
        Self { result, findings: Vec::new() }
    }

    /// A stage before the concepts, with no finding yet.
    pub fn begun(stage: Stage, model: &Model) -> Self {
        let mut staged = Self::skipped(stage, "");
        staged.result.outcome = StageOutcome::Passed;
        if stage != Stage::Syntax && has_unread_parts(model) {
            staged.result.outcome = StageOutcome::Inconclusive;
            staged.result.reason = "a part of the file could not be read".to_owned();
        }
        staged
    }

    pub fn of_violations(
        stage: Stage,
        model: &Model,
        violations: &[Violation],
        detail: Detail,
    ) -> Self {
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        for violation in violations {
            *counts.entry(violation.code).or_default() += violation.unlisted.max(1) as usize;
        }
        let most = match detail {
            Detail::All => usize::MAX,
            Detail::AtMost(most) => most.div_ceil(counts.len().max(1)),
        };
        let mut staged = Self::begun(stage, model);
        let mut listed: FxHashMap<&str, usize> = FxHashMap::default();
        for violation in violations.iter().filter(|violation| violation.unlisted == 0) {
            let Violation { code, line, instance, message, cause, .. } = violation;
            let listed = listed.entry(code).or_default();
            if *listed < most {
                *listed += 1;
                let on = instance.map(|instance| (model, instance));
                let finding =
                    Finding::new(Severity::Error, code, on, message.clone(), cause.clone());
                staged.add(Finding { line: Some(*line), ..finding }, 1);
            }
        }
        let mut counts = Vec::from_iter(counts);
        counts.sort_unstable();
        for (code, count) in counts {
            let rest = count - listed.get(code).unwrap_or(&0);
            if rest > 0 {
                let message = format!("{} more of this kind are not listed", grouped(rest));
                let cause = "more of this kind are not listed".to_owned();
                staged.add(Finding::new(Severity::Error, code, None, message, cause), rest);
            }
        }
        staged
    }

    /// Adds a finding that stands for `count`.
    pub fn add(&mut self, finding: Finding, count: usize) {
        let result = &mut self.result;
        match finding.severity {
            Severity::Error => {
                result.errors += count;
                result.outcome = StageOutcome::Failed;
            }
            Severity::Warning => result.warnings += count,
        }
        // Every format groups findings under this name.
        let title = format!("{}: {}", result.stage.title(), finding.code);
        self.findings.push(Finding {
            stage: Some(result.stage),
            concept_name: Some(title),
            ..finding
        });
    }
}

fn has_unread_parts(model: &Model) -> bool {
    FaultKind::ALL.iter().any(|&kind| kind.loses_data() && model.fault_count(kind) > 0)
}

/// Checks concepts, without the findings that follow from the model's faults.
pub(super) fn check_concepts(
    checker: &Checker<'_>,
    model: &Model,
    faulty: &Faulty<'_>,
    detail: Detail,
    progress: Progress<'_>,
) -> Result<ModelReport> {
    let mut withheld = Withheld::default();
    let mut report = checker.check_revised(model, detail, progress, |evaluation, outcomes| {
        withheld = faulty.withhold(evaluation, outcomes);
    })?;
    report.is_incomplete &= !withheld.hides_nothing || has_unread_parts(model);
    if withheld.count > 0 {
        report.notes.push(format!(
            "{}: a fault of syntax or schema leaves {} undetermined",
            listed(&report.views, "and", 2),
            counted(withheld.count, "result"),
        ));
    }
    Ok(report)
}

/// Marks a report of concepts as one stage.
pub(super) fn as_stage(mut report: ModelReport, stage: Stage) -> ModelReport {
    let outcome = match report.verdict {
        Verdict::Conforms => StageOutcome::Passed,
        Verdict::Fails => StageOutcome::Failed,
        Verdict::Inconclusive => StageOutcome::Inconclusive,
        Verdict::Unrated => StageOutcome::Unrated,
    };
    let ModelReport { errors, warnings, .. } = report;
    report.stages.push(StageResult {
        stage,
        outcome,
        errors,
        warnings,
        reason: report.reason.clone(),
    });
    report.findings.iter_mut().for_each(|finding| finding.stage = Some(stage));
    report
}

/// Adds the concepts of another report on the same model.
pub(super) fn append(report: &mut ModelReport, later: ModelReport) {
    let offset = report.concepts.len();
    report.findings.extend(later.findings.into_iter().map(|finding| Finding {
        concept_index: finding.concept_index.map(|index| index + offset),
        ..finding
    }));
    report.errors += later.errors;
    report.warnings += later.warnings;
    report.is_incomplete |= later.is_incomplete;
    report.concepts.extend(later.concepts);
    report.views.extend(later.views);
    report.exchanges.extend(later.exchanges);
    report.stages.extend(later.stages);
    report.view_faults.extend(later.view_faults);
    for note in later.notes {
        if !report.notes.contains(&note) {
            report.notes.push(note);
        }
    }
}

/// Puts stages before those of the report.
pub(super) fn prepend(report: &mut ModelReport, earlier: Vec<Staged>) {
    for Staged { result, findings } in earlier.into_iter().rev() {
        report.errors += result.errors;
        report.warnings += result.warnings;
        report.findings.splice(..0, findings);
        report.stages.insert(0, result);
    }
}

/// Gives the report the verdict of all its stages together.
pub(super) fn conclude(report: &mut ModelReport) {
    let those = |outcome| -> Vec<_> {
        let stages = report.stages.iter().filter(|result| result.outcome == outcome);
        stages.map(|result| result.stage.word()).collect()
    };
    let (failed, open) = (those(StageOutcome::Failed), those(StageOutcome::Inconclusive));
    // The view has the last word if there is one, so that ifc-basics cannot pass in its place.
    let last = report.stages.iter().rfind(|result| result.outcome != StageOutcome::Skipped);
    let (verdict, reason) = match last {
        _ if !failed.is_empty() => {
            let errors = counted(report.errors, "error");
            (Verdict::Fails, format!("{errors} in {}", listed(&failed, "and", 5)))
        }
        _ if !open.is_empty() => {
            (Verdict::Inconclusive, format!("{} could not be decided", listed(&open, "and", 5)))
        }
        Some(last) if last.outcome == StageOutcome::Unrated => {
            (Verdict::Unrated, format!("{}: {}", last.stage.word(), last.reason))
        }
        _ => (
            Verdict::Conforms,
            format!("no errors in {}", listed(&those(StageOutcome::Passed), "and", 5)),
        ),
    };
    report.verdict = verdict;
    report.reason = match report.warnings {
        0 => reason,
        warnings => format!("{reason}; {}", counted(warnings, "warning")),
    };
}

pub(super) const WHERE_RULES: &str =
    "EXPRESS WHERE rules are covered only as far as ifc-basics has them";

/// An ordinary check, with the schema stage added.
pub(crate) fn check_validated(
    checker: &Checker<'_>,
    model: &Model,
    detail: Detail,
    progress: Progress<'_>,
) -> Result<ModelReport> {
    let violations = validate::schema(model);
    let faulty = Faulty::new(model, &violations);
    let mut report = check_concepts(checker, model, &faulty, detail, progress)?;
    let of_schema = FaultKind::ALL.iter().filter(|&&kind| validate::is_schema_fault(kind));
    report.model_faults.retain(|fault| of_schema.clone().all(|kind| kind.code() != fault.code));
    let schema = Staged::of_violations(Stage::Schema, model, &violations, detail);
    if schema.result.errors > 0 {
        let errors = counted(schema.result.errors, "error");
        report.verdict = Verdict::Fails;
        report.reason = format!("{errors} against the schema; concepts: {}", report.reason);
    }
    prepend(&mut report, vec![schema]);
    report.notes.push(format!("the model was validated against its schema; {WHERE_RULES}"));
    Ok(report)
}
