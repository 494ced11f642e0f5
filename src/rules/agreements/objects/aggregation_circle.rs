use super::circles::{add_circle_of_relations, circles_of_relations};
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};

pub(super) const RULE: Rule = Rule {
    code: "aggregation-circle",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "No circle of aggregation",
    demand: "No object is a part of itself, be it directly or by way of other wholes. This \
        includes a circle in which some of the steps are nestings.",
    mend: "Decide which object is the outermost whole, and take it out of the RelatedObjects \
        that make it a part.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let kinds = ["IfcRelAggregates", "IfcRelNests"];
    for circle in circles_of_relations(model, &kinds, "RelatingObject") {
        // A circle of nestings alone has a rule of its own.
        if circle.iter().any(|member| member.is("IfcRelAggregates")) {
            add_circle_of_relations(circle, "an object must not be a part of itself", breaches);
        }
    }
}
