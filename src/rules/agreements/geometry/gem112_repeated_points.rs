use super::effort::{self, Effort, Stop};
use super::indexed::{PointLists, stretches};
use super::near_points::{are_near, nearness_in_words};
use super::precision::Precisions;
use crate::ifc::space::Vector;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{FROM_IFC4, Release};

pub(super) const RULE: Rule = Rule {
    code: "GEM112",
    kind: Kind::Agreement,
    releases: FROM_IFC4,
    title: "An indexed curve moves on at each point",
    demand: "Along an IfcIndexedPolyCurve, each point is at least the precision of its context away \
        from the one before it.",
    mend: "Leave out the repeated point, and the segment that has no length.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let precisions = Precisions::of(model);
    let lists = PointLists::of_curves(model);
    effort::check_each(model, "IfcIndexedPolyCurve", breaches, |curve, effort, breaches| {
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
        for pair in stretch.positions().windows(2) {
            let (from, to) = (points[pair[0]], points[pair[1]]);
            if are_near(from, to, precisions.coarsest) && are_near(from, to, precisions.at(curve)) {
                let nearness = nearness_in_words(from, to, precisions.at(curve));
                let found = format!("its points {} and {} {nearness}", pair[0] + 1, pair[1] + 1);
                breaches.add(curve, "successive points of an indexed curve must differ", &found);
                return Ok(());
            }
        }
    }
    Ok(())
}
