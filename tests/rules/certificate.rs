//! Capabilities, the scorecard, and what a certificate says of its rules.

use serde_json::{Value, json};

use crate::support::*;

const WHOLE: Edit =
    (r#"uuid="view" name="Names""#, r#"uuid="view" name="Names" code="ReferenceView_V1.2""#);

fn certificate(folder: &Folder, arguments: &str) -> Value {
    folder.run(&format!("certify {arguments} --format json")).json()["certificate"].take()
}

fn score<'c>(certificate: &'c Value, code: &str) -> &'c Value {
    certificate["scorecard"].as_array().unwrap().iter().find(|row| row["code"] == code).unwrap()
}

#[test]
fn what_a_whole_view_recommends_is_a_capability() {
    // The wall has a shape and the door has none. Neither has a tag.
    let folder = Folder::with(&[]);
    let certify = "certify a.ifc --mvd names.mvdxml --scope off --fail-on warning";
    assert_eq!(folder.codes(certify), (1, "unmet unmet unmet".to_owned()));

    folder.write("names.mvdxml", edited(NAMES, &[WHOLE]));
    assert_eq!(folder.codes(certify), (0, String::new()));
    assert_eq!(folder.codes("check a.ifc --mvd names.mvdxml"), (0, "unmet unmet unmet".to_owned()));
    let coverage = &certificate(&folder, "a.ifc --mvd names.mvdxml --scope off")["coverage"];
    assert_eq!(joined(&coverage["concepts"], "name"), "Has a name Has a tag Has a shape");
    assert_eq!(joined(&coverage["concepts"], "met"), "[0] [] [0]");
    assert_eq!((&coverage["exercised"], &coverage["rated"]), (&json!(2), &json!(3)));

    folder.write("a.ifc", edited(VALID, &[NAMELESS_DOOR]));
    assert_eq!(folder.codes(certify), (1, "unmet".to_owned()));
}

