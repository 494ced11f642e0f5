//! `lint` on IDS files.

use std::path::Path;

use serde_json::json;

use crate::common::{Folder, Ran, command, command_in, files_in, project};
use crate::support::*;

/// With the exit code of each. A comment at the end of a line names the codes that are due there.
const FIXTURES: [(&str, i32); 5] =
    [("names", 1), ("values", 1), ("structure", 1), ("drafts", 0), ("malformed", 1)];

/// The starts of the names of files whose faults show only against the standard property sets, which `lint` does not know.
const NEED_PROPERTY_SETS: [&str; 6] = [
    "InvalidCustomPsetBecauseOfPrefix",
    "InvalidIfcPropertyForType",
    "InvalidIfcPropertyInPset",
    "InvalidMeasureForStandardPsetProperty",
    "Issue 54",
    "Issue 59",
];

fn lint(arguments: &[&str]) -> Ran {
    Ran::of(command_in(&project().join("tests/ids_tools/lint"), &["lint"]).args(arguments))
}

#[test]
fn each_fixture_reads_as_its_snapshot() {
    for (name, exit) in FIXTURES {
        let ran = lint(&[&format!("{name}.ids"), "--all"]).expect(exit, &[]);
        assert_snapshot("lint", &format!("ids-{name}"), &ran.text());
    }
}

#[test]
fn each_fault_is_found_at_its_line_and_nothing_else_is() {
    for (name, _) in FIXTURES {
        let name = format!("{name}.ids");
        let text = std::fs::read_to_string(project().join("tests/ids_tools/lint").join(&name));
        let mut due = Vec::new();
        for (number, line) in (1..).zip(text.unwrap().lines()) {
            if let Some((_, comment)) = line.split_once("<!--") {
                let codes = comment.trim_end_matches("-->").split_whitespace();
                due.extend(codes.map(|code| json!([number, code])));
            }
        }
        let report = lint(&[&name, "--format", "json"]).json();
        let diagnostics = report["diagnostics"].as_array().unwrap();
        let found: Vec<_> = diagnostics.iter().map(|it| json!([it["line"], it["code"]])).collect();
        assert_eq!(json!(found).to_string(), json!(due).to_string(), "{name}");
    }
}

#[test]
fn the_example_is_clean() {
    lint(&["../../../examples/handover.ids"]).expect(0, &["no errors, no warnings"]);
}

#[test]
fn codes_of_ids_can_be_allowed_and_denied() {
    lint(&["drafts.ids", "--deny", "draft-ids"]).expect(1, &[]);
    lint(&["drafts.ids", "--allow", "draft-ids"]).expect(0, &["no errors, no warnings"]);
}

#[test]
fn a_given_schema_replaces_the_declared_one() {
    let folder = Folder::empty();
    folder.write("a.ids", ids("A", &[specification("Roads", REQUIRED, "IFCROAD", "")]));
    folder.run(&["lint", "a.ids"]).expect(0, &["[wrong-ifc-version]"]);
    folder.run(&["lint", "a.ids", "--schema", "IFC4X3"]).expect(0, &["no errors, no warnings"]);
}

#[test]
fn a_malformed_file_hides_no_other() {
    let files = ["malformed.ids", "drafts.ids", "../../lint/documentation.mvdxml"];
    lint(&files).expect(1, &["[xml-syntax]", "[draft-ids]", "[unrated-concept]"]);
}

fn lint_audited(path: &Path) -> Ran {
    Ran::of(command(&["lint", "--allow", "exact-type", "--format", "json"]).arg(path))
}

#[test]
#[ignore = "needs ../shared"]
fn lint_agrees_with_the_audit_tool_of_buildingsmart() {
    let mut valid = Vec::new();
    for path in files_in("../shared/ids/audit/valid") {
        valid.extend(if path.is_dir() { files_in(path) } else { vec![path] });
    }
    let invalid = files_in("../shared/ids/audit/invalid");
    assert!(valid.len() > 20 && invalid.len() > 40);
    valid.retain(|path| lint_audited(path).code != 0);
    assert!(valid.is_empty(), "valid, and refused: {valid:#?}");

    let mut missed = Vec::new();
    for path in &invalid {
        let name = path.file_name().unwrap().to_str().unwrap();
        let is_excused = NEED_PROPERTY_SETS.iter().any(|start| name.starts_with(start));
        let ran = lint_audited(path);
        if !is_excused && ran.code != 2 && ran.json()["diagnostics"] == json!([]) {
            missed.push(name);
        }
    }
    assert!(missed.is_empty(), "invalid, and found clean: {missed:#?}");
}
