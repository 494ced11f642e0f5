//! All that may have hidden a finding of a specification: its own faults, and those of the model.

use std::collections::BTreeMap;

use encoding_rs::WINDOWS_1252;

use super::constraint::Constraint;
use super::document::{Facet, FacetKind};
use super::eval::{Caveat, Evaluation, Outcomes, Remark};
use super::fault::Fault;
use super::plan::{Plan, SpecificationPlan};
use crate::encoding::can_be_guessed;
use crate::encoding::legacy::LegacyText;
use crate::ifc::classifications::MAX_DEPTH;
use crate::ifc::links::Dangling;
use crate::model::{FaultKind, Model};
use crate::result::{Doubt, Section};
use crate::words::grouped;

/// A runaway file may have a fault in each of its elements.
const MOST_FAULTS_OF_A_SPECIFICATION: usize = 20;

/// Adds the doubts of the files, in their order, and then those of the model.
pub(super) fn add_doubts(
    section: &mut Section,
    evaluation: &Evaluation<'_>,
    outcomes: &[Outcomes],
) {
    let (plan, model) = (evaluation.plan, evaluation.model);
    for document in &plan.documents {
        for fault in document.faults.iter().filter(|fault| fault.is_doubt()) {
            let fault = fault.shown_in(document);
            section.doubts.push(Doubt::of_view(&fault));
            section.view_faults.push(fault);
        }
    }
    let mut of_model: BTreeMap<(String, Option<u64>, String), Doubt> = BTreeMap::new();
    let mut in_other_encoding = Vec::new();
    for (index, (specification, outcomes)) in plan.specifications.iter().zip(outcomes).enumerate() {
        if is_left_out(plan, specification) {
            continue;
        }
        add_faults(section, specification, index);
        let of_remarks =
            outcomes.remarks.iter().filter_map(|it| of_remark(model, specification, it));
        for doubt in of_remarks.chain(of_lost_relationship(model, specification)) {
            let key = (doubt.file.clone(), doubt.line, doubt.message.clone());
            of_model.entry(key).or_insert(doubt).concept_indexes.push(index);
        }
        if depends_on_encoding(model, specification, outcomes) {
            in_other_encoding.push(index);
        }
    }
    section.doubts.extend(of_model.into_values());
    if let Some(doubt) = Doubt::of_encoding(model).filter(|_| !in_other_encoding.is_empty()) {
        section.doubts.push(Doubt { concept_indexes: in_other_encoding, ..doubt });
    }
}

/// Whether `--entity` leaves it nothing to select. With a faulty applicability that cannot be told.
fn is_left_out(plan: &Plan<'_>, specification: &SpecificationPlan<'_>) -> bool {
    let (candidates, requirements) =
        (&specification.candidates, &specification.source.requirements);
    let is_of_requirement =
        |fault: &Fault| requirements.iter().any(|it| Some(it.at.start) == fault.facet);
    !candidates.is_empty()
        && !candidates.iter().any(|&entity| plan.covers(entity))
        && specification.faults.iter().filter(|fault| fault.is_doubt()).all(is_of_requirement)
}

fn add_faults(section: &mut Section, specification: &SpecificationPlan<'_>, index: usize) {
    let faults: Vec<_> = specification.faults.iter().filter(|fault| fault.is_doubt()).collect();
    let shown = faults.len().min(MOST_FAULTS_OF_A_SPECIFICATION);
    for (position, fault) in faults[..shown].iter().enumerate() {
        let mut fault = fault.shown_in(specification.document);
        if position + 1 == shown && shown < faults.len() {
            fault.message +=
                &format!("; `mvdcheck lint` lists {} more", grouped(faults.len() - shown));
        }
        section.doubts.push(Doubt { concept_indexes: vec![index], ..Doubt::of_view(&fault) });
        section.view_faults.push(fault);
    }
}

