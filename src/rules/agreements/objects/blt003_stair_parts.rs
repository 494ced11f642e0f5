use super::relations::{MOST_NAMED, parts_of};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::listed;

pub(super) const RULE: Rule = Rule {
    code: "BLT003",
    kind: Kind::Practice,
    releases: EVERY_RELEASE,
    title: "Parts of stairs",
    demand: "The parts that an IfcStair aggregates are of the classes IfcStairFlight, IfcSlab and \
        IfcRailing.",
    mend: "Export flights as IfcStairFlight, landings as IfcSlab and railings as IfcRailing. \
        Take any other part out of the stair, and give it a spatial container.",
    check,
};

const PARTS: [&str; 3] = ["IfcStairFlight", "IfcSlab", "IfcRailing"];

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcStair", check_stair);
}

fn check_stair(stair: Node, breaches: &mut Breaches) {
    let others: Vec<_> = parts_of(stair).filter(|part| !part.is_any(&PARTS)).collect();
    if !others.is_empty() {
        let cause = "a stair should have no parts but flights, slabs and railings";
        breaches.add(stair, cause, &format!("it has {}", listed(&others, "and", MOST_NAMED)));
    }
}
