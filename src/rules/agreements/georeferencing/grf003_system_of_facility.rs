use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{FROM_IFC4, Release};

pub(super) const RULE: Rule = Rule {
    code: "GRF003",
    kind: Kind::Practice,
    releases: FROM_IFC4,
    title: "A facility is georeferenced",
    demand: "A model with a building has a coordinate reference system. From IFC4X3 on, so has one \
        with a bridge, a road or any other facility.",
    mend: "Add an IfcProjectedCRS, and an IfcMapConversion that leads to it from the model's \
        context, with a Scale if their units differ. The latitude and longitude of the site do not count.",
    check,
};

fn check(model: &Model, release: Release, breaches: &mut Breaches) {
    let facility = if release == Release::Ifc4 { "IfcBuilding" } else { "IfcFacility" };
    if model.nodes_of("IfcCoordinateReferenceSystem").next().is_none()
        && let Some(first) = model.nodes_of(facility).next()
    {
        let cause = "a model with a building or facility should have a coordinate reference system";
        breaches.add(first, cause, "the model has none");
    }
}
