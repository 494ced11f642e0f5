//! What cannot be read of a model never makes it conform.

use mvdcheck::Verdict::{Conforms, Fails, Inconclusive};
use mvdcheck::{ModelReport, Options};

use crate::support::*;

const IN_BRICKS: &str = "90 ContextDependentUnit UnitType=.LENGTHUNIT. Name='brick'\nunits #90";

/// The wall #1 can be held neither to have it nor to lack it.
#[track_caller]
fn assert_undetermined(records: &str, facet: &str) {
    for facet in [facet.to_owned(), prohibited(facet)] {
        let report = check(records, &of_walls(&facet));
        let found = (outcomes(&report), report.verdict);
        assert_eq!(found, ("||1".to_owned(), Inconclusive), "{records}\n{facet}");
        assert!(report.doubts.iter().any(|doubt| doubt.file == "model.ifc"));
    }
    let none = specification(PROHIBITED, &(entity("IFCWALL") + facet), "");
    assert_result(&check(records, &none), "||1", Inconclusive);
}

/// A dangling reference is no value. The wall #1 then lacks the thing, but nothing passes by that.
#[track_caller]
fn assert_doubted(records: &str, facet: &str) {
    let cases = [
        (of_walls(facet), "|1|", Fails),
        (of_walls(&prohibited(facet)), "1||", Inconclusive),
        (specification(PROHIBITED, &(entity("IFCWALL") + facet), ""), "||", Inconclusive),
    ];
    for (specification, expected, verdict) in cases {
        let report = check(records, &specification);
        let context = format!("{records}\n{specification}");
        assert_eq!((outcomes(&report).as_str(), report.verdict), (expected, verdict), "{context}");
        assert!(report.doubts.iter().any(|doubt| doubt.code == "dangling-reference"), "{context}");
    }
}

#[test]
fn a_missing_set_or_property_is_a_doubt() {
    for records in
        ["1 defined 99", "1 has Set P=#99", "1 typed 2\n2 WallType HasPropertySets=(#99)"]
    {
        assert_doubted(&format!("1 Wall\n{records}"), &p("IFCLABEL", "a"));
    }
}

#[test]
fn a_missing_type_is_a_doubt_of_all_that_it_could_lend() {
    for facet in [p("IFCLABEL", "a"), material("a"), classification("A", "")] {
        assert_doubted("1 Wall\n1 typed 99", &facet);
    }
    let shear = of_walls(&predefined("IFCWALL", "SHEAR"));
    assert_result(&check("1 Wall PredefinedType=.SHEAR.\n1 typed 99", &shear), "1||", Inconclusive);
}

