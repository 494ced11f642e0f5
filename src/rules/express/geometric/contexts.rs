//! Geometric representation contexts.

use super::checks::{dimension, never};
use crate::ifc::space::{Frame, Vector};
use crate::model::{Model, Node};
use crate::rules::breaches::Breaches;
use crate::rules::express::checks::{some_of, unnamed_choice};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3};
use crate::words::real_in_words;

const ONE_WORLD: &str =
    "all geometric contexts must have the same world coordinate system and precision";

/// What the schemas take for the precision of a context that states none, when they compare two.
const DEFAULT_PRECISION: f64 = 1e-6;
/// Two precisions count as the same up to this ratio.
const PRECISION_RATIO: f64 = 1.001;

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcGeometricRepresentationContext.North2D", FROM_IFC4)],
        demand: "the TrueNorth of a context must be 2D",
        mend: "Write the direction with its x and y ratios alone.",
        check: Check::Entity(north_not_flat),
    },
    WhereRule {
        codes: &[
            ("IfcGeometricRepresentationSubContext.ParentNoSub", FROM_IFC4),
            ("IfcGeometricRepresentationSubContext.WR31", IFC2X3),
        ],
        demand: "the ParentContext of a sub-context must not be a sub-context",
        mend: "Refer to the IfcGeometricRepresentationContext at the top.",
        check: Check::Entity(|context| {
            never(context, "ParentContext", "IfcGeometricRepresentationSubContext")
        }),
    },
    WhereRule {
        codes: &[
            ("IfcGeometricRepresentationSubContext.UserTargetProvided", FROM_IFC4),
            ("IfcGeometricRepresentationSubContext.WR32", IFC2X3),
        ],
        demand: "a sub-context whose TargetView is USERDEFINED must have a UserDefinedTargetView",
        mend: "Name the view in UserDefinedTargetView, or choose a standard one.",
        check: Check::Entity(|context| {
            unnamed_choice(context, "TargetView", "UserDefinedTargetView")
        }),
    },
    WhereRule {
        codes: &[("IfcGeometricRepresentationSubContext.NoCoordOperation", FROM_IFC4)],
        demand: "a sub-context must not have a coordinate operation",
        mend: "Make the parent context the SourceCRS of the operation.",
        check: Check::Entity(own_coordinate_operation),
    },
    WhereRule {
        codes: &[("IfcRepresentationContextSameWCS.WR1", EVERY_RELEASE)],
        demand: ONE_WORLD,
        mend: "Let all contexts refer to one placement as their WorldCoordinateSystem, and give them the same Precision, between 0 and 1.",
        check: Check::Model(contexts_in_other_worlds),
    },
];

/// A sub-context inherits the direction, and with it the fault.
fn north_not_flat(context: Node) -> Option<String> {
    let top = context.end_of_chain("top context", |context| context.node("ParentContext"))?;
    let found = dimension(top, "TrueNorth", 2)?;
    Some(if top == context { found } else { format!("it takes that of {top}, and {found}") })
}

fn own_coordinate_operation(context: Node) -> Option<String> {
    Some(format!("it has {}", some_of(context.inverse("HasCoordinateOperation"))?))
}

/// Sub-contexts are left out, since they have the values of their parents. The schemas compare them too,
/// with another default precision, and so would tell a context from its own equal.
fn contexts_in_other_worlds(model: &Model, _: &str, breaches: &mut Breaches) {
    let mut contexts = model.nodes_of("IfcGeometricRepresentationContext").filter(|context| {
        !context.is("IfcGeometricRepresentationSubContext") && model.is_sound(context.instance)
    });
    let Some(first) = contexts.next() else { return };
    for context in contexts {
        if let Some(found) = other_world(context, first) {
            breaches.add(context, ONE_WORLD, &found);
        }
    }
}

fn other_world(context: Node, first: Node) -> Option<String> {
    let placement = context.node("WorldCoordinateSystem")?;
    let first_placement = first.node("WorldCoordinateSystem")?;
    if placement == first_placement {
        return None;
    }
    let [precision, first_precision] =
        [context, first].map(|context| context.real("Precision").unwrap_or(DEFAULT_PRECISION));
    if !are_same_valid_precision(first_precision, precision) {
        let [own, other] = [context, first].map(precision_in_words);
        if own == other {
            return Some(format!(
                "it and {first} have the Precision {own}, which must be between 0 and 1"
            ));
        }
        return Some(format!("its Precision is {own}, and that of {first} is {other}"));
    }
    let frame = Frame::of_placement(placement)?;
    let first_frame = Frame::of_placement(first_placement)?;
    // IFC2X3 and IFC4 compare the first origin with itself. IFC4X3 corrects that, and is followed in all.
    for (part, own, other) in [
        ("origin", frame.origin, first_frame.origin),
        ("x axis", frame.x, first_frame.x),
        ("y axis", frame.y, first_frame.y),
    ] {
        let Vector { x, y, z } = own - other;
        if [x, y, z].iter().any(|difference| difference.abs() >= first_precision) {
            let [own, other] = [own, other].map(|it| it.to_within(first_precision));
            return Some(format!("its {part} is {own}, but that of {first} is {other}"));
        }
    }
    None
}

fn are_same_valid_precision(first: f64, second: f64) -> bool {
    0.0 < first
        && first <= PRECISION_RATIO * second
        && second <= PRECISION_RATIO * first
        && second < 1.0
}

fn precision_in_words(context: Node) -> String {
    match context.real("Precision") {
        Some(precision) => real_in_words(precision),
        None => format!("unset, which counts as {}", real_in_words(DEFAULT_PRECISION)),
    }
}
