//! Makes a report of sections. No other place gives a verdict.

use std::sync::Arc;

use super::counts::{Counts, Part};
use super::level::worse;
use super::section::append_findings;
use super::subject::Subject;
use super::{
    Doubt, ExchangeResult, ModelReport, Report, Section, SectionKind, Severity, Stage,
    StageOutcome, StageResult, Verdict, ViewResult,
};
use crate::words::{counted, listed};

/// A concept is required if a finding of it can be as grave as `fail_on`. The findings stay packed.
pub(crate) fn judge(
    subject: Subject,
    mut sections: Vec<Section>,
    fail_on: Severity,
) -> ModelReport {
    let mut judged = Vec::new();
    let mut exchanges = Vec::new();
    let mut view_results = Vec::new();
    for section in &mut sections {
        doubt_the_undetermined(section, &subject.path);
        weigh_doubts(section, fail_on);
        let counts = Counts::of(section, Part::Whole, &subject.doubts, fail_on);
        let Section { stage, kind, has_where_rules, .. } = *section;
        judged.push(Judged { stage, kind, has_where_rules, counts });
        view_results.extend(results_of_views(section, &subject.doubts, fail_on));
        for (name, uuid) in &section.exchanges {
            let counts = Counts::of(section, Part::Exchange(name), &subject.doubts, fail_on);
            exchanges.push(ExchangeResult {
                name: name.clone(),
                uuid: uuid.clone(),
                verdict: counts.verdict(),
                errors: counts.errors,
                warnings: counts.warnings,
            });
        }
    }
    let verdict = verdict_of(&judged);
    let waived = judged.iter().map(|section| section.counts.waived).sum();
    let mut reason = reason_of(&judged, verdict);
    if waived > 0 {
        reason += &format!("; {} waived", counted(waived, "finding"));
    }
    let mut report = ModelReport {
        path: subject.path,
        schema: subject.schema,
        instances: subject.instances,
        time_stamp: subject.time_stamp,
        guessed_encoding: subject.guessed_encoding,
        project: subject.project,
        only_entity: subject.only_entity,
        verdict,
        reason,
        waived,
        errors: judged.iter().map(|section| section.counts.errors).sum(),
        warnings: judged.iter().map(|section| section.counts.warnings).sum(),
        views: Vec::new(),
        view_results,
        exchanges,
        stages: judged.iter().filter_map(Judged::as_stage).collect(),
        concepts: Vec::new(),
        rules: Vec::new(),
        findings: Vec::new(),
        waived_findings: Vec::new(),
        waiver_uses: subject.waiver_uses,
        idle_concepts: Vec::new(),
        is_incomplete: !subject.doubts.is_empty(),
        doubts: subject.doubts,
        model_faults: subject.faults,
        view_faults: Vec::new(),
        notes: subject.notes,
        baseline: None,
        element_ids: subject.element_ids,
        packed: Vec::new(),
        packed_waived: Vec::new(),
    };
    for section in sections {
        add_section(&mut report, section, fail_on);
    }
    report
}

/// Views that share a name are one: a report knows a concept's view by nothing else.
fn results_of_views(section: &Section, of_model: &[Doubt], fail_on: Severity) -> Vec<ViewResult> {
    let mut results: Vec<ViewResult> = Vec::new();
    for name in &section.views {
        if results.iter().any(|result| result.name == *name) {
            continue;
        }
        let counts = Counts::of(section, Part::View(name), of_model, fail_on);
        results.push(ViewResult {
            name: name.clone(),
            verdict: counts.verdict(),
            passed: counts.passed,
            errors: counts.errors,
            warnings: counts.warnings,
            undetermined: counts.undetermined,
        });
    }
    results
}

/// The verdict of a whole suite.
pub(crate) fn judge_suite(report: &Report, lacks_coverage: bool) -> Verdict {
    let has = |verdict| report.models.iter().any(|model| model.verdict == verdict);
    if lacks_coverage || has(Verdict::Fails) {
        Verdict::Fails
    } else if has(Verdict::Inconclusive)
        || !report.unreadable.is_empty()
        || !report.doubts.is_empty()
    {
        Verdict::Inconclusive
    } else if has(Verdict::Conforms) {
        Verdict::Conforms
    } else {
        Verdict::Unrated
    }
}

/// A source says why a concept is undetermined. One that does not must still not pass.
fn doubt_the_undetermined(section: &mut Section, path: &str) {
    let mut is_explained = vec![false; section.concepts.len()];
    let in_doubt = section.doubts.iter().flat_map(|doubt| &doubt.concept_indexes);
    for &index in in_doubt.chain(&section.restated_concepts) {
        is_explained[index] = true;
    }
    for (index, concept) in section.concepts.iter().enumerate() {
        if !concept.undetermined.is_empty() && !is_explained[index] {
            let message =
                format!("{} could not be decided", counted(concept.undetermined.len(), "instance"));
            let doubt = Doubt::new("undetermined", path, message, "`mvdcheck explain` shows why");
            section.doubts.push(Doubt { concept_indexes: vec![index], ..doubt });
        }
    }
}

