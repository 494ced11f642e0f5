use std::path::{Path, PathBuf};

use super::RULES;
use crate::model::{Model, OpenOptions};
use crate::rules::release::Release;

fn broken_rules(model: &Model) -> Vec<&'static str> {
    let release = Release::of(model.schema()).unwrap();
    let broken = RULES.iter().filter(|rule| !rule.run(model, release).found.is_empty());
    broken.map(|rule| rule.code).collect()
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!files.is_empty(), "{}", folder.display());
    files
}

fn xml_model(header: &str) -> Model {
    let namespace = "http://www.buildingsmart-tech.org/ifcXML/IFC4/final";
    let text = format!(r#"<ifcXML xmlns="{namespace}"><header>{header}</header></ifcXML>"#);
    Model::from_bytes("model.ifcxml", text.into()).unwrap()
}

#[test]
fn ifcxml_needs_only_a_time_stamp_and_an_originating_system() {
    let header = "<time_stamp>2025-03-09T14:05:00</time_stamp>\
        <originating_system>Acme - Modeller - 2.1</originating_system>";
    assert_eq!(broken_rules(&xml_model(header)), [""; 0]);
    assert_eq!(broken_rules(&xml_model("")), ["header-originating-system", "header-time-stamp"]);
}

/// A folder is named after a field, and the labels in it speak of that field alone.
#[test]
#[ignore = "needs ../shared/rules/header"]
fn the_policy_agrees_with_the_files_of_the_validation_service() {
    let shared = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/rules/header");
    for rule in RULES {
        let field = rule.code.trim_start_matches("header-").replace('-', "_");
        for (label, fails) in [("pass", false), ("fail", true)] {
            for path in files_in(&shared.join(&field).join(label)) {
                // One file names a schema that does not exist.
                let as_ifc4 = || OpenOptions::default().schema("IFC4")?.open(&path);
                let broken = broken_rules(&Model::open(&path).or_else(|_| as_ifc4()).unwrap());
                assert_eq!(broken.contains(&rule.code), fails, "{}", path.display());
            }
        }
    }
    for path in files_in(&shared.join("syntax_error")) {
        assert!(!broken_rules(&Model::open(&path).unwrap()).is_empty(), "{}", path.display());
    }
}
