//! A finding says what was asked, what was there, and the likely slip.

use mvdcheck::{Finding, Severity};

use crate::support::*;

#[track_caller]
fn only_finding(records: &str, specification: &str) -> Finding {
    let mut findings = check(records, specification).findings;
    assert_eq!(findings.len(), 1, "{findings:#?}");
    findings.remove(0)
}

#[track_caller]
fn assert_explains(records: &str, requirements: &str, phrases: &[&str]) {
    assert_says(&only_finding(records, &of_walls(requirements)).message, phrases);
}

#[test]
fn a_wrong_value_is_shown_beside_the_right_one() {
    let finding = only_finding("1 Wall Name='North'", &of_walls(&attribute("Name", "Gable")));
    assert_eq!(finding.message, "Name must be 'Gable'; it is 'North'");
    assert_eq!((finding.instance, finding.severity), (Some(1), Severity::Error));
    assert_eq!(finding.facets, ["attribute Name"]);
    assert_eq!(finding.advice, None);
}

#[test]
fn a_near_miss_of_a_value_is_named() {
    for (name, slip) in [("gable", "letter case"), ("Gable ", "spaces"), ("Gabel", "misspelling")] {
        assert_explains(
            &format!("1 Wall Name='{name}'"),
            &attribute("Name", "Gable"),
            &[name, slip],
        );
    }
}

#[test]
fn a_near_miss_of_a_set_or_a_property_is_named() {
    let facet = property("Acoustics", "Rating", "", "");
    for (set, phrases) in [
        ("ACOUSTICS Rating", ["no such set", "'ACOUSTICS'", "letter case"]),
        ("Acoustics Ratnig", ["no such property", "'Ratnig'", "misspelling"]),
        ("Other Rating", ["no such set", "has Rating", "'Other'"]),
    ] {
        assert_explains(&format!("1 Wall\n1 has {set}=IFCLABEL('a')"), &facet, &phrases);
    }
}

#[test]
fn a_near_miss_of_a_system_or_a_material_is_named() {
    let records = "1 Wall\n2 Classification Name='house code'\n1 classified 2
        3 Material Name='OAK'\n1 made 3";
    assert_explains(records, &classification("House Code", ""), &["'house code'", "letter case"]);
    assert_explains(records, &material("Oak"), &["'OAK'", "letter case"]);
}

#[test]
fn a_wrong_data_type_is_named() {
    assert_explains(&walls_of("IFCTEXT", "'a'"), &p("IFCLABEL", "a"), &["IFCLABEL", "an IFCTEXT"]);
}

#[test]
fn null_and_empty_are_told_apart() {
    assert_explains(&walls_with(&["$"]), &p("", ""), &["has no value"]);
    assert_explains(&walls_of("IFCLABEL", "''"), &p("", ""), &["is empty"]);
    assert_explains(&walls_of("IFCLOGICAL", ".U."), &p("", ""), &["UNKNOWN"]);
}

#[test]
fn a_measure_is_shown_in_the_models_unit_and_in_si() {
    let records = walls_of("IFCLENGTHMEASURE", "700.") + MILLIMETRES;
    let wide = p("IFCLENGTHMEASURE", &restriction("double", "minInclusive=0.9"));
    assert_explains(&records, &wide, &["at least 0.9 m", "700 mm", "0.7 m"]);
    assert_explains(&records, &p("IFCLENGTHMEASURE", "700"), &["SI units"]);
}

#[test]
fn rounding_does_not_make_a_wrong_value_look_right() {
    let small = p("IFCREAL", &restriction("double", "maxInclusive=1"));
    assert_explains(&walls_of("IFCREAL", "1.000000000001"), &small, &["1.000000000001"]);
}

#[test]
fn the_traps_of_xsd_patterns_are_explained() {
    let records = "1 Wall Name='a_b'";
    assert_explains(records, &attribute("Name", &pattern("^a.*$")), &["ordinary characters"]);
    assert_explains(records, &attribute("Name", &pattern(r"\w+")), &["does not match _"]);
}

#[test]
fn the_part_that_the_type_plays_is_explained() {
    let records = "1 Wall\n2 WallType Name='a' HasPropertySets=(#3)\n1 typed 2
        3 set Set P=IFCLABEL('a') Q=IFCLABEL('b')\n1 has Set P=IFCLABEL('b')";
    assert_explains(records, &p("IFCLABEL", "a"), &["'b'", "overrides"]);
    assert_explains(records, &property("Set", "Q", "IFCLABEL", "a"), &["'b'", "on its type"]);
    assert_explains(records, &attribute("Name", ""), &["its type (#2) does not count"]);
}

