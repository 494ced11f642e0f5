use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::quoted;

pub(super) const RULE: Rule = Rule {
    code: "MPD001",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Mapped representations agree with their user",
    demand: "What a shape representation takes in through its IfcMappedItems has the same \
        RepresentationIdentifier as itself, and is all of one RepresentationType.",
    mend: "Map a Body only into a Body, a FootPrint only into a FootPrint, and so on. Export the \
        parts of one representation as one type of geometry.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcShapeRepresentation", |shape, breaches| {
        check_identifiers(shape, breaches);
        check_types(shape, breaches);
    });
}

fn check_identifiers(shape: Node, breaches: &mut Breaches) {
    let Some(own) = shape.text("RepresentationIdentifier") else { return };
    for mapped in mapped_shapes(shape) {
        if let Some(other) = mapped.text("RepresentationIdentifier")
            && other != own
        {
            let cause = "a representation must have the identifier of those that it maps";
            let found = format!("it has {}, and {mapped} has {}", quoted(&own), quoted(&other));
            breaches.add(shape, cause, &found);
            return;
        }
    }
}

fn check_types(shape: Node, breaches: &mut Breaches) {
    let mut types = mapped_shapes(shape)
        .filter_map(|mapped| Some((mapped, mapped.text("RepresentationType")?)));
    if let Some((first, first_type)) = types.next()
        && let Some((other, other_type)) = types.find(|(_, word)| *word != first_type)
    {
        let cause = "the representations that are mapped into one must have the same type";
        let found =
            format!("{first} has {}, and {other} has {}", quoted(&first_type), quoted(&other_type));
        breaches.add(shape, cause, &found);
    }
}

fn mapped_shapes(shape: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    shape.nodes("Items").filter_map(|item| item.node("MappingSource")?.node("MappedRepresentation"))
}
