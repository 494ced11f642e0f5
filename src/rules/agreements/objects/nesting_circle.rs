use super::circles::{add_circle_of_relations, circles_of_relations};
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};

pub(super) const RULE: Rule = Rule {
    code: "nesting-circle",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "No circle of nesting",
    demand: "No object is nested in itself, be it directly or by way of other hosts.",
    mend: "Decide which object is the outermost host, and take it out of the RelatedObjects \
        that nest it.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    for circle in circles_of_relations(model, &["IfcRelNests"], "RelatingObject") {
        add_circle_of_relations(circle, "an object must not be nested in itself", breaches);
    }
}