fn of_remark(
    model: &Model,
    specification: &SpecificationPlan<'_>,
    remark: &Remark,
) -> Option<Doubt> {
    let at = |instance, doubt: Doubt| Some(Doubt { line: Some(model.line(instance)), ..doubt });
    match remark.caveat {
        Caveat::Unconvertible(instance) => {
            let message = format!(
                "{} has a measure whose unit is missing, or cannot be converted to SI",
                model.label(instance)
            );
            at(instance, Doubt::of_unconvertible(model, message))
        }
        Caveat::Endless(instance) => {
            let message = format!(
                "the references above {} run in a circle, or pass the limit of {MAX_DEPTH}",
                model.label(instance)
            );
            at(instance, Doubt::new("limit", model.name(), message, "mend their ReferencedSource"))
        }
        Caveat::Dangling(Dangling { owner, number }) => {
            let (label, missing) = (model.label(owner), model.label_of_number(number));
            let message = format!("{label} refers to {missing}, which is not in the file");
            Some(Doubt::of_dangling(model, model.line(owner), message))
        }
        Caveat::Slip(slip) if slip.is_misfit() && remark.hides_misses => {
            let file = &specification.document.file;
            let message = format!(
                "this facet cannot match the value of {}: {}",
                model.label(remark.instance),
                slip.reason()
            );
            let help = "mend the value; with a dataType, `mvdcheck lint` checks it";
            let place = remark.facet..remark.facet;
            let fault = file.fault(
                crate::document::Code::ImpossibleComparison,
                place,
                &message,
                Some(help),
            );
            Some(Doubt::of_view(&fault))
        }
        Caveat::Slip(_) | Caveat::UnsureText => None,
    }
}

/// ifcXML can refer to a missing relationship through an inverse attribute, which leaves no trace on
/// the instance.
fn of_lost_relationship(model: &Model, specification: &SpecificationPlan<'_>) -> Option<Doubt> {
    let mut faults = model.faults().iter();
    let fault =
        faults.find(|it| it.kind == FaultKind::DanglingReference && it.instance.is_none())?;
    let follows_relationships = |facet: &Facet| match &facet.kind {
        FacetKind::Attribute { .. } => false,
        FacetKind::Entity(entity) => {
            entity.predefined_type.is_some() || model.schema().release() == "IFC2X3"
        }
        _ => true,
    };
    let is_at_stake = specification.has_candidates_in(model)
        && specification.source.facets().any(follows_relationships);
    is_at_stake.then(|| Doubt::of_dangling(model, fault.line, fault.message.clone()))
}

/// Whether it may come out otherwise, if the model's text is in another encoding than it was read in.
fn depends_on_encoding(
    model: &Model,
    specification: &SpecificationPlan<'_>,
    outcomes: &Outcomes,
) -> bool {
    let Some(text) = model.decoding().map(|it| &it.text).filter(|it| it.may_be_misread()) else {
        return false;
    };
    if !specification.has_candidates_in(model) {
        return false;
    }
    let mut wanted: Vec<&String> = Vec::new();
    for facet in specification.source.facets() {
        for constraint in facet.kind.names().into_iter().chain(facet.kind.value()) {
            if is_out_of_reach(text, constraint) {
                return true;
            }
            wanted.extend(constraint.texts());
        }
    }
    let has_inspected = outcomes.remarks.iter().any(|remark| remark.caveat == Caveat::UnsureText);
    wanted.iter().any(|wanted| text.may_hide(wanted))
        || (has_inspected && text.is_uncertain(wanted))
}

/// A pattern may ask for a script by its name, which no text in the guessed encoding is in.
fn is_out_of_reach(text: &LegacyText, constraint: &Constraint) -> bool {
    let is_foreign = |written: &str| written.contains("{Is") || !can_be_guessed(written);
    text.is_guessed
        && text.encoding == WINDOWS_1252
        && constraint.patterns.iter().any(|(pattern, _)| is_foreign(&pattern.written))
}
