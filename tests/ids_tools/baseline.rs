//! `--baseline` on the findings of an IDS file.

use serde_json::{Value, json};

use crate::common::Folder;
use crate::support::*;

const AGAIN: [&str; 4] = ["--ids", "yard.ids", "--baseline", "last.json"];

/// Without the invalid specification, which no baseline excuses.
fn with_baseline(prepare: impl FnOnce(&Folder)) -> Folder {
    let folder = Folder::yard();
    folder.replace("yard.ids", ">Colour<", ">Name<");
    prepare(&folder);
    folder.check(&["--ids", "yard.ids", "-o", "last.json"]).expect(1, &[]);
    folder
}

fn as_it_is(_: &Folder) {}

fn remove_the_tag(folder: &Folder) {
    folder.replace("yard.ifc", "'W2'", "$");
}

/// The exit code, and whether each finding is new.
fn news(folder: &Folder) -> (i32, Value) {
    let (exit, report) = folder.report(&AGAIN);
    (exit, each(&report["findings"], "is_new"))
}

#[test]
fn known_findings_of_every_kind_are_excused() {
    assert_eq!(news(&with_baseline(as_it_is)), (0, json!([false, false, false])));
}

#[test]
fn findings_stay_known_when_a_specification_is_added_before_them() {
    let folder = with_baseline(as_it_is);
    let added = format!("<specifications>{}", walls_with("Named", &attribute("Name")));
    folder.replace("yard.ids", "<specifications>", &added);
    assert_eq!(news(&folder), (0, json!([false, false, false])));
}

#[test]
fn a_mended_value_and_a_delivered_element_are_fixed_and_a_deleted_one_is_removed() {
    let folder = with_baseline(as_it_is);
    folder.replace("yard.ifc", "'none'", "'EI 60'");
    folder.replace(
        "yard.ifc",
        "#13=IFCBUILDINGELEMENTPROXY('0000000000000000000013',$,'Thing',",
        "#14=IFCDOOR('0000000000000000000014',$,'Gate',$,$,$,$,",
    );
    let (exit, report) = folder.report(&AGAIN);
    let changes = &report["baseline"];
    assert_eq!((exit, &report["verdict"]), (0, &json!("conforms")));
    assert_eq!(
        (each(&changes["fixed"], "concept_name"), each(&changes["removed"], "concept_name")),
        (json!(["Walls are rated", "There is a door"]), json!(["No proxies"]))
    );
}

#[test]
fn another_instance_with_a_known_cause_is_new() {
    let folder = with_baseline(as_it_is);
    folder.replace("yard.ifc", "'EI 30'", "'none'");
    assert_eq!(news(&folder), (1, json!([true, false, false, false])));
}

#[test]
fn a_known_instance_that_fails_a_further_facet_is_new() {
    let folder = with_baseline(as_it_is);
    remove_the_tag(&folder);
    assert_eq!(news(&folder), (1, json!([true, false, false])));
    assert_eq!(folder.report(&AGAIN).1["baseline"]["fixed"], json!([]));
}

#[test]
fn a_known_instance_that_fails_another_facet_instead_is_new() {
    let folder = with_baseline(as_it_is);
    remove_the_tag(&folder);
    folder.replace("yard.ifc", "'none'", "'EI 60'");
    assert_eq!(news(&folder), (1, json!([true, false, false])));
}

#[test]
fn a_known_instance_that_fails_fewer_facets_stays_known() {
    let folder = with_baseline(remove_the_tag);
    folder.write("yard.ifc", YARD_IFC);
    assert_eq!(news(&folder), (0, json!([false, false, false])));
}

#[test]
fn a_specification_that_became_invalid_fixes_nothing() {
    let folder = with_baseline(as_it_is);
    folder.replace("yard.ids", ">Tag<", ">Colour<");
    let (exit, report) = folder.report(&AGAIN);
    assert_eq!((exit, &report["baseline"]["fixed"]), (3, &json!([])));
}

#[test]
fn too_few_where_there_were_too_many_is_new() {
    let folder = Folder::yard();
    let one_wall = specification("One", r#"minOccurs="1" maxOccurs="1""#, "IFCWALL", "");
    folder.write("one.ids", ids("One", &[one_wall]));
    folder.check(&["--ids", "one.ids", "-o", "one.json"]).expect(1, &[]);
    let again = ["--ids", "one.ids", "--baseline", "one.json"];
    folder.check(&again).expect(0, &["nothing new"]);
    folder.write("yard.ifc", YARD_IFC.replace("=IFCWALL(", "=IFCSLAB("));
    folder.check(&again).expect(1, &["1 new error"]);
}
