use super::layouts::{Layouts, first_child_of, nested, parent_of};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};

pub(super) const RULE: Rule = Rule {
    code: "ALB032",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "Layouts of parent and child alignments",
    demand: "Alignments that share a horizontal layout are the children of one parent, whose \
        only layout it is. Each child has one vertical layout, may have one cant layout, and has no \
        children.",
    mend: "Nest the horizontal layout in the parent, and each vertical layout with its cant in a \
        child that is aggregated directly to that parent.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcAlignment", check_alignment);
}

fn check_alignment(alignment: Node, breaches: &mut Breaches) {
    let layouts = Layouts::of(alignment);
    let cause = match (parent_of(alignment), first_child_of(alignment)) {
        (Some(parent), Some(child)) => {
            let found = format!("it is a child of {parent}, and aggregates {child}");
            breaches.add(alignment, "a child alignment must have no children", &found);
            return;
        }
        (None, Some(_)) if layouts.counts() != [1, 0, 0] => {
            "a parent alignment must nest one horizontal layout, and no other"
        }
        (Some(_), None) if !matches!(layouts.counts(), [0, 1, 0 | 1]) => {
            "a child alignment must nest one vertical layout, at most one cant layout, and no other"
        }
        _ => return,
    };
    // An alignment may consist of its shape alone.
    if nested(alignment).next().is_some() {
        breaches.add(alignment, cause, &format!("it nests {}", layouts.counts_in_words()));
    }
}
