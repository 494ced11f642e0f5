//! Runs the cases in `tests/rules/cases/`, whose README gives the format.

mod damaged;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::breaches::{Breaches, Place};
use super::markers::{MARKERS, Marker};
use super::release::Release;
use super::{agreements, express};
use crate::model::{FaultKind, Model};
use crate::schema::Schema;

const MESSAGE: &str = "-> ";

const HEADER: [&str; 2] = [
    "FILE_DESCRIPTION(('ViewDefinition [ReferenceView]'),'2;1');",
    "FILE_NAME('case.ifc','2026-01-01T00:00:00',('author'),('office'),'library','Maker - Tool - 1.0','none');",
];

struct Case {
    line: usize,
    code: String,
    outcome: String,
    schemas: Vec<String>,
    records: Vec<String>,
    /// The lines of the file that belong to it, but for its messages.
    text: Vec<String>,
}

fn case_files() -> Vec<PathBuf> {
    let mut files = Vec::new();
    for folder in ["agreements", "where"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/rules/cases").join(folder);
        files.extend(folder.read_dir().unwrap().map(|entry| entry.unwrap().path()));
    }
    files.sort();
    files
}

/// `#12=` or `FILE_NAME(`.
fn id_of(record: &str) -> &str {
    record.split_inclusive(['=', '(']).next().unwrap()
}

fn put(records: &mut Vec<String>, record: &str) {
    match records.iter_mut().find(|known| id_of(known) == id_of(record)) {
        Some(known) => *known = record.to_owned(),
        None => records.push(record.to_owned()),
    }
}

/// The first is the text before any heading. It has no code, like a block of shared records.
fn parse(file: &str) -> Vec<Case> {
    let mut cases = vec![new_case(0, "", &[])];
    let mut shared = Vec::new();
    for (index, line) in file.lines().enumerate() {
        if line == "== shared" {
            shared.clear();
            cases.push(new_case(index + 1, "", &[]));
        } else if let Some(heading) = line.strip_prefix("== ") {
            cases.push(new_case(index + 1, heading, &shared));
        }
        let case = cases.last_mut().unwrap();
        if line.starts_with('#') || line.starts_with("FILE_") {
            put(if case.code.is_empty() { &mut shared } else { &mut case.records }, line);
        }
        if !line.starts_with(MESSAGE) && !line.is_empty() {
            case.text.push(line.to_owned());
        }
    }
    cases
}

fn new_case(line: usize, heading: &str, shared: &[String]) -> Case {
    let mut words = heading.split(':').next().unwrap().split_whitespace().map(str::to_owned);
    let mut records: Vec<_> = HEADER.map(str::to_owned).into();
    for record in shared {
        put(&mut records, record);
    }
    Case {
        line,
        code: words.next().unwrap_or_default(),
        outcome: words.next().unwrap_or_default(),
        schemas: words.collect(),
        records,
        text: Vec::new(),
    }
}

fn model_of(case: &Case, schema: &str) -> Model {
    Model::from_bytes("case.ifc", text_of(case, schema).into()).unwrap()
}

fn text_of(case: &Case, schema: &str) -> String {
    let (data, header): (Vec<_>, Vec<_>) =
        case.records.iter().map(String::as_str).partition(|record| record.starts_with('#'));
    format!(
        "ISO-10303-21;\nHEADER;\n{}\nFILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{}\nENDSEC;\nEND-ISO-10303-21;\n",
        header.join("\n"),
        data.join("\n")
    )
}

fn run(code: &str, model: &Model) -> Result<Breaches, String> {
    let release = Release::of(model.schema()).unwrap();
    if let Some(rule) = agreements::all().iter().find(|rule| rule.code == code) {
        return Ok(rule.run(model, release));
    }
    if !express::binding::of_schema(model.schema()).iter().any(|bound| bound.code == code) {
        return Err(format!("{} has no such rule", model.schema_name()));
    }
    let own = express::check(model).into_iter().find(|(bound, _)| bound.code == code);
    Ok(own.map(|(_, breaches)| breaches).unwrap_or_default())
}

fn check_marker(marker: &Marker, model: &Model, expected: &str) -> Result<(), String> {
    if !marker.releases.contains(&Release::of(model.schema()).unwrap()) {
        return Err(format!("{} has no such marker", model.schema_name()));
    }
    let outcome = if (marker.is_used)(model) { "used" } else { "unused" };
    if outcome != expected {
        return Err(format!("it is {outcome} in {}", model.schema_name()));
    }
    Ok(())
}

fn place_in_words(model: &Model, place: Place) -> String {
    match place {
        Place::Instance(instance) => model.label(instance),
        Place::Line(line) => format!("line {line}"),
        Place::Model => "model".to_owned(),
    }
}

