use smallvec::SmallVec;

use super::loops::parts_of;
use super::near_points::{are_near, first_near_pair, nearness_in_words};
use super::precision::Precisions;
use crate::ifc::space::Vector;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};

pub(super) const RULE: Rule = Rule {
    code: "GEM111",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "No point twice in a polyline or loop",
    demand: "The points of an IfcPolyLoop or IfcPolyline are all at least the precision of their \
        context apart. The exception is the end of a closed polyline, which names the same \
        IfcCartesianPoint as its start.",
    mend: "Leave out the repeated point; a loop closes without one. If the curve comes back to a \
        point on its way, split it there.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let precisions = Precisions::of(model);
    breaches.check_each(model, "IfcPolyLoop", |node, breaches| {
        if let Some(chain) = Chain::with_near_points(node, "Polygon", &precisions) {
            let cause = "the points of a loop must all differ";
            chain.check_first(chain.points.len(), cause, breaches);
        }
    });
    breaches.check_each(model, "IfcPolyline", |node, breaches| {
        if let Some(chain) = Chain::with_near_points(node, "Points", &precisions) {
            check_polyline(&chain, breaches);
        }
    });
}

fn check_polyline(chain: &Chain, breaches: &mut Breaches) {
    let last = chain.points.len() - 1;
    // Two points in one place are a line without length, and no closed curve.
    let is_closed = last > 1 && are_near(chain.points[0], chain.points[last], chain.precision);
    let count = if is_closed { last } else { last + 1 };
    chain.check_first(count, "the points of a polyline must all differ", breaches);
    if is_closed && chain.point_node(0) != chain.point_node(last) {
        let cause = "a closed polyline must end with the instance that it starts with";
        let mend = "Name the first IfcCartesianPoint again at the end, in place of its copy.";
        breaches.add_with_mend(chain.node, cause, &chain.pair_in_words([0, last]), mend);
    }
}

/// A polyline or loop that may have a fault.
struct Chain<'m> {
    node: Node<'m>,
    attribute: &'static str,
    points: SmallVec<[Vector; 8]>,
    precision: f64,
}

impl<'m> Chain<'m> {
    /// `None` if it passes at any precision in the model, or has a fault against the schema.
    fn with_near_points(
        node: Node<'m>,
        attribute: &'static str,
        precisions: &Precisions,
    ) -> Option<Self> {
        let mut points = SmallVec::new();
        let (mut first, mut last) = (None, None);
        for point in parts_of(node, attribute) {
            last = point.ok();
            first = first.or(last);
            points.push(Vector::of_point(last?)?);
        }
        let is_well_closed = first? == last? && node.is("IfcPolyline");
        let count = points.len() - usize::from(is_well_closed);
        first_near_pair(&points[..count], precisions.coarsest)?;
        Some(Self { node, attribute, points, precision: precisions.at(node) })
    }

    fn check_first(&self, count: usize, cause: &str, breaches: &mut Breaches) {
        if let Some(pair) = first_near_pair(&self.points[..count], self.precision) {
            breaches.add(self.node, cause, &self.pair_in_words(pair));
        }
    }

    fn point_node(&self, position: usize) -> Option<Node<'m>> {
        self.node.nodes(self.attribute).nth(position)
    }

    fn pair_in_words(&self, pair: [usize; 2]) -> String {
        let [first, second] = pair.map(|position| {
            let label = self.point_node(position).map(Node::label).unwrap_or_default();
            format!("{} ({label})", position + 1)
        });
        let [a, b] = pair.map(|position| self.points[position]);
        format!("its points {first} and {second} {}", nearness_in_words(a, b, self.precision))
    }
}
