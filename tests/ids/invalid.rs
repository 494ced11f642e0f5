//! An invalid specification never passes, and does not stop the others.

use mvdcheck::Verdict::{Conforms, Fails, Inconclusive};

use crate::support::*;

const WALL: &str = "1 Wall Name='a'\n1 has Set P=IFCINTEGER(42) R=IFCREAL(42.3) B=IFCBOOLEAN(.T.)";

/// Nothing is decided by it, and a sound specification after it is checked.
#[track_caller]
fn assert_invalid(specification: &str) {
    let report = check(WALL, &(specification.to_owned() + &of_walls(&attribute("Name", "a"))));
    let [invalid, sound] = &report.concepts[..] else { panic!("{}", outcomes(&report)) };
    let context = format!("{specification}: {}", outcomes(&report));
    assert_eq!(report.verdict, Inconclusive, "{context}");
    assert!(invalid.met.is_empty() && invalid.unmet.is_empty(), "{context}");
    assert_eq!(sound.met, [1], "{context}");
    assert!(report.doubts.iter().all(|doubt| doubt.concept_indexes == [0]), "{context}");
    assert!(report.doubts.iter().all(|doubt| doubt.file == "rules.ids"), "{context}");
}

/// No cardinality may turn the fault into a pass.
#[track_caller]
fn assert_invalid_facet(facet: &str) {
    for facet in [facet.to_owned(), optional(facet), prohibited(facet)] {
        assert_invalid(&of_walls(&facet));
    }
    for occurs in [OPTIONAL, PROHIBITED] {
        assert_invalid(&specification(occurs, &(entity("IFCWALL") + facet), ""));
    }
}

#[test]
fn unknown_names_are_invalid() {
    for occurs in [REQUIRED, OPTIONAL, PROHIBITED] {
        assert_invalid(&specification(occurs, &entity("IFCWAL"), ""));
    }
    assert_invalid_facet(&attribute("Nmae", ""));
    assert_invalid_facet(&p("IFCLABLE", ""));
    assert_invalid_facet(&part_of("", "IFCSTOREY"));
    assert_invalid_facet(&part_of("IFCRELCONNECTS", "IFCSLAB"));
}

#[test]
fn an_attribute_of_another_entity_is_invalid() {
    assert_invalid(&of_walls(&prohibited(&attribute("OverallWidth", ""))));
}

#[test]
fn inverse_and_derived_attributes_are_invalid() {
    assert_invalid_facet(&attribute("IsDefinedBy", ""));
    assert_invalid(&specification(OPTIONAL, &entity("IFCCARTESIANPOINT"), &attribute("Dim", "")));
}

#[test]
fn literals_unfit_for_the_type_are_invalid() {
    assert_invalid_facet(&p("IFCINTEGER", "42.0"));
    assert_invalid_facet(&property("Set", "R", "IFCREAL", "42,3"));
    assert_invalid_facet(&property("Set", "B", "IFCBOOLEAN", "TRUE"));
    assert_invalid_facet(&p("IFCREAL", &restriction("double", "minInclusive=low")));
    assert_invalid(&specification(OPTIONAL, &entity("IFCTASK"), &attribute("Priority", "42.0")));
}

#[test]
fn a_literal_that_is_no_date_or_duration_is_invalid() {
    for data_type in ["IFCDATE", "IFCDATETIME", "IFCDURATION"] {
        assert_invalid_facet(&p(data_type, "yesterday"));
    }
}

#[test]
fn a_pattern_for_a_number_is_invalid() {
    assert_invalid_facet(&p("IFCINTEGER", &pattern("42")));
    let width = attribute("OverallWidth", &pattern(".*"));
    assert_invalid(&specification(OPTIONAL, &entity("IFCDOOR"), &width));
}

#[test]
fn a_malformed_pattern_is_invalid() {
    for written in ["[a", "(a", "*a", "a{2,1}", r"\ba", "(?i)a", r"\p{IsNowhere}"] {
        assert_invalid_facet(&attribute("Name", &pattern(written)));
    }
}

