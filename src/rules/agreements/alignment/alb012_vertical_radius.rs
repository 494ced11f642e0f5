use rustc_hash::FxHashSet;

use super::layouts::designs_in;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};
use crate::words::{quoted, real_in_words, real_to_within};

pub(super) const RULE: Rule = Rule {
    code: "ALB012",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "Radii of vertical segments",
    demand: "In a vertical layout only a CIRCULARARC or a PARABOLICARC has a RadiusOfCurvature. \
        That of a parabola, if given, is HorizontalLength / (EndGradient - StartGradient), \
        give or take 0.001 of the length unit.",
    mend: "Write the radius that the length and the gradients give, with its sign: it is \
        negative on a crest. A segment whose gradient does not change is a CONSTANTGRADIENT.",
    check,
};

/// In the model's length unit.
const TOLERANCE: f64 = 1e-3;

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let mut seen = FxHashSet::default();
    for design in model.nodes_of("IfcAlignmentVertical").flat_map(designs_in) {
        if design.is("IfcAlignmentVerticalSegment") && seen.insert(design.instance) {
            check_design(design, breaches);
        }
    }
}

fn check_design(design: Node, breaches: &mut Breaches) {
    let Some(kind) = design.word("PredefinedType") else { return };
    if kind == "PARABOLICARC" {
        check_parabola(design, breaches);
    } else if kind != "CIRCULARARC"
        && let Some(radius) = design.real("RadiusOfCurvature")
    {
        let cause = "a vertical segment that is not an arc must have no RadiusOfCurvature";
        let found = format!("it is {}, and has {}", quoted(&kind), real_in_words(radius));
        breaches.add_with_mend(design, cause, &found, "Leave RadiusOfCurvature unset.");
    }
}

fn check_parabola(design: Node, breaches: &mut Breaches) {
    let Some(length) = design.real("HorizontalLength") else { return };
    let Some(start) = design.real("StartGradient") else { return };
    let Some(end) = design.real("EndGradient") else { return };
    let Some(radius) = design.real("RadiusOfCurvature") else { return };
    let wanted = length / (end - start);
    if (radius - wanted).abs() <= TOLERANCE {
        return;
    }
    let found = if start == end {
        let [radius, gradient] = [radius, start].map(real_in_words);
        format!("it has {radius}, but both gradients are {gradient}, so it is straight")
    } else {
        let gap = real_in_words((radius - wanted).abs());
        let [radius, wanted] = [radius, wanted].map(|it| real_to_within(it, TOLERANCE));
        format!("it has {radius}, and they give {wanted}, a difference of {gap}")
    };
    let cause =
        "a parabolic arc must have the RadiusOfCurvature that its length and gradients give";
    breaches.add(design, cause, &found);
}
