//! The name of each finding's type, and its tag.

use crate::{Folder, model, wall};

fn typed_walls() -> Folder {
    let folder = Folder::new();
    let records = [
        wall("0a", "417"),
        wall("0b", "418"),
        "IFCWALLTYPE('0type00000000000000000',$,'Brick, 240',$,$,$,$,$,$,.STANDARD.)".to_owned(),
        "IFCRELDEFINESBYTYPE('0rel000000000000000000',$,$,$,(#1),#3)".to_owned(),
    ];
    folder.write("m.ifc", model(1, &records));
    folder
}

#[test]
fn a_finding_names_the_type_and_the_tag() {
    let folder = typed_walls();
    let report = folder.check("m.ifc --format json").json();
    let findings = &report["models"][0]["findings"];
    assert_eq!([&findings[0]["type_name"], &findings[0]["tag"]], ["Brick, 240", "417"]);
    assert!(findings[1]["type_name"].is_null());

    let csv = folder.check("m.ifc --format csv").text();
    let lines: Vec<_> = csv.lines().collect();
    assert!(lines[0].ends_with(",Code,Baseline,Type,Tag"), "{csv}");
    assert!(
        lines[1].ends_with(",unmet,,\"Brick, 240\",417") && lines[2].ends_with(",unmet,,,418"),
        "{csv}"
    );

    folder.check("m.ifc -o r.bcf");
    assert!(folder.unzipped("r.bcf").contains("type &apos;Brick, 240&apos;, tag 417, line 6"));
}

#[test]
fn a_type_is_listed_under_its_own_name() {
    let folder = typed_walls();
    folder.write("tags.mvdxml", crate::TAGS.replace("\"IfcElement\"", "\"IfcElementType\""));
    let report = folder.check("m.ifc --format json").json();
    assert_eq!(report["models"][0]["findings"][0]["type_name"], "Brick, 240");
}
