//! `--baseline`.

use serde_json::Value;

use crate::{Folder, TAGS, model, wall};

/// The exit code, and the first model's counts.
#[derive(Debug, Default, PartialEq)]
struct Changes {
    code: i32,
    new: u64,
    known: u64,
    fixed: usize,
    removed: usize,
    not_rechecked: u64,
}

const NONE: Changes = Changes { code: 0, new: 0, known: 0, fixed: 0, removed: 0, not_rechecked: 0 };

fn changes(folder: &Folder, arguments: &str) -> Changes {
    let run = folder.check(&format!("{arguments} --baseline last.json --format json"));
    let comparison = &run.json()["models"][0]["baseline"];
    let count = |name: &str| comparison[name].as_u64().unwrap();
    Changes {
        code: run.code,
        new: count("new_errors") + count("new_warnings"),
        known: count("known"),
        fixed: comparison["fixed"].as_array().unwrap().len(),
        removed: comparison["removed"].as_array().unwrap().len(),
        not_rechecked: count("not_rechecked"),
    }
}

/// The later delivery has another name and other instance numbers.
fn between(before: &[String], after: &[String]) -> Changes {
    let folder = Folder::new();
    folder.write("v1.ifc", model(1, before));
    folder.write("v2.ifc", model(100, after));
    folder.check("v1.ifc -o last.json");
    changes(&folder, "v2.ifc")
}

fn after_site(earlier_flags: &str) -> Folder {
    let folder = Folder::new();
    folder.check(format!("site.ifc -o last.json {earlier_flags}").trim());
    folder
}

#[test]
fn only_what_is_new_fails_the_run() {
    let (a, b, c) = (|| wall("a", ""), || wall("b", ""), || wall("c", ""));
    assert_eq!(between(&[a(), b()], &[b(), a()]), Changes { known: 2, ..NONE });
    assert_eq!(
        between(&[a(), b()], &[wall("a", "A1"), b(), c()]),
        Changes { code: 1, new: 1, known: 1, fixed: 1, ..NONE }
    );
    assert_eq!(between(&[a(), b()], &[b()]), Changes { known: 1, removed: 1, ..NONE });
    assert_eq!(between(&[wall("a", "A1")], &[a()]), Changes { code: 1, new: 1, ..NONE });
}

#[test]
fn the_verdict_stays_what_it_is() {
    let run = after_site("").check("site.ifc --baseline last.json --format json");
    let model = &run.json()["models"][0];
    assert_eq!((run.code, &model["verdict"], &model["errors"]), (0, &"fails".into(), &5.into()));
    assert_eq!(model["findings"][0]["is_new"], false);
}

#[test]
fn another_wrong_value_is_the_same_finding() {
    assert_eq!(between(&[wall("a", "x")], &[wall("a", "y")]), Changes { known: 1, ..NONE });
    assert_eq!(between(&[wall("a", "")], &[wall("a", "y")]), Changes { known: 1, ..NONE });
}

#[test]
fn repeated_and_missing_global_ids_are_counted() {
    for id in ["a", ""] {
        let walls = |count| vec![wall(id, ""); count];
        assert_eq!(between(&walls(2), &walls(3)), Changes { code: 1, new: 1, known: 2, ..NONE });
        assert_eq!(between(&walls(2), &walls(1)), Changes { known: 1, removed: 1, ..NONE });
    }
}

#[test]
fn concepts_that_share_an_id_are_kept_apart() {
    let door = |description, tag| {
        [format!("IFCDOOR('{:0<22}',$,$,{description},$,$,$,{tag},$,$,$,$,$)", "d")]
    };
    assert_eq!(
        between(&door("'x'", "$"), &door("$", "'A1'")),
        Changes { new: 1, fixed: 1, ..NONE }
    );
}

#[test]
fn a_concept_is_known_by_its_id_or_its_name() {
    for (old, new) in [("\"Tagged\"", "\"Has a tag\""), ("000000000007", "000000000077")] {
        let folder = after_site("");
        folder.write("tags.mvdxml", TAGS.replace(old, new));
        assert_eq!(changes(&folder, "site.ifc"), Changes { known: 6, ..NONE });
    }
}

#[test]
fn a_warning_that_became_an_error_is_new_and_the_reverse_is_not() {
    assert_eq!(
        changes(&after_site("--exchange Design"), "site.ifc --concept Tagged"),
        Changes { code: 1, new: 5, ..NONE }
    );
    let eased =
        changes(&after_site("--concept Tagged"), "site.ifc --exchange Design --fail-on warning");
    assert_eq!(eased, Changes { known: 5, ..NONE });
}

