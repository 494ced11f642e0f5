//! Whether a fault of the schema may have blinded the agreements.
//!
//! A rule finds nothing in a value that it cannot read, and leaves that to the schema stage. Where
//! that stage is not run, or its finding is waived, the rules must not seem to have passed.

use crate::model::Model;
use crate::validate::Violation;

const READ_BY_NO_RULE: [&str; 4] = ["Description", "LongName", "OwnerHistory", "Tag"];

/// How the codes begin of the rules that read no value, or report more when one is lost.
const NEVER_BLINDED: [&str; 4] = ["IFC101", "IFC106", "PJS101", "header-"];

pub(super) fn can_be_blinded(code: &str) -> bool {
    !NEVER_BLINDED.iter().any(|start| code.starts_with(start))
}

pub(super) fn may_blind(model: &Model, violation: &Violation) -> bool {
    let node = violation.instance.and_then(|instance| model.node(instance));
    let is_read = match violation.attribute.as_deref() {
        Some("Name") => !node.is_some_and(|node| node.is("IfcObjectDefinition")),
        Some(attribute) => !READ_BY_NO_RULE.contains(&attribute),
        None => true,
    };
    violation.hides_value && is_read
}
