//! Compares a report with an earlier one: what is new, what is known and what is fixed.
//!
//! In doubt a finding is new, and an earlier one is not called fixed.

use std::cmp::Reverse;
use std::path::Path;

use crate::pairing::Pairing;
use rustc_hash::FxHashSet;

use super::{AbsentModel, Changes, Finding, ModelReport, Report, Severity, Stage};
use crate::Result;
use crate::model::FaultKind;
use crate::mvdxml::view::Level;
use crate::report::json;
use crate::schema::Schema;
use crate::words::counted;

pub(crate) struct Baseline(Report);

impl Baseline {
    pub fn read(path: &Path) -> Result<Self> {
        json::read_report(path).map(Self)
    }

    /// Marks each finding of `report`, and gives each model its comparison. Verdicts stay.
    pub fn compare(&self, report: &mut Report) {
        let partners = pair_models(&self.0, report);
        report.absent_models = absent_models(&self.0, report, &partners);
        let is_worded_alike = self.0.version == report.version;
        for (model, partner) in report.models.iter_mut().zip(partners) {
            let mut comparison = match partner {
                Some(index) => compare(&self.0.models[index], model, is_worded_alike),
                None => Changes::default(),
            };
            for finding in &mut model.findings {
                match (*finding.is_new.get_or_insert(true), finding.severity) {
                    (false, _) => comparison.known += 1,
                    (true, Severity::Error) => comparison.new_errors += 1,
                    (true, Severity::Warning) => comparison.new_warnings += 1,
                }
            }
            model.baseline = Some(comparison);
        }
    }
}

impl Finding {
    /// Whether it makes the run fail.
    pub(crate) fn fails(&self, fail_on: Severity) -> bool {
        self.severity <= fail_on && self.is_new != Some(false)
    }
}

impl ModelReport {
    /// Whether it has a finding that makes the run fail, be that listed or only counted.
    pub(crate) fn fails(&self, fail_on: Severity) -> bool {
        let (errors, warnings) = match &self.baseline {
            Some(comparison) => (comparison.new_errors, comparison.new_warnings),
            None => (self.errors, self.warnings),
        };
        errors > 0 || (fail_on == Severity::Warning && warnings > 0)
    }

    pub(crate) fn fixed(&self) -> &[Finding] {
        self.baseline.as_ref().map_or(&[], |comparison| &comparison.fixed)
    }
}

/// Deliveries are renamed and moved, so the path is only the first thing to go by.
fn pair_models(earlier: &Report, current: &Report) -> Vec<Option<usize>> {
    let mut pairing = Pairing::new(&earlier.models, &current.models);
    pairing.in_order(|model| &model.path);
    pairing.where_unique(|model| Some(model.file_name()));
    fn ids<'r>(report: &'r Report, partners: &[Option<usize>]) -> Vec<(usize, FxHashSet<&'r str>)> {
        let left = report.models.iter().enumerate().filter(|(index, _)| partners[*index].is_none());
        left.map(|(index, model)| (index, model.findings.iter().filter_map(global_id).collect()))
            .collect()
    }
    let current_ids = ids(current, &pairing.earlier_of);
    let mut overlaps = Vec::new();
    for (old, old_ids) in ids(earlier, &pairing.current_of) {
        let shared = current_ids
            .iter()
            .map(|(new, ids)| (Reverse(ids.intersection(&old_ids).count()), old, *new));
        overlaps.extend(shared.filter(|(Reverse(count), ..)| *count > 0));
    }
    overlaps.sort_unstable();
    overlaps.into_iter().for_each(|(_, old, new)| pairing.join(old, new));
    // With a model unreadable on either side, those that are left need not belong together.
    if earlier.unreadable.is_empty() && current.unreadable.is_empty() {
        pairing.where_unique(|model| model.project.as_ref());
        if earlier.models.len() == 1 && current.models.len() == 1 {
            pairing.join(0, 0);
        }
    }
    pairing.earlier_of
}

/// One that is unreadable now is not absent: the report names it anyway.
fn absent_models(
    earlier: &Report,
    current: &Report,
    partners: &[Option<usize>],
) -> Vec<AbsentModel> {
    let paired: FxHashSet<_> = partners.iter().flatten().collect();
    let unreadable: FxHashSet<_> = current.unreadable.iter().map(|model| &model.path).collect();
    let models = earlier.models.iter().enumerate();
    models
        .filter(|(index, model)| !paired.contains(index) && !unreadable.contains(&model.path))
        .map(|(_, model)| AbsentModel {
            path: model.path.clone(),
            not_rechecked: model.findings.len(),
        })
        .collect()
}

fn global_id(finding: &Finding) -> Option<&str> {
    finding.global_id.as_deref().filter(|id| !id.trim().is_empty())
}

