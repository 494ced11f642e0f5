//! The attribute facet, and what counts as null or empty.

use mvdcheck::Verdict;

use crate::support::*;

#[test]
fn an_attribute_is_never_inherited_from_the_type() {
    let records = "1 Wall\n2 Wall Description='D'\n10 WallType Description='D'\n1 typed 10";
    assert_eq!(walls(records, &attribute("Description", "")), "2|1|");
}

#[test]
fn of_several_matching_attributes_one_filled_is_enough() {
    let records = "1 Wall Name='a'\n2 Wall Name='' Tag='b'\n3 Wall Name='a' Tag='b'\n4 Wall";
    for name in [pattern("Name|Tag"), restriction("string", "enumeration=Name enumeration=Tag")] {
        assert_eq!(walls(records, &attribute(&name, "")), "1 2 3|4|");
        assert_eq!(walls(records, &attribute(&name, "b")), "2 3|1 4|");
    }
}

const NAMES: &str = "1 Wall Name='a'\n2 Wall Name=' '\n3 Wall Name=''\n4 Wall";

#[test]
fn null_and_empty_text_fail_a_required_attribute_but_a_blank_passes() {
    assert_eq!(walls(NAMES, &attribute("Name", "")), "1 2|3 4|");
    assert_eq!(walls(NAMES, &attribute("Name", &pattern(".*"))), "1 2|3 4|");
    assert_eq!(selected(NAMES, &attribute("Name", "")), "1 2");
}

#[test]
fn an_optional_attribute_passes_on_null_but_fails_on_empty_text() {
    assert_eq!(walls(NAMES, &optional(&attribute("Name", "a"))), "1 4|2 3|");
    assert_eq!(walls(NAMES, &optional(&attribute("Name", ""))), "1 2 4|3|");
}

#[test]
fn a_prohibited_attribute_is_the_inverse_of_a_required_one() {
    assert_eq!(walls(NAMES, &prohibited(&attribute("Name", ""))), "3 4|1 2|");
}

#[test]
fn an_empty_list_fails_a_required_attribute() {
    let records = "1 Person MiddleNames=('a')\n2 Person MiddleNames=()\n3 Person";
    assert_eq!(each("IFCPERSON", records, &attribute("MiddleNames", "")), "1|2 3|");
}

#[test]
fn logical_unknown_fails_but_false_passes() {
    let records = "1 MaterialLayer IsVentilated=.T.\n2 MaterialLayer IsVentilated=.F.
        3 MaterialLayer IsVentilated=.U.";
    assert_eq!(each("IFCMATERIALLAYER", records, &attribute("IsVentilated", "")), "1 2|3|");
    assert_eq!(each("IFCMATERIALLAYER", records, &attribute("IsVentilated", "false")), "2|1 3|");
}

#[test]
fn an_enumeration_item_is_a_value_even_if_not_defined() {
    let records =
        "4 StructuralLoadGroup ActionSource=.NOTDEFINED.\n5 DistributionPort FlowDirection=.SINK.";
    assert_eq!(selected(records, &attribute("ActionSource", "")), "4");
    assert_eq!(selected(records, &attribute("FlowDirection", "SINK")), "5");
}

#[test]
fn zero_and_references_pass() {
    let records = "1 MaterialLayer Priority=0 LayerThickness=0. Material=#10\n2 MaterialLayer
        10 Material Name='Oak'";
    for name in ["Priority", "LayerThickness", "Material"] {
        assert_eq!(each("IFCMATERIALLAYER", records, &attribute(name, "")), "1|2|", "{name}");
    }
}

#[test]
fn a_value_cannot_be_asked_of_a_list_a_select_or_a_reference() {
    for (records, name, attribute_name) in [
        ("1 Person MiddleNames=('a')", "IFCPERSON", "MiddleNames"),
        (
            "1 PropertySingleValue NominalValue=IFCLABEL('a')",
            "IFCPROPERTYSINGLEVALUE",
            "NominalValue",
        ),
        ("1 MaterialLayer Material=#2\n2 Material Name='a'", "IFCMATERIALLAYER", "Material"),
    ] {
        let asked = specification(REQUIRED, &entity(name), &attribute(attribute_name, "a"));
        assert_result(&check(records, &asked), "||1", Verdict::Inconclusive);
    }
}

#[test]
fn an_instance_without_such_an_attribute_lacks_it() {
    let records = "1 Door Name='a' OverallWidth=1.\n2 Wall Name='a'";
    let asked = specification(REQUIRED, &attribute("Name", ""), &attribute("OverallWidth", ""));
    assert_eq!(sure(&check(records, &asked)), "1|2|");
}
