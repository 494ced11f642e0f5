use super::layouts::{Layouts, first_child_of, nested, parent_of};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};

pub(super) const RULE: Rule = Rule {
    code: "ALB031",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "Layouts of a single alignment",
    demand: "If an alignment without a parent or children nests anything, it nests one \
        horizontal layout. To that it may add one vertical layout, and to those one cant layout.",
    mend: "Add the layout that is missing. For several vertical layouts over one horizontal \
        layout, give each a child alignment of its own.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcAlignment", check_alignment);
}

fn check_alignment(alignment: Node, breaches: &mut Breaches) {
    let is_single = parent_of(alignment).is_none() && first_child_of(alignment).is_none();
    if !is_single || nested(alignment).next().is_none() {
        return;
    }
    let layouts = Layouts::of(alignment);
    if !matches!(layouts.counts(), [1, 0, 0] | [1, 1, 0] | [1, 1, 1]) {
        let cause = "an alignment must nest one horizontal layout, at most one vertical layout, \
            and no more cant layouts than vertical ones";
        breaches.add(alignment, cause, &format!("it nests {}", layouts.counts_in_words()));
    }
}
