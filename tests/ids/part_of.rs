//! The partOf facet.

use mvdcheck::Verdict;

use crate::support::*;

const GROUPED: &str = "IFCRELASSIGNSTOGROUP";
const OPENING: &str = "IFCRELVOIDSELEMENT IFCRELFILLSELEMENT";

#[test]
fn only_the_named_relation_is_followed() {
    let records = "1 Wall\n2 Wall\n3 Wall\n4 Wall\n5 Wall\n10 Space\n11 Zone
        1 aggregated 10\n2 nested 10\n3 contained 10\n4 grouped 11";
    let whole = pattern("IFCSPACE|IFCZONE");
    assert_eq!(walls(records, &part_of(AGGREGATED, &whole)), "1|2 3 4 5|");
    assert_eq!(walls(records, &part_of("IFCRELNESTS", &whole)), "2|1 3 4 5|");
    assert_eq!(walls(records, &part_of(CONTAINED, &whole)), "3|1 2 4 5|");
    assert_eq!(walls(records, &part_of(GROUPED, &whole)), "4|1 2 3 5|");
    assert_eq!(walls(records, &part_of("", &whole)), "1 2 3 4|5|");
    assert_eq!(walls(records, &prohibited(&part_of(CONTAINED, &whole))), "1 2 4 5|3|");
}

#[test]
fn a_relation_is_followed_upward_recursively() {
    let records = "1 Member\n2 ElementAssembly\n3 Roof\n1 aggregated 2\n2 aggregated 3";
    assert_eq!(selected(records, &part_of(AGGREGATED, "IFCROOF")), "1 2");
    assert_eq!(selected(records, &part_of(AGGREGATED, "IFCELEMENTASSEMBLY")), "1");
}

#[test]
fn every_parent_is_followed() {
    let records = "1 Wall\n2 Wall\n10 Group\n11 Group\n12 System
        1 grouped 10\n1 grouped 11\n11 grouped 12\n2 grouped 10";
    assert_eq!(walls(records, &part_of(GROUPED, "IFCSYSTEM")), "1|2|");
    assert_eq!(walls(records, &prohibited(&part_of(GROUPED, "IFCSYSTEM"))), "2|1|");
}

const HOUSE: &str =
    "1 Door\n2 OpeningElement\n3 Wall\n4 ElementAssembly\n5 BuildingStorey\n6 Building
    1 fills 2\n2 voids 3\n3 aggregated 4\n4 contained 5\n5 aggregated 6";

#[test]
fn without_a_relation_all_are_mixed() {
    assert_eq!(selected(HOUSE, &part_of("", "IFCBUILDING")), "1 2 3 4 5");
    assert_eq!(selected(HOUSE, &part_of(AGGREGATED, "IFCBUILDING")), "5");
}

#[test]
fn voids_and_fills_are_one_relation() {
    assert_eq!(selected(HOUSE, &part_of(OPENING, "IFCWALL")), "1 2");
    assert_eq!(selected(HOUSE, &part_of(OPENING, "IFCOPENINGELEMENT")), "1");
}

#[test]
fn the_parts_of_a_contained_assembly_are_not_contained() {
    assert_eq!(selected(HOUSE, &part_of(CONTAINED, "IFCBUILDINGSTOREY")), "4");
    assert_eq!(selected(HOUSE, &part_of(CONTAINED, "IFCBUILDING")), "");
}

#[test]
fn an_element_is_not_part_of_itself() {
    assert_eq!(walls("1 Wall\n2 Wall\n1 aggregated 2", &part_of("", "IFCWALL")), "1|2|");
}

#[test]
fn an_element_is_not_part_of_itself_through_a_circle() {
    let records = "1 Wall\n1 aggregated 1\n2 Wall\n3 Slab\n2 aggregated 3\n3 aggregated 2";
    assert_eq!(walls(records, &part_of(AGGREGATED, "IFCWALL")), "|1 2|");
}

#[test]
fn a_circle_hides_no_whole_beyond_it() {
    let records = "1 Group\n2 Group\n3 Group\n4 Group\n5 Group\n10 System
        1 grouped 2\n2 grouped 3\n3 grouped 1\n1 grouped 10\n4 grouped 5\n5 grouped 4";
    assert_eq!(each("IFCGROUP", records, &part_of(GROUPED, "IFCSYSTEM")), "1 2 3|4 5|");
}

#[test]
fn the_whole_is_matched_as_an_entity_facet_is() {
    let records = "1 Wall\n2 Wall\n3 Wall\n1 aggregated 10\n2 aggregated 11\n3 aggregated 12
        10 Slab\n11 Slab PredefinedType=.FLOOR.\n12 SlabElementedCase PredefinedType=.ROOF.
        20 SlabType PredefinedType=.ROOF.\n10 typed 20";
    assert_eq!(walls(records, &part_of("", "IFCSLAB")), "1 2|3|");
    let of_roof = format!("<partOf>{}</partOf>", predefined("IFCSLAB", "ROOF"));
    assert_eq!(walls(records, &of_roof), "1|2 3|");
}

#[test]
fn ifc2x3_keeps_nesting_and_aggregation_apart() {
    let records = "1 Wall\n2 Wall\n10 Slab\n1 aggregated 10\n2 nested 10";
    assert_eq!(selected_in("IFC2X3", records, &part_of(AGGREGATED, "IFCSLAB")), "1");
    assert_eq!(selected_in("IFC2X3", records, &part_of("IFCRELNESTS", "IFCSLAB")), "2");
}

#[test]
fn a_chain_of_fifty_thousand_wholes_is_followed_to_its_end() {
    let mut records = "50001 Roof\n".to_owned();
    for number in 1..=50_000 {
        records += &format!("{number} Wall\n{number} aggregated {}\n", number + 1);
    }
    let facets = part_of(AGGREGATED, "IFCROOF") + &prohibited(&part_of("", "IFCSLAB"));
    let report = check(&records, &of_walls(&facets));
    assert_eq!((report.verdict, report.concepts[0].met.len()), (Verdict::Conforms, 50_000));
}
