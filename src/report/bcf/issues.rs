//! What each BCF topic says, and the GUID by which a tool knows it again in the next run.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use uuid::Uuid;

use super::BcfTopics;
use crate::report::caveat::Caveat;
use crate::report::describe::rest;
use crate::report::groups::topics;
use crate::report::{Date, Finding, ModelReport, Report, Severity};
use crate::words::file_name;
use crate::words::{counted, grouped, printable, shortened};

pub(super) const OPEN: &str = "Open";
pub(super) const CLOSED: &str = "Closed";

/// Every topic's GUID derives from this one, so it can never change.
const NAMESPACE: Uuid = Uuid::from_u128(0x6d76_6463_6865_436b_9b63_665f_746f_7063);
const MAX_TITLE: usize = 120;
const MAX_LISTED: usize = 50;

pub(super) struct Issue<'r> {
    pub guid: Uuid,
    pub file: File<'r>,
    pub kind: &'static str,
    pub status: &'static str,
    pub title: String,
    pub description: String,
    pub labels: BTreeSet<&'r str>,
    pub findings: Vec<&'r Finding>,
}

#[derive(Clone, Copy)]
pub(super) struct File<'r> {
    pub name: &'r str,
    pub project: Option<&'r str>,
    pub date: Option<Date>,
    /// The namespace of its topics.
    guid: Uuid,
}

pub(super) fn of_report(report: &Report, grouping: BcfTopics) -> Vec<Issue<'_>> {
    let mut issues = Vec::new();
    for model in &report.unreadable {
        let name = file_name(&model.path);
        let file = File { name, project: None, date: None, guid: guid(NAMESPACE, &[name]) };
        issues.push(of_caveats(file, &[model.caveat()]));
    }
    if !report.doubts.is_empty() {
        let name = file_name(&report.doubts[0].file);
        let file = File { name, project: None, date: None, guid: guid(NAMESPACE, &[name]) };
        issues.push(of_caveats(file, &report.caveats()));
    }
    for model in &report.models {
        // The project outlasts the file's name, but may not tell two models apart.
        let is_alone =
            report.models.iter().filter(|other| other.project == model.project).count() == 1;
        let (name, project) = (model.file_name(), model.project.as_deref());
        let guid = guid(NAMESPACE, &[project.filter(|_| is_alone).unwrap_or(name)]);
        let file = File { name, project, date: Date::parse(&model.time_stamp), guid };
        issues.extend(
            model.caveats().chunk_by(|a, b| a.kind == b.kind).map(|kind| of_caveats(file, kind)),
        );
        let open = of_findings(file, model, &model.findings, grouping);
        let still_open: FxHashSet<_> = open.iter().map(|issue| issue.guid).collect();
        issues.extend(open);
        // A topic might hold one of the findings that were not rechecked.
        if model.baseline.as_ref().is_some_and(|comparison| comparison.not_rechecked == 0) {
            let gone: Vec<_> = model.fixed().iter().chain(model.removed()).collect();
            for mut issue in of_findings(file, model, gone, grouping) {
                if !still_open.contains(&issue.guid) {
                    issue.status = CLOSED;
                    issue.description =
                        format!("{}\n\n{}", how_closed(&issue, model), issue.description);
                    issues.push(issue);
                }
            }
        }
    }
    // Views repeat ids and names, and models repeat GlobalIds.
    let mut uses: FxHashMap<Uuid, usize> = FxHashMap::default();
    for issue in &mut issues {
        let number = *uses.entry(issue.guid).and_modify(|uses| *uses += 1).or_insert(1);
        if number > 1 {
            issue.guid = guid(issue.guid, &[&number.to_string()]);
        }
    }
    issues
}

fn how_closed(issue: &Issue<'_>, model: &ModelReport) -> String {
    let all_removed = model.removed().as_ptr_range();
    let removed = issue
        .findings
        .iter()
        .filter(|&&finding| all_removed.contains(&std::ptr::from_ref(finding)))
        .count();
    match issue.findings.len() - removed {
        _ if removed == 0 => "Fixed since the baseline.".to_owned(),
        0 => "Removed from the model since the baseline.".to_owned(),
        fixed => format!(
            "Since the baseline: {} fixed, {} removed from the model.",
            grouped(fixed),
            grouped(removed)
        ),
    }
}

fn guid(namespace: Uuid, parts: &[&str]) -> Uuid {
    Uuid::new_v5(&namespace, parts.join("\0").as_bytes())
}

