use crate::ifc::space::Vector;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{FROM_IFC4, Release};
use crate::words::real_in_words;

pub(super) const RULE: Rule = Rule {
    code: "SWE002",
    kind: Kind::Agreement,
    releases: FROM_IFC4,
    title: "Derived profiles are not mirrored",
    demand: "The Operator of an IfcDerivedProfileDef may move, turn and scale its parent, but not \
        mirror it. A tapered extrusion or revolution has no mirrored profile at either end, not even \
        an IfcMirroredProfileDef.",
    mend: "Let Axis2 point to the left of Axis1, with scales above zero. For a mirror image, use an \
        IfcMirroredProfileDef.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcDerivedProfileDef", check_profile);
    breaches.check_each(model, "IfcExtrudedAreaSolidTapered", check_solid);
    breaches.check_each(model, "IfcRevolvedAreaSolidTapered", check_solid);
}

fn check_profile(profile: Node, breaches: &mut Breaches) {
    if !profile.is("IfcMirroredProfileDef")
        && let Some(found) = mirroring_operator(profile)
    {
        breaches.add(profile, "the operator of a derived profile must not mirror", &found);
    }
}

fn check_solid(solid: Node, breaches: &mut Breaches) {
    for attribute in ["SweptArea", "EndSweptArea"] {
        let Some(profile) = solid.node(attribute) else { continue };
        let found = if profile.is("IfcMirroredProfileDef") {
            format!("its {attribute} is {profile}")
        } else if let Some(operator) = mirroring_operator(profile) {
            format!("its {attribute} is {profile}, in which {operator}")
        } else {
            continue;
        };
        let mend = "Write the outline of the profile as it is meant, and derive the other end from \
            it by moving, turning and scaling only.";
        let cause = "the profiles of a tapered solid must not be mirrored";
        breaches.add_with_mend(solid, cause, &found, mend);
    }
}

/// In words, if the profile has one whose determinant is not above zero.
fn mirroring_operator(profile: Node) -> Option<String> {
    let operator = profile.node("Operator")?;
    let scale = operator.real("Scale").unwrap_or(1.0);
    let second_scale = operator.real("Scale2").unwrap_or(scale);
    let direction = |axis| Vector::of_direction(operator.node(axis)?);
    // The axes are made square to each other, and one that is not given follows from the other.
    let left_handed_axes =
        direction("Axis1").zip(direction("Axis2")).filter(|(x, y)| x.cross(*y).z < 0.0);
    let scales_mirror = (scale < 0.0) != (second_scale < 0.0);
    let has_no_area = scale == 0.0 || second_scale == 0.0;
    if !has_no_area && scales_mirror == left_handed_axes.is_some() {
        return None;
    }
    if let Some((x, y)) = left_handed_axes {
        return Some(format!("{operator} has its Axis2 {y} to the right of its Axis1 {x}"));
    }
    let [x, y] = [scale, second_scale].map(real_in_words);
    Some(format!("{operator} scales by {x} and {y}"))
}
