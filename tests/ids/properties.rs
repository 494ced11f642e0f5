//! The property facet: where properties come from, patterns, data types and emptiness.

use crate::support::*;

#[test]
fn the_occurrence_overrides_its_type_property_by_property() {
    let records = "1 Wall\n2 Wall\n3 Wall\n4 Wall\n5 Wall
        10 WallType HasPropertySets=(#11)\n11 set Set P=IFCLABEL('a') Q=IFCLABEL('a')
        1 typed 10\n2 typed 10\n3 typed 10\n4 typed 10
        2 has Set P=IFCLABEL('b')\n3 has Set Q=IFCLABEL('b')\n4 has Other P=IFCLABEL('b')";
    assert_eq!(walls(records, &p("IFCLABEL", "a")), "1 3 4|2 5|");
    assert_eq!(walls(records, &p("IFCLABEL", "b")), "2|1 3 4 5|");
    assert_eq!(walls(records, &property("Set", &pattern("P|Q"), "IFCLABEL", "a")), "1 4|2 3 5|");
}

#[test]
fn an_overridden_value_is_not_asked_about() {
    let records = "1 Wall\n10 WallType HasPropertySets=(#11)\n11 set Set P=IFCLABEL('b')
        1 typed 10\n1 has Set P=IFCLABEL('a')";
    assert_eq!(walls(records, &property(&pattern("S.*"), &pattern(".*"), "IFCLABEL", "a")), "1||");
    assert_eq!(walls(records, &prohibited(&p("IFCLABEL", "b"))), "1||");
    assert_eq!(each("IFCWALLTYPE", records, &p("IFCLABEL", "a")), "|10|");
}

#[test]
fn an_ifc2x3_occurrence_inherits_too() {
    let records = "1 Wall\n2 Wall\n10 WallType HasPropertySets=(#11)\n11 set Set P=IFCLABEL('a')
        1 typed 10";
    assert_eq!(sure(&check_in("IFC2X3", records, &of_walls(&p("IFCLABEL", "a")))), "1|2|");
}

#[test]
fn names_are_exact() {
    let records = "1 Wall\n2 Wall\n3 Wall\n4 Wall\n1 has Set P=IFCLABEL('a')
        2 has set P=IFCLABEL('a')\n3 has Set p=IFCLABEL('a')\n4 has Sets P=IFCLABEL('a')";
    assert_eq!(walls(records, &p("", "")), "1|2 3 4|");
}

const TWO_SETS: &str = "1 Wall\n2 Wall\n3 Wall\n4 Wall
    1 has SetA P=IFCLABEL('a')\n1 has SetB P=IFCLABEL('a')\n1 has Other P=IFCLABEL('b')
    2 has SetA P=IFCLABEL('a')\n2 has SetB Q=IFCLABEL('a')
    3 has SetA P=IFCLABEL('a')\n3 has SetB P=IFCLABEL('b')";

#[test]
fn every_matching_set_must_hold_a_match() {
    assert_eq!(walls(TWO_SETS, &property(&pattern("Set."), "P", "IFCLABEL", "")), "1 3|2 4|");
    assert_eq!(walls(TWO_SETS, &property(&pattern("Set."), "P", "IFCLABEL", "a")), "1|2 3 4|");
}

#[test]
fn an_optional_pattern_asks_only_of_the_properties_that_are_there() {
    let facet = property(&pattern("Set."), "P", "IFCLABEL", "a");
    assert_eq!(walls(TWO_SETS, &optional(&facet)), "1 2 4|3|");
}

#[test]
fn a_prohibited_pattern_is_the_inverse_of_the_required_one() {
    let facet = property(&pattern("Set."), "P", "IFCLABEL", "a");
    assert_eq!(walls(TWO_SETS, &prohibited(&facet)), "2 3 4|1|");
}

#[test]
fn every_matching_property_must_satisfy() {
    let records = "1 Wall\n2 Wall\n3 Wall\n4 Wall\n5 Wall
        1 has Set P1=IFCLABEL('a') P2=IFCLABEL('a') Q=IFCLABEL('b')
        2 has Set P1=IFCLABEL('a') P2=IFCLABEL('b')\n3 has Set P1=IFCLABEL('a') P2=IFCTEXT('a')
        4 has Set P1=IFCLABEL('a') P2=$\n5 has Set Q=IFCLABEL('a')";
    assert_eq!(walls(records, &property("Set", &pattern("P."), "IFCLABEL", "a")), "1|2 3 4 5|");
}

#[test]
fn sets_of_one_name_are_merged() {
    let records = "1 Wall\n1 has Set Q=IFCLABEL('a')\n1 has Set P=IFCLABEL('a')";
    assert_eq!(walls(records, &(p("IFCLABEL", "a") + &property("Set", "Q", "", ""))), "1||");
    assert_eq!(walls(records, &property(&pattern("S.*"), "P", "", "")), "1||");
}

#[test]
fn the_data_type_is_exact() {
    let texts = walls_with(&["IFCLABEL('a')", "IFCTEXT('a')", "IFCIDENTIFIER('a')"]);
    assert_eq!(walls(&texts, &p("IFCLABEL", "")), "1|2 3|");
    assert_eq!(walls(&texts, &p("IFCTEXT", "a")), "2|1 3|");
    assert_eq!(walls(&texts, &optional(&p("IFCTEXT", "a"))), "2|1 3|");
    assert_eq!(walls(&texts, &p("", "")), "1 2 3||");
    let lengths =
        walls_with(&["IFCLENGTHMEASURE(1.)", "IFCPOSITIVELENGTHMEASURE(1.)", "IFCREAL(1.)"]);
    assert_eq!(walls(&(lengths + MILLIMETRES), &p("IFCLENGTHMEASURE", "")), "1|2 3|");
}

fn filled_empty_null_and_absent() -> String {
    walls_with(&["IFCLABEL('a')", "IFCLABEL('')", "$"]) + "4 Wall"
}

#[test]
fn null_or_empty_fails_a_required_property() {
    assert_eq!(walls(&filled_empty_null_and_absent(), &p("", "")), "1|2 3 4|");
    let others = ["IFCLOGICAL(.U.)", "IFCLOGICAL(.F.)", "IFCBOOLEAN(.F.)", "IFCINTEGER(0)"];
    assert_eq!(walls(&walls_with(&others), &p("", "")), "2 3 4|1|");
}

#[test]
fn a_prohibited_property_fails_even_if_empty() {
    assert_eq!(walls(&filled_empty_null_and_absent(), &prohibited(&p("", ""))), "4|1 2 3|");
}

#[test]
fn an_optional_property_passes_on_null_as_an_attribute_does() {
    assert_eq!(walls(&filled_empty_null_and_absent(), &optional(&p("IFCLABEL", "a"))), "1 3 4|2|");
}

#[test]
fn a_null_on_the_occurrence_overrides_the_types_value() {
    let records = "1 Wall\n10 WallType HasPropertySets=(#11)\n11 set Set P=IFCLABEL('a')
        1 typed 10\n1 has Set P=$";
    assert_eq!(walls(records, &p("IFCLABEL", "a")), "|1|");
}

#[test]
fn sets_can_be_given_several_at_once() {
    let records = "1 Wall\n10 set Other Q=IFCLABEL('a')\n11 set Set P=IFCLABEL('a')
        12 RelDefinesByProperties RelatedObjects=(#1) RelatingPropertyDefinition=IFCPROPERTYSETDEFINITIONSET((#10,#11))";
    assert_eq!(walls(records, &p("IFCLABEL", "a")), "1||");
}

#[test]
fn a_prohibited_property_of_another_data_type_is_allowed() {
    let records = walls_with(&["IFCLABEL('a')", "IFCTEXT('a')"]);
    assert_eq!(walls(&records, &prohibited(&p("IFCLABEL", "a"))), "2|1|");
    assert_eq!(walls(&records, &prohibited(&p("IFCLABEL", ""))), "2|1|");
}

#[test]
fn a_prohibited_property_without_a_value_fails_in_any_matching_set() {
    let facet = property(&pattern("Set."), "P", "", "");
    assert_eq!(walls(TWO_SETS, &facet), "1 3|2 4|");
    assert_eq!(walls(TWO_SETS, &prohibited(&facet)), "4|1 2 3|");
}

#[test]
fn a_prohibited_data_type_is_exact_for_an_empty_value_too() {
    let records = walls_with(&["IFCLABEL('')", "IFCTEXT('')", "IFCTEXT('a')"]);
    assert_eq!(walls(&records, &prohibited(&p("IFCLABEL", ""))), "2 3|1|");
}