#[test]
fn what_was_not_checked_is_not_called_fixed() {
    let folder = after_site("");
    assert_eq!(
        changes(&folder, "site.ifc --concept Tagged"),
        Changes { known: 5, not_rechecked: 1, ..NONE }
    );
    assert_eq!(
        changes(&folder, "site.ifc --entity IfcDoor"),
        Changes { known: 2, not_rechecked: 4, ..NONE }
    );
    folder.write("tags.mvdxml", TAGS.replace("\"recommended\"", "\"not-relevant\""));
    assert_eq!(changes(&folder, "site.ifc"), Changes { known: 5, not_rechecked: 1, ..NONE });
}

#[test]
fn what_the_baseline_did_not_check_is_new() {
    let folder = after_site("--concept Tagged");
    assert_eq!(changes(&folder, "site.ifc"), Changes { new: 1, known: 5, ..NONE });
    let run = folder.check("site.ifc --baseline last.json --fail-on warning");
    assert_eq!(run.code, 1);
    assert!(run.out.contains("concepts that the baseline did not check account for 1 new finding"));
}

#[test]
fn known_errors_do_not_hide_an_incomplete_check() {
    let damaged = between(&[wall("a", ""), wall("b", "")], &[wall("a", ""), "IFCWALL((".into()]);
    assert_eq!(damaged, Changes { code: 3, known: 1, not_rechecked: 1, ..NONE });
    let folder = after_site("");
    folder.write("tags.mvdxml", TAGS.replace("Tag[Value]=", "Tga[Value]="));
    assert_eq!(
        changes(&folder, "site.ifc"),
        Changes { code: 3, known: 1, not_rechecked: 5, ..NONE }
    );
}

#[test]
fn each_model_is_compared_with_its_own_earlier_delivery() {
    let folder = Folder::new();
    for (name, id) in
        [("a1", "a"), ("b1", "b"), ("gone", "g"), ("a2", "a"), ("b2", "b"), ("added", "c")]
    {
        folder.write(&format!("{name}.ifc"), model(1, &[wall(id, "")]));
    }
    folder.check("a1.ifc gone.ifc b1.ifc site.ifc -o last.json");
    let run = folder.check("./site.ifc b2.ifc added.ifc a2.ifc --baseline last.json --format json");
    let report = run.json();
    let models = report["models"].as_array().unwrap().iter().map(|model| &model["baseline"]);
    let pairs: Vec<_> =
        models.map(|b| (b["path"].as_str(), b["new_errors"].as_u64().unwrap())).collect();
    assert_eq!(pairs, [(Some("site.ifc"), 0), (Some("b1.ifc"), 0), (None, 1), (Some("a1.ifc"), 0)]);
    assert_eq!(run.code, 1);
}

/// The fixture stands for the reports that users have stored. It is never written again.
#[test]
fn a_stored_report_of_format_1_is_read() {
    let stored = include_str!("format-1.json");
    let mut edited: Value = serde_json::from_str(stored).unwrap();
    edited["added_later"] = 1.into();
    let first = edited["models"][0].as_object_mut().unwrap();
    first.retain(|key, _| {
        ["path", "schema", "instances", "verdict", "concepts", "findings"].contains(&&**key)
    });
    for finding in first["findings"].as_array_mut().unwrap() {
        finding["added_later"] = 1.into();
        finding
            .as_object_mut()
            .unwrap()
            .retain(|key, _| !["storey", "cause", "found"].contains(&&**key));
    }
    let utf16: Vec<u8> =
        format!("\u{feff}{stored}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in
        [stored.into(), edited.to_string().into(), format!("\u{feff}{stored}").into(), utf16]
    {
        let folder = Folder::new();
        folder.write("last.json", bytes);
        assert_eq!(changes(&folder, "site.ifc"), Changes { known: 6, ..NONE });
    }
}

#[test]
fn a_baseline_that_is_no_report_of_this_format_is_refused() {
    let folder = Folder::new();
    for (content, cause) in [
        (
            r#"{"format": 2, "models": 7}"#,
            "last.json: is a report of format 2; this mvdcheck reads format 1",
        ),
        (
            "{\"format\": 1,\n\"models\": [",
            "last.json:2: is no JSON report of mvdcheck: EOF while parsing a list",
        ),
        (r#"{"format": 1}"#, "last.json:1: is no JSON report of mvdcheck: missing field `models`"),
        ("Model,Severity", "last.json:1: is no JSON report of mvdcheck: expected value"),
    ] {
        folder.write("last.json", content);
        let run = folder.check("site.ifc --baseline last.json");
        assert_eq!((run.code, run.err), (2, format!("error: {cause}\n")));
    }
}
