//! One fault gives one finding, over all stages.

use crate::support::*;

const END: &str = "ENDSEC;\nEND";
const SOUTH: &str = "#17=IFCWALL('0000000000000000000017',$,'South',$,$,$,$,$,$);";

/// What is replaced in the clean model, by what, and the finding's stage, code and line.
#[rustfmt::skip]
const FAULTS: &[(&str, &str, &str)] = &[
    ("ISO", "\u{feff}ISO", "syntax encoding 1"),
    ("HEADER;", "", "syntax file-structure 1"),
    ("FILE_DESCRIPTION(('ViewDefinition [MeshView_V1.0]'),'2;1');", "", "syntax header 1"),
    ("MeshView_V1.0", "MeshView_V2.0, MeshAddOnView", "syntax view-definition 3"),
    ("ViewDefinition [MeshView_V1.0]", "", "syntax view-definition 3"),
    ("'IFC4'", "'Ifc4'", "syntax schema-name 5"),
    ("#19=", "ENDSEC;DATA;#19=", "syntax several-data-sections 26"),
    ("END-ISO-10303-21;\n", "", "syntax missing-end 28"),
    ("END-ISO-10303-21;\n", "END-ISO-10303-21;\nx", "syntax trailing-bytes 30"),
    ("1.E-05", "1e-05", "syntax malformed-number 10"),
    ("1.E-05", "1.#IND", "syntax not-a-number 10"),
    ("'North'", "'Nörth'", "syntax raw-character 21"),
    ("'North'", r"'D:\n'", "syntax lone-backslash 21"),
    ("'North'", "'Bob's'", "syntax lone-apostrophe 21"),
    ("'North'", r"'\X2\00E4'", "syntax malformed-escape 21"),
    ("'North',$", "'North',", "syntax missing-value 21"),
    ("IFCWALL(", "IfcWall(", "syntax lower-case 21"),
    (".SOLIDWALL.);", ".SOLIDWALL.)", "syntax missing-semicolon 21"),
    (".SOLIDWALL.);", ".SOLIDWALL.);;", "syntax stray-character 21"),
    ("'North'", "1.5.5", "syntax unreadable-value 21"),
    ("#18=", "#17=IFCWALL('0000000000000000000017',$,'South',$,$,$,$,$,$);\n#18=", "syntax duplicate-id 25"),
    ("IFCLOCALPLACEMENT($,#15)", "(IFCLOCALPLACEMENT($,#15)IFCOBJECTPLACEMENT())", "syntax complex-instance 20"),
    ("(#14,#17),#7", "(#14,#17,#7", "syntax damaged-record 25"),
    ("'House',$", "'House',(($", "syntax damaged-record 14"),
    ("((1,2,3))", "((1,2,3)", "syntax damaged-record 17"),
    ("'Brick',$", "'Brick',(($", "syntax damaged-record 26"),
    ("IFCTRIANGULATEDFACESET", "IFCMESH", "schema unknown-entity 17"),
    ("IFCRELCONTAINEDINSPATIALSTRUCTURE", "IFCRELCONTAINED", "schema unknown-entity 25"),
    (SOUTH, "#17=IFCBUILDINGELEMENT('0000000000000000000017',$,'South',$,$,$,$,$);", "schema abstract-entity 24"),
    ("'South',$,$,$,$,$,$", "$,$", "schema too-few-attributes 24"),
    ("$,$,$,(#14,#17),#7", "$,$,(#14,#17),#7", "schema too-few-attributes 25"),
    ("$,'South'", "$,$,'South'", "schema too-many-attributes 24"),
    ("'0000000000000000000014'", "$", "schema missing-attribute 21"),
    ("(#14,#17),#7", "(#14,#17),$", "schema missing-attribute 25"),
    ("'North'", "*", "schema derived-attribute 21"),
    ("IFCSIUNIT(*", "IFCSIUNIT($", "schema derived-attribute 11"),
    ("'Model',3", "'Model','3'", "schema wrong-type 10"),
    (".SOLIDWALL.", ".HOLLOW.", "schema unknown-enumeration-item 21"),
    ("'0000000000000000000014'", "'14'", "schema string-width 21"),
    ("(#10)", "()", "schema aggregate-size 18"),
    ("(#14,#17),#7", "(#14,#17,#14),#7", "schema repeated-member 25"),
    ("#13,#12", "#99,#12", "schema dangling-reference 21"),
    ("(#14,#17),#7", "(#14,#17),#99", "schema dangling-reference 25"),
    ("(#10)", "(#13)", "schema wrong-entity 18"),
    ("(#14,#17),#19", "(#14,#17),#7", "schema wrong-entity 27"),
    (END, "#21=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000021',$,$,$,(#17),#7);\nENDSEC;\nEND", "schema inverse-cardinality 24"),
    ("0000000000000000000017", "0000000000000000000014", "schema not-unique 24"),
    (END, "#21=IFCPERSON($,'Doe',$,$,$,$,$,$);\nENDSEC;\nEND", "scope out-of-scope 28"),
    ("0000000000000000000017", "9000000000000000000017", "ifc-basics unmet 24"),
    ("#13,#12", "$,#12", "ifc-basics unmet 21"),
    ("'South'", "$", "view unmet 24"),
];

