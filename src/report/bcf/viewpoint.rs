//! A topic's viewpoint: its elements selected, and a camera that has them all in sight.

use rustc_hash::FxHashSet;
use uuid::Uuid;

use super::{BcfVersion, has_global_id_characters};
use crate::report::FindingRef;
use crate::report::markup::Element;

/// In degrees; the widest that BCF 2.1 allows.
const FIELD_OF_VIEW: f64 = 60.0;
/// In metres. A placement is one point of an element, and the rest must be in sight too.
const MARGIN: f64 = 5.0;
/// From the south-east and above. These are unit vectors at a right angle.
const DIRECTION: [f64; 3] = [-0.48, 0.64, -0.6];
const UP: [f64; 3] = [-0.36, 0.48, 0.8];

/// `None` if there is nothing to select or look at.
pub(super) fn of(findings: &[FindingRef<'_>], guid: Uuid, version: BcfVersion) -> Option<Element> {
    let mut seen = FxHashSet::default();
    let ids = findings.iter().filter_map(|finding| finding.facts().element_id());
    let ids: Vec<_> = ids.filter(|id| has_global_id_characters(id) && seen.insert(*id)).collect();
    let positions: Vec<_> =
        findings.iter().filter_map(|finding| finding.facts().position).collect();
    if ids.is_empty() && positions.is_empty() {
        return None;
    }
    let camera = match version {
        BcfVersion::V2_1 => (!positions.is_empty()).then(|| camera(&positions)),
        // Here a viewpoint must have a camera.
        BcfVersion::V3_0 => Some(camera(&positions).child(Element::with_text("AspectRatio", 1.5))),
    };
    let root = Element::new("VisualizationInfo").attribute("Guid", guid);
    Some(root.child(components(findings, &ids, version)).children(camera))
}

fn components(findings: &[FindingRef<'_>], ids: &[&str], version: BcfVersion) -> Element {
    let has =
        |entity| findings.iter().any(|f| f.facts().entity.is_some_and(|e| e.starts_with(entity)));
    let hints = Element::new("ViewSetupHints")
        .attribute("SpacesVisible", has("IfcSpace"))
        .attribute("SpaceBoundariesVisible", false)
        .attribute("OpeningsVisible", has("IfcOpening"));
    let selected = ids.iter().map(|id| Element::new("Component").attribute("IfcGuid", id));
    let selection = (!ids.is_empty()).then(|| Element::new("Selection").children(selected));
    let visibility = Element::new("Visibility").attribute("DefaultVisibility", true);
    let components = Element::new("Components");
    match version {
        BcfVersion::V2_1 => components.child(hints).children(selection).child(visibility),
        BcfVersion::V3_0 => components.children(selection).child(visibility.child(hints)),
    }
}

/// Looks at the middle of the box around the positions, or at the origin if there are none.
fn camera(positions: &[[f64; 3]]) -> Element {
    let bound = |pick: fn(f64, f64) -> f64| {
        [0, 1, 2]
            .map(|axis| positions.iter().map(|position| position[axis]).reduce(pick).unwrap_or(0.0))
    };
    let (low, high) = (bound(f64::min), bound(f64::max));
    let radius = (0..3).map(|axis| (high[axis] - low[axis]) / 2.0).fold(0.0, f64::hypot);
    let distance = (radius + MARGIN) / (FIELD_OF_VIEW / 2.0).to_radians().sin();
    let eye = [0, 1, 2].map(|axis| low[axis].midpoint(high[axis]) - DIRECTION[axis] * distance);
    let vector = |name, values: [f64; 3]| {
        let axes = ["X", "Y", "Z"].into_iter().zip(values);
        Element::new(name)
            .children(axes.map(|(axis, value)| Element::with_text(axis, format!("{value:.4}"))))
    };
    Element::new("PerspectiveCamera").children([
        vector("CameraViewPoint", eye),
        vector("CameraDirection", DIRECTION),
        vector("CameraUpVector", UP),
        Element::with_text("FieldOfView", FIELD_OF_VIEW),
    ])
}
