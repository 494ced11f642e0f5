//! How IDS files are recognised, and how they share a run with each other and with mvdXML.

use serde_json::json;

use crate::common::{Folder, Ran, run};
use crate::support::*;

#[test]
fn the_example_fails_on_the_house_and_conforms_once_that_is_fixed() {
    let check = |model| run(&["check", model, "--ids", "examples/handover.ids"]);
    check("examples/house.ifc").expect(1, &["fails: 2 errors", "Partition", "Living room window"]);
    check("examples/house-fixed.ifc").expect(0, &["conforms"]);
}

#[test]
fn either_option_takes_an_ids_file_of_any_name() {
    let folder = Folder::yard();
    let expected = folder.report(&["--ids", "named.ids"]);
    assert_eq!(expected.1["verdict"], "conforms");
    for name in ["rules.xml", "rules.mvdxml", "rules.ifc", "rules"] {
        folder.write(name, folder.read("named.ids"));
        for option in ["--ids", "--mvd"] {
            assert_eq!(folder.report(&[option, name]), expected, "{option} {name}");
        }
    }
}

#[test]
fn an_mvdxml_file_stays_one_whatever_it_is_called() {
    let folder = Folder::yard();
    folder.write("tags.ids", folder.read("tags.mvdxml"));
    folder.check(&["--ids", "tags.ids"]).expect(1, &["error: Tagged"]);
}

#[test]
fn an_ids_file_comes_through_standard_input() {
    let folder = Folder::yard();
    for option in ["--ids", "--mvd"] {
        let command = folder.command(&["check", "yard.ifc", option, "-"]);
        Ran::with_input(command, YARD_IDS).expect(1, &["3 errors", "'Yard rules'"]);
    }
    Ran::with_input(folder.command(&["lint", "-"]), YARD_IDS).expect(1, &["[unknown-attribute]"]);
}

#[test]
fn an_ids_file_is_recognised_in_utf16_under_a_prefix_and_after_a_long_comment() {
    let folder = Folder::yard();
    let (text, expected) = (folder.read("named.ids"), folder.report(&["--ids", "named.ids"]));
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let prefixed = text.replace('<', "<i:").replace("<i:/", "</i:").replace("xmlns=", "xmlns:i=");
    let commented = format!("<!-- {} -->{text}", "Terms of use. ".repeat(10_000));
    for (form, bytes) in
        [("UTF-16", utf16), ("prefix", prefixed.into_bytes()), ("comment", commented.into_bytes())]
    {
        folder.write("named.ids", bytes);
        let (exit, report) = folder.report(&["--ids", "named.ids"]);
        assert_eq!((exit, &report["concepts"]), (0, &expected.1["concepts"]), "{form}");
    }
}

#[test]
fn a_model_and_an_ids_file_in_each_others_place_are_named_as_such() {
    let folder = Folder::yard();
    folder.run(&["check", "yard.ids"]).assert_refused("is an IDS file, not an IFC model");
    folder.run(&["check", "yard.ids", "--ids", "yard.ifc"]).assert_refused("the model comes first");
}

#[test]
fn mvdxml_concepts_come_first_and_findings_and_doubts_point_at_their_own() {
    let folder = Folder::yard();
    let (_, report) =
        folder.report(&["--ids", "named.ids", "--ids", "yard.ids", "--mvd", "tags.mvdxml"]);
    let names = each(&report["concepts"], "name");
    assert_eq!(
        names,
        json!([
            "Tagged",
            "Described",
            "Named",
            "Walls are rated",
            "There is a door",
            "No proxies",
            "Slabs have a colour",
            "The project is named"
        ])
    );
    assert_eq!(each(&report["findings"], "concept_index"), json!([0, 0, 3, 4, 5]));
    assert_eq!(
        each(&report["findings"], "concept_name"),
        json!([names[0], names[0], names[3], names[4], names[5]])
    );
    assert_eq!(each(&report["doubts"], "concept_indexes"), json!([[6]]));
}

#[test]
fn the_verdict_of_a_mixed_run_is_the_worst_that_is_rated() {
    let folder = Folder::yard();
    folder.write("invalid.ids", ids("Invalid", &[walls_with("Coloured", &attribute("Colour"))]));
    let for_doors = specification("Doors", OPTIONAL, "IFCDOOR", &attribute("Name"));
    folder.write("old.ids", ids("Old", &[for_doors.replace("IFC4", "IFC2X3")]));
    let (unrated, failing) = (["--mvd", "general-usage"], ["--mvd", "tags.mvdxml"]);
    let conforming = ["--mvd", "tags.mvdxml", "--exchange", "Design", "--filter-ifc-version"];
    for (view, file, exit, verdict, of_views) in [
        (&unrated[..], "named.ids", 0, "conforms", ["unrated", "conforms"]),
        (&unrated, "yard.ids", 1, "fails", ["unrated", "fails"]),
        (&failing, "named.ids", 1, "fails", ["fails", "conforms"]),
        (&failing, "invalid.ids", 1, "fails", ["fails", "inconclusive"]),
        (&conforming, "named.ids", 0, "conforms", ["conforms", "conforms"]),
        (&conforming, "yard.ids", 1, "fails", ["conforms", "fails"]),
        (&conforming, "invalid.ids", 3, "inconclusive", ["conforms", "inconclusive"]),
        (&conforming, "old.ids", 0, "conforms", ["conforms", "unrated"]),
    ] {
        let (code, report) = folder.report(&[view, &["--ids", file]].concat());
        assert_eq!(
            (code, &report["verdict"], each(&report["view_results"], "verdict")),
            (exit, &json!(verdict), json!(of_views)),
            "{view:?} and {file}"
        );
    }
}

#[test]
fn the_report_is_the_same_on_one_thread_and_on_four() {
    let folder = Folder::yard();
    // Enough walls for the work to be shared out.
    let names: Vec<_> = (0..5000).map(|number| format!("Wall {number}")).collect();
    folder.write("yard.ifc", walls_named(&names));
    folder.write("even.ids", ids("Even", &[walls_with("Even", &name_matching(&[".*[02468]"]))]));
    let files = ["--ids", "even.ids", "--ids", "yard.ids", "--mvd", "tags.mvdxml"];
    let on = |n| folder.check(&[&files[..], &["--format", "json", "--threads", n]].concat());
    let (one, four) = (on("1"), on("4"));
    assert_eq!(one.json()["models"][0]["concepts"][2]["errors"], 2500);
    assert!(one.out == four.out, "the reports differ");
}
