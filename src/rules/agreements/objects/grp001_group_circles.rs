use super::circles::{add_circle_of_relations, circles_of_relations};
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};

pub(super) const RULE: Rule = Rule {
    code: "GRP001",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "No circle of groups",
    demand: "A group, a system or a zone is not among its own members, nor among those of the \
        groups within it.",
    mend: "Decide which group is the outermost, and take it out of the RelatedObjects that make \
        it a member.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    for circle in circles_of_relations(model, &["IfcRelAssignsToGroup"], "RelatingGroup") {
        add_circle_of_relations(circle, "a group must not be among its own members", breaches);
    }
}
