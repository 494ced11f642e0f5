//! Violations as the findings of a section.

use std::collections::BTreeSet;

use super::Violation;
use crate::model::Model;
use crate::result::{
    CauseFacts, ElementFacts, ListByCode, PackedFinding, Section, Severity, Stage, Target, Waiving,
};

/// Lists about `most` findings, shared among the codes.
pub(crate) fn section(
    stage: Stage,
    model: &Model,
    violations: &[Violation],
    waiving: &mut Waiving,
    most: Option<usize>,
) -> Section {
    let codes: BTreeSet<_> = violations.iter().map(|violation| violation.code).collect();
    let mut section = Section::of_stage(stage);
    let mut list = ListByCode::new(&mut section, waiving, most, codes.len());
    for violation in violations {
        match violation.unlisted {
            0 => list.add(violation.target(), || finding(model, violation)),
            count => list.add_unlisted(violation.code, count as usize),
        }
    }
    list.finish();
    section
}

impl Violation {
    pub(crate) fn target(&self) -> Target<'static> {
        Target::of_code(self.code, self.instance)
    }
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
