use crate::model::{Model, Node, Value};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};
use crate::words::listed;

pub(super) const RULE: Rule = Rule {
    code: "GRF001",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "All contexts are georeferenced alike",
    demand: "If one geometric context has a coordinate operation, all have one: of the same entity, \
        with the same values, and to the same coordinate reference system. Subcontexts need none.",
    mend: "Give each IfcGeometricRepresentationContext a copy of one coordinate operation, in which \
        only SourceCRS differs.",
    check,
};

const CAUSE: &str = "all geometric contexts must have the same coordinate operation";

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let mut contexts: Vec<_> = model.nodes_of("IfcGeometricRepresentationContext").collect();
    contexts.retain(|context| !context.is("IfcGeometricRepresentationSubContext"));
    let Some(first) = contexts.iter().flat_map(|&context| operations_of(context)).next() else {
        return;
    };
    for context in contexts {
        if operations_of(context).next().is_none() {
            breaches.add(context, CAUSE, &format!("it has none, and another context has {first}"));
        }
        for operation in operations_of(context) {
            if let Some(found) = difference(operation, first) {
                breaches.add(operation, CAUSE, &found);
            }
        }
    }
}

fn operations_of<'m>(context: Node<'m>) -> impl Iterator<Item = Node<'m>> {
    context.inverse("HasCoordinateOperation")
}

fn difference(operation: Node, first: Node) -> Option<String> {
    if operation.entity != first.entity {
        return Some(format!("it is an {}, and the first is {first}", operation.entity_name()));
    }
    let model = operation.model;
    let mut differing = Vec::new();
    for (position, attribute) in model.schema().entity(first.entity).attributes.iter().enumerate() {
        let own = model.attribute(operation.instance, position);
        let other = model.attribute(first.instance, position);
        if attribute.name != "SourceCRS" && !is_same(own, other) {
            let (own, other) = (in_words(model, own), in_words(model, other));
            differing.push(format!("{} ({own} against {other})", attribute.name));
        }
    }
    if differing.is_empty() {
        return None;
    }
    Some(format!("it differs from {first} in {}", listed(&differing, "and", 4)))
}

/// An operation holds only references and numbers.
fn is_same(a: Value, b: Value) -> bool {
    if let (Value::Typed(a), Value::Typed(b)) = (a, b)
        && a.type_id() != b.type_id()
    {
        return false;
    }
    a.instance() == b.instance() && a.real() == b.real()
}

/// Numbers keep all their digits, since two eastings may differ only in the last.
fn in_words(model: &Model, value: Value) -> String {
    match (value, value.real()) {
        (Value::Instance(instance), _) => model.label(instance),
        (Value::Typed(typed), Some(real)) if let Some(id) = typed.type_id() => {
            format!("{} {real:?}", model.schema().type_def(id).name)
        }
        (_, Some(real)) => format!("{real:?}"),
        _ => "none".to_owned(),
    }
}