fn compare(earlier: &ModelReport, current: &mut ModelReport, is_worded_alike: bool) -> Changes {
    let mut concepts = Pairing::new(&earlier.concepts, &current.concepts);
    concepts.in_order(|concept| (&concept.uuid, &concept.name, &concept.entity));
    concepts.where_unique(|concept| Some((&concept.name, &concept.entity)));
    concepts.where_unique(|concept| Some((&concept.uuid, &concept.entity)));

    // From here on, earlier findings point to the current concepts.
    let (mut before, mut not_rechecked) = (Vec::new(), 0);
    for finding in &earlier.findings {
        match finding.concept_index.map(|index| concepts.current_of.get(index).copied().flatten()) {
            Some(None) => not_rechecked += 1,
            index => before.push(Finding {
                concept_index: index.flatten(),
                is_new: None,
                ..finding.clone()
            }),
        }
    }
    let has_all_concepts = concepts.current_of.iter().all(Option::is_some);
    let of_added_concept = |finding: &&Finding| {
        finding.concept_index.is_some_and(|index| concepts.earlier_of.get(index) == Some(&None))
    };
    let of_added_concepts = current.findings.iter().filter(of_added_concept).count();

    // Another version of mvdcheck may word the same fault otherwise.
    let key = |finding| (key(finding), is_worded_alike.then(|| fault(finding)));
    // The rest of the wording only tells apart findings with one key: it changes with values.
    let mut findings = Pairing::new(&before, &current.findings);
    findings.in_order(|f| (key(f), &f.cause, &f.message, &f.label));
    findings.in_order(|f| (key(f), &f.cause, &f.name));
    findings.in_order(|f| (key(f), &f.cause));
    findings.in_order(key);
    let Pairing { earlier_of, current_of, .. } = findings;
    for (finding, partner) in current.findings.iter_mut().zip(earlier_of) {
        let is_worse =
            |old: &Finding| finding.severity < old.severity || unlisted(finding) > unlisted(old);
        finding.is_new = Some(partner.is_none_or(|old| is_worse(&before[old])));
    }

    let is_whole = !current.model_faults.iter().any(|fault| fault.loses_data)
        && !current.findings.iter().any(tells_of_lost_data);
    let is_cleared = |finding: &Finding| {
        let is_decided = match (finding.concept_index, finding.stage) {
            (Some(index), _) => is_decided(finding, &current.concepts[index]),
            (None, Some(stage @ (Stage::Syntax | Stage::Schema | Stage::Scope))) => {
                current.stages.iter().any(|run| run.stage == stage && run.outcome.is_decided())
            }
            (None, _) => has_all_concepts && !current.is_undecided(),
        };
        is_whole && is_decided && is_in_scope(finding, current)
    };
    let gone = before.into_iter().zip(current_of).filter(|(_, partner)| partner.is_none());
    let (fixed, unsure): (Vec<_>, Vec<_>) = gone.map(|(finding, _)| finding).partition(is_cleared);
    if of_added_concepts > 0 {
        current.notes.push(format!(
            "concepts that the baseline did not check account for {}",
            counted(of_added_concepts, "new finding")
        ));
    }
    let not_rechecked = not_rechecked + unsure.len();
    Changes { path: Some(earlier.path.clone()), fixed, not_rechecked, ..Changes::default() }
}

/// How many faults a finding stands for, if it is the one that counts those past a stage's limit.
/// Stored reports hold that number only in the message, so these words must stay readable here.
fn unlisted(finding: &Finding) -> Option<usize> {
    let (count, _) = finding.message.split_once(" more of this kind")?;
    count.replace(',', "").parse().ok()
}

/// With stages, a fault of the model's file is a finding.
fn tells_of_lost_data(finding: &Finding) -> bool {
    finding.stage.is_some()
        && FaultKind::ALL.iter().any(|kind| kind.loses_data() && kind.code() == finding.code)
}

/// The element and what is asked of it. Instance numbers change with every export.
fn key(finding: &Finding) -> impl std::hash::Hash + Eq {
    let element = global_id(finding).ok_or((&finding.entity, &finding.name));
    (element, finding.concept_index.ok_or(&finding.concept), &finding.code)
}

/// What is wrong, where the key is too wide: one code of the schema covers all attributes, and
/// instances without a GlobalId are told apart by nothing else.
fn fault(finding: &Finding) -> Vec<&str> {
    if finding.stage == Some(Stage::Schema) {
        without_values(&finding.message)
    } else if finding.instance.is_some() && global_id(finding).is_none() {
        without_values(&finding.cause)
    } else {
        Vec::new()
    }
}

/// The words up to any quoted text, less numbers and the labels of instances.
fn without_values(text: &str) -> Vec<&str> {
    let unquoted = text.split_once(" '").map_or(text, |(before, _)| before);
    let words = unquoted.split_whitespace().map(|word| word.trim_end_matches([',', ':']));
    let is_value = |word: &str| {
        word == "..." || !word.starts_with("Ifc") && word.contains(|c: char| c.is_ascii_digit())
    };
    words.filter(|word| !is_value(word)).collect()
}

/// Whether the concept would still give this finding, if its element had not changed.
fn is_decided(finding: &Finding, concept: &super::ConceptResult) -> bool {
    let levels = match finding.code.as_str() {
        "excluded" => [Level::Excluded, Level::NotRecommended],
        _ => [Level::Mandatory, Level::Recommended],
    };
    concept.undetermined.is_empty()
        && concept.requirements.iter().any(|r| levels.contains(&r.level))
}

fn is_in_scope(finding: &Finding, model: &ModelReport) -> bool {
    let Some(only) = &model.only_entity else { return true };
    let is_subtype = || {
        let schema = Schema::built_in(&model.schema)?;
        let entity = schema.entity_named(finding.entity.as_ref()?)?;
        Some(schema.is_subtype(entity, schema.entity_named(only)?))
    };
    is_subtype() == Some(true)
}
