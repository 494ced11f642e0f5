//! `--fail-on unrated`, and what tells an emptied model from a mended one.

use serde_json::json;

use crate::{Folder, Ran, model, wall};

fn with_models() -> Folder {
    let folder = Folder::new();
    folder.write("good.ifc", model(1, &[wall("1", "A1")]));
    folder.write("empty.ifc", model(1, &["IFCDIRECTION((1.,0.))"]));
    folder
}

#[test]
fn a_model_of_which_nothing_was_required_fails_on_request() {
    let folder = with_models();
    for (arguments, code) in [
        ("empty.ifc", 0),
        ("empty.ifc --fail-on warning", 0),
        ("empty.ifc --fail-on unrated", 1),
        ("good.ifc --fail-on unrated", 0),
        ("good.ifc empty.ifc --fail-on warning,unrated", 1),
        ("site.ifc --fail-on unrated", 1),
    ] {
        assert_eq!(folder.check(arguments).code, code, "{arguments}");
    }
    folder.check("empty.ifc -o last.json");
    folder.check("empty.ifc --baseline last.json --fail-on unrated").expect(1, &[]);
}

#[test]
fn the_required_concepts_that_applied_to_nothing_are_named() {
    let folder = with_models();
    folder.check("empty.ifc").expect(0, &["Tagged (IfcElement)"]);
    let idle = |arguments| folder.check(arguments).json()["models"][0]["idle_concepts"].take();
    assert_eq!(idle("empty.ifc --format json"), json!([0]));
    assert_eq!(idle("good.ifc --format json"), json!([]));
    assert_eq!(idle("good.ifc --format json --fail-on warning"), json!([1]));
}

#[test]
fn a_finding_of_a_deleted_element_is_removed_and_not_fixed() {
    let folder = Folder::new();
    folder.write("v1.ifc", model(1, &[wall("1", "bad"), wall("2", "bad"), wall("3", "bad")]));
    folder.write("v2.ifc", model(10, &[wall("1", "A1"), wall("3", "bad")]));
    folder.check("v1.ifc -o last.json");
    let compared =
        |flags: &str| -> Ran { folder.check(&format!("v2.ifc --baseline last.json {flags}")) };
    compared("--format text").expect(0, &["1 fixed, 1 removed, 1 known"]);
    let changes = compared("--format json").json()["models"][0]["baseline"].take();
    let ids = ["fixed", "removed"]
        .map(|list| changes[list][0]["global_id"].as_str().unwrap()[..1].to_owned());
    assert_eq!(ids, ["1", "2"]);
    assert!(compared("--format csv").out.contains("removed"));
}

#[test]
fn an_element_that_became_another_entity_is_not_called_fixed() {
    let folder = Folder::new();
    folder.write("v1.ifc", model(1, &[wall("1", "bad")]));
    folder.write("v2.ifc", model(1, &[format!("IFCANNOTATION('{:0<22}',$,'Wall',$,$,$,$)", 1)]));
    folder.check("v1.ifc -o last.json");
    folder.check("v2.ifc --baseline last.json").expect(0, &["0 fixed, 1 removed"]);
}
