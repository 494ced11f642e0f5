//! Compares a report with an earlier one: what is new, known, fixed or removed.
//!
//! In doubt a finding is new, and an earlier one is not called fixed.

mod gone;
mod models;

use std::borrow::Cow;
use std::hash::Hash;

use gone::{Fate, Fates};

use super::{Changes, Finding, ModelReport, Report, Severity, Stage};
use crate::pairing::Pairing;
use crate::words::counted;

impl Report {
    /// Marks each finding as new or known, and gives each model its [`Changes`]. Verdicts stay as
    /// they are, but from now on only new findings fail a [`Gate`](crate::Gate).
    pub fn compare_with(&mut self, baseline: &Report) {
        let baseline = unpacked(baseline);
        let baseline = &*baseline;
        for model in &mut self.models {
            model.unpack();
        }
        let partners = models::pair_models(baseline, self);
        self.absent_models = models::absent_models(baseline, self, &partners);
        let is_worded_alike = baseline.version == self.version;
        for (model, partner) in self.models.iter_mut().zip(partners) {
            for finding in &mut model.findings {
                finding.is_new = Some(true);
            }
            let mut changes = match partner {
                Some(index) => compare(&baseline.models[index], model, is_worded_alike),
                None => Changes::default(),
            };
            count_findings(model, &mut changes);
            model.baseline = Some(changes);
        }
    }
}

fn unpacked(report: &Report) -> Cow<'_, Report> {
    if report.models.iter().all(|model| model.packed.is_empty()) {
        return Cow::Borrowed(report);
    }
    let mut report = report.clone();
    for model in &mut report.models {
        model.unpack();
    }
    Cow::Owned(report)
}

/// A concept's finding that was counted and not listed cannot be known.
fn count_findings(model: &ModelReport, changes: &mut Changes) {
    changes.new_errors = model.concepts.iter().map(|concept| concept.errors).sum();
    changes.new_warnings = model.concepts.iter().map(|concept| concept.warnings).sum();
    for finding in &model.findings {
        let new = match finding.severity {
            Severity::Error => &mut changes.new_errors,
            Severity::Warning => &mut changes.new_warnings,
        };
        if finding.concept_index.is_none() {
            *new += 1;
        }
        if finding.is_new == Some(false) {
            *new = new.saturating_sub(1);
            changes.known += 1;
        }
    }
}

fn compare(earlier: &ModelReport, current: &mut ModelReport, is_worded_alike: bool) -> Changes {
    let mut changes = Changes { path: Some(earlier.path.clone()), ..Changes::default() };
    let mut concepts = Pairing::new(&earlier.concepts, &current.concepts);
    concepts.in_order(|concept| (&concept.uuid, &concept.name, &concept.entity));
    concepts.where_unique(|concept| Some((&concept.name, &concept.entity)));
    concepts.where_unique(|concept| Some((&concept.uuid, &concept.entity)));

    // From here on, earlier findings point to the current concepts.
    let mut before = Vec::new();
    for finding in &earlier.findings {
        match finding.concept_index.map(|index| concepts.current_of.get(index).copied().flatten()) {
            Some(None) => changes.not_rechecked += 1,
            index => before.push(Finding {
                concept_index: index.flatten(),
                is_new: None,
                ..finding.clone()
            }),
        }
    }

    let indexes = current.findings.iter().filter_map(|finding| finding.concept_index);
    let of_added_concepts =
        indexes.filter(|&index| concepts.earlier_of.get(index) == Some(&None)).count();

    let Pairing { current_of: current_concept_of, .. } = concepts;

    // The wording only tells apart findings with one key: it changes with values.
    let key = |finding| key(finding, is_worded_alike);
    let mut findings = Pairing::new(&before, &current.findings);
    findings.in_order(|f| (key(f), cause(f), &f.message, &f.label));
    findings.in_order(|f| (key(f), cause(f), &f.name));
    findings.in_order(|f| (key(f), cause(f)));
    findings.in_order(key);
    let Pairing { earlier_of, current_of, .. } = findings;
    for (finding, partner) in current.findings.iter_mut().zip(earlier_of) {
        finding.is_new = Some(partner.is_none_or(|old| is_worse(finding, &before[old])));
    }

    let fates = Fates::new(current, earlier, &current_concept_of);
    let missing = before.into_iter().zip(current_of).filter(|(_, partner)| partner.is_none());
    let missing = missing.map(|(finding, _)| finding).collect();
    for finding in without_the_waived(missing, current, is_worded_alike) {
        match fates.of(&finding) {
            Fate::Fixed => changes.fixed.push(finding),
            Fate::Removed => changes.removed.push(finding),
            Fate::NotRechecked => changes.not_rechecked += 1,
        }
    }
    if of_added_concepts > 0 {
        let findings = counted(of_added_concepts, "new finding");
        current
            .notes
            .push(format!("concepts that the baseline did not check account for {findings}"));
    }
    if let Some(note) = note_on_added_rules(earlier, current) {
        current.notes.push(note);
    }
    changes
}

/// A finding that is waived now has not been fixed.
fn without_the_waived(
    missing: Vec<Finding>,
    current: &ModelReport,
    is_worded_alike: bool,
) -> Vec<Finding> {
    let mut waived = Pairing::new(&missing, &current.waived_findings);
    waived.in_order(|finding| (key(finding, is_worded_alike), cause(finding)));
    waived.in_order(|finding| key(finding, is_worded_alike));
    let Pairing { current_of, .. } = waived;
    let left = missing.into_iter().zip(current_of).filter(|(_, partner)| partner.is_none());
    left.map(|(finding, _)| finding).collect()
}

fn note_on_added_rules(earlier: &ModelReport, current: &ModelReport) -> Option<String> {
    let mut count = 0;
    for finding in &current.findings {
        let is_added = match finding.stage {
            Some(Stage::Rules) => !earlier.rules.contains(&finding.code),
            _ => finding.is_of_where_rule() && !earlier.has_checked_where_rules(),
        };
        count += usize::from(is_added);
    }
    let findings = counted(count, "new finding");
    (count > 0).then(|| format!("rules that the baseline did not check account for {findings}"))
}

fn is_worse(now: &Finding, before: &Finding) -> bool {
    now.severity < before.severity
        || now.count > before.count
        || now.facets.iter().any(|facet| !before.facets.contains(facet))
}

fn cause(finding: &Finding) -> &str {
    finding.facts().lasting_cause()
}

fn global_id(finding: &Finding) -> Option<&str> {
    finding.global_id.as_deref().filter(|id| !id.trim().is_empty())
}

/// The element and what is asked of it. Instance numbers change with every export.
fn key(finding: &Finding, is_worded_alike: bool) -> impl Hash + Eq {
    // The GlobalId of a property set often does too.
    let own_id = global_id(finding).filter(|_| finding.owner_global_id.is_none());
    let element = own_id.ok_or((&finding.owner_global_id, &finding.entity, &finding.name));
    // Only the cause tells these apart, and another version of mvdcheck may word it otherwise.
    let is_vague = match finding.stage {
        Some(Stage::Schema) => finding.attribute.is_none(),
        Some(Stage::Rules) => true,
        _ => finding.instance.is_some() && element.is_err(),
    };
    let cause = Some(cause(finding)).filter(|_| is_vague && is_worded_alike);
    (
        element,
        finding.concept_index.ok_or(&finding.concept),
        &finding.code,
        (&finding.attribute, &finding.found_type),
        cause,
    )
}
