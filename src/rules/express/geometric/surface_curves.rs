//! Curves that lie on surfaces.

use rustc_hash::{FxHashMap, FxHashSet};

use super::checks::{dimension, never};
use crate::ifc::derived::geometry::length;
use crate::model::{Instance, Model, Node, Value};
use crate::rules::breaches::Breaches;
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::FROM_IFC4;

const ON_TWO_SURFACES: &str =
    "the two p-curves of an intersection curve must lie on different surfaces";
const ON_ONE_SURFACE: &str = "the two p-curves of a seam curve must lie on the same surface";
const ON_A_COMMON_SURFACE: &str =
    "all segments of a composite curve on a surface must lie on one surface";

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcPcurve.DimIs2D", FROM_IFC4)],
        demand: "the ReferenceCurve of a p-curve must be 2D",
        mend: "Draw the curve in the two parameters of its surface.",
        check: Check::Entity(|curve| dimension(curve, "ReferenceCurve", 2)),
    },
    WhereRule {
        codes: &[("IfcSurfaceCurve.CurveIs3D", FROM_IFC4)],
        demand: "the Curve3D of a surface curve must be 3D",
        mend: "Use a curve in space. The curve in the surface's parameters belongs in AssociatedGeometry.",
        check: Check::Entity(|curve| dimension(curve, "Curve3D", 3)),
    },
    WhereRule {
        codes: &[("IfcSurfaceCurve.CurveIsNotPcurve", FROM_IFC4)],
        demand: "the Curve3D of a surface curve must not be a p-curve",
        mend: "Use a curve in space, and put the IfcPcurve into AssociatedGeometry.",
        check: Check::Entity(|curve| never(curve, "Curve3D", "IfcPcurve")),
    },
    WhereRule {
        codes: &[
            ("IfcIntersectionCurve.TwoPCurves", FROM_IFC4),
            ("IfcSeamCurve.TwoPCurves", FROM_IFC4),
        ],
        demand: "an intersection curve or seam curve must have two p-curves",
        mend: "Put one IfcPcurve for each side into AssociatedGeometry, or use an IfcSurfaceCurve.",
        check: Check::Entity(not_two_sides),
    },
    WhereRule {
        codes: &[("IfcIntersectionCurve.DistinctSurfaces", FROM_IFC4)],
        demand: ON_TWO_SURFACES,
        mend: "Refer to the two surfaces that meet here. Where a surface meets itself, use an IfcSeamCurve.",
        check: Check::Model(intersections_of_one_surface),
    },
    WhereRule {
        codes: &[("IfcSeamCurve.SameSurface", FROM_IFC4)],
        demand: ON_ONE_SURFACE,
        mend: "Give both p-curves the same BasisSurface. Where two surfaces meet, use an IfcIntersectionCurve.",
        check: Check::Model(seams_of_two_surfaces),
    },
    // IFC4 looks at the first segment over and over. IFC4X3 corrects that, and is followed in both.
    WhereRule {
        codes: &[("IfcCompositeCurveOnSurface.SameSurface", FROM_IFC4)],
        demand: ON_A_COMMON_SURFACE,
        mend: "Let each segment's ParentCurve be a p-curve, a surface curve or a composite curve on that surface.",
        check: Check::Model(composites_off_their_surface),
    },
];

fn not_two_sides(curve: Node) -> Option<String> {
    let count = length(curve.value("AssociatedGeometry"))?;
    (count != 2).then(|| format!("it has {count}"))
}

fn intersections_of_one_surface(model: &Model, owner: &str, breaches: &mut Breaches) {
    for (curve, [first, second], are_equal) in compared_sides(model, owner) {
        if first == second {
            breaches.add(curve, ON_TWO_SURFACES, &format!("both lie on {first}"));
        } else if are_equal {
            let found = format!("they lie on {first} and {second}, which have equal values");
            breaches.add(curve, ON_TWO_SURFACES, &found);
        }
    }
}

fn seams_of_two_surfaces(model: &Model, owner: &str, breaches: &mut Breaches) {
    for (curve, [first, second], are_equal) in compared_sides(model, owner) {
        if !are_equal {
            breaches.add(curve, ON_ONE_SURFACE, &format!("they lie on {first} and {second}"));
        }
    }
}

fn sound_nodes<'m>(model: &'m Model, entity: &str) -> impl Iterator<Item = Node<'m>> + use<'m> {
    model.nodes_of(entity).filter(|node| model.is_sound(node.instance))
}

