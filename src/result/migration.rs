//! Gives the findings of the first release the facts that it kept only in their sentences.
//!
//! Nothing else reads a sentence. These are that release's words, whatever is written today.

use super::{Finding, ModelReport, Stage};

pub(crate) fn migrate(models: &mut [ModelReport]) {
    for finding in models.iter_mut().flat_map(|model| &mut model.findings) {
        if finding.count.is_none() && matches!(finding.stage, Some(Stage::Syntax | Stage::Schema)) {
            finding.count = count_in(finding);
        }
        if finding.attribute.is_none() && finding.stage == Some(Stage::Schema) {
            finding.attribute = attribute_in(finding);
            finding.found_type = found_type_in(finding);
        }
    }
}

/// `1,200 more of this kind are not listed`
fn count_in(finding: &Finding) -> Option<usize> {
    finding.message.strip_suffix(" more of this kind are not listed")?.replace(',', "").parse().ok()
}

/// `IfcWall.Tag takes …`
fn attribute_in(finding: &Finding) -> Option<String> {
    let after_entity = finding.cause.strip_prefix(finding.entity.as_deref()?)?.strip_prefix('.')?;
    Some(after_entity.split(' ').next()?.to_owned())
}

/// `… takes IfcLabel, not the integer 1`
fn found_type_in(finding: &Finding) -> Option<String> {
    if !["wrong-type", "wrong-entity"].contains(&finding.code.as_str()) {
        return None;
    }
    let found = finding.message.strip_prefix(&finding.cause)?.strip_prefix(", not ")?;
    let name = match found.split(' ').collect::<Vec<_>>()[..] {
        ["the" | "a", kind, ..] => kind,
        [item] if item.starts_with('.') => "enumeration",
        [typed] => typed.strip_suffix("(...)")?,
        [entity, ..] => entity,
        [] => return None,
    };
    Some(name.to_owned())
}
