//! What is said of a suite as a whole.

use serde_json::json;

use crate::support::*;

#[test]
fn the_text_report() {
    let ran = Folder::with_suite().run("certify exports --mvd mesh.mvdxml --min-coverage 80");
    assert_eq!((ran.code, ran.err.as_str()), (2, "error: exports/empty.ifc: the file is empty\n"));
    snapshot("suite", &ran.out);
}

#[test]
fn files_and_views_are_named_by_their_digests() {
    let folder = Folder::new();
    folder.write("abc.ifc", "abc");
    let ran =
        folder.run_with_input("certify gone.ifc abc.ifc - --mvd mesh.mvdxml --format json", WALL);
    let certificate = &ran.json()["certificate"];
    let expected = [
        "- 8802d623e205d87709460ff3370ced7d61571c71ddefede732c23acef246b827 0",
        "abc.ifc ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad null",
        "gone.ifc null null",
    ];
    assert_eq!(fields(&certificate["files"], &["path", "sha256", "model"]), expected);
    assert_eq!(
        certificate["views"][0]["sha256"],
        "c464a37cc4deb95f100619de6ba57799a06c97374ce3108c9d8dcfcd9efae402"
    );
    let exporter =
        json!([{"originating_system": "Modeller 7", "preprocessor": "Toolkit 3", "files": 1}]);
    assert_eq!(certificate["exporters"], exporter);
    assert_eq!((ran.code, &certificate["verdict"]), (2, &json!("inconclusive")));
}

#[test]
fn the_same_inputs_give_the_same_bytes_anywhere() {
    let [first, second] =
        ["exports --threads 1", "exports/wall.ifc exports/solids exports/ --threads 5 --memory 1"]
            .map(|arguments| {
                let folder = Folder::with_suite();
                folder.run(&format!("certify {arguments} --mvd mesh.mvdxml -o c.json -o c.html"));
                [folder.read("c.json"), folder.read("c.html")]
            });
    assert!(first == second);
    assert!(first[1].contains("Modeller &lt;b&gt;8") && !first[1].contains("Modeller <b>"));
}

#[test]
fn every_format_of_check_carries_the_stages() {
    let folder = Folder::with_suite();
    folder.run("certify exports --mvd mesh.mvdxml -o c.csv -o c.xml -o c.html -o c.bcf -o c.xlsx");
    for name in ["c.csv", "c.xml", "c.html", "c.bcf", "c.xlsx"] {
        let is_archive = matches!(name, "c.bcf" | "c.xlsx");
        let text = if is_archive { folder.unzipped(name) } else { folder.read(name) };
        for part in [
            "Syntax: damaged-record",
            "Scope: out-of-scope",
            "Wall has a name",
            "the file is empty",
        ] {
            assert!(text.contains(part), "`{part}` is not in {name}");
        }
    }
}

#[test]
fn coverage_is_the_share_of_rated_concepts_that_some_file_exercises() {
    let folder = Folder::new();
    folder.write("a.ifc", WALL);
    folder.write("b.ifc", edited(WALL, &[("'North'", "$")]));
    let report = folder.run("certify a.ifc b.ifc --mvd mesh.mvdxml --format json").json();
    let coverage = &report["certificate"]["coverage"];
    let expected = [
        "Building has a name [0,1] []",
        "Wall has a name [0] [1]",
        "Wall is contained [0,1] []",
        "Door has a name [] []",
    ];
    assert_eq!(fields(&coverage["concepts"], &["name", "met", "failed"]), expected);
    assert_eq!(coverage["percent"], 75.0);
    let code =
        |least| folder.run(&format!("certify a.ifc --mvd mesh.mvdxml --min-coverage {least}")).code;
    assert_eq!(["75", "75.1%", "0.8", "101", "NaN"].map(code), [0, 1, 2, 2, 2]);
    assert_eq!(folder.run("certify a.ifc --mvd general-usage --min-coverage 1").code, 1);
}

#[test]
fn selection_is_of_the_view_and_basics_do_not_pass_in_its_place() {
    let folder = Folder::new();
    let (code, model) = folder.certify(&[], "--exchange Doors");
    assert_eq!((code, &model["verdict"]), (0, &json!("unrated")));
    assert_eq!(outcomes(&model), "passed passed passed passed unrated");
    let (code, model) =
        folder.certify(&[("#13,#12", "$,#12")], "--exchange Doors --mvd ifc-basics");
    assert_eq!((code, findings(&model)), (1, vec!["ifc-basics unmet 21".to_owned()]));
    folder.run("certify a.ifc --concept Identity").assert_refused("name one with --mvd");
}

#[test]
fn a_broken_rule_leaves_the_suite_inconclusive() {
    let folder = Folder::new();
    folder.write("mesh.mvdxml", edited(MESH, &[("Container[Type]", "Storey[Type]")]));
    let (code, model) = folder.certify(&[], "");
    assert_eq!((code, outcomes(&model).as_str()), (3, "passed passed passed passed inconclusive"));
    let text = folder.run("certify a.ifc --mvd mesh.mvdxml").out;
    assert!(text.contains("has no RuleID `Storey`"), "{text}");
    folder.run("certify a.ifc --mvd mesh.mvdxml --shard 1/1 -o 1.json");
    assert_eq!(folder.run("merge 1.json").out, text);
}

#[test]
fn an_empty_suite_is_refused_and_no_export_is_overwritten() {
    let folder = Folder::with_suite();
    folder.write("none/notes.txt", "");
    folder.run("certify none").assert_refused("none: holds no");
    folder.run("certify exports none").assert_refused("none: holds no");
    folder.run("certify exports --format json -o exports/wall.ifc").assert_refused("is an input");
}

#[test]
fn too_little_coverage_is_a_failure_in_junit() {
    let folder = Folder::new();
    folder.write("a.ifc", WALL);
    let run = |percent| {
        folder.run(&format!(
            "certify a.ifc --mvd mesh.mvdxml --format junit --min-coverage {percent}"
        ))
    };
    run(100).expect(1, &[r#"<testcase name="Coverage""#, r#"failures="1""#]);
    assert!(!run(50).expect(0, &[]).out.contains("<failure"));
}