/// A doubt of concepts is as grave as their levels, and none if they are not rated.
fn weigh_doubts(section: &mut Section, fail_on: Severity) {
    let concepts = &section.concepts;
    section.doubts.retain_mut(|doubt| {
        if !doubt.concept_indexes.is_empty() {
            doubt.concept_indexes.retain(|&index| concepts[index].is_rated());
            let at_stake = doubt
                .concept_indexes
                .iter()
                .map(|&index| concepts[index].consequences().at_stake());
            let Some(severity) = at_stake.fold(None, worse) else { return false };
            doubt.severity = severity;
        }
        doubt.affects_verdict = doubt.severity <= fail_on;
        true
    });
}

struct Judged {
    stage: Option<Stage>,
    kind: SectionKind,
    has_where_rules: bool,
    counts: Counts,
}

impl Judged {
    /// `None` if it was skipped.
    fn verdict(&self) -> Option<Verdict> {
        if matches!(self.kind, SectionKind::Skipped(_)) {
            None
        } else {
            Some(self.counts.verdict())
        }
    }

    fn as_stage(&self) -> Option<StageResult> {
        let outcome = match self.verdict() {
            Some(Verdict::Conforms) => StageOutcome::Passed,
            Some(Verdict::Fails) => StageOutcome::Failed,
            Some(Verdict::Inconclusive) => StageOutcome::Inconclusive,
            Some(Verdict::Unrated) => StageOutcome::Unrated,
            None => StageOutcome::Skipped,
        };
        let Counts { errors, warnings, waived, .. } = self.counts;
        Some(StageResult {
            stage: self.stage?,
            outcome,
            errors,
            warnings,
            waived,
            has_where_rules: self.has_where_rules,
            reason: self.counts.reason(),
        })
    }
}

/// The last section is what was asked for, so an earlier one cannot conform in its place.
fn verdict_of(sections: &[Judged]) -> Verdict {
    let verdicts: Vec<_> = sections.iter().filter_map(Judged::verdict).collect();
    for grave in [Verdict::Fails, Verdict::Inconclusive] {
        if verdicts.contains(&grave) {
            return grave;
        }
    }
    verdicts.last().copied().unwrap_or(Verdict::Unrated)
}

fn reason_of(sections: &[Judged], verdict: Verdict) -> String {
    let Some(concepts) = sections.iter().find(|section| section.stage.is_none()) else {
        return reason_of_stages(sections, verdict);
    };
    let mut reason = String::new();
    for section in sections {
        let Some(stage) = section.stage else { continue };
        let mut counts = Vec::new();
        for (count, noun) in
            [(section.counts.errors, "error"), (section.counts.warnings, "warning")]
        {
            if count > 0 {
                counts.push(counted(count, noun));
            }
        }
        if !counts.is_empty() {
            reason += &format!("{} against the {}; ", counts.join(" and "), stage.word());
        }
        if section.counts.is_undecided_alone() {
            reason += &format!("{}; ", section.counts.reason());
        }
    }
    if !reason.is_empty() {
        reason += "concepts: ";
    }
    reason + &concepts.counts.reason()
}

fn reason_of_stages(sections: &[Judged], verdict: Verdict) -> String {
    let alike: Vec<_> =
        sections.iter().filter(|section| section.verdict() == Some(verdict)).collect();
    let names: Vec<_> = alike.iter().filter_map(|section| section.stage.map(Stage::word)).collect();
    let stages = listed(&names, "and", names.len());
    let errors = sections.iter().map(|section| section.counts.errors).sum();
    let reason = match (verdict, alike.last(), names.last()) {
        (Verdict::Fails, ..) => format!("{} in {stages}", counted(errors, "error")),
        (Verdict::Inconclusive, ..) => format!("{stages} could not be decided"),
        (Verdict::Unrated, Some(last), Some(name)) => format!("{name}: {}", last.counts.reason()),
        _ => format!("no errors in {stages}"),
    };
    match sections.iter().map(|section| section.counts.warnings).sum() {
        0 => reason,
        warnings => format!("{reason}; {}", counted(warnings, "warning")),
    }
}

fn add_section(report: &mut ModelReport, mut section: Section, fail_on: Severity) {
    section.shift_concepts(report.concepts.len());
    for mut concept in section.concepts {
        let consequences = concept.consequences();
        concept.errors = concept.count(consequences, Severity::Error);
        concept.warnings = concept.count(consequences, Severity::Warning);
        if !concept.has_result() && consequences.is_required(fail_on) {
            report.idle_concepts.push(report.concepts.len());
        }
        report.concepts.push(concept);
    }
    for finding in section.findings.iter_mut().chain(&mut section.waived) {
        finding.stage = section.stage;
        if let (Some(stage), SectionKind::Validation) = (section.stage, section.kind)
            && finding.cause.concept_name.is_none()
        {
            let cause = Arc::make_mut(&mut finding.cause);
            cause.concept_name = Some(stage.title_of(&cause.code));
        }
    }
    append_findings(&mut report.packed, section.findings);
    append_findings(&mut report.packed_waived, section.waived);
    report.rules.append(&mut section.rules);
    for doubt in section.doubts {
        report.is_incomplete |= doubt.affects_verdict;
        report.doubts.push(doubt);
    }
    report.views.append(&mut section.views);
    report.view_faults.append(&mut section.view_faults);
    for note in section.notes {
        if !report.notes.contains(&note) {
            report.notes.push(note);
        }
    }
}
