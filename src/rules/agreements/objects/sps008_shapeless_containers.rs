use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC4X3, Release, Releases};

pub(super) const RULE: Rule = Rule {
    code: "SPS008",
    kind: Kind::Practice,
    releases: EVERY_RELEASE,
    title: "Containers have no shape",
    demand: "A storey has no Representation. From IFC4 on a site has none, and in IFC4X3 no \
        bridge, marine facility, railway or road has one: their shape is that of what they \
        contain.",
    mend: "Unset its Representation, and give the shape to an element that it contains. Terrain \
        is an IfcGeographicElement.",
    check,
};

const CONTAINERS: [(&str, Releases); 6] = [
    ("IfcBuildingStorey", EVERY_RELEASE),
    ("IfcSite", FROM_IFC4),
    ("IfcBridge", IFC4X3),
    ("IfcMarineFacility", IFC4X3),
    ("IfcRailway", IFC4X3),
    ("IfcRoad", IFC4X3),
];

fn check(model: &Model, release: Release, breaches: &mut Breaches) {
    for (entity, releases) in CONTAINERS {
        if releases.contains(&release) {
            breaches.check_each(model, entity, check_container);
        }
    }
}

fn check_container(container: Node, breaches: &mut Breaches) {
    if let Some(shape) = container.node("Representation") {
        let cause = format!("an {} should have no shape of its own", container.entity_name());
        breaches.add(container, &cause, &format!("it has {shape}"));
    }
}
