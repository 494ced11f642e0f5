//! The drafts before IDS 1.0 are read, with a note.

use mvdcheck::{ModelReport, Options, Verdict};

use crate::support::*;

const WALLS: &str = "1 Wall Name='a'\n2 Wall Name='b'\n3 Wall
    1 has Set P=IFCLABEL('a')\n2 has Set P=IFCTEXT('a')
    10 Classification Name='Sys'\n1 classified 11
    11 ClassificationReference Identification='a' ReferencedSource=#10";

fn check_file(file: &str) -> ModelReport {
    check_files(step("IFC4", WALLS), file, &Options::default())
}

const OTHER_NAMESPACES: [&str; 2] = [r#"xmlns="urn:example:ids""#, ""];

fn check_with_namespace(namespace: &str) -> ModelReport {
    check_file(&undeclared_ids(&of_walls(&attribute("Name", ""))).replace(NAMESPACE, namespace))
}

#[track_caller]
fn check_draft(specification: &str, noted: &str) -> ModelReport {
    let report = check_file(&undeclared_ids(specification));
    assert_notes(&report, &["draft", noted]);
    report
}

#[test]
fn occurrences_can_stand_on_the_specification() {
    for (min, max, name, expected, verdict) in [
        ("1", "unbounded", "IFCSLAB", "||", Verdict::Fails),
        ("0", "unbounded", "IFCSLAB", "||", Verdict::Unrated),
        ("0", "0", "IFCSLAB", "||", Verdict::Conforms),
        ("0", "0", "IFCWALL", "1 2 3||", Verdict::Fails),
    ] {
        let plain = specification("", &entity(name), "");
        let draft = with("minOccurs", min, &with("maxOccurs", max, &plain));
        assert_result(&check_draft(&draft, "occurrences"), expected, verdict);
    }
}

#[test]
fn occurrences_on_a_facet_are_its_cardinality() {
    for (min, max, expected) in [
        ("1", "1", "1|2 3|"),
        ("1", "unbounded", "1|2 3|"),
        ("0", "1", "1 3|2|"),
        ("0", "unbounded", "1 3|2|"),
        ("0", "0", "2 3|1|"),
    ] {
        let facet = with("minOccurs", min, &with("maxOccurs", max, &attribute("Name", "a")));
        assert_eq!(sure(&check_draft(&of_walls(&facet), "occurrences")), expected, "{min}..{max}");
    }
}

#[test]
fn name_stands_for_base_name() {
    let facet = p("", "").replace("baseName", "name");
    assert_eq!(sure(&check_draft(&of_walls(&facet), "baseName")), "1 2|3|");
}

#[test]
fn measure_and_datatype_stand_for_data_type() {
    for word in ["measure", "datatype"] {
        for data_type in ["IFCLABEL", "IfcLabel"] {
            let facet = with(word, data_type, &p("", "a"));
            assert_eq!(sure(&check_draft(&of_walls(&facet), word)), "1|2 3|");
        }
    }
}

#[test]
fn names_can_be_in_mixed_case() {
    let draft = specification(REQUIRED, &entity("IfcWall"), &attribute("Name", ""));
    assert_eq!(sure(&check_draft(&draft, "mixed case")), "1 2|3|");
}

#[test]
fn a_relation_and_its_whole_can_be_in_mixed_case() {
    let file = undeclared_ids(&of_walls(&part_of("IfcRelAggregates", "IfcRoof")));
    let model = step("IFC4", "1 Wall\n2 Wall\n3 Roof\n1 aggregated 3\n2 nested 3");
    assert_eq!(sure(&check_files(model, &file, &Options::default())), "1|2|");
}

#[test]
fn ifc4x3_is_a_version() {
    let draft = of_walls(&attribute("Name", "")).replace("IFC4X3_ADD2", "IFC4X3");
    assert_eq!(sure(&check_draft(&draft, "IFC4X3")), "1 2|3|");
}

#[test]
fn a_classification_needs_no_system() {
    for (value, expected) in [("", "1|2 3|"), ("a", "1|2 3|"), ("b", "|1 2 3|")] {
        let draft = of_walls(&classification("", value));
        assert_eq!(sure(&check_draft(&draft, "without a system")), expected);
    }
}

#[test]
fn any_namespace_or_none_is_read() {
    for namespace in OTHER_NAMESPACES {
        assert_eq!(sure(&check_with_namespace(namespace)), "1 2|3|");
    }
}

#[test]
fn another_namespace_or_none_is_noted() {
    for namespace in OTHER_NAMESPACES {
        assert_notes(&check_with_namespace(namespace), &["namespace"]);
    }
}

#[test]
fn a_file_of_the_standard_has_no_note() {
    let report = check(WALLS, &of_walls(&optional(&p("IFCLABEL", "a"))));
    assert!(report.notes.is_empty(), "{:?}", report.notes);
}
