//! A name that only some releases of IFC have.

use mvdcheck::Verdict::{Conforms, Inconclusive};

use crate::support::*;

const WALL: &str = "1 Wall Name='a' PredefinedType=.SHEAR.";

fn for_versions(versions: &str, specification: &str) -> String {
    let (start, rest) = specification.split_once("ifcVersion=\"").unwrap();
    format!("{start}ifcVersion=\"{versions}\"{}", rest.split_once('"').unwrap().1)
}

#[test]
fn a_release_that_cannot_select_the_instance_excuses_no_fault() {
    let shear_walls = entity("IFCWALL") + &attribute("PredefinedType", "SHEAR");
    for facet in
        [prohibited(&attribute("Descripton", "")), optional(&attribute("OwnerHistory", "a"))]
    {
        assert_result(
            &check(WALL, &specification(OPTIONAL, &shear_walls, &facet)),
            "||1",
            Inconclusive,
        );
    }
}

#[test]
fn a_facet_of_another_release_matches_nothing_whichever_is_declared() {
    let untyped = of_walls(&prohibited(&attribute("PredefinedType", "")));
    for versions in ["IFC2X3", "IFC2X3 IFC4", "IFC4"] {
        let report = check_in("IFC2X3", "1 Wall Name='a'", &for_versions(versions, &untyped));
        assert_result(&report, "1||", Conforms);
        assert_notes(&report, &["names of other IFC releases"]);
    }
}

#[test]
fn one_alternative_of_another_release_is_only_noted() {
    let either = entity(&restriction("string", "enumeration=IFCWALL enumeration=IFCBRIDGE"));
    let report = check(WALL, &for_versions("IFC4", &specification(REQUIRED, &either, "")));
    assert_result(&report, "1||", Conforms);
    assert_notes(&report, &["names of other IFC releases"]);
}
