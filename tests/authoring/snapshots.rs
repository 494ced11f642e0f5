//! `init`, and how `test` stores and compares results.

use regex::{Captures, Regex};

use crate::project::*;

#[test]
fn a_new_project_is_clean_passes_and_is_never_overwritten() {
    let project = Project::new();
    project.run(&["lint", "view.mvdxml", "--deny", "warnings"]).expect(0, &[]);
    assert_snapshot("test-passes", &project.run(&TEST).expect(0, &[]).text());
    project.run(&["check", "models/passing.ifc", "--mvd", "view.mvdxml"]).expect(0, &["conforms"]);
    project.run(&["check", "models/failing.ifc", "--mvd", "view.mvdxml"]).expect(1, &["Store"]);
    let before = project.files();
    project.run(&["init", "."]).expect(2, &["view.mvdxml: exists already"]);
    assert_eq!(project.files(), before);
    assert_ne!(Project::new().read("view.mvdxml"), project.read("view.mvdxml"), "uuids are fresh");
}

#[test]
fn a_change_is_written_beside_the_old_result_until_it_is_undone_or_accepted() {
    let project = Project::new();
    let (view, before) = (project.read("view.mvdxml"), project.files());
    project.tighten_the_rule();
    project.run(&TEST).expect(1, &["FireRating: 3 doors went from met to unmet"]);
    assert_eq!(project.read(FAILING_SNAPSHOT).as_bytes(), before[&project.path(FAILING_SNAPSHOT)]);
    let pending = project.read(&format!("{FAILING_SNAPSHOT}.new"));

    project.write("view.mvdxml", &view);
    project.run(&TEST).expect(0, &[]);
    assert_eq!(project.files(), before);

    project.tighten_the_rule();
    project.run(&TEST).expect(1, &[]);
    project.run(&ACCEPT).expect(0, &["1 accepted"]);
    assert_eq!((project.read(FAILING_SNAPSHOT), project.files().len()), (pending, before.len()));
}

