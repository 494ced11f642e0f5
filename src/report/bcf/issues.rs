//! What each BCF topic says, and the GUID by which a tool knows it again in the next run.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use uuid::Uuid;

use super::{BcfTopics, title};
use crate::report::caveat::{Caveat, Kind};
use crate::report::describe::{WAIVED, novelty, rest};
use crate::report::groups::{Cause, Topic, topics};
use crate::report::{Date, FindingRef, ModelReport, Report, Severity};
use crate::words::{counted, file_name, grouped, shortened};

pub(super) const ERROR: &str = "Error";
const WARNING: &str = "Warning";
pub(super) const OPEN: &str = "Open";
pub(super) const CLOSED: &str = "Closed";

/// Every topic's GUID derives from this one, so it can never change.
const NAMESPACE: Uuid = Uuid::from_u128(0x6d76_6463_6865_436b_9b63_665f_746f_7063);
const MAX_LISTED: usize = 50;

pub(super) struct Issue<'r> {
    pub guid: Uuid,
    pub file: File<'r>,
    pub kind: &'static str,
    pub status: &'static str,
    pub labels: BTreeSet<&'r str>,
    pub findings: Vec<FindingRef<'r>>,
    subject: Subject,
    /// Why it is closed, if it is.
    closing: Option<String>,
}

/// What a topic is about. One of findings is worded only when it is written: there may be a million.
enum Subject {
    Caveats { title: String, description: String },
    Cause,
    Element,
}

#[derive(Clone, Copy)]
pub(super) struct File<'r> {
    /// Its position in the report's models, if it could be read.
    pub model: Option<usize>,
    pub name: &'r str,
    /// Its name, or its path if another model of the run has that name.
    called: &'r str,
    pub project: Option<&'r str>,
    pub date: Option<Date>,
    /// The namespace of its topics.
    guid: Uuid,
}

impl<'r> File<'r> {
    fn unread(path: &'r str) -> Self {
        let name = file_name(path);
        Self {
            model: None,
            name,
            called: name,
            project: None,
            date: None,
            guid: guid(NAMESPACE, &[name]),
        }
    }
}

pub(super) fn of_report(report: &Report, grouping: BcfTopics) -> Vec<Issue<'_>> {
    let mut issues = Vec::new();
    for model in &report.unreadable {
        issues.push(of_caveats(File::unread(&model.path), &[model.caveat()]));
    }
    if let Some(first) = report.doubts.first() {
        issues.push(of_caveats(File::unread(&first.file), &report.caveats_of_kind(Kind::Doubt)));
    }
    if let unused @ [_, ..] = &report.caveats_of_kind(Kind::UnusedWaiver)[..] {
        issues.push(of_caveats(File::unread("the run"), unused));
    }
    let mut models_of_project: FxHashMap<_, usize> = FxHashMap::default();
    let mut models_of_name: FxHashMap<_, usize> = FxHashMap::default();
    for model in &report.models {
        *models_of_name.entry(model.file_name()).or_default() += 1;
        *models_of_project.entry(&model.project).or_default() += 1;
    }
    for (index, model) in report.models.iter().enumerate() {
        // The project outlasts the file's name, but may not tell two models apart.
        let is_alone = models_of_project[&model.project] == 1;
        let (name, project) = (model.file_name(), model.project.as_deref());
        let called = if models_of_name[name] == 1 { name } else { &model.path };
        let guid = guid(NAMESPACE, &[project.filter(|_| is_alone).unwrap_or(name)]);
        let file = File {
            model: Some(index),
            name,
            called,
            project,
            date: Date::parse(&model.time_stamp),
            guid,
        };
        issues.extend(
            model.caveats().chunk_by(|a, b| a.kind == b.kind).map(|kind| of_caveats(file, kind)),
        );
        let open = of_findings(file, model, model.all_findings(), grouping);
        let mut written: FxHashSet<_> = open.iter().map(|issue| issue.guid).collect();
        issues.extend(open);
        for mut issue in of_findings(file, model, model.all_waived(), grouping) {
            // With its own GUID it closes the topic of an earlier run, unless that has findings left.
            if !written.insert(issue.guid) {
                issue.guid = self::guid(issue.guid, &[WAIVED]);
            }
            issue.status = CLOSED;
            issue.labels.insert(WAIVED);
            issues.push(issue);
        }
        // A topic might hold one of the findings that were not rechecked.
        if model.baseline.as_ref().is_some_and(|comparison| comparison.not_rechecked == 0) {
            let gone = model.gone_findings();
            for mut issue in of_findings(file, model, gone, grouping) {
                if !written.contains(&issue.guid) {
                    issue.status = CLOSED;
                    issue.closing = Some(how_closed(&issue, model));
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
        .filter(|finding| matches!(finding, &&FindingRef::Whole(whole) if all_removed.contains(&std::ptr::from_ref(whole))))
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
        kind: if kind.leaves_verdict_open() { ERROR } else { WARNING },
        status: OPEN,
        subject: Subject::Caveats {
            title: title::of_parts(kind.title(), file.called),
            description: lines.collect::<Vec<_>>().join("\n"),
        },
        closing: None,
        labels: [kind.word()].into(),
        findings: Vec::new(),
    }
}

fn of_findings<'r>(
    file: File<'r>,
    model: &'r ModelReport,
    findings: impl IntoIterator<Item = FindingRef<'r>>,
    grouping: BcfTopics,
) -> Vec<Issue<'r>> {
    let causes = topics(findings, &model.concepts).into_iter().flat_map(lasting_causes);
    if grouping == BcfTopics::Cause {
        return causes.map(|cause| of_cause(file, model, cause.findings)).collect();
    }
    let (mut issues, mut on_elements) = (Vec::new(), Vec::new());
    for cause in causes {
        let (on_element, on_model): (Vec<_>, _) =
            cause.findings.into_iter().partition(|f| f.facts().instance.is_some());
        on_elements.extend(on_element);
        if !on_model.is_empty() {
            issues.push(of_cause(file, model, on_model));
        }
    }
    on_elements.sort_by_cached_key(|finding| finding.facts().instance);
    issues.extend(
        on_elements
            .chunk_by(|a, b| a.facts().instance == b.facts().instance)
            .map(|all| of_element(file, all)),
    );
    issues
}

