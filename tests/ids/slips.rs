//! An author's slip that gives no finding gives a doubt or a note.

use mvdcheck::Options;
use mvdcheck::Verdict::{Conforms, Fails, Inconclusive};

use crate::support::*;

const WALL: &str = "1 Wall Name='a'\n1 has Acoustics Rating=IFCLABEL('High') A_1=IFCLABEL('x') \
                    A2=IFCLABEL('y') Outer=IFCBOOLEAN(.T.) Span=IFCLENGTHMEASURE(3.)";

fn acoustics(name: &str, data_type: &str, value: &str) -> String {
    property("Acoustics", name, data_type, value)
}

#[test]
fn a_prohibited_value_that_cannot_be_of_the_models_type_is_a_doubt() {
    for (name, value) in [
        ("Outer", "Yes"),
        ("Outer", "TRUE"),
        ("Span", "3 m"),
        ("Span", ">2"),
        ("Span", "-3MM"),
        ("Outer", "WAHR"),
    ] {
        let report = check(WALL, &of_walls(&prohibited(&acoustics(name, "", value))));
        assert_result(&report, "1||", Inconclusive);
    }
    for (name, value) in [("Outer", "FALSE"), ("Outer", "TBD"), ("Span", "none"), ("Span", "2HR")] {
        assert_result(
            &check(WALL, &of_walls(&prohibited(&acoustics(name, "", value)))),
            "1||",
            Conforms,
        );
    }
}

#[test]
fn a_pass_that_rests_on_a_near_miss_is_noted() {
    for (facet, note) in [
        (optional(&property("Acoustic", "Rating", "", "Low")), "'Acoustics'"),
        (optional(&acoustics("Ratnig", "", "Low")), "'Rating'"),
        (prohibited(&acoustics("Rating", "", "high")), "letter case"),
        (prohibited(&acoustics("Outer", "", "Ture")), "never equals"),
        (prohibited(&acoustics("Span", "", "2-4")), "never equals"),
        (prohibited(&acoustics("Rating", "IFCTEXT", "High")), "dataType"),
        (optional(&acoustics(&pattern(r"A\w\d"), "", "z")), "does not match _"),
        (prohibited(&acoustics(&pattern(r"A_?\d"), "", "x")), "only if every property"),
    ] {
        let report = check(WALL, &of_walls(&facet));
        assert_result(&report, "1||", Conforms);
        assert_notes(&report, &[note]);
    }
}

#[test]
fn a_width_in_millimetres_is_noted() {
    let at_most = attribute("OverallWidth", &restriction("double", "maxInclusive=900"));
    let report =
        check("1 Door OverallWidth=1.8", &specification(REQUIRED, &entity("IFCDOOR"), &at_most));
    assert_notes(&report, &["look like millimetres"]);
}

#[test]
fn an_item_with_its_dots_is_explained() {
    let report =
        check("1 Wall PredefinedType=.SHEAR.", &of_walls(&attribute("PredefinedType", ".SHEAR.")));
    assert_eq!(report.verdict, Fails);
    assert_says(&report.findings[0].message, &["without its dots"]);
}

#[test]
fn prohibited_text_in_a_guessed_encoding_is_a_doubt() {
    let text = ids(&of_walls(&prohibited(&attribute("Name", "P?yta"))));
    let (before, after) = text.split_once("P?yta").unwrap();
    // In Windows-1250, where the second letter is ł.
    let bytes = [before.as_bytes(), b"P\xB3yta", after.as_bytes()].concat();
    let views = mvdcheck::Views::from_bytes("rules.ids", bytes).unwrap();
    let model = mvdcheck::Model::from_bytes("model.ifc", step("IFC4", WALL).into()).unwrap();
    let report = mvdcheck::check(&model, &views, &Options::default()).unwrap();
    assert_result(&report, "1||", Inconclusive);
}

#[test]
fn a_count_that_is_not_checked_is_a_doubt() {
    let twice = of_walls(&with("minOccurs", "2", &attribute("Name", "")));
    let misspelt = specification(r#"minOccurs="0" max="0""#, &entity("IFCWALL"), "");
    let flagged = of_walls(&with("prohibited", "1", &attribute("Name", "")));
    for specification in [twice, misspelt, flagged] {
        assert_result(&check(WALL, &specification), "1||", Inconclusive);
    }
}

#[test]
fn a_misspelt_entity_stays_a_doubt_for_the_entity_that_it_may_mean() {
    let either = entity(&restriction("string", "enumeration=IFCWALL enumeration=IFCDOORR"));
    let mut options = Options::default();
    options.entity = Some("IfcDoor".to_owned());
    let rules = ids(&specification(OPTIONAL, &either, &attribute("Name", "")));
    assert_eq!(check_files(step("IFC4", "1 Door"), &rules, &options).verdict, Inconclusive);
}

#[test]
fn a_time_of_another_kind_is_a_doubt() {
    for value in ["2020-01-01T00:00:00", "18:00:00"] {
        let report = check(WALL, &of_walls(&prohibited(&acoustics("Due", "IFCDATE", value))));
        assert_result(&report, "1||", Inconclusive);
    }
}
