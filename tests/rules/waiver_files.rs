//! Files of waivers as people save them, and with their slips.

use crate::support::*;

const CHECK: &str = "check a.ifc --rules SPS007 --waivers w.csv";

fn utf16(text: &str) -> Vec<u8> {
    "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}

#[test]
fn any_spreadsheet_may_have_saved_it() {
    let folder = Folder::with(&[LOOSE_DOOR]);
    for file in [
        "Code,Reason\nSPS007,\"Tür, lose\"\n".into(),
        "\u{feff}code;global id;reason;;\r\n;;;;\r\nSPS007;;Tür, lose;;\r\n".into(),
        "sep=;\n# Agreed, in May\nReason;Code\r Tür, lose ; SPS007".into(),
        "Code,Reason\n# A 2\" gap\nSPS007,\"Tür,\nlose\"".into(),
        utf16("Code\tEntity\tReason\r\nSPS007\tIfcDoor\tTür, lose\r\n"),
        b"Code;Reason\nSPS007;T\xfcr, lose\n".to_vec(),
    ] {
        folder.write("w.csv", &file);
        let (code, model) = folder.report(CHECK);
        let reasons = joined(&model["waived_findings"], "waiver");
        assert_eq!((code, &*reasons), (0, "Tür, lose"), "{}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn a_file_that_could_waive_more_than_it_says_is_refused() {
    let folder = Folder::with(&[LOOSE_DOOR]);
    for (file, cause) in [
        ("", "w.csv: it has no headings"),
        ("SPS007,Agreed\n", "w.csv:1: `SPS007` is no column"),
        ("Code,Guid,Reason\n", "w.csv:1: `Guid` is no column"),
        ("Code,Entiy,Reason\n", "may name Code, Concept, Entity, GlobalId and Reason"),
        ("Code,Code,Reason\n", "the column Code is there twice"),
        ("Code,Entity\n", "there is no column Reason"),
        ("Code,Reason\n\nSPS007,\n", "w.csv:3: the waiver has no Reason"),
        ("Code,Entity,Reason\n,IfcDoor,Agreed\n", "w.csv:2: the waiver has neither"),
        ("Code,Reason\nSPS007,IfcDoor,Agreed\n", "w.csv:2: `Agreed` stands under no heading"),
        ("Code,Reason\nunmet,Agreed\n", "would waive every concept"),
        ("Code,Reason\nSPS007,\"Agreed\nSPS005,Too\n", "w.csv:2: a quote"),
        ("PK\x03\x04", "save the waivers as CSV"),
    ] {
        folder.write("w.csv", file);
        folder.run(CHECK).assert_refused(cause);
    }
    folder.run("check a.ifc --waivers none.csv").assert_refused("none.csv");
    folder.run("check a.ifc --skip unmet").assert_refused("would waive every concept");
    folder.run("check a.ifc --skip ,").assert_refused("--skip takes the code");
}

#[test]
fn no_report_replaces_the_waivers() {
    let folder = Folder::with(&[]);
    folder.write("w.csv", "Code,Reason\n");
    for command in ["check", "certify"] {
        folder.run(&format!("{command} a.ifc --waivers w.csv -o w.csv")).expect(2, &["w.csv"]);
    }
    assert_eq!(folder.read("w.csv"), "Code,Reason\n");
}
