//! Each report of a failing instance, and of a required, a prohibited and an invalid specification.

use quick_xml::events::Event;
use serde_json::json;

use crate::common::Folder;
use crate::support::*;

/// What every report has to say of `yard.ifc`, in words that no format escapes.
const TOLD: [&str; 10] = [
    "Walls are rated",
    "0000000000000000000011",
    "Pset_WallCommon.FireRating must match",
    "Ask the fire engineer. Enter the class and the minutes.",
    "There is a door",
    "the model must have at least 1 IFCDOOR",
    "the model must have no IFCBUILDINGELEMENTPROXY",
    "0000000000000000000013",
    "Slabs have a colour",
    "yard.ids:34:39: IfcSlab has no attribute",
];

const MARKUP: &str = r#"<b x="1">&amp;</b></script>]]>"#;

fn written(folder: &Folder, name: &str) -> String {
    folder.check(&["--ids", "yard.ids", "-o", name]).expect(1, &[]);
    let is_zip = name.ends_with(".bcf") || name.ends_with(".xlsx");
    if is_zip { folder.unzipped(name) } else { folder.read(name) }
}

#[test]
fn the_text_reads_as_its_snapshot() {
    let ran = Folder::yard().check(&["--ids", "yard.ids"]).expect(1, &TOLD);
    assert_snapshot("ids", "report", &ran.text());
}

#[test]
fn every_format_tells_of_all_four_specifications() {
    let folder = Folder::yard();
    for name in ["a.html", "a.csv", "a.xlsx", "a.bcf", "a.xml"] {
        let report = written(&folder, name);
        for part in TOLD {
            assert!(report.contains(part), "`{part}` is not in {name}");
        }
        assert!(!report.contains("Good wall"), "{name} names a wall that is in order");
    }
}

#[test]
fn json_has_a_finding_for_each_failure_and_a_doubt_for_the_invalid_specification() {
    let (_, report) = Folder::yard().report(&["--ids", "yard.ids"]);
    let (concepts, findings) = (&report["concepts"], &report["findings"]);
    assert_eq!(each(concepts, "met"), json!([[10], [], [13], [], [3]]));
    assert_eq!(each(concepts, "unmet"), json!([[11], [], [], [], []]));
    assert_eq!(each(concepts, "undetermined"), json!([[], [], [], [12], []]));
    assert_eq!(each(concepts, "errors"), json!([1, 1, 1, 0, 0]));
    assert_eq!(concepts[1]["is_count_met"], false);
    assert_eq!(each(findings, "code"), json!(["unmet", "occurrences", "excluded"]));
    assert_eq!(each(findings, "instance"), json!([11, null, 13]));
    assert_eq!(findings[0]["facets"], json!(["property Pset_WallCommon.FireRating"]));
    assert_eq!(each(&report["doubts"], "line"), json!([34]));
    assert_eq!(report["is_incomplete"], true);
}

#[test]
fn csv_has_a_row_for_each_error() {
    let report = written(&Folder::yard(), "a.csv");
    let mut errors = Vec::new();
    for row in csv::Reader::from_reader(report.as_bytes()).records() {
        let row = row.unwrap();
        if &row[1] == "error" {
            errors.push(format!("{}|{}|{}", &row[2], &row[3], &row[5]));
        }
    }
    assert_eq!(
        errors,
        [
            "Walls are rated|IfcWall|Bad wall",
            "There is a door|IfcDoor|",
            "No proxies|IfcBuildingElementProxy|Thing"
        ]
    );
}

#[test]
fn junit_tells_failed_undecided_and_passed_specifications_apart() {
    let report = written(&Folder::yard(), "a.xml");
    for (name, next) in [
        ("IfcWall: Walls are rated", "><failure"),
        ("IfcDoor: There is a door", "><failure"),
        ("IfcBuildingElementProxy: No proxies", "><failure"),
        ("IfcSlab: Slabs have a colour", "><error"),
        ("IfcProject: The project is named", "/>"),
    ] {
        let (_, rest) = report.split_once(&format!(r#"{name}" classname="yard.ifc""#)).unwrap();
        assert!(rest.replace([' ', '\n'], "").starts_with(next), "{name}: {rest}");
    }
}

#[test]
fn bcf_selects_the_failing_elements_and_has_no_viewpoint_for_a_missing_one() {
    let report = written(&Folder::yard(), "a.bcf");
    assert_eq!(report.matches("<Viewpoints ").count(), 2);
    for number in [11, 13] {
        assert!(report.contains(&format!(r#"IfcGuid="{number:022}""#)), "#{number}");
    }
}

/// The markup stands between the two words of each text that an author is free to write.
fn with_markup() -> Folder {
    let folder = Folder::yard();
    for (first, second) in [("Yard", "rules"), ("Walls", "are"), ("Ask", "the"), ("Enter", "the")] {
        let marked = format!("{first} {} {second}", escaped(MARKUP).replace('>', "&gt;"));
        folder.replace("yard.ids", &format!("{first} {second}"), &marked);
    }
    folder
}

#[test]
fn markup_is_kept_as_it_is_in_text_json_and_csv() {
    let folder = with_markup();
    let name = format!("Walls {MARKUP} are rated");
    let advice =
        format!("Ask {MARKUP} the fire engineer. Enter {MARKUP} the class and the minutes.");
    folder.check(&["--ids", "yard.ids"]).expect(1, &[&name, &advice]);
    let (_, report) = folder.report(&["--ids", "yard.ids"]);
    let finding = &report["findings"][0];
    assert_eq!((&finding["concept_name"], &finding["advice"]), (&json!(name), &json!(advice)));
    let table = written(&folder, "a.csv");
    let mut reader = csv::Reader::from_reader(table.as_bytes());
    assert!(reader.records().flatten().any(|row| row[2] == name && row[9] == advice), "{table}");
}

#[test]
fn markup_makes_no_element_in_the_formats_of_xml() {
    let folder = with_markup();
    for name in ["a.xml", "a.bcf", "a.xlsx"] {
        let report = written(&folder, name);
        let mut reader = quick_xml::Reader::from_str(&report);
        while reader.read_event().unwrap() != Event::Eof {}
        assert!(!report.contains("<b x") && !report.contains("]]>"), "{name}");
        for word in ["Walls", "Ask", "Enter"] {
            assert!(report.contains(&format!("{word} &lt;b x=")), "{word} in {name}");
        }
        assert!(report.contains("&amp;amp;"), "{name}");
    }
}

#[test]
fn markup_makes_no_element_in_the_report_page_or_the_documentation() {
    let (plain, marked) = (Folder::yard(), with_markup());
    let pages = |folder: &Folder| [written(folder, "a.html"), folder.run(&["doc", "yard.ids"]).out];
    for (plain, marked) in pages(&plain).iter().zip(pages(&marked)) {
        assert!(marked.contains("Walls &lt;b x=") && marked.contains("Yard &lt;b x="));
        assert!(!marked.contains("<b x"));
        assert_eq!(marked.matches("</script>").count(), plain.matches("</script>").count());
    }
}
