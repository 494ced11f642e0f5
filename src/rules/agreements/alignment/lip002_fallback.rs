use crate::ifc::alignment::Curves;
use crate::ifc::space::Vector;
use crate::model::{Model, Node};
use crate::rules::agreements::geometry::precision::{self, DEFAULT_PRECISION};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};
use crate::words::real_in_words;

pub(super) const RULE: Rule = Rule {
    code: "LIP002",
    kind: Kind::Practice,
    releases: IFC4X3,
    title: "Linear placements have a true fallback",
    demand: "An IfcLinearPlacement should have a CartesianPosition, for software that cannot \
        follow a curve. Its location should be the point that the distance and the offsets give, \
        within the Precision of the model's context.",
    mend: "Work out the point on the curve with its offsets, and write it as the \
        CartesianPosition, in the coordinates that the curve is in.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let mut contexts = model.nodes_of("IfcGeometricRepresentationContext");
    let in_space = contexts.find(|it| it.real("CoordinateSpaceDimension") == Some(3.0));
    let precision = in_space.map_or(DEFAULT_PRECISION, precision::of_context);
    let mut curves = Curves::of(model);
    for placement in model.nodes_of("IfcLinearPlacement") {
        if model.is_sound(placement.instance) {
            check_placement(placement, precision, &mut curves, breaches);
        }
    }
}

fn check_placement(placement: Node, precision: f64, curves: &mut Curves, breaches: &mut Breaches) {
    if !placement.has("CartesianPosition") {
        let cause = "a linear placement should have a CartesianPosition";
        breaches.add(placement, cause, "it has none");
        return;
    }
    let Some(stated) = location(placement, "CartesianPosition").and_then(Vector::of_point) else {
        return;
    };
    // IFC4X3_RC1 gives the distance in another way.
    let Some(expression) = location(placement, "RelativePlacement") else {
        breaches.leave_unchecked(placement, "it has no IfcPointByDistanceExpression");
        return;
    };
    let point = match curves.point(expression, 0.0, precision) {
        Ok(point) => point,
        Err(reason) => return breaches.leave_unchecked(placement, reason),
    };
    let gap = (point - stated).length();
    if gap > precision && !lies_beside_kink(expression, stated, precision, curves) {
        let cause =
            "the CartesianPosition of a linear placement should be its place along the curve";
        let [stated, point] = [stated, point].map(|it| it.to_within(precision));
        let found = format!(
            "it is {stated}, and {expression} gives {point}: they are {} apart, and the precision is {}",
            real_in_words(gap),
            real_in_words(precision)
        );
        breaches.add(placement, cause, &found);
    }
}

fn location<'m>(placement: Node<'m>, attribute: &str) -> Option<Node<'m>> {
    placement.node(attribute)?.node("Location")
}

/// At a kink the offsets may be square to the segment before it, or to the one after it.
fn lies_beside_kink(expression: Node, stated: Vector, precision: f64, curves: &mut Curves) -> bool {
    [-precision / 10.0, precision / 10.0].into_iter().any(|shift| {
        let point = curves.point(expression, shift, precision);
        point.is_ok_and(|point| (point - stated).length() <= precision)
    })
}
