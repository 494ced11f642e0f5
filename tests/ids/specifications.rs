//! Occurrences, the two clauses, and cardinality.

use mvdcheck::Verdict::{Conforms, Fails};
use mvdcheck::{Level, Options};

use crate::support::*;

const WALLS: &str = "1 Wall Name='A'\n2 Wall";
const NO_WALL: &str = "1 Slab";

fn named_walls(occurs: &str) -> String {
    specification(occurs, &entity("IFCWALL"), &attribute("Name", ""))
}

fn counted_walls(occurs: &str) -> String {
    specification(occurs, &entity("IFCWALL"), "")
}

#[test]
fn a_required_specification_fails_if_it_selects_nothing() {
    assert_result(&check(NO_WALL, &named_walls(REQUIRED)), "||", Fails);
    assert_result(&check("1 Wall Name='A'", &named_walls(REQUIRED)), "1||", Conforms);
    assert_result(&check(WALLS, &named_walls(REQUIRED)), "1|2|", Fails);
}

#[test]
fn an_optional_specification_passes_if_it_selects_nothing() {
    assert_passes_unchecked(&check(NO_WALL, &named_walls(OPTIONAL)));
    let slabs = specification(REQUIRED, &entity("IFCSLAB"), "");
    assert_result(&check(NO_WALL, &(named_walls(OPTIONAL) + &slabs)), "||, 1||", Conforms);
}

#[test]
fn an_optional_specification_binds_all_that_it_selects() {
    assert_result(&check(WALLS, &named_walls(OPTIONAL)), "1|2|", Fails);
}

#[test]
fn a_prohibited_specification_makes_an_error_of_each_selected_instance() {
    let report = check(WALLS, &counted_walls(PROHIBITED));
    assert_result(&report, "1 2||", Fails);
    assert_eq!(report.concepts[0].level, Some(Level::Excluded));
    let instances: Vec<_> = report.findings.iter().map(|it| it.instance).collect();
    assert_eq!((instances, report.errors), (vec![Some(1), Some(2)], 2));
}

#[test]
fn a_prohibited_specification_passes_if_it_selects_nothing() {
    assert_result(&check(NO_WALL, &counted_walls(PROHIBITED)), "||", Conforms);
}

#[test]
fn an_absent_minimum_is_one() {
    for occurs in ["", r#"maxOccurs="unbounded""#] {
        assert_result(&check(NO_WALL, &counted_walls(occurs)), "||", Fails);
    }
}

#[test]
fn an_absent_maximum_is_unbounded() {
    for occurs in ["", r#"minOccurs="1""#, r#"minOccurs="0""#] {
        assert_result(&check(WALLS, &counted_walls(occurs)), "1 2||", Conforms);
    }
}

#[test]
fn other_explicit_occurrences_are_counted() {
    let (one, two) = (counted_walls(r#"maxOccurs="1""#), counted_walls(r#"minOccurs="2""#));
    assert_result(&check("1 Wall", &one), "1||", Conforms);
    assert_result(&check(WALLS, &one), "1 2||", Fails);
    assert_result(&check("1 Wall", &two), "1||", Fails);
    assert_result(&check(WALLS, &two), "1 2||", Conforms);
}

#[test]
fn all_facets_must_hold_in_both_clauses() {
    let records =
        "1 Wall Name='A' Tag='T'\n2 Wall Name='A'\n3 Wall Tag='T'\n4 Slab Name='A' Tag='T'";
    let both = attribute("Name", "A") + &attribute("Tag", "T");
    assert_eq!(selected(records, &(entity("IFCWALL") + &both)), "1");
    assert_eq!(walls(records, &both), "1|2 3|");
}

#[test]
fn without_an_entity_facet_types_are_selected_too() {
    let records = "1 Wall Name='A'\n2 WallType Name='A' HasPropertySets=(#10)\n3 Slab\n4 Beam
        10 set Set P=IFCLABEL('a')\n3 defined 10
        20 Material Name='Oak'\n2 made 20\n4 made 20
        30 Classification Name='Sys'\n1 classified 30\n2 classified 30";
    assert_eq!(selected(records, &attribute("Name", "A")), "1 2");
    assert_eq!(selected(records, &p("IFCLABEL", "a")), "2 3");
    assert_eq!(selected(records, &material("Oak")), "2 4");
    assert_eq!(selected(records, &classification("Sys", "")), "1 2");
}

#[test]
fn unrooted_instances_can_be_selected() {
    let records = "1 Material Name='Oak'\n2 Material Name='Ash'\n3 Organization Name='Oak'";
    assert_eq!(each("IFCMATERIAL", records, &attribute("Name", "Oak")), "1|2|");
    assert_eq!(selected(records, &attribute("Name", "Oak")), "1 3");
}

#[test]
fn the_ifc_version_changes_no_result() {
    for version in ["IFC2X3", "IFC4", "IFC4X3_ADD2"] {
        let specification = named_walls(REQUIRED).replace("IFC2X3 IFC4 IFC4X3_ADD2", version);
        for schema in ["IFC2X3", "IFC4", "IFC4X3_ADD2"] {
            assert_result(&check_in(schema, WALLS, &specification), "1|2|", Fails);
        }
    }
}

#[test]
fn the_ifc_version_filters_on_request() {
    let of_another = named_walls(REQUIRED).replace("IFC2X3 IFC4 IFC4X3_ADD2", "IFC2X3");
    let mut options = Options::default();
    options.filter_ifc_version = true;
    let file = ids(&(of_another + &counted_walls(REQUIRED)));
    let report = check_files(step("IFC4", WALLS), &file, &options);
    assert_result(&report, "1 2||", Conforms);
    assert_notes(&report, &["IFC2X3", "not checked"]);
}

#[test]
fn an_optional_facet_forgives_only_absence_and_a_prohibited_one_inverts() {
    // #1 has what is asked for, #2 something else, and #3 nothing.
    let records = "1 Wall Name='a'\n2 Wall Name='b'\n3 Wall
        1 has Set P=IFCLABEL('a')\n2 has Set P=IFCLABEL('b')
        10 Material Name='a'\n11 Material Name='b'\n1 made 10\n2 made 11
        20 Classification Name='Sys'
        21 ClassificationReference Identification='a' ReferencedSource=#20\n1 classified 21
        22 ClassificationReference Identification='b' ReferencedSource=#20\n2 classified 22";
    for facet in
        [attribute("Name", "a"), p("IFCLABEL", "a"), material("a"), classification("Sys", "a")]
    {
        assert_eq!(walls(records, &facet), "1|2 3|", "{facet}");
        assert_eq!(walls(records, &with("cardinality", "required", &facet)), "1|2 3|", "{facet}");
        assert_eq!(walls(records, &optional(&facet)), "1 3|2|", "{facet}");
        assert_eq!(walls(records, &prohibited(&facet)), "2 3|1|", "{facet}");
    }
}

#[test]
fn specifications_of_one_name_are_kept_apart() {
    let report = check(WALLS, &(named_walls(REQUIRED) + &counted_walls(REQUIRED)));
    assert_result(&report, "1|2|, 1 2||", Fails);
    assert_ne!(report.concepts[0].uuid, report.concepts[1].uuid);
}
