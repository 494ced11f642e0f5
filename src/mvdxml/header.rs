//! What a view says of itself, and whether a model's header agrees.

use crate::model::Model;
use crate::mvdxml::plan::{Plan, is_written_for};
use crate::mvdxml::view::{Root, ViewId};
use crate::result::{CauseFacts, ElementFacts, Level, PackedFinding, Severity};
use crate::schema::Schema;
use crate::words::{listed, shortened};

/// The checked views that declare themselves whole model views: they have a `code`, by which a
/// header can name them, and they describe the project that every file begins with.
pub(crate) fn whole_views(plan: &Plan<'_>) -> Vec<ViewId> {
    let has_project = plan.roots.iter().any(|root| is_of_project(root.source));
    let has_code = |&view: &ViewId| {
        plan.views[view].identity.code.as_ref().is_some_and(|code| !code.trim().is_empty())
    };
    plan.checked_views.iter().copied().filter(|view| has_project && has_code(view)).collect()
}

fn is_of_project(root: &Root) -> bool {
    ["IfcProject", "IfcContext"].iter().any(|name| root.entity.text.eq_ignore_ascii_case(name))
}

/// A whole model view lists all that an exchange may hold. What it recommends is what an exporter
/// should be able to write, and not what each element should have.
pub(super) fn mark_capabilities(plan: &mut Plan<'_>) {
    let mut whole = whole_views(plan);
    // A list of requirements does not become whole by being checked beside a view that is.
    whole.retain(|&view| {
        let file = plan.views[view].identity.span.file;
        plan.roots
            .iter()
            .any(|root| is_of_project(root.source) && root.source.identity.span.file == file)
    });
    for concept in &mut plan.concepts {
        concept.is_capability = whole.contains(&plan.roots[concept.root].source.view)
            && concept.ratings.iter().any(|rating| rating.level == Level::Recommended);
    }
}

/// The schemas that the checked views are written for, unless the model's release is among them.
pub(crate) fn other_schemas(plan: &Plan<'_>) -> Option<String> {
    let mut names = Vec::new();
    for view in plan.checked_views.iter().map(|&id| &plan.views[id]) {
        if is_written_for(plan.views, view, &plan.schema) {
            return None;
        }
        names.extend(view.schemas.iter().map(|name| name.to_ascii_uppercase()));
    }
    names.sort();
    names.dedup();
    (!names.is_empty()).then(|| listed(&names, "or", 5))
}

/// A finding, unless the header agrees with the views or is at fault already.
pub(crate) fn compare(plan: &Plan<'_>, model: &Model) -> Option<PackedFinding> {
    let (header, whole) = (model.header(), whole_views(plan));
    if let Some(schemas) = other_schemas(plan) {
        // A list of requirements must name some schema, and mostly serves the others too.
        let severity = if whole.is_empty() { Severity::Warning } else { Severity::Error };
        let cause = format!("the view is written for {schemas}");
        let found = format!("the file is {}", model.schema_name());
        return Some(finding(severity, "view-schema", header.schema_line, cause, found));
    }
    // The documentation of a whole release has that as its code, which is no ViewDefinition.
    let identities = whole.iter().map(|&view| &plan.views[view].identity);
    let codes = identities.filter_map(|view| Some((view.code.as_deref()?, view.name.as_str())));
    let codes: Vec<_> = codes.filter(|(code, _)| Schema::built_in(code).is_none()).collect();
    let named = header.view_definitions();
    if named.is_empty() && header.has_faulty_description {
        return None;
    }
    let agreements = codes.iter().map(|(code, name)| {
        named.iter().map(|entry| agreement(entry, code, name)).max().unwrap_or(Agreement::None)
    });
    let severity = match agreements.max()? {
        Agreement::Full => return None,
        Agreement::WithoutVersion => Severity::Warning,
        Agreement::None => Severity::Error,
    };
    let wanted: Vec<_> = codes.iter().map(|(code, _)| code).collect();
    let cause = format!("the header's ViewDefinition must name {}", listed(&wanted, "or", 3));
    let named: Vec<_> = named.iter().map(|name| shortened(name, 60)).collect();
    let found = match severity {
        _ if named.is_empty() => "it names no view".to_owned(),
        Severity::Warning => format!("it names {}, without the version", listed(&named, "and", 4)),
        Severity::Error => format!("it names {}", listed(&named, "and", 4)),
    };
    Some(finding(severity, "view-definition", header.description_line, cause, found))
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Agreement {
    None,
    WithoutVersion,
    Full,
}

fn agreement(entry: &str, code: &str, name: &str) -> Agreement {
    let ((named, named_version), (coded, version)) = (parts(entry), parts(code));
    if named != coded && named != parts(name).0 {
        Agreement::None
    } else if version.is_empty() || version == named_version {
        Agreement::Full
    } else if named_version.is_empty() {
        Agreement::WithoutVersion
    } else {
        Agreement::None
    }
}

/// `ReferenceView_V1.2` is `referenceview` and 1, 2. Case and punctuation say nothing.
fn parts(text: &str) -> (String, Vec<u32>) {
    let text = text.to_lowercase();
    let (stem, tail) = text.split_at(text.trim_end_matches(|c: char| !c.is_alphabetic()).len());
    let numbers = tail.split(|c: char| !c.is_ascii_digit());
    let mut version: Vec<u32> = numbers.filter_map(|digits| digits.parse().ok()).collect();
    let stem = stem.strip_suffix('v').filter(|_| !version.is_empty()).unwrap_or(stem);
    while version.len() > 1 && version.last() == Some(&0) {
        version.pop();
    }
    (stem.chars().filter(|c| c.is_alphanumeric()).collect(), version)
}

fn finding(
    severity: Severity,
    code: &str,
    line: u64,
    cause: String,
    found: String,
) -> PackedFinding {
    PackedFinding::with_found(
        CauseFacts::new(severity, code, &cause),
        ElementFacts::at_line(line),
        &found,
    )
}

#[cfg(test)]
mod tests {
    use super::Agreement::{Full, None, WithoutVersion};
    use super::*;

    #[test]
    fn real_view_definitions_are_matched_with_real_codes() {
        let reference = ("ReferenceView_V1-2", "Reference View");
        for (entry, (code, name), expected) in [
            ("ReferenceView_V1.2", reference, Full),
            ("reference view 1.2", reference, Full),
            ("ReferenceView", reference, WithoutVersion),
            ("ReferenceView_V1.1", reference, None),
            ("ReferenceView_V12", reference, None),
            ("Alignment-basedReferenceView", reference, None),
            ("CoordinationView_V2.0", reference, None),
            ("CoordinationView_V2.0", ("CoordinationView_V2", ""), Full),
            ("CoordinationView_V2.0", ("CoordinationView", ""), Full),
            ("IFC4Precast", ("IFC4_PC", "IFC4precast"), Full),
        ] {
            assert_eq!(agreement(entry, code, name), expected, "{entry} and {code}");
        }
    }
}
