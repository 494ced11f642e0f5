use super::effort::{self, Effort, Stop};
use super::indexed::{PointLists, Stretch, is_arc, least_height, stretches};
use super::precision::Precisions;
use crate::ifc::space::Vector;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{FROM_IFC4, Release};
use crate::words::real_in_words;

pub(super) const RULE: Rule = Rule {
    code: "GEM113",
    kind: Kind::Agreement,
    releases: FROM_IFC4,
    title: "Arcs are curved",
    demand: "The three points of an IfcArcIndex determine a circle: each is at least the precision \
        of its context away from the line through the other two.",
    mend: "Write a straight segment as an IfcLineIndex, and a whole circle as two arcs. Take the \
        second point of an arc from its middle.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let precisions = Precisions::of(model);
    let lists = PointLists::of_curves(model);
    effort::check_each(model, "IfcIndexedPolyCurve", breaches, |curve, effort, breaches| {
        if !curve.value("Segments").members().any(is_arc) {
            return Ok(());
        }
        check_curve(curve, &lists.points_of(curve, effort)?, &precisions, effort, breaches)
    });
}

fn check_curve(
    curve: Node,
    points: &[Vector],
    precisions: &Precisions,
    effort: &mut Effort,
    breaches: &mut Breaches,
) -> Result<(), Stop> {
    for stretch in stretches(curve, points.len(), effort)? {
        let Stretch::Arc(positions) = stretch else { continue };
        let height = least_height(positions.map(|position| points[position]));
        if !height.is_finite() {
            return Err(Stop::too_large());
        }
        if height < precisions.coarsest && height < precisions.at(curve) {
            let [start, middle, end] = positions.map(|position| position + 1);
            let [height, precision] = [height, precisions.at(curve)].map(real_in_words);
            let found = format!(
                "its points {start}, {middle} and {end}, from {}, are {height} out of line, and the \
                precision is {precision}",
                points[positions[0]],
            );
            breaches.add(curve, "the three points of an arc must not lie in one line", &found);
            break;
        }
    }
    Ok(())
}
