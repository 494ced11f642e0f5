//! `--rules`

use crate::support::*;

#[test]
fn a_valid_model_passes_every_rule() {
    let folder = Folder::with(&[]);
    for command in ["certify a.ifc", "check a.ifc --validate"] {
        let line = format!("{command} --rules all --fail-on warning");
        assert_eq!(folder.codes(&line), (0, String::new()));
    }
    run(&["certify", "examples/house-fixed.ifc", "--rules", "all"]).expect(0, &["conforms"]);
}

#[test]
fn sets_and_codes_choose_the_rules() {
    let folder = Folder::with(&[LOOSE_DOOR, NO_MAP, NO_COMPANY]);
    for (flags, exit_code, expected) in [
        ("", 0, ""),
        ("--rules agreements", 1, "SPS005 SPS007"),
        ("--rules practices", 0, "GRF003"),
        ("--rules practices --fail-on warning", 1, "GRF003"),
        ("--rules header-policy", 1, "header-originating-system"),
        ("--rules sps007,Practices", 1, "GRF003 SPS007"),
        ("--rules SPS007 --rules GRF003", 1, "GRF003 SPS007"),
        ("--rules all", 1, "GRF003 SPS005 SPS007 header-originating-system"),
    ] {
        for command in ["check", "certify"] {
            let (code, model) = folder.report(&format!("{command} a.ifc {flags}"));
            let mut of_rules = model["findings"].as_array().unwrap().clone();
            of_rules.retain(|finding| finding["stage"] == "rules");
            assert_eq!(joined(&of_rules.into(), "code"), expected, "{command} {flags}");
            // ifc-basics warns of the door too.
            assert_eq!(code, exit_code, "{command} {flags}");
        }
    }
}

#[test]
fn a_name_that_is_no_agreement_is_refused() {
    let folder = Folder::with(&[]);
    for (name, cause) in [
        ("SPS070", "did you mean `SPS007`"),
        ("agreement", "did you mean `agreements`"),
        ("everything", "the sets are"),
        ("IFC105", "switched IFC105 off, and mvdcheck does not have it; see IFC106"),
        ("MAT000", "is a marker"),
        ("IfcShapeModel.WR11", "--validate"),
        (",", "name a set"),
    ] {
        folder.run(&format!("check a.ifc --rules {name}")).assert_refused(cause);
    }
    Ran::of(&mut folder.command(&["certify", "a.ifc", "--rules", ""])).assert_refused("name a set");
}

#[test]
fn a_rule_of_another_release_is_noted() {
    Folder::with(&[])
        .run("check a.ifc --rules ALB002")
        .expect(0, &["nothing is asked of IFC4 by ALB002"]);
}

#[test]
fn what_a_rule_cannot_decide_keeps_the_run_from_passing() {
    let offset_curve = (
        "#9=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,4.,0.3);",
        "#9=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#30);#30=IFCOFFSETCURVE2D(#31,1.,.F.);\
         #31=IFCELLIPSE(#32,3.,2.);#32=IFCAXIS2PLACEMENT2D(#33,$);#33=IFCCARTESIANPOINT((0.,0.));",
    );
    let folder = Folder::with(&[offset_curve]);
    let (code, model) = folder.report("check a.ifc --rules SWE001");
    assert_eq!((code, joined(&model["doubts"], "rule")), (3, "SWE001".to_owned()));
    assert!(model["reason"].as_str().unwrap().starts_with("not every rule could be decided"));

    let (code, model) = folder.report("check a.ifc --rules SWE001 --skip SWE001");
    assert_eq!(
        (code, joined(&model["waived_findings"], "cause")),
        (0, "the rule could not be decided".to_owned())
    );
}

#[test]
fn rules_cannot_pass_a_schema_that_is_not_ifc() {
    let folder = Folder::with(&[]);
    folder.write("own.exp", "SCHEMA own; ENTITY thing; END_ENTITY; END_SCHEMA;");
    folder.write(
        "b.ifc",
        "ISO-10303-21;HEADER;FILE_SCHEMA(('OWN'));ENDSEC;DATA;#1=THING();ENDSEC;END-ISO-10303-21;",
    );
    folder.run("check b.ifc --schema own.exp --rules all").expect(3, &["the rules are for IFC"]);
    folder
        .run("check b.ifc --schema own.exp --validate")
        .expect(0, &["the WHERE rules of OWN were not checked"]);
}

#[test]
fn the_text_report_says_what_is_wrong_and_how_to_mend_it() {
    let folder = Folder::with(&[LOOSE_DOOR, NO_MAP, NO_COMPANY, NO_DEPTH]);
    snapshot(
        "report",
        &folder
            .run("check a.ifc --mvd names.mvdxml --validate --rules all --skip SPS005,SPS070")
            .out,
    );
}

#[test]
fn a_long_list_is_cut_and_still_counted() {
    let loose: String =
        (100..6_100).map(|id| format!("#{id}=IFCCARTESIANPOINT((0.,0.));\n")).collect();
    let folder = Folder::with(&[("#19=", &format!("{loose}#19="))]);
    let line = "check a.ifc --rules IFC106";
    folder.run(line).expect(0, &["6,000 warnings against the rules", "(6,000 findings)"]);
    assert_eq!(folder.report(line).1["findings"].as_array().unwrap().len(), 6_000);
    folder
        .run(&format!("{line} --skip IFC106"))
        .expect(0, &["6,000 findings waived", "(6,000 findings)"]);
}

#[test]
fn a_value_that_a_rule_cannot_read_is_a_doubt_unless_it_fails_the_run() {
    let folder = Folder::with(&[("'EPSG:25832'", "25")]);
    let doubt = "the rules may have passed over values that break the schema";
    folder.run("check a.ifc --rules GRF004").expect(3, &[doubt]);
    folder.run("certify a.ifc --rules GRF004 --skip wrong-type").expect(3, &[doubt]);
    assert!(!folder.run("certify a.ifc --rules GRF004").expect(1, &[]).out.contains(doubt));
    folder.run("check a.ifc --rules header-policy,IFC106").expect(0, &[]);

    let many_integers: String =
        (100..100_200).map(|id| format!("#{id}=IFCDIRECTION((0,1));")).collect();
    let after_the_listed = format!("{many_integers}#19=IFCPROJECTEDCRS(25");
    for (old, new, exit_code) in [
        ("(#3),#5)", "(#3),#99)", 3),
        ("'Front',$,$,", "'Front',", 3),
        ("'EPSG:25832'", "*", 3),
        ("#19=IFCPROJECTEDCRS('EPSG:25832'", &after_the_listed, 3),
        ("(0.,0.,0.)", "(0,0,0)", 0),
        ("IFCSIUNIT(*", "IFCSIUNIT($", 0),
        ("'House'", "12", 0),
    ] {
        Folder::with(&[(old, new)]).run("check a.ifc --rules GRF004").expect(exit_code, &[]);
    }
}

#[test]
fn a_practice_that_is_not_decided_is_noted() {
    let inverse_scale = [
        ("$,.METRE.);", ".MILLI.,.METRE.);"),
        ("$,#4);", "$,$);"),
        ("0.,$,$,$);", "0.,$,$,1000.);"),
    ];
    let folder = Folder::with(&inverse_scale);
    folder.run("check a.ifc --rules GRF005").expect(0, &["GRF005 could not be decided"]);
    folder
        .run("check a.ifc --rules GRF005 --fail-on warning")
        .expect(3, &["GRF005 could not be decided"]);
}
