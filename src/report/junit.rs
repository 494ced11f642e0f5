//! JUnit XML: a suite for each model and a test case for each concept.
//!
//! A case fails when it has a finding that makes the exit code 1.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::caveat::{Caveat, Kind};
use super::describe::{Numbering, WAIVED, novelty, rest};
use super::groups::Topic;
use super::markup::Element;
use super::{FindingRef, ModelReport, Report};
use crate::words::counted;
use crate::{Gate, Severity};

/// CI servers refuse or cut very long texts.
const MAX_LINES: usize = 200;

/// Each is named as its element is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum CaseResult {
    Failure,
    Error,
    Skipped,
}

struct Case {
    name: String,
    /// `None` for a pass.
    outcome: Option<(CaseResult, String)>,
    text: String,
}

/// `shortfall` says why the suite as a whole fails, if it does.
pub(crate) fn write(
    out: &mut dyn Write,
    report: &Report,
    gate: Gate,
    shortfall: Option<&str>,
) -> io::Result<()> {
    let mut suites = Vec::new();
    for model in &report.models {
        suites.push((model.path.as_str(), cases(model, gate)));
    }
    for model in &report.unreadable {
        suites.push((&model.path, vec![of_caveats(&[model.caveat()])]));
    }
    for (doubt, caveat) in report.doubts.iter().zip(report.caveats_of_kind(Kind::Doubt)) {
        suites.push((&doubt.file, vec![of_caveats(&[caveat])]));
    }
    if let unused @ [_, ..] = &report.caveats_of_kind(Kind::UnusedWaiver)[..] {
        suites.push(("Waivers", vec![of_caveats(unused)]));
    }
    if let Some(reason) = shortfall {
        let outcome = Some((CaseResult::Failure, reason.to_owned()));
        let case = Case { name: "Coverage".to_owned(), outcome, text: reason.to_owned() };
        suites.push(("The suite", vec![case]));
    }
    let root = Element::new("testsuites").attribute("name", "mvdcheck");
    // The schema by which Jenkins validates allows no `skipped` on the root.
    with_counts(root, suites.iter().flat_map(|(_, cases)| cases))
        .children(suites.iter().map(|(path, cases)| suite(path, cases)))
        .write_document(out)
}

fn count<'c>(cases: impl Iterator<Item = &'c Case>, wanted: CaseResult) -> usize {
    cases.filter(|case| matches!(case.outcome, Some((result, _)) if result == wanted)).count()
}

fn with_counts<'c>(element: Element, cases: impl Iterator<Item = &'c Case> + Clone) -> Element {
    element
        .attribute("tests", cases.clone().count())
        .attribute("failures", count(cases.clone(), CaseResult::Failure))
        .attribute("errors", count(cases, CaseResult::Error))
}

fn suite(path: &str, cases: &[Case]) -> Element {
    // Some CI servers keep only one of the cases that share a name.
    let mut names = Numbering::default();
    let elements = cases.iter().map(|case| {
        let name = names.distinct(&case.name, "");
        let element = Element::new("testcase").attribute("name", name).attribute("classname", path);
        let output = (!case.text.is_empty()).then(|| Element::with_text("system-out", &case.text));
        let with_text =
            |name, message| Element::with_text(name, &case.text).attribute("message", message);
        match &case.outcome {
            Some((CaseResult::Failure, message)) => element.child(with_text("failure", message)),
            Some((CaseResult::Error, message)) => element.child(with_text("error", message)),
            Some((CaseResult::Skipped, message)) => element
                .child(Element::new("skipped").attribute("message", message))
                .children(output),
            None => element.children(output),
        }
    });
    with_counts(Element::new("testsuite").attribute("name", path), cases.iter())
        .attribute("skipped", count(cases.iter(), CaseResult::Skipped))
        .children(elements)
}

fn cases(model: &ModelReport, gate: Gate) -> Vec<Case> {
    let caveats = model.caveats();
    let kinds = caveats.chunk_by(|a, b| a.kind == b.kind);
    let mut cases: Vec<_> =
        kinds.filter(|kind| kind[0].kind != Kind::Undetermined).map(of_caveats).collect();
    if model.fails_as_unrated(gate) {
        let name = Kind::Unrated.title();
        cases.retain(|case| case.name != name);
        let outcome = Some((CaseResult::Failure, model.reason.clone()));
        cases.insert(0, Case { name: name.to_owned(), outcome, text: model.reason.clone() });
    }
    let mut of_concepts = FxHashMap::default();
    for topic in model.topics() {
        match topic.concept.and(topic.causes[0].first().concept_index) {
            Some(index) => drop(of_concepts.insert(index, topic)),
            None => cases.push(of_topic(topic.title.to_owned(), &topic, gate)),
        }
    }
    for index in 0..model.concepts.len() {
        cases.push(of_concept(model, index, of_concepts.get(&index), gate));
    }
    cases.extend(model.waived_topics().iter().map(of_waived));
    cases
}

