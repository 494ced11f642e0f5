//! Running the binary and reading its JSON.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use regex::Regex;
use serde_json::Value;

use crate::common::{self, Ran, command, run};

pub fn project(path: &str) -> PathBuf {
    common::project().join(path)
}

pub fn shared(path: &str) -> PathBuf {
    project("../shared").join(path)
}

pub fn stdout(args: &[&str]) -> String {
    run(args).expect(0, &[]).out
}

pub fn text<'a>(object: &'a Value, field: &str) -> &'a str {
    object[field].as_str().unwrap_or_else(|| panic!("no {field} in {object}"))
}

pub fn list<'a>(object: &'a Value, field: &str) -> &'a [Value] {
    object[field].as_array().unwrap_or_else(|| panic!("no {field} in {object}"))
}

/// The model's entry in the JSON report.
pub fn check(model: &Path, args: &[&str]) -> Value {
    let mut report = Ran::of(command(&["check", "--format", "json"]).arg(model).args(args)).json();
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
