//! Running the binary and reading its JSON.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use regex::Regex;
use serde_json::Value;

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn shared(path: &str) -> PathBuf {
    project("../shared").join(path)
}

pub fn files_in(dir: &Path) -> Vec<PathBuf> {
    let entries = dir.read_dir().unwrap_or_else(|error| panic!("{}: {error}", dir.display()));
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

pub fn mvdcheck(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mvdcheck"));
    command.current_dir(project("")).args(args);
    command
}

pub fn stdout(args: &[&str]) -> String {
    String::from_utf8(mvdcheck(args).assert().success().get_output().stdout.clone()).unwrap()
}

pub fn text<'a>(object: &'a Value, field: &str) -> &'a str {
    object[field].as_str().unwrap_or_else(|| panic!("no {field} in {object}"))
}

pub fn list<'a>(object: &'a Value, field: &str) -> &'a [Value] {
    object[field].as_array().unwrap_or_else(|| panic!("no {field} in {object}"))
}

/// The model's entry in the JSON report.
pub fn check(model: &Path, args: &[&str]) -> Value {
    let output = mvdcheck(&["check", "--format", "json"]).arg(model).args(args).output().unwrap();
    let mut report: Value = serde_json::from_slice(&output.stdout).unwrap_or_else(|_| {
        panic!("{}: {}", model.display(), String::from_utf8_lossy(&output.stderr))
    });
    report["models"][0].take()
}

/// Each instance with the name of a concept for which it has this outcome.
pub fn with_outcome(model: &Value, outcome: &str) -> BTreeSet<(u64, String)> {
    let mut found = BTreeSet::new();
    for concept in list(model, "concepts") {
        let ids = list(concept, outcome).iter().map(|id| id.as_u64().unwrap());
        found.extend(ids.map(|id| (id, text(concept, "name").to_owned())));
    }
    found
}

/// The records that end in `/* OUTCOME: CONCEPT */`.
pub fn marked(model: &Path, outcome: &str) -> BTreeSet<(u64, String)> {
    let mark = Regex::new(&format!(r"(?m)^#([0-9]+)=.*/\* {outcome}: (.*) \*/")).unwrap();
    let source = fs::read_to_string(model).unwrap();
    mark.captures_iter(&source).map(|mark| (mark[1].parse().unwrap(), mark[2].to_owned())).collect()
}
