use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};

pub(super) const RULE: Rule = Rule {
    code: "ALB030",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "Alignments have a local placement",
    demand: "An alignment is placed with an IfcLocalPlacement, not on a grid or along a curve.",
    mend: "Give the alignment an IfcLocalPlacement.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcAlignment", check_alignment);
}

fn check_alignment(alignment: Node, breaches: &mut Breaches) {
    if let Some(placement) = alignment.node("ObjectPlacement")
        && !placement.is("IfcLocalPlacement")
    {
        let cause = "the placement of an alignment must be an IfcLocalPlacement";
        breaches.add(alignment, cause, &format!("it has {placement}"));
    }
}
