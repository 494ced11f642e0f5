//! The options that narrow a check.

use serde_json::json;

use crate::common::Folder;
use crate::support::*;

const ALL: [&str; 6] = ["--mvd", "tags.mvdxml", "--ids", "yard.ids", "--ids", "named.ids"];

#[test]
fn a_view_is_chosen_by_the_title_of_an_ids_file() {
    let folder = Folder::yard();
    for (title, exit, concepts) in
        [("Names", 0, json!(["Named"])), ("Tags", 1, json!(["Tagged", "Described"]))]
    {
        let (code, report) = folder.report(&[&ALL[..], &["--view", title]].concat());
        assert_eq!((code, each(&report["concepts"], "name")), (exit, concepts));
        assert_eq!((&report["views"], &report["doubts"]), (&json!([title]), &json!([])));
    }
    folder
        .check(&[&ALL[..], &["--view", "Nothing"]].concat())
        .assert_refused("there are: 'Tags', 'Yard rules', 'Names'");
}

#[test]
fn specifications_are_chosen_by_a_part_of_their_name() {
    let folder = Folder::yard();
    let (exit, report) = folder.report(&[&ALL[..], &["--concept", "named"]].concat());
    assert_eq!(each(&report["concepts"], "name"), json!(["The project is named", "Named"]));
    assert_eq!(exit, 0, "the invalid specification was not chosen, so it casts no doubt");
    folder
        .check(&["--ids", "yard.ids", "--concept", "No proxeis"])
        .assert_refused("did you mean 'No proxies'?");
}

#[test]
fn a_concept_outside_the_chosen_view_does_not_conform() {
    let (_, report) =
        Folder::yard().report(&[&ALL[..], &["--view", "Names", "--concept", "proxies"]].concat());
    assert_eq!((&report["verdict"], &report["concepts"]), (&json!("unrated"), &json!([])));
}

#[test]
fn a_required_specification_for_other_entities_gives_no_error() {
    let folder = Folder::yard();
    folder.replace("yard.ids", ">Colour<", ">Name<");
    for (entity, exit, failed) in [
        ("IfcProject", 0, json!([])),
        ("IfcWall", 1, json!(["Walls are rated"])),
        ("IfcDoor", 1, json!(["There is a door"])),
        ("IfcElement", 1, json!(["Walls are rated", "There is a door", "No proxies"])),
    ] {
        let (code, report) = folder.report(&["--ids", "yard.ids", "--entity", entity]);
        assert_eq!((code, each(&report["findings"], "concept_name")), (exit, failed), "{entity}");
    }
}

#[test]
fn a_required_specification_that_other_entities_meet_gives_no_error() {
    let folder = Folder::yard();
    let walls_or_doors = r#"<xs:restriction base="xs:string"><xs:pattern value="IFCWALL|IFCDOOR"/></xs:restriction>"#;
    folder.replace("named.ids", "<simpleValue>IFCWALL</simpleValue>", walls_or_doors);
    let (exit, report) = folder.report(&["--ids", "named.ids", "--entity", "IfcDoor"]);
    assert_eq!((exit, each(&report["findings"], "message")), (0, json!([])));
}

#[test]
fn an_exchange_narrows_the_mvdxml_and_leaves_the_ids_whole() {
    let folder = Folder::yard();
    let (exit, report) = folder.report(&[&ALL[..], &["--exchange", "Design"]].concat());
    assert_eq!((exit, &report["errors"], &report["warnings"]), (1, &json!(3), &json!(2)));
    assert_eq!(
        (&report["exchanges"][0]["verdict"], &report["exchanges"][0]["errors"]),
        (&json!("fails"), &json!(3))
    );
    folder.check(&["--ids", "yard.ids", "--exchange", "Design"]).assert_refused("none is declared");
}

#[test]
fn a_specification_for_another_release_is_checked_unless_it_is_filtered() {
    let folder = Folder::yard();
    let described =
        |name, versions| walls_with(name, &attribute("Description")).replace(r#""IFC4""#, versions);
    let specifications = [described("Old", r#""IFC2X3""#), described("Both", r#""IFC2X3 IFC4""#)];
    folder.write("mixed.ids", ids("Mixed", &specifications));
    for (flags, checked, note) in [
        (&[][..], json!(["Old", "Both"]), "--filter-ifc-version leaves it out"),
        (&["--filter-ifc-version"], json!(["Both"]), "is not checked"),
    ] {
        let (exit, report) = folder.report(&[&["--ids", "mixed.ids"], flags].concat());
        assert_eq!((exit, each(&report["concepts"], "name")), (1, checked));
        assert!(report["notes"].to_string().contains(note), "{}", report["notes"]);
    }
}

#[test]
fn a_file_that_is_filtered_out_whole_is_unrated() {
    let folder = Folder::yard();
    folder.replace("yard.ids", r#""IFC4""#, r#""IFC2X3""#);
    let filtered = ["--ids", "yard.ids", "--filter-ifc-version"];
    folder.check(&filtered).expect(0, &["unrated", "5 specifications", "are not checked"]);
    folder.check(&[&filtered[..], &["--fail-on", "unrated"]].concat()).expect(1, &[]);
}
