use super::layouts::{LAYOUTS, designs_in};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};
use crate::words::real_in_words;

pub(super) const RULE: Rule = Rule {
    code: "ALB015",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "Layouts close with an empty segment",
    demand: "A horizontal, vertical or cant layout closes with a segment of the length 0, which \
        states where the layout ends.",
    mend: "Add a segment of the length 0 at the layout's end, as the last one in its \
        IfcRelNests.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    for (_, layout, _) in LAYOUTS {
        breaches.check_each(model, layout, check_layout);
    }
}

fn check_layout(layout: Node, breaches: &mut Breaches) {
    if let Some(last) = designs_in(layout).pop()
        && let Some(length) = last.real("SegmentLength").or_else(|| last.real("HorizontalLength"))
        && length != 0.0
    {
        let found = format!("it ends with {last}, of the length {}", real_in_words(length));
        breaches.add(layout, "a layout must end with a segment of the length 0", &found);
    }
}