fn of_caveats<'r>(file: File<'r>, caveats: &[Caveat<'_>]) -> Issue<'r> {
    let kind = caveats[0].kind;
    let lines = caveats
        .iter()
        .take(MAX_LISTED)
        .map(Caveat::sentence)
        .chain(rest(caveats.len(), MAX_LISTED));
    Issue {
        guid: guid(file.guid, &[kind.word()]),
        file,
        kind: if kind.leaves_verdict_open() { "Error" } else { "Warning" },
        status: OPEN,
        title: title(&format!("{}: {}", kind.title(), file.name)),
        description: lines.collect::<Vec<_>>().join("\n"),
        labels: [kind.word()].into(),
        findings: Vec::new(),
    }
}

fn of_findings<'r>(
    file: File<'r>,
    model: &'r ModelReport,
    findings: impl IntoIterator<Item = &'r Finding>,
    grouping: BcfTopics,
) -> Vec<Issue<'r>> {
    let causes = topics(findings, &model.concepts).into_iter().flat_map(|topic| topic.causes);
    if grouping == BcfTopics::Cause {
        return causes.map(|cause| of_cause(file, model, cause.findings)).collect();
    }
    let (mut issues, mut on_elements) = (Vec::new(), Vec::new());
    for cause in causes {
        let (on_element, on_model): (Vec<_>, _) =
            cause.findings.into_iter().partition(|f| f.instance.is_some());
        on_elements.extend(on_element);
        if !on_model.is_empty() {
            issues.push(of_cause(file, model, on_model));
        }
    }
    on_elements.sort_by_key(|finding| finding.instance);
    issues.extend(
        on_elements.chunk_by(|a, b| a.instance == b.instance).map(|all| of_element(file, all)),
    );
    issues
}

fn of_cause<'r>(file: File<'r>, model: &ModelReport, findings: Vec<&'r Finding>) -> Issue<'r> {
    let first = findings[0];
    let concept = first.concept_index.and_then(|index| model.concepts.get(index));
    let root = concept.map_or("", |concept| &concept.entity);
    let key =
        [first.concept.as_deref().unwrap_or(""), first.title(), root, &first.code, &first.cause];
    let mut lines = vec![format!("{}: {}", first.title(), first.cause)];
    lines.extend(first.advice.iter().map(|advice| format!("The view says: {advice}")));
    lines.push(format!("\n{} in {}:", counted(findings.len(), first.severity.word()), file.name));
    lines.extend(findings.iter().take(MAX_LISTED).map(|finding| match finding.detail() {
        "" => finding.located_subject(),
        detail => format!("{}: {detail}", finding.located_subject()),
    }));
    lines.extend(rest(findings.len(), MAX_LISTED));
    let count =
        if findings.len() > 1 { format!("{} × ", grouped(findings.len())) } else { String::new() };
    let title = title(&format!("{count}{}: {}", first.title(), first.cause));
    issue(guid(file.guid, &key), file, title, &lines, findings)
}

fn of_element<'r>(file: File<'r>, findings: &[&'r Finding]) -> Issue<'r> {
    let first = findings[0];
    let [entity, name, label] =
        [&first.entity, &first.name, &first.label].map(|text| text.as_deref().unwrap_or(""));
    let guid = match &first.global_id {
        Some(id) => guid(file.guid, &["element", id]),
        None => guid(file.guid, &["element", entity, name]),
    };
    let mut lines = vec![format!("{} in {}", first.located_subject(), file.name)];
    for finding in findings.iter().take(MAX_LISTED) {
        lines.push(format!("\n{}: {}: {}", finding.severity, finding.title(), finding.message));
        lines.extend(finding.advice.iter().map(|advice| format!("The view says: {advice}")));
    }
    lines.extend(rest(findings.len(), MAX_LISTED));
    let called =
        if name.is_empty() { label.to_owned() } else { format!("'{}'", shortened(name, 50)) };
    let what =
        if findings.len() == 1 { first.cause.clone() } else { counted(findings.len(), "finding") };
    issue(guid, file, title(&format!("{entity} {called}: {what}")), &lines, findings.to_vec())
}

fn issue<'r>(
    guid: Uuid,
    file: File<'r>,
    title: String,
    lines: &[String],
    findings: Vec<&'r Finding>,
) -> Issue<'r> {
    let has_error = findings.iter().any(|finding| finding.severity == Severity::Error);
    let labels =
        findings.iter().flat_map(|f| f.exchanges.iter().map(|name| name.trim()).chain(f.novelty()));
    Issue {
        guid,
        file,
        kind: if has_error { "Error" } else { "Warning" },
        status: OPEN,
        title,
        description: lines.join("\n"),
        labels: labels.filter(|label| !label.is_empty()).collect(),
        findings,
    }
}

fn title(text: &str) -> String {
    shortened(&printable(text.trim()), MAX_TITLE).into_owned()
}
