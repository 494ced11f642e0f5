//! The report's notes say what a pass may hide.

use mvdcheck::Verdict::Conforms;

use crate::support::*;

fn named(applicability: &str) -> String {
    specification(OPTIONAL, applicability, &attribute("Name", ""))
}

#[test]
fn subtypes_that_are_passed_over_are_counted() {
    let records = "1 Wall Name='a'\n2 WallStandardCase\n3 WallStandardCase\n4 WallElementedCase";
    let report = check(records, &named(&entity("IFCWALL")));
    assert_result(&report, "1||", Conforms);
    assert_notes(&report, &["'S'", "2 IfcWallStandardCase", "1 IfcWallElementedCase"]);
}

#[test]
fn a_subtype_that_is_listed_is_not_passed_over() {
    let report = check("1 WallStandardCase Name='a'", &named(&entity(&pattern("IFCWALL.*"))));
    assert!(report.notes.is_empty(), "{:?}", report.notes);
}

#[test]
fn ifc2x3_occurrences_without_a_type_are_counted() {
    let report = check_in("IFC2X3", "1 FlowTerminal", &named(&entity("IFCAIRTERMINAL")));
    assert_notes(&report, &["1 IfcFlowTerminal without a type"]);
}

#[test]
fn another_ifc_version_is_noted_and_the_filter_offered() {
    let specification = of_walls("").replace("IFC2X3 IFC4 IFC4X3_ADD2", "IFC2X3");
    let report = check("1 Wall", &specification);
    assert_result(&report, "1||", Conforms);
    assert_notes(&report, &["written for IFC2X3", "against IFC4", "--filter-ifc-version"]);
}

#[test]
fn an_entity_that_the_release_lacks_is_noted() {
    assert_notes(&check("1 Wall", &named(&entity("IFCBRIDGE"))), &["IFC4 has no entity IFCBRIDGE"]);
}

#[test]
fn an_optional_specification_that_nearly_selects_something_is_noted() {
    let report = check("1 Wall Tag='gable'", &named(&attribute("Tag", "Gable")));
    assert_passes_unchecked(&report);
    assert_notes(&report, &["selects nothing", "#1", "letter case"]);
}

#[test]
fn a_pattern_that_silently_misses_by_a_trap_of_xsd_is_noted() {
    for (written, trap) in [("^a.*$", "ordinary characters"), (r"\w+", "does not match _")] {
        let facet = attribute("Tag", &pattern(written));
        for specification in [named(&facet), of_walls(&prohibited(&facet))] {
            assert_notes(&check("1 Wall Tag='a_b'", &specification), &[trap]);
        }
    }
}

#[test]
fn a_trap_that_does_not_matter_is_not_noted() {
    let report = check("1 Wall Name='ab'", &of_walls(&attribute("Name", &pattern(r"\w+"))));
    assert!(report.notes.is_empty(), "{:?}", report.notes);
}
