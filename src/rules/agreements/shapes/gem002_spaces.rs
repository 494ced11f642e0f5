use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::{listed, quoted};

pub(super) const RULE: Rule = Rule {
    code: "GEM002",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Spaces have a body",
    demand: "Each IfcSpace has exactly one representation with the identifier Body, of the type \
        SweptSolid, Clipping, Brep or Tessellation. Beside a Brep it also has exactly one with the \
        identifier FootPrint.",
    mend: "Export the volume of the space as one Body, best as an extrusion. If it has to be a Brep, \
        add the outline of its floor as a FootPrint.",
    check,
};

const BODY_TYPES: [&str; 4] = ["SweptSolid", "Clipping", "Brep", "Tessellation"];
const ONE_BODY: &str = "a space must have one Body representation";

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcSpace", check_presence);
    // Spaces may share a definition, which is then read once.
    breaches.check_each(model, "IfcProductRepresentation", check_definition);
}

fn check_presence(space: Node, breaches: &mut Breaches) {
    if !space.has("Representation") {
        breaches.add(space, ONE_BODY, "it has no representation at all");
    }
}

fn check_definition(definition: Node, breaches: &mut Breaches) {
    let mut spaces = definition.used_in("IfcSpace", "Representation").peekable();
    if spaces.peek().is_some()
        && let Some((cause, found)) = fault_of(definition)
    {
        for space in spaces {
            breaches.add(space, cause, &found);
        }
    }
}

/// The cause, and what was found.
fn fault_of(definition: Node) -> Option<(&'static str, String)> {
    let bodies = shapes_identified_as("Body", definition);
    let [body] = bodies[..] else { return Some((ONE_BODY, none_or_several(&bodies, definition))) };
    let body_type = body.text("RepresentationType");
    match body_type.as_deref() {
        Some("Brep") => {
            let footprints = shapes_identified_as("FootPrint", definition);
            if footprints.len() == 1 {
                return None;
            }
            let cause = "a space whose Body is a Brep must have one FootPrint representation";
            Some((cause, none_or_several(&footprints, definition)))
        }
        Some(word) if BODY_TYPES.contains(&word) => None,
        other => {
            let cause = "the Body of a space must have the type SweptSolid, Clipping, Brep or \
                Tessellation";
            Some((cause, format!("{body} has {}", other.map_or("none".to_owned(), quoted))))
        }
    }
}

fn shapes_identified_as<'m>(identifier: &str, definition: Node<'m>) -> Vec<Node<'m>> {
    definition
        .nodes("Representations")
        .filter(|shape| shape.text("RepresentationIdentifier").as_deref() == Some(identifier))
        .collect()
}

fn none_or_several(shapes: &[Node], definition: Node) -> String {
    if shapes.is_empty() {
        let mut identifiers = Vec::new();
        for shape in definition.nodes("Representations") {
            identifiers.extend(shape.text("RepresentationIdentifier").as_deref().map(quoted));
        }
        if identifiers.is_empty() {
            return "none of its representations has an identifier".to_owned();
        }
        format!("it has only {}", listed(&identifiers, "and", 4))
    } else {
        format!("it has {}", listed(shapes, "and", 3))
    }
}
