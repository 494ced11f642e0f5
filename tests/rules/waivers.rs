//! What a waiver matches, and what becomes of those findings.

use crate::support::*;

const CHECK: &str = "check a.ifc --mvd names.mvdxml --concept name --rules SPS007 --waivers w.csv";
const HEADINGS: &str = "Code,Concept,Entity,GlobalId,Reason\n";

/// The wall and the door are both nameless and in no container.
fn faulty(rows: &str) -> Folder {
    let folder = Folder::with(&[
        NAMELESS_WALL,
        NAMELESS_DOOR,
        ("#18=IFCRELC", "/*"),
        ("(#14,#17),#7);", "*/"),
    ]);
    folder.write("w.csv", format!("{HEADINGS}{rows}"));
    folder
}

#[test]
fn a_row_matches_the_findings_of_which_all_its_cells_are_true() {
    for (row, waived) in [
        ("SPS007,,,".to_owned(), "SPS007 14, SPS007 17"),
        ("sps007,,ifcdoor,".to_owned(), "SPS007 17"),
        ("SPS007,,IfcElement,".to_owned(), "SPS007 14, SPS007 17"),
        (format!("SPS007,,,{WALL}"), "SPS007 14"),
        (format!("SPS007,,IfcDoor,{WALL}"), ""),
        ("SPS005,,,".to_owned(), ""),
        (",Has a name,,".to_owned(), "unmet 14, unmet 17"),
        (",has-a-name,IfcWall,".to_owned(), "unmet 14"),
        (",Has a,,".to_owned(), ""),
        (format!("unmet,,,{DOOR}"), "unmet 17"),
        ("excluded,Has a name,,".to_owned(), ""),
        ("SPS007,Has a name,,".to_owned(), ""),
    ] {
        let ran = faulty(&format!("{row},Agreed\n")).run(&format!("{CHECK} --format json"));
        let (code, report) = (ran.code, ran.json());
        let model = &report["models"][0];
        let mut found = Vec::new();
        for finding in model["waived_findings"].as_array().into_iter().flatten() {
            assert_eq!(finding["waiver"], "Agreed");
            found.push(format!("{} {}", finding["code"].as_str().unwrap(), finding["instance"]));
        }
        assert_eq!((code, found.join(", ")), (1, waived.to_owned()), "{row}");
        assert_eq!(model["errors"], 4 - found.len(), "{row}");
        assert_eq!(model["findings"].as_array().unwrap().len(), 4 - found.len(), "{row}");
        assert_eq!(report["waivers"][0]["findings"], found.len(), "{row}");
    }
}