fn of_waived(topic: &Topic<'_>) -> Case {
    let mut sentences = Vec::new();
    for finding in topic.causes.iter().flat_map(|cause| &cause.findings) {
        let finding = finding.facts();
        let reason = finding.guidance_sentence().unwrap_or_default();
        sentences.push(format!("{}: {}. {reason}", finding.located_subject(), finding.message));
    }
    Case {
        name: format!("{} ({WAIVED})", topic.title),
        outcome: Some((
            CaseResult::Skipped,
            format!("{} {WAIVED}", counted(topic.total(), "finding")),
        )),
        text: lines(sentences.into_iter()),
    }
}

/// The caveats are of one kind. Only those that leave the verdict open are errors.
fn of_caveats(caveats: &[Caveat<'_>]) -> Case {
    let kind = caveats[0].kind;
    let is_error = kind.leaves_verdict_open();
    let outcome = if is_error { CaseResult::Error } else { CaseResult::Skipped };
    Case {
        name: kind.title().to_owned(),
        outcome: Some((outcome, caveats[0].sentence())),
        text: lines(caveats.iter().map(Caveat::sentence)),
    }
}

fn of_concept(model: &ModelReport, index: usize, topic: Option<&Topic<'_>>, gate: Gate) -> Case {
    let concept = &model.concepts[index];
    let name = format!("{}: {}", concept.entity, concept.name);
    let mut case = match topic {
        Some(topic) => of_topic(name, topic, gate),
        None => Case { name, outcome: None, text: String::new() },
    };
    let skipped = |why: &str| Some((CaseResult::Skipped, why.to_owned()));
    let is_required = concept.consequences().is_required(gate.fail_on);
    let unlisted =
        concept.errors + if gate.fail_on == Severity::Warning { concept.warnings } else { 0 };
    case.outcome = match case.outcome {
        failure @ Some((CaseResult::Failure, _)) => failure,
        _ if topic.is_none() && unlisted > 0 => {
            Some((CaseResult::Failure, format!("{}, not listed", counted(unlisted, "finding"))))
        }
        _ if !concept.has_result() && (!is_required || model.doubt_of(index).is_none()) => {
            skipped("applies to no instance")
        }
        _ if !concept.is_rated() => skipped("is not required"),
        _ if !concept.undetermined.is_empty() => Some((
            if is_required { CaseResult::Error } else { CaseResult::Skipped },
            concept.undetermined_sentence(),
        )),
        _ if is_required && let Some(doubt) = model.doubt_of(index) => {
            Some((CaseResult::Error, format!("is in doubt: {}", doubt.message)))
        }
        outcome => outcome,
    };
    case
}

fn of_topic(name: String, topic: &Topic<'_>, gate: Gate) -> Case {
    let findings = topic.causes.iter().flat_map(|cause| cause.findings.iter().copied());
    let (failing, others): (Vec<FindingRef<'_>>, Vec<_>) =
        findings.partition(|finding| finding.fails(gate));
    let outcome = match &failing[..] {
        [only] => Some((CaseResult::Failure, only.facts().message.to_string())),
        [first, ..] => {
            let count = counted(failing.len(), "finding");
            Some((CaseResult::Failure, format!("{count}, such as: {}", first.facts().message)))
        }
        [] => (topic.severity <= gate.fail_on)
            .then(|| (CaseResult::Skipped, "has nothing new since the baseline".to_owned())),
    };
    let listed: Vec<_> = failing.into_iter().chain(others).collect();
    let mut text = lines(listed.iter().map(|finding| {
        let finding = finding.facts();
        let novelty = novelty(finding.is_new).map(|word| format!("{word} ")).unwrap_or_default();
        format!("{novelty}{}: {}: {}", finding.severity, finding.located_subject(), finding.message)
    }));
    text.extend(listed[0].facts().guidance_sentence().map(|sentence| format!("\n{sentence}")));
    Case { name, outcome, text }
}

fn lines(all: impl ExactSizeIterator<Item = String>) -> String {
    let rest = rest(all.len(), MAX_LINES);
    all.take(MAX_LINES).chain(rest).collect::<Vec<_>>().join("\n")
}
