use super::epsg;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};
use crate::words::quoted;

pub(super) const RULE: Rule = Rule {
    code: "GRF006",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "A system has an EPSG code or a well-known text",
    demand: "A coordinate reference system is either named by an EPSG code, or is named WKT and has \
        an IfcWellKnownText that defines it.",
    mend: "Name the system by its code, as in EPSG:25832, and give it no well-known text. If it has \
        no code, name it WKT and define it in an IfcWellKnownText.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    // The early editions of IFC4X3 have no place for the text.
    if model.schema().entity_named("IfcWellKnownText").is_some() {
        breaches.check_each(model, "IfcCoordinateReferenceSystem", check_system);
    }
}

fn check_system(system: Node, breaches: &mut Breaches) {
    let name = system.text("Name");
    let its_name = match &name {
        Some(name) => format!("is named {}", quoted(name)),
        None => "has no name".to_owned(),
    };
    match (name.as_deref(), system.inverse("WellKnownText").next()) {
        (Some("WKT"), Some(_)) => {}
        (Some(name), None) if name.starts_with(epsg::PREFIX) => {}
        (Some("WKT"), None) => {
            breaches.add(system, "a system named WKT must have a well-known text", "it has none");
        }
        (_, Some(text)) => {
            let cause = "a system with a well-known text must be named WKT";
            breaches.add(system, cause, &format!("it has {text}, and {its_name}"));
        }
        (_, None) => {
            let cause =
                "a system without an EPSG code must be named WKT and have a well-known text";
            breaches.add(system, cause, &format!("it {its_name}, and has no such text"));
        }
    }
}
