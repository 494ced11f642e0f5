//! Whether a model is valid IFC, apart from any view: first its syntax, then its schema.
//!
//! One fault gives one violation, in one of the two stages. The WHERE rules are in `rules/`.

mod faulty;
mod inverses;
mod key;
mod problem;
mod section;
#[cfg(test)]
mod tests;
mod unique;
mod values;

use std::collections::BTreeMap;

pub(crate) use faulty::Faulty;
pub(crate) use section::section;

use crate::model::{Fault, FaultKind, Instance, Model};

/// How many violations with one code are listed. One more then says how many are not.
const LISTED: usize = 100_000;

/// The codes of the schema stage under which a value may be hidden.
const UNREADABLE: [&str; 6] = [
    "dangling-reference",
    "derived-attribute",
    "too-few-attributes",
    "unknown-enumeration-item",
    "wrong-entity",
    "wrong-type",
];

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Violation {
    pub(crate) code: &'static str,
    pub(crate) line: u64,
    pub(crate) instance: Option<Instance>,
    pub(crate) attribute: Option<String>,
    pub(crate) found_type: Option<String>,
    /// Whether a value is there that cannot be read as what was meant.
    pub(crate) hides_value: bool,
    /// Does not name the instance.
    pub(crate) message: String,
    /// The message without the detail of this instance, for grouping.
    pub(crate) cause: String,
    /// 0, but for the entry that stands for the violations of a code that are not listed.
    pub(crate) unlisted: u64,
}

/// Of both stages.
pub(crate) fn codes() -> impl Iterator<Item = &'static str> {
    FaultKind::ALL.iter().map(|kind| kind.code()).chain(problem::CODES)
}

/// Whether [`schema`] reports the model's faults of this kind. [`syntax`] reports the others.
pub(crate) fn is_schema_fault(kind: FaultKind) -> bool {
    use FaultKind::*;
    matches!(
        kind,
        UnknownEntity
            | UnknownAttribute
            | AbstractEntity
            | TooFewAttributes
            | TooManyAttributes
            | DanglingReference
    )
}

/// All that the reader tolerated or could not read, and the faults of the header. By line.
pub(crate) fn syntax(model: &Model) -> Vec<Violation> {
    let kinds = FaultKind::ALL.iter().filter(|&&kind| !is_schema_fault(kind));
    in_order(kinds.flat_map(|&kind| from_faults(model, kind)).collect())
}

/// Every instance against the schema. By line.
pub(crate) fn schema(model: &Model) -> Vec<Violation> {
    let (mut breaches, repeated) = rayon::join(|| values::check(model), || unique::check(model));
    breaches.extend(inverses::check(model, &breaches));
    breaches.extend(repeated);
    breaches.sort_by_key(|breach| breach.instance);

    let mut violations = Vec::new();
    let mut counts: BTreeMap<&'static str, (usize, Instance)> = BTreeMap::new();
    for breach in &breaches {
        let (count, last) = counts.entry(breach.problem.code()).or_insert((0, breach.instance));
        *count += 1;
        if *count <= LISTED {
            *last = breach.instance;
            violations.push(breach.describe(model));
        }
    }
    for (code, (count, last)) in counts {
        violations.extend(unlisted(code, count.saturating_sub(LISTED) as u64, model.line(last)));
    }
    for &kind in FaultKind::ALL.iter().filter(|&&kind| is_schema_fault(kind)) {
        // The walk has found each dangling reference that stands in an attribute.
        let is_new = |v: &Violation| kind != FaultKind::DanglingReference || is_inverse(v);
        violations.extend(from_faults(model, kind).filter(is_new));
    }
    in_order(violations)
}

/// An ifcXML file can also refer to a missing relationship through an inverse attribute.
fn is_inverse(dangling: &Violation) -> bool {
    dangling.instance.is_none() && dangling.unlisted == 0
}

fn from_faults(model: &Model, kind: FaultKind) -> impl Iterator<Item = Violation> {
    let faults = model.faults().iter().chain(model.tolerated()).filter(move |f| f.kind == kind);
    let (kept, last_line) = faults.clone().fold((0, 0), |(n, _), fault| (n + 1, fault.line));
    let rest = unlisted(kind.code(), model.fault_count(kind) - kept, last_line);
    faults.map(from_fault).chain(rest)
}

fn from_fault(fault: &Fault) -> Violation {
    // The messages of these kinds name an entity or a header entry, and nothing of one instance.
    let is_general = fault.kind == FaultKind::Header || is_schema_fault(fault.kind);
    Violation {
        code: fault.kind.code(),
        line: fault.line,
        instance: fault.instance,
        attribute: None,
        found_type: None,
        hides_value: UNREADABLE.contains(&fault.kind.code()),
        message: fault.message.clone(),
        cause: if is_general { fault.message.clone() } else { fault.kind.summary().to_owned() },
        unlisted: 0,
    }
}

fn unlisted(code: &'static str, count: u64, line: u64) -> Option<Violation> {
    (count > 0).then(|| Violation {
        code,
        line,
        instance: None,
        attribute: None,
        found_type: None,
        hides_value: UNREADABLE.contains(&code),
        message: format!("{count} more of this kind are not listed"),
        cause: "more faults of a kind than are listed".to_owned(),
        unlisted: count,
    })
}

fn in_order(mut violations: Vec<Violation>) -> Vec<Violation> {
    violations.sort_by_key(|violation| violation.line);
    violations
}
