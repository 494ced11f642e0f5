//! What a report says beside its findings: how the files were read, and what was passed over.

use std::collections::BTreeMap;

use super::document::{Document, FacetKind, Usage};
use super::eval::{Caveat, Evaluation, Evaluator, Outcomes};
use super::explain::selection::Samples;
use super::fault::Effect;
use super::plan::{Plan, SpecificationPlan};
use crate::schema::EntityId;
use crate::words::{counted, listed, quoted};

/// Of each kind that a file can have hundreds of.
const MOST_NOTES: usize = 8;

pub(super) fn notes(evaluation: &Evaluation<'_>, outcomes: &[Outcomes]) -> Vec<String> {
    let (plan, evaluator) = (evaluation.plan, Evaluator::new(evaluation));
    let mut notes = Vec::new();
    for document in &plan.documents {
        notes.extend(document.file.note.clone());
        add_quirks(plan, document, &mut notes);
        notes.extend(of_other_releases(plan, document));
    }
    notes.extend(of_missing_entities(plan));
    add_limited(&mut notes, of_subtypes(&evaluator), "with subtypes that are passed over");
    notes.append(&mut of_untyped(&evaluator));
    add_limited(&mut notes, of_near_misses(&evaluator, outcomes), "with a near miss");
    add_limited(&mut notes, of_slips(evaluation, outcomes), "that may be meant otherwise");
    notes.extend(evaluation.units.note_on_assumed_kinds());
    notes
}

fn add_limited(notes: &mut Vec<String>, mut more: Vec<String>, what: &str) {
    if more.len() > MOST_NOTES + 1 {
        let rest = more.split_off(MOST_NOTES).len();
        more.push(format!("… and {rest} more notes on specifications {what}"));
    }
    notes.append(&mut more);
}

fn add_quirks(plan: &Plan<'_>, document: &Document, notes: &mut Vec<String>) {
    let (mut of_drafts, mut others) = (Vec::new(), Vec::new());
    let own = plan.specifications.iter().filter(|one| std::ptr::eq(one.document, document));
    for fault in document.faults.iter().chain(own.flat_map(|one| &one.faults)) {
        let (list, words) = match fault.effect {
            Effect::Draft(words) => (&mut of_drafts, words),
            Effect::Noted(words) => (&mut others, words),
            _ => continue,
        };
        if !list.contains(&words) {
            list.push(words);
        }
    }
    let name = &document.file.name;
    if !of_drafts.is_empty() {
        notes.push(format!("{name} is read as a draft of IDS: it has {}", of_drafts.join("; ")));
    }
    if !others.is_empty() {
        notes.push(format!("{name} has {}; `mvdcheck lint` shows where", others.join("; ")));
    }
}

fn of_other_releases(plan: &Plan<'_>, document: &Document) -> Option<String> {
    let own = plan.of_other_releases.iter().filter(|(of, _)| std::ptr::eq(*of, document));
    let mut versions: Vec<_> = own.clone().flat_map(|(_, source)| &source.versions).collect();
    versions.sort();
    versions.dedup();
    let count = own.count();
    let (verb, pronoun) = match count {
        0 => return None,
        1 => ("is", "it"),
        _ => ("are", "them"),
    };
    let subject = format!(
        "{} of {} {verb} written for {}",
        counted(count, "specification"),
        document.file.name,
        listed(&versions, "or", 5)
    );
    Some(match plan.is_filtered {
        true => format!("{subject}, and {verb} not checked"),
        false => format!(
            "{subject}, and {verb} checked against {} all the same; --filter-ifc-version leaves {pronoun} out",
            plan.schema.name()
        ),
    })
}

fn of_missing_entities(plan: &Plan<'_>) -> Option<String> {
    let mut names = Vec::new();
    for specification in plan.specifications.iter().filter(|one| !one.is_invalid) {
        if let Some(facet) = specification.applicability.first()
            && let FacetKind::Entity(entity) = &facet.source.kind
            && facet.targets.all().is_empty()
        {
            names.extend(entity.name.literals.iter().map(|literal| &literal.text));
        }
    }
    names.sort();
    names.dedup();
    let (schema, listed) = (plan.schema.name(), listed(&names, "or", 5));
    (!names.is_empty()).then(|| {
        format!("{schema} has no entity {listed}, so the specifications for that select nothing")
    })
}