#[test]
fn contradictory_entities_are_invalid() {
    assert_invalid(&of_walls(&entity("IFCSLAB")));
}

#[test]
fn an_empty_restriction_is_invalid() {
    assert_invalid_facet(&attribute("Name", &restriction("string", "")));
}

#[test]
fn a_prohibited_specification_with_requirements_is_invalid() {
    for name in ["IFCWALL", "IFCSLAB"] {
        assert_invalid(&specification(PROHIBITED, &entity(name), &attribute("Name", "")));
    }
}

#[test]
fn an_entity_has_no_cardinality_and_part_of_is_never_optional() {
    assert_invalid(&of_walls(&optional(&entity("IFCWALL"))));
    assert_invalid(&of_walls(&prohibited(&entity("IFCWALL"))));
    assert_invalid(&of_walls(&optional(&part_of("", "IFCSLAB"))));
}

#[test]
fn what_the_xsd_forbids_never_passes() {
    assert_invalid(&of_walls(&with("cardinality", "sometimes", &attribute("Name", ""))));
    assert_invalid(&of_walls(&attribute("", "a")));
    assert_invalid(&of_walls(&property("", "P", "", "")));
    assert_invalid(&of_walls("<colour/>"));
    assert_invalid(&specification(OPTIONAL, "", &attribute("Name", "")));
    assert_invalid(&specification(r#"minOccurs="many""#, &entity("IFCWALL"), ""));
}

#[test]
fn a_sound_specification_still_fails_beside_an_invalid_one() {
    let both = of_walls(&attribute("Nmae", "")) + &of_walls(&attribute("Name", "b"));
    assert_result(&check(WALL, &both), "||1, |1|", Fails);
}

#[test]
fn a_value_without_a_data_type_is_checked() {
    assert_result(&check(WALL, &of_walls(&p("", "42"))), "1||", Conforms);
    assert_result(&check(WALL, &of_walls(&p("", "43"))), "|1|", Fails);
}

#[test]
fn a_misused_standard_set_name_is_checked() {
    for set in ["Pset_Invented", "Pset_WallCommon", "Pset_DoorCommon"] {
        let records = format!("1 Wall\n1 has {set} IsExternal=IFCLABEL('a') Own=IFCLABEL('a')");
        let facets = property(set, "IsExternal", "IFCLABEL", "a") + &property(set, "Own", "", "");
        assert_result(&check(&records, &of_walls(&facets)), "1||", Conforms);
    }
}

#[test]
fn a_name_of_another_release_is_no_fault_and_matches_nothing() {
    let bridges = specification(OPTIONAL, &entity("IFCBRIDGE"), &attribute("Name", ""));
    assert_passes_unchecked(&check(WALL, &bridges));
    let of_ifc4 = of_walls(&attribute("PredefinedType", ""));
    assert_eq!(sure(&check_in("IFC2X3", WALL, &of_ifc4)), "|1|");
}

#[test]
fn an_enumeration_with_one_bad_alternative_is_evaluated_with_a_doubt() {
    let names = restriction("string", "enumeration=IFCWALL enumeration=IFCSLAP");
    assert_result(&check(WALL, &specification(REQUIRED, &entity(&names), "")), "1||", Inconclusive);
    let numbers = restriction("integer", "enumeration=42 enumeration=many");
    assert_result(&check(WALL, &of_walls(&p("IFCINTEGER", &numbers))), "1||", Inconclusive);
}

#[test]
fn a_mixed_case_entity_is_a_doubt_in_a_file_that_declares_the_standard() {
    assert_eq!(check(WALL, &specification(REQUIRED, &entity("IfcWall"), "")).verdict, Inconclusive);
}

#[test]
fn an_empty_value_element_is_read_as_absent() {
    let facet = attribute("Name", "").replace("</attribute>", "<value/></attribute>");
    assert_eq!(walls("1 Wall Name='a'\n2 Wall", &facet), "1|2|");
}
