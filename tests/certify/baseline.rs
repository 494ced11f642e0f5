//! What a new build broke and mended.

use serde_json::{Value, json};

use crate::support::*;

const MISSPELT: (&str, &str) = (".METRE.", ".METER.");

/// The exit code, the new findings, the fixed ones, and how many were not rechecked.
fn changes(before: Edits<'_>, after: Edits<'_>, flags: &str) -> Value {
    let folder = Folder::new();
    folder.certify(before, "-o last.json -o -");
    let (code, model) = folder.certify(after, &format!("--baseline last.json {flags}"));
    let all = fields(&model["findings"], &["is_new", "code"]);
    let new: Vec<_> = all.iter().filter_map(|finding| finding.strip_prefix("true ")).collect();
    let baseline = &model["baseline"];
    json!([code, new, fields(&baseline["fixed"], &["code"]), baseline["not_rechecked"]])
}

#[test]
fn each_stage_tells_what_is_new_and_what_is_fixed() {
    let (old, new) = ([BREPS, &[("1.E", "1e")]].concat(), [MISSPELT, ("'South'", "$")]);
    let (broke, mended) =
        (["unknown-enumeration-item", "unmet"], ["malformed-number", "out-of-scope"]);
    assert_eq!(changes(&old, &new, ""), json!([1, broke, mended, 0]));
    assert_eq!(changes(&new, &old, ""), json!([1, mended, broke, 0]));
}

#[test]
fn known_faults_pass_wherever_they_have_moved() {
    let old = [BREPS, &[MISSPELT, ("00017'", "00014'")]].concat();
    let new =
        [&old[..], &[("#1=", "\n\n#1="), ("#30=IFCFACETEDBREP(#31);", ""), (",#30", "")]].concat();
    assert_eq!(changes(&old, &new, ""), json!([0, [], [], 0]));
}

#[test]
fn a_known_fault_that_may_hide_new_ones_is_inconclusive() {
    let dangling = [("(#14,#17),#7", "(#14,#17),#99")];
    assert_eq!(changes(&dangling, &dangling, ""), json!([3, [], [], 0]));
}

#[test]
fn what_was_not_checked_again_is_not_fixed() {
    assert_eq!(changes(BREPS, BREPS, "--scope off"), json!([0, [], [], 1]));
    assert_eq!(
        changes(&[("'South'", "$")], &[("'South'", "((")], ""),
        json!([1, ["damaged-record"], [], 1])
    );

    let folder = Folder::new();
    folder.certify(&[MISSPELT], "-o last.json -o -");
    let report = folder.run("check a.ifc --baseline last.json --format json").json();
    assert_eq!(report["models"][0]["baseline"]["fixed"], json!([]));
}

#[test]
fn a_merge_compares_as_one_run_does() {
    let folder = Folder::with_suite();
    let run = |flags| folder.run(&format!("certify exports --mvd mesh.mvdxml {flags}"));
    run("-o last.json");
    folder.write("exports/solids/breps.IFC", edited(WALL, &[MISSPELT]));
    run("--shard 1/2 -o 1.json");
    run("--shard 2/2 -o 2.json");
    let whole = run("--baseline last.json --format json").out;
    assert!(folder.run("merge 2.json 1.json --baseline last.json --format json").out == whole);
    assert!(
        run("--baseline last.json").out.contains("1 new error, 0 new warnings, 1 fixed, 3 known")
    );
    run("--shard 1/2 --baseline last.json").assert_refused("--baseline");
}

#[test]
fn another_fault_under_the_same_code_is_new() {
    let point = |record| [("#1=", record)];
    let integer = point("#90=IFCCARTESIANPOINT((1,0.));\n#1=");
    let other_integer = point("#91=IFCCARTESIANPOINT((25,0.));\n#1=");
    let reference = point("#90=IFCCARTESIANPOINT((#1,0.));\n#1=");
    let replaced = json!([1, ["wrong-type"], ["wrong-type"], 0]);
    assert_eq!(changes(&integer, &other_integer, ""), json!([0, [], [], 0]));
    assert_eq!(changes(&integer, &reference, ""), replaced);
    assert_eq!(
        changes(&[("'South',$,$", "'South',1,$")], &[("'South',$,$", "'South',$,1")], ""),
        replaced
    );
}

#[test]
fn a_file_that_is_no_longer_exported_is_named() {
    let folder = Folder::new();
    folder.write("exports/a.ifc", edited(WALL, &[MISSPELT]));
    folder.write("exports/b.ifc", WALL);
    folder.run("certify exports -o last.json");
    std::fs::remove_file(folder.path("exports/a.ifc")).unwrap();
    let note = "not in this run, so not rechecked: exports/a.ifc (1 finding)";
    let text = folder.run("certify exports --baseline last.json -o c.json -o c.html").out;
    assert!(text.contains(note) && text.contains("1 not rechecked; 1 file no longer"), "{text}");
    assert!(folder.read("c.html").contains(note));
    let report: Value = serde_json::from_str(&folder.read("c.json")).unwrap();
    assert_eq!(report["absent_models"], json!([{"path": "exports/a.ifc", "not_rechecked": 1}]));
    assert!(folder.run("check exports/b.ifc --baseline last.json").out.contains(note));
}

#[test]
fn more_faults_past_the_limit_of_the_list_are_new() {
    let points = |count| {
        let records = (100..).take(count).map(|n| format!("#{n}=IFCCARTESIANPOINT((.5,0.));\n"));
        records.collect::<String>() + "#1="
    };
    let (few, more) = (points(10_001), points(10_002));
    let (few, more) = ([("#1=", &*few)], [("#1=", &*more)]);
    assert_eq!(changes(&few, &more, ""), json!([1, ["malformed-number"], [], 0]));
    assert_eq!(changes(&more, &few, ""), json!([0, [], [], 0]));
}

/// The fixture is a certificate as the first release wrote it. It is never written again.
#[test]
fn a_stored_certificate_tells_faults_apart_whatever_its_version() {
    let point = ("#1=", "#90=IFCCARTESIANPOINT((#1,0.));\n#1=");
    let same = [("'South',$,$", "'South',1,$"), MISSPELT, point];
    let moved = [("'South',$,$", "'South',$,1"), MISSPELT, point];
    for version in ["0.1.0", "0.0.1"] {
        let folder = Folder::new();
        let mut stored: Value =
            serde_json::from_str(include_str!("format-1-certificate.json")).unwrap();
        stored["version"] = json!(version);
        folder.write("last.json", stored.to_string());
        for (edits, expected) in [(same, json!([0, 3, 0])), (moved, json!([1, 2, 1]))] {
            let changes = &folder.certify(&edits, "--baseline last.json").1["baseline"];
            let fixed = changes["fixed"].as_array().unwrap().len();
            assert_eq!(
                json!([changes["new_errors"], changes["known"], fixed]),
                expected,
                "{version}"
            );
        }
    }
}

#[test]
fn a_known_fault_does_not_hide_that_the_view_required_nothing() {
    let folder = Folder::new();
    folder.write("a.ifc", edited(WALL, &[MISSPELT]));
    let run =
        |flags: &str| folder.run(&format!("certify a.ifc --mvd mesh.mvdxml --scope off {flags}"));
    let unrated = MESH.replace("mandatory", "not-relevant").replace("recommended", "not-relevant");
    for (view, code) in [(MESH.to_owned(), 0), (unrated, 1)] {
        folder.write("mesh.mvdxml", view);
        run("-o last.json");
        assert_eq!(run("--baseline last.json --fail-on unrated").code, code);
    }
}