#[test]
fn a_prohibited_property_on_the_type_is_not_called_right() {
    let records = "1 Wall\n2 WallType HasPropertySets=(#3)\n1 typed 2
        3 set Set P=IFCLABEL('a')\n1 has Set P=$";
    // With the type's value in force, the wall would fail all the same.
    let finding = only_finding(records, &of_walls(&prohibited(&p("", ""))));
    assert!(!finding.message.contains("right value"), "{}", finding.message);
}

#[test]
fn a_name_without_userdefined_is_explained() {
    let facet = predefined("IFCWALL", "Hedge");
    assert_explains("1 Wall ObjectType='Hedge'", &facet, &["'Hedge'", "only with USERDEFINED"]);
}

#[test]
fn a_part_whose_assembly_is_contained_is_told_why_it_is_not() {
    let records = "1 Wall\n2 ElementAssembly Name='Frame'\n3 BuildingStorey Name='Ground'
        1 aggregated 2\n2 contained 3";
    let phrases = ["IfcElementAssembly 'Frame' (#2)", "'Ground' (#3)", "only the relation"];
    assert_explains(records, &part_of(CONTAINED, "IFCBUILDINGSTOREY"), &phrases);
}

#[test]
fn a_whole_of_a_subtype_is_explained() {
    let records = "1 Wall\n2 DistributionSystem\n1 grouped 2";
    assert_explains(records, &part_of("", "IFCSYSTEM"), &["IfcDistributionSystem", "no subtypes"]);
}

#[test]
fn a_prohibited_facet_shows_what_is_there() {
    let records = "1 Wall\n2 Material Name='Asbestos board'\n1 made 2";
    let facet = prohibited(&material(&pattern("Asbestos.*")));
    assert_explains(records, &facet, &["must not", "'Asbestos board' (#2)"]);
}

#[test]
fn several_failing_facets_make_one_finding() {
    let facets = attribute("Name", "") + &attribute("Tag", "") + &p("", "") + &material("");
    let report = check("1 Wall Tag='T'", &of_walls(&facets));
    assert_eq!((report.findings.len(), report.errors, report.concepts[0].errors), (1, 1, 1));
    let finding = &report.findings[0];
    assert_eq!(finding.facets, ["attribute Name", "property Set.P", "material"]);
    assert_says(&finding.message, &["Name", "no such set", "no material"]);
    assert!(!finding.message.contains("Tag"), "{}", finding.message);
}

#[test]
fn the_advice_is_the_instructions_of_what_fails() {
    let facets = with("instructions", "Name it.", &attribute("Name", ""))
        + &with("instructions", "Tag it.", &attribute("Tag", ""));
    let specification = with("instructions", "See the plan.", &of_walls(&facets));
    let finding = only_finding("1 Wall Tag='T'", &specification);
    assert_eq!(finding.advice.as_deref(), Some("See the plan. Name it."));
}

#[test]
fn without_instructions_the_advice_is_the_description() {
    let specification = with("description", "Walls are named.", &of_walls(&attribute("Name", "")));
    assert_eq!(only_finding("1 Wall", &specification).advice.as_deref(), Some("Walls are named."));
}

#[test]
fn a_required_specification_that_selects_nothing_has_one_finding_without_an_instance() {
    let report = check("1 Slab", &of_walls(&attribute("Name", "")));
    let [finding] = &report.findings[..] else { panic!("{:#?}", report.findings) };
    assert_eq!((finding.code.as_str(), finding.instance), ("occurrences", None));
    assert_eq!((report.errors, report.concepts[0].errors), (1, 1));
    assert_says(&finding.message, &["at least 1 IFCWALL", "it has none"]);
}

#[test]
fn an_empty_selection_names_what_came_nearest() {
    let finding = only_finding("1 WallStandardCase\n2 WallStandardCase", &of_walls(""));
    assert_says(&finding.message, &["2 IfcWallStandardCase", "no subtypes"]);
    let gables = specification(REQUIRED, &(entity("IFCWALL") + &attribute("Name", "Gable")), "");
    let finding = only_finding("1 Wall Name='North'\n2 Wall Name='gable'", &gables);
    assert_says(&finding.message, &["#2", "letter case"]);
}

#[test]
fn an_empty_selection_does_not_blame_subtypes_that_would_not_be_selected_either() {
    let gables = specification(REQUIRED, &(entity("IFCWALL") + &attribute("Name", "Gable")), "");
    let finding = only_finding("1 Wall Name='gable'\n2 WallStandardCase Name='North'", &gables);
    assert_says(&finding.message, &["#1", "letter case"]);
}

#[test]
fn an_instance_of_a_prohibited_specification_is_told_the_rule() {
    let finding = only_finding("1 Wall", &specification(PROHIBITED, &entity("IFCWALL"), ""));
    assert_says(&finding.message, &["must have no IFCWALL"]);
}
