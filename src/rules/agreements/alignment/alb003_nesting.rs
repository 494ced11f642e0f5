use super::layouts::{layer_of_layout, nested};
use super::shapes::MOST_LISTED;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};
use crate::words::listed;

pub(super) const RULE: Rule = Rule {
    code: "ALB003",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "What an alignment nests",
    demand: "Only layouts (horizontal, vertical and cant) and referents are nested in an \
        alignment.",
    mend: "Take them out of the IfcRelNests. A segment belongs in its layout, a child alignment \
        is attached with IfcRelAggregates, and an element with IfcRelPositions.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcAlignment", check_alignment);
}

fn check_alignment(alignment: Node, breaches: &mut Breaches) {
    let mut others: Vec<_> = nested(alignment).collect();
    others.retain(|&member| layer_of_layout(member).is_none() && !member.is("IfcReferent"));
    if !others.is_empty() {
        let found = format!("it nests {}", listed(&others, "and", MOST_LISTED));
        breaches.add(alignment, "an alignment must nest only layouts and referents", &found);
    }
}