fn messages_in(case: &Case, schema: &str) -> Result<Vec<String>, String> {
    let model = model_of(case, schema);
    if let Some(fault) = model.faults().iter().find(|fault| fault.kind != FaultKind::Header) {
        return Err(format!("the case itself is faulty: {}", fault.message));
    }
    if let Some(marker) = MARKERS.iter().find(|marker| marker.code == case.code) {
        check_marker(marker, &model, &case.outcome)?;
        return Ok(Vec::new());
    }
    let breaches = run(&case.code, &model)?;
    let mut messages = Vec::new();
    for breach in &breaches.found {
        let place = place_in_words(&model, breach.place);
        messages.push(format!("{MESSAGE}{place}: {}; {}", breach.cause, breach.found));
    }
    for unchecked in &breaches.unchecked {
        let place = place_in_words(&model, unchecked.place);
        messages.push(format!("{MESSAGE}{place} is unchecked: {}", unchecked.reason));
    }
    let outcome = match (breaches.found.len(), breaches.unchecked.len()) {
        (0, 0) => "passes",
        (0, _) => "doubts",
        _ => "fails",
    };
    if outcome != case.outcome {
        return Err(format!("it {outcome} in {schema}: {messages:?}"));
    }
    Ok(messages)
}

fn messages_of(case: &Case) -> Result<Vec<String>, String> {
    if case.schemas.is_empty() {
        return Err("the heading names no schema".to_owned());
    }
    let mut messages = Vec::new();
    for schema in &case.schemas {
        for message in messages_in(case, schema)? {
            if !messages.contains(&message) {
                messages.push(message);
            }
        }
    }
    Ok(messages)
}

/// The file with the messages that its cases give now.
fn with_current_messages(path: &Path, file: &str, faults: &mut Vec<String>) -> String {
    let mut blocks = Vec::new();
    for mut case in parse(file) {
        if !case.code.is_empty() {
            match messages_of(&case) {
                Ok(messages) => case.text.extend(messages),
                Err(fault) => {
                    faults.push(format!("{}:{}: {}: {fault}", path.display(), case.line, case.code))
                }
            }
        }
        if !case.text.is_empty() {
            blocks.push(case.text.join("\n") + "\n");
        }
    }
    blocks.join("\n")
}

#[test]
fn each_case_comes_out_as_it_says() {
    let only = std::env::var("CASES").unwrap_or_default();
    let mut faults = Vec::new();
    for path in case_files().iter().filter(|path| path.to_string_lossy().contains(&only)) {
        let file = fs::read_to_string(path).unwrap();
        let current = with_current_messages(path, &file, &mut faults);
        if current == file {
            continue;
        }
        if std::env::var_os("UPDATE_CASES").is_some() {
            fs::write(path, current).unwrap();
        } else {
            faults.push(format!("{}: other messages; UPDATE_CASES=1 writes them", path.display()));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Each rule's name with each outcome that one of its cases has.
fn covered_outcomes() -> BTreeSet<(String, String)> {
    let mut covered = BTreeSet::new();
    for path in case_files() {
        for case in parse(&fs::read_to_string(path).unwrap()) {
            for schema in &case.schemas {
                covered.insert((name_of_rule(&case.code, schema), case.outcome.clone()));
            }
        }
    }
    covered
}

#[test]
fn each_marker_has_a_case_that_uses_its_part_and_one_that_does_not() {
    let covered = covered_outcomes();
    for marker in MARKERS {
        for outcome in ["used", "unused"] {
            let case = (marker.code.to_owned(), outcome.to_owned());
            assert!(covered.contains(&case), "{} has no case that is {outcome}", marker.code);
        }
    }
}

#[test]
fn each_rule_has_a_case_that_passes_and_one_that_fails() {
    let covered = covered_outcomes();
    let of_agreements = agreements::all().into_iter().map(|rule| rule.code.to_owned());
    let mut lacking = Vec::new();
    for name in of_agreements.chain(express::all().map(|rule| format!("{:?}", rule.codes))) {
        for outcome in ["passes", "fails"] {
            if !covered.contains(&(name.clone(), outcome.to_owned())) {
                lacking.push(format!("{name} has no case that {outcome}"));
            }
        }
    }
    assert!(lacking.is_empty(), "{}", lacking.join("\n"));
}

/// The same for all the codes that share a rule.
fn name_of_rule(code: &str, schema: &str) -> String {
    let all = express::binding::of_schema(&Schema::built_in(schema).unwrap());
    match all.iter().find(|bound| bound.code == code) {
        Some(bound) => format!("{:?}", bound.rule.codes),
        None => code.to_owned(),
    }
}