/// `'A', 'B' and 3 more`
fn names_of(specifications: &[&SpecificationPlan<'_>]) -> String {
    let names: Vec<_> = specifications.iter().map(|one| quoted(&one.source.name)).collect();
    listed(&names, "and", 2)
}

fn of_subtypes(evaluator: &Evaluator<'_>) -> Vec<String> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for specification in &evaluator.shared.plan.specifications {
        for passed in evaluator.passed_over(specification) {
            groups.entry((passed.named, passed.subtypes)).or_default().push(specification);
        }
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|((_, subtypes), _)| std::cmp::Reverse(subtypes[0].1));
    let mut notes = Vec::new();
    for ((named, subtypes), specifications) in groups {
        let named = evaluator.model.schema().entity(named).name.to_ascii_uppercase();
        notes.push(format!(
            "{named} does not select its subtypes, so {} passed over {}",
            names_of(&specifications),
            evaluator.counted_entities(&subtypes)
        ));
    }
    notes
}

/// In IFC2X3 only its type makes an `IfcFlowTerminal` an `IFCAIRTERMINAL`.
fn of_untyped(evaluator: &Evaluator<'_>) -> Vec<String> {
    let (plan, model) = (evaluator.shared.plan, evaluator.model);
    let mut groups: BTreeMap<EntityId, Vec<_>> = BTreeMap::new();
    for specification in &plan.specifications {
        let Some(facet) = specification.applicability.first() else { continue };
        let FacetKind::Entity(_) = facet.source.kind else { continue };
        for &entity in specification.candidates.iter().filter(|&&entity| plan.covers(entity)) {
            if facet.targets.of(entity).iter().all(|target| target.typed_by.is_some()) {
                groups.entry(entity).or_default().push(specification);
            }
        }
    }
    let mut notes = Vec::new();
    for (entity, specifications) in groups {
        let instances = model.instances_of(entity).filter(|&it| model.entity(it) == Some(entity));
        let count = instances.filter(|&it| evaluator.shared.objects.type_of(it).is_none()).count();
        if count > 0 {
            notes.push(format!(
                "in IFC2X3 only its type says what an element is, so {} passed over {} without a type",
                names_of(&specifications),
                evaluator.counted_entities(&[(entity, count)])
            ));
        }
    }
    notes
}

/// A required specification that selects nothing says this in its finding.
fn of_near_misses(evaluator: &Evaluator<'_>, outcomes: &[Outcomes]) -> Vec<String> {
    let mut samples = Samples::default();
    let mut notes = Vec::new();
    for (specification, outcomes) in evaluator.shared.plan.specifications.iter().zip(outcomes) {
        let name = quoted(&specification.source.name);
        if specification.requirements.iter().any(|facet| facet.source.usage != Usage::Required) {
            let mut selected = [&outcomes.met, &outcomes.unmet].into_iter();
            let pass =
                selected.find_map(|instances| evaluator.lucky_pass(specification, instances));
            notes.extend(pass.map(|pass| format!("in {name}, {pass}")));
        }
        if outcomes.selected() == 0
            && specification.source.occurs.min == 0
            && !specification.is_invalid
            && let Some(rejection) = evaluator.nearest_rejected(specification, &mut samples)
            && rejection.is_near
        {
            notes.push(format!("{name} selects nothing; {}", rejection.words));
        }
    }
    notes
}

/// Those that neither a finding nor a doubt tells of.
fn of_slips(evaluation: &Evaluation<'_>, outcomes: &[Outcomes]) -> Vec<String> {
    let mut notes = Vec::new();
    for (specification, outcomes) in evaluation.plan.specifications.iter().zip(outcomes) {
        for remark in outcomes.remarks.iter().filter(|remark| remark.hides_misses) {
            let Caveat::Slip(slip) = remark.caveat else { continue };
            if slip.is_misfit() {
                continue;
            }
            notes.push(format!(
                "the facet at {} passes over something that {} has: {}",
                specification.document.file.location(remark.facet),
                evaluation.model.label(remark.instance),
                slip.reason()
            ));
        }
    }
    notes
}
