//! `explain`, `views`, `concepts`, `doc`, `query`, `init`, `test` and `review` on IDS files.

use serde_json::json;

use crate::common::{Folder, Ran};
use crate::support::*;

const TEST: [&str; 3] = ["test", "requirements.ids", "models"];

fn new_project() -> Folder {
    let folder = Folder::empty();
    folder.run(&["init", "--ids", "."]).expect(0, &["mvdcheck test requirements.ids models"]);
    folder
}

#[test]
fn explain_shows_each_facet_of_a_met_an_unmet_an_invalid_and_a_prohibited_specification() {
    let folder = Folder::yard();
    let mut text = String::new();
    for instance in ["10", "11", "12", "13"] {
        let ran = folder.run(&["explain", "yard.ifc", instance, "--ids", "yard.ids"]);
        text += &format!("$ explain {instance}\n{}\n", ran.expect(0, &[]).text());
    }
    assert_snapshot("ids", "explain", &text);
}

#[test]
fn explain_shows_mvdxml_and_ids_together() {
    Folder::yard()
        .run(&["explain", "yard.ifc", "11", "--ids", "yard.ids", "--mvd", "tags.mvdxml"])
        .expect(0, &["\nmet: Tagged", "unmet: Walls are rated"]);
}

#[test]
fn views_lists_the_specifications() {
    let folder = Folder::yard();
    assert_snapshot("ids", "views", &folder.run(&["views", "yard.ids"]).expect(0, &[]).out);
    let view = &folder.run(&["views", "yard.ids", "--format", "json"]).json()["views"][0];
    assert_eq!(
        each(&view["specifications"], "cardinality"),
        json!(["required", "required", "prohibited", "optional", "required"])
    );
    let (_, report) = folder.report(&["--ids", "yard.ids"]);
    assert_eq!(each(&view["specifications"], "uuid"), each(&report["concepts"], "uuid"));
}

#[test]
fn concepts_lists_the_specifications_of_exactly_that_entity() {
    let folder = Folder::yard();
    for (entity, names) in [
        ("IfcWall", json!(["Tagged", "Walls are rated"])),
        ("IfcWallStandardCase", json!(["Tagged"])),
        ("IfcBuildingElementProxy", json!(["Tagged", "No proxies"])),
    ] {
        let files = ["--ids", "yard.ids", "--mvd", "tags.mvdxml"];
        let ran = folder.run(&[&["concepts", entity, "--format", "json"], &files[..]].concat());
        assert_eq!(each(&ran.json(), "concept"), names, "{entity}");
    }
}

#[test]
fn doc_has_each_specification_with_its_instructions_and_faults() {
    let parts = [
        "<h1>Yard rules</h1>",
        "Ask the fire engineer.",
        "Enter the class and the minutes.",
        "Pset_WallCommon.FireRating must match",
        "The model must have at least one.",
        "The model must have none.",
        "Line 34: IfcSlab has no attribute",
    ];
    let page = Folder::yard().run(&["doc", "yard.ids"]).expect(0, &parts).out;
    assert_eq!(page.matches("<section ").count(), 5);
}

#[test]
fn each_link_of_a_page_of_several_files_has_one_target() {
    let ran = Folder::yard().run(&["doc", "yard.ids", "tags.mvdxml", "named.ids"]);
    let page = ran.expect(0, &["Tagged", "Walls are rated", "Named"]).out;
    let links: Vec<_> = page.split("href=\"#").skip(1).collect();
    assert!(links.len() > 6);
    for link in links {
        let (target, _) = link.split_once('"').unwrap();
        assert_eq!(page.matches(&format!(r#" id="{target}""#)).count(), 1, "{target}");
    }
}

#[test]
fn query_refuses_an_ids_file() {
    Folder::yard()
        .run(&["query", "yard.ifc", "-t", "Spatial Containment", "--mvd", "yard.ids"])
        .assert_refused("yard.ids: is an IDS file, which has no templates to query");
}

#[test]
fn a_new_project_lints_clean_and_passes_its_test() {
    let project = new_project();
    project.run(&["lint", "requirements.ids"]).expect(0, &["no errors, no warnings"]);
    project.run(&TEST).expect(0, &["2 unchanged", "2 of 2 concepts both met and unmet"]);
    for (model, exit) in [("models/passing.ifc", 0), ("models/failing.ifc", 1)] {
        project.run(&["check", model, "--ids", "requirements.ids"]).expect(exit, &[]);
    }
}

#[test]
fn a_changed_result_fails_the_test_until_a_review_accepts_it() {
    let project = new_project();
    project.replace("requirements.ids", ">FireRating<", ">SmokeRating<");
    let review = |answers| Ran::with_input(project.command(&["review"]), answers);
    project.run(&TEST).expect(1, &["2 changed", "went from met to unmet"]);
    review("r\nr\n").expect(0, &["FireRating"]);
    project.run(&TEST).expect(1, &["2 changed"]);
    review("a\na\n").expect(0, &[]);
    project.run(&TEST).expect(0, &["2 unchanged"]);
}

#[test]
fn an_invalid_specification_never_passes_the_test() {
    let folder = Folder::yard();
    folder.run(&["test", "yard.ids", "yard.ifc", "--accept"]).expect(3, &[]);
    folder.run(&["test", "yard.ids", "yard.ifc"]).expect(3, &["yard.ids:34:39"]);
}

#[test]
fn test_names_the_requirement_that_no_model_fails() {
    Folder::yard()
        .run(&["test", "yard.ids", "yard.ifc"])
        .expect(1, &["1 of 2 rules", "Walls are rated: Tag is required  yard.ids:16"]);
}

#[test]
fn a_model_with_and_one_without_cover_a_specification_that_only_counts() {
    for occurs in [REQUIRED, PROHIBITED] {
        let folder = Folder::empty();
        folder.write("models/with.ifc", YARD_IFC);
        folder.write("models/without.ifc", walls_named(&["Wall"]));
        folder.write("rules.ids", ids("Rules", &[specification("Slabs", occurs, "IFCSLAB", "")]));
        folder
            .run(&["test", "rules.ids", "models", "--accept"])
            .expect(0, &["1 of 1 concept", "both met and unmet"]);
    }
}

#[test]
fn test_says_how_a_required_specification_that_selects_nothing_came_out() {
    let text = Folder::yard().run(&["test", "yard.ids", "yard.ifc"]).text();
    let line = text.lines().find(|line| line.contains("There is a door:")).unwrap();
    assert!(!line.trim_end().ends_with(':'), "nothing follows `{line}`");
}