#[test]
fn a_concept_that_another_exchange_demands_is_still_an_error() {
    let folder = Folder::with(&[]);
    let second = [
        WHOLE,
        (
            "</ExchangeRequirements>",
            r#"<ExchangeRequirement uuid="site" name="Site"/></ExchangeRequirements>"#,
        ),
        (
            r#""recommended"/>"#,
            r#""recommended"/><Requirement exchangeRequirement="site" requirement="mandatory"/>"#,
        ),
    ];
    folder.write("names.mvdxml", edited(NAMES, &second));
    let (code, model) = folder.report("certify a.ifc --mvd names.mvdxml --scope off");
    assert_eq!(
        (code, joined(&model["findings"], "exchanges")),
        (1, r#"["Site"] ["Site"]"#.to_owned())
    );
    assert_eq!(joined(&model["exchanges"], "warnings"), "0 0 0");
}

#[test]
fn the_scorecard_tells_use_from_valid_use() {
    let folder = Folder::with(&[]);
    folder.write("b.ifc", edited(VALID, &[("EPSG:25832", "EPSG:1")]));
    folder.write("c.ifc", edited(VALID, &[NO_MAP, ("#12,$,$)", "#12,$,.USERDEFINED.)")]));
    let with_rules = certificate(&folder, "a.ifc b.ifc c.ifc --rules all --skip GRF004");
    assert_eq!(with_rules["scorecard"].as_array().unwrap().len(), 24);
    let lists = |certificate: &Value, code| {
        ["valid", "invalid", "unchecked", "faults"]
            .map(|list| score(certificate, code)[list].to_string())
            .join(" ")
    };
    assert_eq!(lists(&with_rules, "GRF000"), r#"[0] [1] [] ["GRF004"]"#);
    assert_eq!(lists(&with_rules, "BLT000"), r#"[0,1] [2] [] ["IfcWall.CorrectPredefinedType"]"#);
    assert_eq!(lists(&with_rules, "MAT000"), "[] [] [] []");
    assert_eq!(lists(&certificate(&folder, "a.ifc b.ifc c.ifc"), "GRF000"), "[] [] [0,1] []");
    snapshot("certificate", &folder.run("certify a.ifc b.ifc c.ifc --rules all --skip GRF004").out);
}

#[test]
fn a_certificate_says_which_rules_it_lacks() {
    let folder = Folder::with(&[]);
    for (flags, words) in [
        ("", "agreements were not checked"),
        ("--rules practices,SPS007", "only SPS007, practices"),
    ] {
        folder.run(&format!("certify a.ifc {flags} -o c.html")).expect(0, &[words]);
        assert!(folder.read("c.html").contains(words));
    }
    assert_eq!(certificate(&folder, "a.ifc")["options"].get("rules"), Some(&Value::Null));
    assert_eq!(certificate(&folder, "a.ifc --rules all")["options"]["rules"], "all");
}

#[test]
fn shards_with_rules_and_waivers_merge_into_the_bytes_of_one_run() {
    let folder = Folder::with(&[LOOSE_DOOR, NAMELESS_DOOR]);
    folder.write("b.ifc", edited(VALID, &[NO_DEPTH]));
    folder.write("names.mvdxml", edited(NAMES, &[WHOLE]));
    folder
        .write("w.csv", "Code,Concept,Reason\nSPS007,,Agreed\n,Has a name,Later\nGRF004,,Unused\n");
    let certify = "certify a.ifc b.ifc --mvd names.mvdxml --scope off --rules all --waivers w.csv";
    for shard in [1, 2] {
        folder.run(&format!("{certify} --shard {shard}/2 -o {shard}.json"));
    }
    for format in ["json", "html", "csv", "junit", "text"] {
        let whole = folder.run(&format!("{certify} --format {format} --all")).out;
        assert_eq!(folder.run(&format!("merge 2.json 1.json --format {format} --all")).out, whole);
    }
    folder.write("w.csv", "Code,Reason\nSPS005,Agreed\n");
    folder.run(&format!("{certify} --shard 2/2 -o 2.json"));
    folder.run("merge 1.json 2.json").assert_refused("its files of waivers");
    folder.run("certify a.ifc b.ifc --mvd names.mvdxml --scope off --shard 2/2 -o 2.json");
    folder.run("merge 1.json 2.json").assert_refused("--rules all");
}

#[test]
fn a_list_of_requirements_does_not_become_whole_beside_a_whole_view() {
    let folder = Folder::with(&[]);
    let project =
        r#"<ConceptRoot uuid="project" name="Project" applicableRootEntity="IfcProject"/>"#;
    folder.write("whole.mvdxml", edited(NAMES, &[WHOLE]));
    folder.write(
        "list.mvdxml",
        edited(NAMES, &[(project, ""), (WHOLE.0, r#"uuid="list" name="List" code="L""#)]),
    );
    let certify = "certify a.ifc --mvd list.mvdxml --mvd whole.mvdxml --scope off";
    assert_eq!(folder.codes(certify), (0, "unmet unmet unmet".to_owned()));
}

#[test]
fn to_waive_the_release_is_not_to_waive_the_scope() {
    let folder = Folder::with(&[("(('IFC4'))", "(('IFC4X3_ADD2'))")]);
    folder.write("names.mvdxml", edited(NAMES, &[WHOLE]));
    assert_eq!(folder.codes("certify a.ifc --mvd names.mvdxml"), (1, "view-schema".to_owned()));
    folder.run("certify a.ifc --mvd names.mvdxml --skip view-schema").expect(1, &["out-of-scope"]);
}

#[test]
fn a_concept_with_waived_findings_is_not_called_met() {
    let folder = Folder::with(&[NAMELESS_DOOR]);
    folder.write("w.csv", "Concept,Reason\nHas a name,Later\n");
    let certificate = certificate(&folder, "a.ifc --mvd names.mvdxml --waivers w.csv");
    assert_eq!(
        (&certificate["verdict"], &certificate["coverage"]["concepts"][0]["failed"]),
        (&json!("conforms"), &json!([0]))
    );
}

#[test]
fn a_shard_without_where_rules_is_named_in_the_reason() {
    let folder = Folder::with(&[]);
    folder.write("b.ifc", VALID);
    folder.run("certify a.ifc b.ifc --shard 1/2 -o 1.json");
    let mut earlier = folder.run("certify a.ifc b.ifc --shard 2/2 --format json").json();
    earlier["certificate"]["files"][0].as_object_mut().unwrap().remove("parts").unwrap();
    earlier["models"][0]["stages"][1].as_object_mut().unwrap().remove("has_where_rules").unwrap();
    folder.write("2.json", earlier.to_string());
    let merged = folder.run("merge 1.json 2.json --format json").json()["certificate"].take();
    assert_eq!(
        merged["reason"],
        "2 models: conforms 2; 1 file not checked against the WHERE rules"
    );
    assert_eq!(merged.get("scorecard"), None);
}
