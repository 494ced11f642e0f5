use super::epsg::{self, System};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{FROM_IFC4, Release};
use crate::words::quoted;

pub(super) const RULE: Rule = Rule {
    code: "GRF004",
    kind: Kind::Agreement,
    releases: FROM_IFC4,
    title: "EPSG codes exist",
    demand: "A Name, GeodeticDatum or VerticalDatum that begins with EPSG: goes on with the code of a \
        coordinate reference system that the EPSG dataset has, and has not deprecated.",
    mend: "Look the system up at epsg.org, and write its one code without spaces, as in EPSG:25832. \
        For a datum, give the code of the geographic or vertical system that rests on it.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcCoordinateReferenceSystem", check_system);
}

/// The Validation Service's samples take a deprecated code for invalid, and name their datums by the
/// codes of systems.
fn check_system(system: Node, breaches: &mut Breaches) {
    for attribute in ["Name", "GeodeticDatum", "VerticalDatum"] {
        let Some(text) = system.text(attribute).filter(|text| text.starts_with(epsg::PREFIX))
        else {
            continue;
        };
        let fault = match System::named(&text) {
            Some(named) if named.is_deprecated => "is deprecated",
            Some(_) => continue,
            None => "names no such system",
        };
        let cause = format!(
            "an EPSG code in {attribute} must be that of a current coordinate reference system"
        );
        let found = format!("{} {fault} in the EPSG dataset {}", quoted(&text), epsg::version());
        breaches.add(system, &cause, &found);
    }
}