#[test]
fn a_missing_set_is_a_doubt_as_it_may_override_the_type() {
    let records = "1 Wall\n1 defined 99\n1 typed 2
        2 WallType HasPropertySets=(#3)\n3 set Set P=IFCLABEL('a')";
    assert_eq!(check(records, &of_walls(&p("IFCLABEL", "a"))).verdict, Inconclusive);
}

#[test]
fn a_missing_material_is_a_doubt() {
    assert_doubted("1 Wall\n1 made 99", &material("a"));
    assert_doubted("1 Wall\n1 made 2\n2 MaterialLayerSet MaterialLayers=(#99)", &material("a"));
}

#[test]
fn a_missing_classification_is_a_doubt() {
    assert_doubted("1 Wall\n1 classified 99", &classification("A", ""));
    let records = "1 Wall\n1 classified 2\n2 ClassificationReference ReferencedSource=#99";
    assert_doubted(records, &classification("A", ""));
}

#[test]
fn a_missing_whole_is_a_doubt() {
    assert_doubted("1 Wall\n1 aggregated 99", &part_of(AGGREGATED, "IFCROOF"));
    assert_doubted("1 Wall\n2 Slab\n1 nested 2\n2 aggregated 99", &part_of("", "IFCROOF"));
}

#[test]
fn an_attribute_that_refers_to_nothing_is_a_doubt() {
    let report = check("1 Wall ObjectPlacement=#99", &of_walls(&attribute("ObjectPlacement", "")));
    assert_result(&report, "1||", Inconclusive);
}

#[test]
fn an_optional_facet_does_not_conform_by_what_is_missing() {
    for facet in [p("IFCLABEL", "a"), material("a"), classification("A", "a")] {
        let report = check("1 Wall\n1 typed 99", &of_walls(&optional(&facet)));
        assert_result(&report, "1||", Inconclusive);
    }
}

#[test]
fn a_facet_that_surely_fails_outweighs_one_that_is_undetermined() {
    let facets = p("IFCLENGTHMEASURE", "2") + &attribute("Name", "");
    let records = walls_of("IFCLENGTHMEASURE", "2.") + IN_BRICKS;
    assert_result(&check(&records, &of_walls(&facets)), "|1|", Fails);
}

#[test]
fn references_in_a_circle_have_no_system_to_tell() {
    let records = "1 Wall\n1 classified 2
        2 ClassificationReference Identification='a' ReferencedSource=#3
        3 ClassificationReference Identification='b' ReferencedSource=#2";
    assert_undetermined(records, &classification("A", "a"));
}

#[test]
fn a_measure_in_an_unreadable_unit_is_undetermined() {
    for unit in [
        "90 ContextDependentUnit UnitType=.LENGTHUNIT. Name='brick'",
        "90 ConversionBasedUnit UnitType=.LENGTHUNIT. Name='brick' ConversionFactor=#99",
        "90 ConversionBasedUnit UnitType=.LENGTHUNIT. Name='brick' ConversionFactor=#91
        91 MeasureWithUnit ValueComponent=IFCREAL(1.) UnitComponent=#90",
        "",
    ] {
        let of_project = walls_of("IFCLENGTHMEASURE", "2.") + unit + "\nunits #90";
        assert_undetermined(&of_project, &p("IFCLENGTHMEASURE", "2"));
        let own = walls_with(&["#10"])
            + "10 PropertySingleValue Name='P' NominalValue=IFCLENGTHMEASURE(2.) Unit=#90\n"
            + unit;
        assert_undetermined(&own, &p("IFCLENGTHMEASURE", "2"));
    }
}

#[test]
fn an_unreadable_unit_is_no_doubt_where_no_value_is_asked() {
    let records = walls_of("IFCLENGTHMEASURE", "2.") + IN_BRICKS;
    assert_result(&check(&records, &of_walls(&p("IFCLENGTHMEASURE", ""))), "1||", Conforms);
}

/// One wall, whose name is written in Windows-1251 without escapes.
fn check_cyrillic(name: &str, specification: &str) -> ModelReport {
    let text = step("IFC4", &format!("1 Wall Name='{name}' Tag='T'"));
    let bytes = encoding_rs::WINDOWS_1251.encode(&text).0;
    let report = check_files(bytes, &ids(specification), &Options::default());
    assert!(report.guessed_encoding.is_some());
    report
}

#[test]
fn a_wrongly_guessed_encoding_never_conforms() {
    // One letter is too little to guess by.
    for value in ["Я".to_owned(), pattern("[А-Я]"), pattern(r"\p{IsCyrillic}")] {
        let facet = attribute("Name", &value);
        for specification in [
            of_walls(&prohibited(&facet)),
            specification(PROHIBITED, &facet, ""),
            specification(OPTIONAL, &facet, &attribute("Description", "")),
        ] {
            assert_ne!(check_cyrillic("Я", &specification).verdict, Conforms, "{specification}");
        }
    }
}

#[test]
fn a_guessed_encoding_is_no_doubt_where_it_decides_nothing() {
    let facets = attribute("Name", "") + &attribute("Tag", "T");
    assert_result(&check_cyrillic("Я", &of_walls(&facets)), "1||", Conforms);
}

#[test]
fn text_in_a_well_guessed_encoding_is_compared() {
    let name = "Стена наружная";
    assert_eq!(outcomes(&check_cyrillic(name, &of_walls(&attribute("Name", name)))), "1||");
}