/// The surfaces of a surface curve's p-curves, of which it may have two.
fn sides(curve: Node) -> impl Iterator<Item = Node> {
    curve.nodes("AssociatedGeometry").take(2).filter_map(|side| side.node("BasisSurface"))
}

/// Each curve that has two sides, with their surfaces and whether those have equal values.
fn compared_sides<'m>(model: &'m Model, entity: &str) -> Vec<(Node<'m>, [Node<'m>; 2], bool)> {
    let mut known = FxHashMap::default();
    let mut compared = Vec::new();
    for curve in sound_nodes(model, entity) {
        let mut surfaces = sides(curve);
        if let (Some(first), Some(second)) = (surfaces.next(), surfaces.next()) {
            let are_equal = *known
                .entry((first.instance, second.instance))
                .or_insert_with(|| have_equal_values(first, second));
            compared.push((curve, [first, second], are_equal));
        }
    }
    compared
}

fn have_equal_values(first: Node, second: Node) -> bool {
    let model = first.model;
    let mut met = FxHashSet::default();
    let mut pending = vec![(Value::Instance(first.instance), Value::Instance(second.instance))];
    while let Some((left, right)) = pending.pop() {
        let may_be_equal = match (left.untyped(), right.untyped()) {
            (Value::Instance(left), Value::Instance(right)) => {
                if left != right && met.insert((left, right)) {
                    pending.extend(model.attributes(left).zip(model.attributes(right)));
                }
                model.entity(left) == model.entity(right)
            }
            (Value::List(left), Value::List(right)) => {
                pending.extend(left.iter().zip(right.iter()));
                left.iter().count() == right.iter().count()
            }
            (Value::Enumeration(left), Value::Enumeration(right)) => {
                left.eq_ignore_ascii_case(right)
            }
            (left, right) => {
                left.real() == right.real()
                    && left.text() == right.text()
                    && left.instance() == right.instance()
                    && left.word() == right.word()
            }
        };
        if !may_be_equal {
            return false;
        }
    }
    true
}

/// The surfaces that a composite curve may lie on, going by the segments seen so far: at most two.
#[derive(Clone, Default)]
struct Candidates<'m>(Option<Vec<Node<'m>>>);

impl<'m> Candidates<'m> {
    /// Tells whether that changed them.
    fn keep_only(&mut self, surfaces: &[Node<'m>]) -> bool {
        let Some(candidates) = &mut self.0 else {
            self.0 = Some(surfaces.to_vec());
            return true;
        };
        let count = candidates.len();
        candidates.retain(|candidate| surfaces.contains(candidate));
        candidates.len() < count
    }

    fn are_used_up(&self) -> bool {
        self.0.as_ref().is_some_and(Vec::is_empty)
    }
}

/// Such curves may be nested to any depth, so what is known of each is passed on to those that use it.
/// Candidates only dwindle, which ends that on a circle too.
fn composites_off_their_surface(model: &Model, owner: &str, breaches: &mut Breaches) {
    let mut candidates: FxHashMap<Instance, Candidates> = FxHashMap::default();
    let mut users: FxHashMap<Instance, Vec<Node>> = FxHashMap::default();
    let mut culprits = FxHashMap::default();
    // Each is a composite curve, one of its parts, and the surfaces that this part lies on.
    let mut pending = Vec::new();
    for curve in sound_nodes(model, owner) {
        for part in curve.nodes("Segments").filter_map(|segment| segment.node("ParentCurve")) {
            if part.is(owner) {
                users.entry(part.instance).or_default().push(curve);
            } else if part.is("IfcPcurve") {
                pending.push((curve, part, part.nodes("BasisSurface").take(1).collect()));
            } else {
                pending.push((curve, part, sides(part).collect::<Vec<_>>()));
            }
        }
    }
    pending.reverse();
    while let Some((curve, part, surfaces)) = pending.pop() {
        let own = candidates.entry(curve.instance).or_default();
        if !own.keep_only(&surfaces) {
            continue;
        }
        if own.are_used_up() {
            culprits.insert(curve.instance, (part, surfaces.is_empty()));
        }
        for &user in users.get(&curve.instance).into_iter().flatten() {
            pending.push((user, curve, own.0.clone().unwrap_or_default()));
        }
    }
    for curve in sound_nodes(model, owner) {
        let found = match culprits.get(&curve.instance) {
            Some((part, true)) => format!("its part {part} is not defined on a surface"),
            Some((part, false)) => format!("its part {part} lies on another surface than the rest"),
            None => continue,
        };
        breaches.add(curve, ON_A_COMMON_SURFACE, &found);
    }
}
