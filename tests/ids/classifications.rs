//! The classification facet.

use crate::support::*;

/// The system `A` has `10` (#11), beneath it `20` (#12), and beneath that `30` (#13). `B` has `99` (#21).
fn classified(records: &str) -> String {
    "10 Classification Name='A' Source='Publisher'
    11 ClassificationReference Identification='10' Name='Top' ReferencedSource=#10
    12 ClassificationReference Identification='20' ReferencedSource=#11
    13 ClassificationReference Identification='30' ReferencedSource=#12
    20 Classification Name='B'
    21 ClassificationReference Identification='99' ReferencedSource=#20\n"
        .to_owned()
        + records
}

#[test]
fn the_system_is_the_name_at_the_top() {
    let records = classified(
        "1 Wall\n2 Wall\n3 Wall\n4 Wall\n1 classified 13\n2 classified 10\n3 classified 21",
    );
    assert_eq!(walls(&records, &classification("A", "")), "1 2|3 4|");
    assert_eq!(walls(&records, &classification(&pattern("A|B"), "")), "1 2 3|4|");
    for other in ["a", "Top", "Publisher"] {
        assert_eq!(walls(&records, &classification(other, "")), "|1 2 3 4|", "{other}");
    }
}

#[test]
fn the_value_is_the_code_of_the_reference_or_of_an_ancestor() {
    let records =
        classified("1 Wall\n2 Wall\n3 Wall\n1 classified 11\n2 classified 13\n3 classified 10");
    assert_eq!(walls(&records, &classification("A", "10")), "1 2|3|");
    assert_eq!(walls(&records, &classification("A", "20")), "2|1 3|");
    assert_eq!(walls(&records, &classification("A", &pattern("3."))), "2|1 3|");
    assert_eq!(walls(&records, &classification("A", "Top")), "|1 2 3|");
}

#[test]
fn a_prefix_of_a_code_is_no_ancestor() {
    assert_eq!(walls(&classified("1 Wall\n1 classified 13"), &classification("A", "3")), "|1|");
}

#[test]
fn system_and_value_must_come_from_one_reference() {
    let records = classified("1 Wall\n1 classified 11\n1 classified 21");
    assert_eq!(walls(&records, &classification("A", "99")), "|1|");
    assert_eq!(walls(&records, &classification("B", "99")), "1||");
}

#[test]
fn the_occurrence_overrides_its_type_per_system() {
    let records = classified(
        "1 Wall\n2 Wall\n5 WallType\n1 typed 5\n2 typed 5
        5 classified 13\n5 classified 21\n2 classified 11",
    );
    assert_eq!(walls(&records, &classification("A", "30")), "1|2|");
    assert_eq!(walls(&records, &classification("B", "99")), "1 2||");
}

#[test]
fn a_resource_is_classified_by_its_external_references() {
    let records = classified(
        "1 Material Name='Oak'\n2 Material Name='Ash'
        5 ExternalReferenceRelationship RelatingReference=#12 RelatedResourceObjects=(#1)",
    );
    assert_eq!(each("IFCMATERIAL", &records, &classification("A", "10")), "1|2|");
    assert_eq!(selected(&records, &classification("A", "20")), "1");
}

#[test]
fn ifc2x3_has_its_code_in_the_item_reference() {
    let records = "1 Wall\n2 Wall\n1 classified 11\n10 Classification Name='A'
        11 ClassificationReference ItemReference='10' ReferencedSource=#10";
    assert_eq!(sure(&check_in("IFC2X3", records, &of_walls(&classification("A", "10")))), "1|2|");
}

#[test]
fn the_uri_is_never_checked() {
    let facet = with("uri", "urn:example:other", &classification("A", "10"));
    assert_eq!(walls(&classified("1 Wall\n1 classified 11"), &facet), "1||");
}

#[test]
fn an_optional_classification_passes_if_that_system_is_absent() {
    let records = classified(
        "1 Wall\n2 Wall\n3 Wall\n4 Wall\n1 classified 13\n2 classified 11\n3 classified 21",
    );
    assert_eq!(walls(&records, &optional(&classification("A", "30"))), "1 3 4|2|");
}

#[test]
fn a_nameless_system_counts_as_present() {
    let records = "1 Wall\n2 Wall\n10 Classification Name=''\n1 classified 10";
    assert_eq!(walls(records, &optional(&classification(&pattern(r"\w+"), ""))), "2|1|");
}