#[test]
fn the_clean_model_passes_every_stage() {
    let (code, model) = Folder::new().certify(&[], "");
    assert_eq!((code, findings(&model).len()), (0, 0));
    assert_eq!(outcomes(&model), "passed passed passed passed passed");
}

#[test]
fn each_fault_gives_one_error_at_its_line() {
    let folder = Folder::new();
    for (index, &(old, new, _)) in FAULTS.iter().enumerate() {
        folder.write(&format!("all/{index:02}.ifc"), edited(WALL, &[(old, new)]));
    }
    let report = folder.run("certify all --mvd mesh.mvdxml --format json").json();
    let models = report["models"].as_array().unwrap();
    assert_eq!(models.len(), FAULTS.len());
    let wrong = FAULTS.iter().zip(models).filter(|((.., expected), model)| {
        findings(model) != [*expected] || model["errors"] != 1 || model["verdict"] != "fails"
    });
    let wrong: Vec<_> = wrong.map(|(fault, model)| (fault, findings(model))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_fault_hides_no_other() {
    let edits =
        [("'0000000000000000000014'", "'14'"), ("'North'", "$"), ("(#14,#17),#7", "(#14),#7")];
    let (_, model) = Folder::new().certify(&edits, "");
    let expected =
        ["schema string-width 21", "ifc-basics unmet 24", "view unmet 21", "view unmet 24"];
    assert_eq!(findings(&model), expected);
}

#[test]
fn what_could_not_be_decided_does_not_read_as_passed() {
    let folder = Folder::new();
    let (_, damaged) = folder.certify(&[("'House',$", "'House',(($")], "");
    assert_eq!(outcomes(&damaged), "failed inconclusive inconclusive inconclusive inconclusive");
    let (_, repeated) = folder.certify(&[("00017'", "00014'")], "");
    assert_eq!(outcomes(&repeated), "passed failed passed inconclusive passed");
}

#[test]
fn the_header_is_compared_with_a_whole_view() {
    let folder = Folder::new();
    let severities = |edits: Edits<'_>| {
        fields(&folder.certify(edits, "").1["findings"], &["severity", "code", "line"])
    };
    assert!(
        severities(&[("[MeshView_V1.0", "[, QuantityTakeOffAddOnView, meshview_v1")]).is_empty()
    );
    assert_eq!(severities(&[("_V1.0", "")]), ["warning view-definition 3"]);
    let later = [("'IFC4'", "'IFC4X1'"), ("(0.,0.,1.)))", "(0.,0.,1.)),$)"), ("MeshView", "Other")];
    assert_eq!(severities(&later), ["error view-schema 5"]);

    folder.write("mesh.mvdxml", edited(MESH, &[(r#" code="MeshView_V1-0""#, "")]));
    assert!(severities(&[("MeshView", "Other")]).is_empty());
    assert_eq!(severities(&later), ["warning view-schema 5"]);
}

#[test]
fn check_adds_the_schema_stage_on_request() {
    let folder = Folder::new();
    let edits = [
        ("00017'", "00014'"),
        ("IFCSIUNIT(*", "IFCSIUNIT($"),
        ("($,#15)", "($,#99)"),
        ("1.E", "1e"),
    ];
    folder.write("a.ifc", edited(WALL, &edits));
    let ran = folder.run("check a.ifc --validate --format json");
    let model = &ran.json()["models"][0];
    let expected =
        ["schema derived-attribute 11", "schema dangling-reference 20", "schema not-unique 24"];
    assert_eq!((ran.code, findings(model)), (1, expected.map(String::from).to_vec()));
    assert_eq!((&model["errors"], &model["model_faults"]), (&3.into(), &serde_json::json!([])));
    snapshot("validate", &folder.run("check a.ifc --validate").out);

    folder.write("a.ifc", edited(WALL, &edits[1..]));
    assert_eq!([folder.run("check a.ifc").code, folder.run("check a.ifc --validate").code], [0, 1]);
}

#[test]
fn counts_stay_true_where_lists_are_cut() {
    let folder = Folder::new();
    let points: String =
        (100..12_100).map(|id| format!("#{id}=IFCCARTESIANPOINT((1e0,0.));\n")).collect();
    folder.write("a.ifc", edited(WALL, &[("#19=", &(points + "#19="))]));
    let text = folder.run("certify a.ifc").out;
    assert!(
        text.contains("12,000 errors in syntax") && text.contains("7,000 more of this kind"),
        "{text}"
    );
    let model = &folder.run("certify a.ifc --format json").json()["models"][0];
    assert_eq!((&model["errors"], findings(model).len()), (&12_000.into(), 10_001));
}