#[test]
fn waived_findings_fail_nothing_and_stay_in_every_format() {
    let folder = faulty(
        "SPS007,,,,Agreed <b>on</b> site\n,Has a name,,,Names come later\nSPS008,,IfcSit,,Terrain\n",
    );
    let outputs = "-o r.html -o r.csv -o r.xlsx -o r.xml -o r.bcf -o r.json -o r.txt";
    folder
        .run(&format!("{CHECK} --fail-on warning,unrated {outputs}"))
        .expect(0, &["conforms", "4 findings waived"]);
    for name in ["r.html", "r.csv", "r.xlsx", "r.xml", "r.bcf", "r.json", "r.txt"] {
        let text = if name.ends_with("xlsx") || name.ends_with("bcf") {
            folder.unzipped(name)
        } else {
            folder.read(name)
        };
        for part in ["waived", "Names come later", "Agreed", "SPS008", "did you mean `IfcSite`"] {
            assert!(text.contains(part), "{name} lacks {part}");
        }
        assert!(
            !text.contains("<b>on</b>") || !matches!(name, "r.html" | "r.xlsx" | "r.xml" | "r.bcf"),
            "{name}"
        );
    }
    assert!(folder.read("r.xml").contains(r#"failures="0" errors="0""#));
    assert!(!folder.unzipped("r.bcf").contains(r#"TopicType="Error" TopicStatus="Open""#));
    snapshot("waived", &folder.run(&format!("{CHECK} --all")).out);
}

#[test]
fn the_most_specific_reason_is_shown_and_both_waivers_are_used() {
    let folder = faulty(&format!("SPS007,,,,All\nSPS007,,,{DOOR},This door\n"));
    let report = folder.run(&format!("{CHECK} --format json")).json();
    assert_eq!(joined(&report["models"][0]["waived_findings"], "waiver"), "All This door");
    assert_eq!(joined(&report["waivers"], "findings"), "2 1");
}

#[test]
fn the_cells_of_the_csv_report_waive_their_own_findings() {
    let folder =
        Folder::with(&[LOOSE_DOOR, NO_MAP, NO_COMPANY, NO_DEPTH, NAMELESS_WALL, ("'House'", "12")]);
    let check =
        "check a.ifc --mvd names.mvdxml --validate --rules GRF003,header-policy --fail-on warning";
    folder.run(&format!("{check} -o r.csv")).expect(1, &[]);
    let mut waivers = HEADINGS.to_owned();
    for row in csv::Reader::from_path(folder.path("r.csv")).unwrap().records() {
        let row = row.unwrap();
        waivers += &format!("{},{},{},{},Agreed\n", &row[13], &row[2], &row[3], &row[4]);
    }
    folder.write("w.csv", waivers);
    let ran = folder.run(&format!("{check} --waivers w.csv")).expect(0, &["8 findings waived"]);
    assert!(!ran.out.contains("matches no finding"), "{}", ran.out);
}

#[test]
fn a_fault_in_a_shape_goes_by_its_element() {
    let folder = Folder::with(&[NO_DEPTH]);
    for (element, exit_code) in [
        (format!(",{WALL}"), 0),
        (format!("IfcWall,{WALL}"), 0),
        ("IfcWall,".to_owned(), 1),
        (format!(",{DOOR}"), 1),
    ] {
        folder
            .write("w.csv", format!("{HEADINGS}IfcPositiveLengthMeasure.WR1,,{element},Agreed\n"));
        folder.run("check a.ifc --validate --waivers w.csv").expect(exit_code, &[]);
    }
    folder.run("check a.ifc --validate -o r.bcf");
    assert!(folder.unzipped("r.bcf").contains(&format!(r#"IfcGuid="{WALL}""#)));
}

#[test]
fn a_waiver_that_cannot_match_says_why() {
    let folder = Folder::with(&[]);
    for (flags, hint) in [
        ("--skip practices", "that is a set"),
        ("--skip SPS004", "switched SPS004 off"),
        ("--skip OJT001", "--rules does not ask for that rule"),
        ("--skip IfcShapeModel.WR11", "only checked with --validate"),
        ("--validate --skip IfcWall.CorrectTypeAssigned", "waive that concept"),
        ("--skip Identity", "a concept goes under Concept"),
        ("--rules all --skip OJT001", "matches no finding\n"),
    ] {
        folder.run(&format!("check a.ifc {flags}")).expect(0, &[hint]);
    }
}

#[test]
fn a_waiver_is_unused_only_if_no_model_needs_it() {
    let folder = faulty("SPS007,,,,Agreed\n");
    folder.write("b.ifc", VALID);
    let unused = "w.csv:2: the waiver of SPS007 matches no finding";
    folder.run("check b.ifc --rules SPS007 --waivers w.csv").expect(0, &[unused]);
    folder.run("certify b.ifc --rules SPS007 --waivers w.csv").expect(0, &[unused]);
    for command in ["check", "certify"] {
        let ran = folder
            .run(&format!("{command} b.ifc a.ifc --rules SPS007 --waivers w.csv"))
            .expect(0, &[]);
        assert!(!ran.out.contains("matches no finding"));
    }
}

#[test]
fn waived_findings_do_not_crowd_out_the_one_that_fails() {
    let walls: String =
        (100..6_100).map(|id| format!("#{id}=IFCSLAB('{id:022}',$,$,$,$,$,$,$,$);\n")).collect();
    let last = "#7000=IFCBEAM('1000000000000000000000',$,$,$,$,$,$,$,$);\nENDSEC;\nEND";
    let folder = Folder::with(&[("ENDSEC;\nEND", &format!("{walls}{last}"))]);
    folder.write(
        "w.csv",
        format!("{HEADINGS}SPS007,,IfcSlab,,Agreed\n,Has a name,IfcSlab,,Agreed\n"),
    );
    let ran = folder
        .run(CHECK)
        .expect(1, &["1 error against the rules; concepts: 1 error; 12,000 findings waived"]);
    assert_eq!(ran.out.matches("#7000 IfcBeam").count(), 2);
}

#[test]
fn faults_of_the_schema_can_be_waived_with_what_restates_them() {
    let folder =
        Folder::with(&[("'0000000000000000000017'", "'0000000000000000000014'"), NO_DEPTH]);
    assert_eq!(
        folder.codes("certify a.ifc"),
        (1, "not-unique IfcPositiveLengthMeasure.WR1".to_owned())
    );
    folder
        .run("certify a.ifc --skip not-unique,IfcPositiveLengthMeasure.WR1")
        .expect(0, &["conforms"]);
}

#[test]
fn no_waiver_excuses_what_was_not_checked() {
    let damaged = Folder::with(&[("(#14,#17),#7", "(#14,#17,#7")]);
    damaged.run("certify a.ifc --skip damaged-record").expect(3, &["inconclusive"]);
    let held_back = Folder::with(&[("'North'", "*")]);
    held_back
        .run("check a.ifc --mvd names.mvdxml --validate --skip derived-attribute")
        .expect(3, &["inconclusive"]);
}

#[test]
fn the_count_of_a_specification_can_be_waived() {
    let folder = Folder::with(&[]);
    folder.write(
        "stairs.ids",
        r#"<ids xmlns="http://standards.buildingsmart.org/IDS"><info><title>Stairs</title></info><specifications>
        <specification name="There is a stair" ifcVersion="IFC4"><applicability minOccurs="1" maxOccurs="unbounded">
        <entity><name><simpleValue>IFCSTAIR</simpleValue></name></entity></applicability></specification>
        </specifications></ids>"#,
    );
    folder.write("w.csv", "Concept,Reason\nThere is a stair,One storey\n");
    folder.run("check a.ifc --ids stairs.ids").expect(1, &[]);
    folder
        .run("check a.ifc --ids stairs.ids --waivers w.csv")
        .expect(0, &["1 finding waived", "One storey"]);
}