#[test]
fn every_kind_of_change_is_told_in_words() {
    let project = Project::new();
    project.replace("view.mvdxml", r#"requirement="recommended""#, r#"requirement="mandatory""#);
    project.replace("view.mvdxml", r#"name="FireRating""#, r#"name="Fire rating""#);
    project.replace("models/failing.ifc", "'Kitchen'", "'Canteen'");
    project.replace("models/failing.ifc", "#10=IFCDOOR", "#10=IFCWINDOW");
    project.write("models/third.ifc", project.read("models/failing.ifc"));
    assert_snapshot("test-changes", &project.run(&TEST).expect(1, &[]).text());
}

#[test]
fn under_ci_nothing_is_written() {
    let project = Project::new();
    project.tighten_the_rule();
    project.write("models/new/third.ifc", project.read("models/failing.ifc"));
    project.write("snapshots/view/models/passing.ifc.snap.new", project.read(FAILING_SNAPSHOT));
    let before = project.files();
    for arguments in [&TEST[..], &ACCEPT, &["review"]] {
        Ran::of(project.command(arguments).env("CI", "true")).expect(1, &["nothing was written"]);
    }
    assert_eq!(project.files(), before);
    assert!(!project.path("snapshots/view/models/new").exists());
}

/// The model with other numbers, and with its records and sets in another order.
fn exported_again(model: &str) -> String {
    let number = |found: &Captures<'_>| format!("#{}", 1000 - found[1].parse::<u32>().unwrap());
    let model = Regex::new(r"#(\d+)").unwrap().replace_all(model, number);
    let model = Regex::new(r"\((#\d+),(#\d+)").unwrap().replace_all(&model, "($2,$1");
    let (head, rest) = model.split_once("DATA;\n").unwrap();
    let (records, tail) = rest.split_once("ENDSEC;").unwrap();
    format!("{head}DATA;\n{}\nENDSEC;{tail}", records.lines().rev().collect::<Vec<_>>().join("\n"))
}

/// The view with the concepts of each root in reverse.
fn reordered(view: &str) -> String {
    let concept = Regex::new(r"(?s)<Concept .*?</Concept>").unwrap();
    let reverse = |list: &Captures<'_>| {
        let concepts: Vec<_> = concept.find_iter(&list[0]).map(|found| found.as_str()).collect();
        format!("<Concepts>{}</Concepts>", concepts.into_iter().rev().collect::<String>())
    };
    Regex::new(r"(?s)<Concepts>.*?</Concepts>").unwrap().replace_all(view, reverse).into_owned()
}

/// The fixture has repeated uuids, and instances with a shared, a blank and no GlobalId.
#[test]
fn a_format_1_snapshot_holds_for_a_new_export_and_a_reordered_view() {
    let project = Project::empty();
    for name in ["view.mvdxml", "models/model.ifc", "snapshots/view/models/model.ifc.snap"] {
        project.write(
            name,
            std::fs::read_to_string(format!("tests/authoring/format-1/{name}")).unwrap(),
        );
    }
    project.run(&TEST).expect(0, &["1 unchanged"]);
    project.write("models/model.ifc", exported_again(&project.read("models/model.ifc")));
    project.write("view.mvdxml", reordered(&project.read("view.mvdxml")));
    project.replace("snapshots/view/models/model.ifc.snap", "\n", "\r\n");
    project.run(&TEST).expect(0, &["1 unchanged"]);
    project.replace("models/model.ifc", "'Brick',$", "'Brick','Fired clay'");
    project.run(&TEST).expect(1, &["Described: 1 material went from unmet to met"]);
}

#[test]
fn a_newer_or_damaged_snapshot_is_refused_and_kept() {
    for (old, new, message) in [
        (
            "snapshot 1",
            "snapshot 2",
            ".snap:1: this snapshot has format 2, and this mvdcheck reads up to 1",
        ),
        ("schema IFC4", "<<<<<<< HEAD", ".snap:4: this line cannot be read"),
        ("mvdcheck snapshot 1", "---", ".snap:1: is not a snapshot"),
    ] {
        let project = Project::new();
        project.replace(FAILING_SNAPSHOT, old, new);
        let before = project.files();
        project.run(&ACCEPT).expect(2, &[message, "1 unchanged"]);
        assert_eq!(project.files(), before);
    }
}

#[test]
fn a_model_has_one_snapshot_of_its_own_however_it_is_named() {
    let project = Project::new();
    project.write("models/old/passing.ifc", project.read("models/failing.ifc"));
    project.run(&ACCEPT).expect(0, &["1 accepted, 2 unchanged"]);
    let absolute = project.path("models/old/../old/passing.ifc");
    project
        .run(&["test", "./view.mvdxml", absolute.to_str().unwrap(), "models/old"])
        .expect(0, &["1 unchanged (1 model)"]);
    let mut from_inside = project.command(&["test", "../view.mvdxml", "passing.ifc"]);
    from_inside.current_dir(project.path("models"));
    Ran::of(&mut from_inside).expect(0, &["1 unchanged"]);

    project.write("rules/view.mvdxml", project.read("view.mvdxml"));
    project.run(&["test", "rules/view.mvdxml", "models/passing.ifc", "--accept"]).expect(0, &[]);
    assert!(project.path("rules/snapshots/view/_up/models/passing.ifc.snap").is_file());
}

#[test]
fn only_a_snapshot_whose_model_is_gone_is_an_orphan() {
    let project = Project::new();
    assert!(!project.run(&["test", "view.mvdxml", "models/passing.ifc"]).text().contains("orphan"));
    std::fs::remove_file(project.path("models/failing.ifc")).unwrap();
    project.run(&TEST).expect(0, &["failing.ifc.snap: its model is gone"]);
}

#[test]
fn a_run_that_tests_nothing_fails() {
    let project = Project::new();
    project.write("empty/notes.txt", "");
    project.run(&["test", "view.mvdxml", "empty"]).expect(1, &["nothing was tested"]);
    project.run(&["test", "view.mvdxml", "absent"]).expect(2, &["absent: no such file"]);
    let swapped = project.run(&["test", "models/passing.ifc", "view.mvdxml"]);
    swapped.expect(2, &["is an IFC model, not an mvdXML view or an IDS file\n"]);
    project.replace("view.mvdxml", "IfcDoor", "IfcRamp");
    project.run(&ACCEPT).expect(1, &["no concept applies to any instance"]);
}

#[test]
fn an_undetermined_concept_never_passes_even_once_accepted() {
    let project = Project::new();
    project.replace("view.mvdxml", "RelatingStructure[", "Container[");
    project.run(&ACCEPT).expect(3, &["Storey: 2 doors went from met to undetermined"]);
    assert_snapshot("test-undetermined", &project.run(&TEST).expect(3, &[]).text());
}
