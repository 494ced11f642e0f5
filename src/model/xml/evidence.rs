//! Chooses the schema of an ifcXML file. Its namespace is often wrong, so its content counts more.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::tree::{Element, Tree, is_data, local_name};
use super::value::type_name;
use crate::schema::{Named, Schema};

/// Among schemas that fit equally well, the earlier is taken.
const USUAL: [&str; 3] = ["IFC4", "IFC2X3", "IFC4X3_ADD2"];

/// The schema that the file names and where it does so: in its `express` element, else in a
/// namespace or the like.
pub(super) fn claim(root: Element) -> Option<(&'static str, &'static str)> {
    let elements = || std::iter::once(root).chain(root.children().filter(|child| is_frame(*child)));
    let named = |wanted: fn(&str) -> bool| {
        let attributes = elements().flat_map(Element::attributes).filter(|(name, _)| wanted(name));
        attributes.filter_map(|(_, value)| schema_in(&value)).max_by_key(|name| name.len())
    };
    let declared = named(|name| matches!(name, "schema_name" | "express"));
    let located = named(|name| name.starts_with("xmlns") || local_name(name) == "schemaLocation");
    (declared.map(|name| (name, "its EXPRESS reference")))
        .or(located.map(|name| (name, "its namespace")))
        .or_else(|| Some((named(|name| name == "configuration")?, "its configuration")))
}

fn is_frame(element: Element) -> bool {
    ["express", "uos", "ifcXML"].iter().any(|name| element.is(name))
}

/// The most exact schema name in a URL or the like, such as `.../IFC4x3/RC2` or `.../IFC4/3/ADD2`.
fn schema_in(text: &str) -> Option<&'static str> {
    let squeeze = |text: &str| -> String {
        let kept = text.chars().filter(char::is_ascii_alphanumeric).collect::<String>();
        kept.to_ascii_uppercase().replace("IFC4X", "IFC4").replace("IFC2X2", "IFC2X3")
    };
    let text = squeeze(text);
    let names = Schema::built_in_names().filter(|name| text.contains(&squeeze(name)));
    // Attributes go by name here, so the latest edition serves for a bare IFC4X3.
    names.max_by_key(|name| name.len()).map(|name| if name == "IFC4X3" { USUAL[2] } else { name })
}

/// The schema that fits best, and why it was taken.
pub(super) fn choose(tree: &Tree) -> (Arc<Schema>, String) {
    let names = names_in_use(tree);
    let claim = claim(tree.root());
    let by_flavour = if tree.root().is("iso_10303_28") { "IFC2X3" } else { "IFC4" };
    let first = claim.map_or(by_flavour, |(name, _)| name);
    let mut best: Option<(usize, Arc<Schema>)> = None;
    for name in [first].into_iter().chain(USUAL).chain(Schema::built_in_names()) {
        let schema = Schema::built_in(name).expect("a built-in name");
        let misfits = names.iter().filter(|&&(owner, name)| !fits(&schema, owner, name)).count();
        if best.as_ref().is_none_or(|(fewest, _)| misfits < *fewest) {
            best = Some((misfits, schema));
        }
        if misfits == 0 {
            break;
        }
    }
    let (_, schema) = best.expect("there is a first candidate");
    let reason = match claim {
        Some((name, place)) if name == schema.name() => format!("which {place} names"),
        Some((name, place)) => format!("which its content fits better than the {name} of {place}"),
        None => "which its content fits best; it names no schema".to_owned(),
    };
    (schema, reason)
}

/// Each IFC name that an element has, alone and with each attribute that it is given.
fn names_in_use<'t>(tree: &'t Tree) -> FxHashSet<(&'t str, Option<&'t str>)> {
    let mut names = FxHashSet::default();
    for element in tree.elements() {
        let owner = type_name(element, element.marks());
        if owner.starts_with("Ifc") {
            let data = element.attributes().map(|(name, _)| name).filter(|name| is_data(name));
            let attributes = data.map(local_name).chain(element.children().map(Element::name));
            names.insert((owner, None));
            names.extend(attributes.map(|name| (owner, Some(name))));
        }
    }
    names
}

fn fits(schema: &Schema, owner: &str, attribute: Option<&str>) -> bool {
    match (schema.lookup(owner), attribute) {
        (Some(Named::Entity(entity)), Some(name)) => {
            schema.position(entity, name).is_some() || schema.inverse(entity, name).is_some()
        }
        (found, _) => found.is_some(),
    }
}
