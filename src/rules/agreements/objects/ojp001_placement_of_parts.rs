use super::relations::{MOST_NAMED, parts_of};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{Release, UP_TO_IFC4};
use crate::words::listed;

pub(super) const RULE: Rule = Rule {
    code: "OJP001",
    kind: Kind::Agreement,
    releases: UP_TO_IFC4,
    title: "Parts are placed within their whole",
    demand: "An element that is aggregated into another has an IfcLocalPlacement, whose \
        PlacementRelTo is the very placement of that whole.",
    mend: "Give the part an IfcLocalPlacement whose PlacementRelTo is the whole's \
        ObjectPlacement, and state its position in the whole's coordinates.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcElement", check_whole);
}

fn check_whole(whole: Node, breaches: &mut Breaches) {
    let parts: Vec<_> = parts_of(whole).filter(|part| part.is("IfcElement")).collect();
    if parts.is_empty() {
        return;
    }
    if !whole.has("ObjectPlacement") {
        let cause = "an element that has parts must have a placement for theirs to be relative to";
        let found = format!("it has none, and aggregates {}", listed(&parts, "and", MOST_NAMED));
        let mend = "Give the whole an IfcLocalPlacement, and place its parts relative to that.";
        breaches.add_with_mend(whole, cause, &found, mend);
    } else if let Some(of_whole) = whole.node("ObjectPlacement") {
        for part in parts {
            check_part(part, whole, of_whole, breaches);
        }
    }
}

fn check_part(part: Node, whole: Node, of_whole: Node, breaches: &mut Breaches) {
    const NOT_LOCAL: &str = "a part of an element must have a local placement";
    let Some(placement) = part.node("ObjectPlacement") else {
        if !part.has("ObjectPlacement") {
            breaches.add(
                part,
                NOT_LOCAL,
                &format!("it is a part of {whole}, and has no placement"),
            );
        }
        return;
    };
    if !placement.is("IfcLocalPlacement") {
        breaches.add(part, NOT_LOCAL, &format!("it is a part of {whole}, and has {placement}"));
        return;
    }
    let outer = match placement.node("PlacementRelTo") {
        Some(outer) if outer != of_whole => outer.label(),
        None if !placement.has("PlacementRelTo") => "nothing".to_owned(),
        _ => return,
    };
    let cause = "a part of an element must be placed relative to that element";
    let found = format!(
        "its {placement} is relative to {outer}, while {whole} is placed by {}",
        of_whole.label()
    );
    breaches.add(part, cause, &found);
}
