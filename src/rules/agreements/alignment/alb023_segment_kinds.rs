use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::drawings::drawn_layouts;
use super::layouts::{curve_segments_for, design_of, designs_in};
use super::shapes::shapes_of_each;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};

pub(super) const RULE: Rule = Rule {
    code: "ALB023",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "Segments are drawn as they are designed",
    demand: "The ParentCurve of a curve segment is of the class for the PredefinedType of the \
        layout's segment that it draws, such as IfcCircle for CIRCULARARC, or IfcClothoid for \
        CLOTHOID and for a LINEARTRANSITION of cant.",
    mend: "Correct the PredefinedType or the ParentCurve, and list the segments of the layout \
        and of its curve in the same order.",
    check,
};

/// The classes that draw each PredefinedType. Up to IFC4X3_RC4 three have other names.
fn parent_classes(kind: &str) -> Option<&'static [&'static str]> {
    Some(match kind {
        "LINE" | "CONSTANTGRADIENT" | "CONSTANTCANT" => &["IfcLine", "IfcPolyline"],
        "CIRCULARARC" => &["IfcCircle"],
        "CLOTHOID" | "LINEARTRANSITION" => &["IfcClothoid"],
        "CUBIC" | "PARABOLICARC" => &["IfcPolynomialCurve"],
        "HELMERTCURVE" => &["IfcSecondOrderPolynomialSpiral"],
        "BLOSSCURVE" => &["IfcThirdOrderPolynomialSpiral"],
        "VIENNESEBEND" => &["IfcSeventhOrderPolynomialSpiral", "IfcVienneseBend"],
        "COSINECURVE" => &["IfcCosineSpiral", "IfcCosine"],
        "SINECURVE" => &["IfcSineSpiral", "IfcSine"],
        _ => return None,
    })
}

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let mut pairs = own_pairs(model, breaches);
    pairs.extend(pairs_in_curves(model, breaches));
    // The same pair is mostly met twice: in the segment's own shape, and in the whole curve.
    let mut seen = FxHashSet::default();
    for (design, segment) in pairs {
        if seen.insert((design.instance, segment.instance))
            && let Some((kind, classes, parent)) = misfit(design, segment)
        {
            let cause = format!("a segment that is {kind} must be drawn with an {}", classes[0]);
            breaches.add(segment, &cause, &format!("it draws {design} with {parent}"));
        }
    }
}

/// The design parameters of each alignment segment, with the items of its own shape.
fn own_pairs<'m>(model: &'m Model, breaches: &mut Breaches) -> Vec<(Node<'m>, Node<'m>)> {
    let mut pairs = Vec::new();
    for shape in shapes_of_each(model, "IfcAlignmentSegment", breaches) {
        if let Some(design) = design_of(shape.product) {
            pairs.extend(shape.representation.nodes("Items").map(|item| (design, item)));
        }
    }
    pairs
}

/// The design parameters in each layout, with the segments in the same places of its curves.
fn pairs_in_curves<'m>(model: &'m Model, breaches: &mut Breaches) -> Vec<(Node<'m>, Node<'m>)> {
    let mut segments_of_curves = FxHashMap::default();
    let mut pairs = Vec::new();
    for (layout, curves) in drawn_layouts(model, breaches) {
        let mut designs = Vec::new();
        for design in designs_in(layout) {
            designs.extend(std::iter::repeat_n(design, curve_segments_for(design)));
        }
        for curve in curves {
            let segments: &Vec<_> = segments_of_curves
                .entry(curve.instance)
                .or_insert_with(|| curve.nodes("Segments").collect());
            let mut in_step = designs.iter().copied().zip(segments.iter().copied());
            if segments.len() == designs.len() {
                pairs.extend(in_step);
            } else {
                // After a segment that is missing, all the others are out of step.
                pairs.extend(in_step.find(|&(design, segment)| misfit(design, segment).is_some()));
            }
        }
    }
    pairs
}

/// The design's kind, the classes for it, and the segment's parent, if that is of none of them.
fn misfit<'m>(
    design: Node<'m>,
    segment: Node<'m>,
) -> Option<(Cow<'m, str>, &'static [&'static str], Node<'m>)> {
    let kind = design.word("PredefinedType")?;
    let classes = parent_classes(&kind)?;
    let parent = drawn_curve(segment)?;
    (!classes.contains(&parent.entity_name())).then_some((kind, classes, parent))
}

/// An IfcCompositeCurveSegment takes its stretch of a line or a circle through an IfcTrimmedCurve.
fn drawn_curve(segment: Node<'_>) -> Option<Node<'_>> {
    let parent = segment.node("ParentCurve")?;
    if parent.is("IfcTrimmedCurve") { parent.node("BasisCurve") } else { Some(parent) }
}
