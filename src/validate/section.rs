//! Violations as the findings of a section.

use std::collections::BTreeMap;

use super::Violation;
use crate::model::Model;
use crate::result::{CauseFacts, ElementFacts, PackedFinding, Section, Severity, Stage};
use crate::words::grouped;

pub(crate) const WHERE_RULES: &str =
    "EXPRESS WHERE rules are covered only as far as ifc-basics has them";

/// Lists about `most` findings, shared among the codes. One more for each code counts its rest.
pub(crate) fn section(
    stage: Stage,
    model: &Model,
    violations: &[Violation],
    most: Option<usize>,
) -> Section {
    let mut unlisted: BTreeMap<&str, usize> = BTreeMap::new();
    for violation in violations {
        *unlisted.entry(violation.code).or_default() += violation.unlisted as usize;
    }
    let most = most.map_or(usize::MAX, |most| most.div_ceil(unlisted.len().max(1)));
    let mut section = Section::of_stage(stage);
    let mut listed: BTreeMap<&str, usize> = BTreeMap::new();
    for violation in violations.iter().filter(|violation| violation.unlisted == 0) {
        let listed = listed.entry(violation.code).or_default();
        if *listed < most {
            *listed += 1;
            section.findings.push(finding(model, violation));
        } else {
            *unlisted.entry(violation.code).or_default() += 1;
        }
    }
    for (code, count) in unlisted.into_iter().filter(|&(_, count)| count > 0) {
        let cause = CauseFacts::new(Severity::Error, code, "more of this kind are not listed");
        let message = format!("{} {}", grouped(count), cause.text);
        let cause = CauseFacts { count: Some(count), ..cause };
        section.findings.push(PackedFinding::new(cause, ElementFacts::default(), &message));
    }
    section
}

fn finding(model: &Model, violation: &Violation) -> PackedFinding {
    let cause = CauseFacts {
        attribute: violation.attribute.clone(),
        found_type: violation.found_type.clone(),
        ..CauseFacts::new(Severity::Error, violation.code, &violation.cause)
    };
    let mut element = match violation.instance {
        Some(instance) => ElementFacts::of(model, instance),
        None => ElementFacts::default(),
    };
    element.line = Some(violation.line);
    PackedFinding::new(cause, element, &violation.message)
}
