use super::relations::{MOST_NAMED, wholes_of};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::{Breaches, Place};
use crate::rules::release::{IFC2X3, Release};
use crate::words::listed;

pub(super) const RULE: Rule = Rule {
    code: "SPS001",
    kind: Kind::Agreement,
    releases: IFC2X3,
    title: "Site and building in the Coordination View",
    demand: "A file whose header names the view CoordinationView_V2.0 has no more than one \
        IfcSite, and has an IfcBuilding. Each building is directly a part of the site, or of \
        the project if there is no site.",
    mend: "Aggregate each building into the site with an IfcRelAggregates, or into the project \
        if there is no site.",
    check,
};

const VIEW: &str = "CoordinationView_V2.0";

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    if !model.header().view_definitions().iter().any(|view| view == VIEW) {
        return;
    }
    let sites: Vec<_> = model.nodes_of("IfcSite").collect();
    if let Some(&second) = sites.get(1) {
        let cause = "a file of the Coordination View must not have more than one site";
        let found = format!("it has {}", listed(&sites, "and", MOST_NAMED));
        let mend = "Merge the sites into one, or export each to a file of its own.";
        breaches.add_with_mend(second, cause, &found, mend);
    }
    if model.nodes_of("IfcBuilding").next().is_none() {
        let cause = "a file of the Coordination View must have a building";
        let mend = "Add an IfcBuilding to the spatial structure.";
        breaches.add_with_mend(Place::Model, cause, "it has no IfcBuilding", mend);
    }
    breaches.check_each(model, "IfcBuilding", |building, breaches| {
        check_building(building, !sites.is_empty(), breaches);
    });
}

fn check_building(building: Node, has_site: bool, breaches: &mut Breaches) {
    let (wanted, cause) = if has_site {
        ("IfcSite", "a building must be a part of the site")
    } else {
        ("IfcProject", "without a site, a building must be a part of the project")
    };
    if let Some(other) = wholes_of(building).find(|whole| !whole.is(wanted)) {
        breaches.add(building, cause, &format!("it is a part of {other}"));
    } else if wholes_of(building).next().is_none() {
        breaches.add(building, cause, "it is a part of nothing");
    }
}
