use rustc_hash::FxHashMap;

use super::drawings::drawn_layouts;
use super::layouts::{curve_segments_for, designs_in};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};
use crate::words::counted;

pub(super) const RULE: Rule = Rule {
    code: "ALB022",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "As many segments in the curve as in the layout",
    demand: "The curve that draws a layout has one segment for each of the layout's, and two for \
        a HELMERTCURVE.",
    mend: "Write the curve and the layout from the same list of segments, and close both with a \
        segment of the length 0.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let mut counts = FxHashMap::default();
    for (layout, curves) in drawn_layouts(model, breaches) {
        let designs = designs_in(layout);
        let wanted: usize = designs.iter().copied().map(curve_segments_for).sum();
        for curve in curves {
            let count = *counts.entry(curve.instance).or_insert_with(|| segment_count(curve));
            if count != wanted {
                let mut found = format!("it has {}", counted(designs.len(), "segment"));
                if wanted != designs.len() {
                    found += &format!(" ({wanted} with each Helmert curve in halves)");
                }
                found += &format!(", and {curve} has {count}");
                breaches.add(
                    layout,
                    "a layout and its curve must have matching segment counts",
                    &found,
                );
            }
        }
    }
}

fn segment_count(curve: Node) -> usize {
    curve.value("Segments").members().count()
}