/// Causes that differ only in their units have one GUID, and so must be one topic.
fn lasting_causes(topic: Topic<'_>) -> Vec<Cause<'_>> {
    let mut causes: Vec<Cause<'_>> = Vec::new();
    let mut indexes = FxHashMap::default();
    for cause in topic.causes {
        let first = cause.first();
        let index = *indexes
            .entry((first.severity, first.lasting_cause(), first.waiver))
            .or_insert(causes.len());
        match causes.get_mut(index) {
            Some(known) => known.findings.extend(cause.findings),
            None => causes.push(cause),
        }
    }
    causes
}

fn of_cause<'r>(file: File<'r>, model: &ModelReport, findings: Vec<FindingRef<'r>>) -> Issue<'r> {
    let first = findings[0].facts();
    let concept = first.concept_index.and_then(|index| model.concepts.get(index));
    let root = concept.map_or("", |concept| &concept.entity);
    let key = [first.concept.unwrap_or(""), first.title(), root, first.code, first.lasting_cause()];
    issue(guid(file.guid, &key), file, Subject::Cause, findings)
}

fn of_element<'r>(file: File<'r>, findings: &[FindingRef<'r>]) -> Issue<'r> {
    let first = findings[0].facts();
    let (entity, name) = (first.entity.unwrap_or(""), first.name.unwrap_or(""));
    let guid = match (first.owner_global_id, first.global_id) {
        (Some(owner), _) => guid(file.guid, &["element", owner, entity, name]),
        (None, Some(id)) => guid(file.guid, &["element", id]),
        (None, None) => guid(file.guid, &["element", entity, name]),
    };
    issue(guid, file, Subject::Element, findings.to_vec())
}

fn issue<'r>(
    guid: Uuid,
    file: File<'r>,
    subject: Subject,
    findings: Vec<FindingRef<'r>>,
) -> Issue<'r> {
    let mut kind = WARNING;
    let mut labels = BTreeSet::new();
    for alike in findings.chunk_by(|a, b| a.cause_address() == b.cause_address()) {
        let finding = alike[0].facts();
        if finding.severity == Severity::Error {
            kind = ERROR;
        }
        labels.extend(
            finding.exchanges.iter().map(|name| name.trim()).chain(novelty(finding.is_new)),
        );
    }
    labels.remove("");
    Issue { guid, file, kind, status: OPEN, labels, findings, subject, closing: None }
}

impl Issue<'_> {
    pub fn title(&self) -> String {
        if let Subject::Caveats { title, .. } = &self.subject {
            return title.clone();
        }
        let (first, count) = (self.findings[0].facts(), self.findings.len());
        if matches!(self.subject, Subject::Cause) {
            let times = if count > 1 { format!("{} × ", grouped(count)) } else { String::new() };
            return title::of_cause(&format!("{times}{}", first.title()), &first);
        }
        let called = match first.name.filter(|name| !name.is_empty()) {
            Some(name) => format!("'{}'", shortened(name, 50)),
            None => first.label.unwrap_or("").to_owned(),
        };
        let element = format!("{} {called}", first.entity.unwrap_or(""));
        match count {
            1 => title::of_cause(&element, &first),
            _ => title::of_parts(&element, &counted(count, "finding")),
        }
    }

    pub fn description(&self) -> String {
        let mut lines = match &self.subject {
            Subject::Caveats { description, .. } => return description.clone(),
            Subject::Cause => self.lines_of_cause(),
            Subject::Element => self.lines_of_element(),
        };
        lines.extend(rest(self.findings.len(), MAX_LISTED));
        match &self.closing {
            Some(closing) => format!("{closing}\n\n{}", lines.join("\n")),
            None => lines.join("\n"),
        }
    }

    fn lines_of_cause(&self) -> Vec<String> {
        let first = self.findings[0].facts();
        let mut lines = vec![format!("{}: {}", first.title(), first.cause)];
        lines.extend(first.guidance_sentence());
        let count = counted(self.findings.len(), first.severity.word());
        lines.push(format!("\n{count} in {}:", self.file.called));
        for finding in self.findings.iter().take(MAX_LISTED) {
            let finding = finding.facts();
            lines.push(match finding.detail() {
                _ if finding.cause != first.cause => {
                    format!("{}: {}", finding.located_subject(), finding.message)
                }
                "" => finding.located_subject(),
                detail => format!("{}: {detail}", finding.located_subject()),
            });
        }
        lines
    }

    fn lines_of_element(&self) -> Vec<String> {
        let subject = self.findings[0].facts().located_subject();
        let mut lines = vec![format!("{subject} in {}", self.file.called)];
        for finding in self.findings.iter().take(MAX_LISTED) {
            let finding = finding.facts();
            lines.push(format!("\n{}: {}: {}", finding.severity, finding.title(), finding.message));
            lines.extend(finding.guidance_sentence());
        }
        lines
    }
}
