//! The checks that many semantic rules share. Each says what it found, where its rule is broken.

use crate::ifc::derived::geometry::length;
use crate::model::Node;
use crate::rules::express::checks::some_of;
use crate::words::{grouped, real_in_words};

pub(super) const DROP_THE_SIGN: &str = "Give a value of 0 or more, or leave it unset.";

/// `given` is set, and `needed` is not.
pub(super) fn lacks_beside(node: Node, given: &str, needed: &str) -> Option<String> {
    if node.has(given) && !node.has(needed) {
        return Some(format!("it has {given} but no {needed}"));
    }
    None
}

pub(super) fn negative(node: Node, attribute: &str) -> Option<String> {
    let real = node.real(attribute).filter(|&real| real < 0.0)?;
    Some(format!("it is {}", real_in_words(real)))
}

/// The members of a list that are of one of the `entities`.
pub(super) fn members_of(node: Node, list: &str, entities: &[&str]) -> Option<String> {
    let members = some_of(node.nodes(list).filter(|member| member.is_any(entities)))?;
    Some(format!("{list} holds {members}"))
}

/// The instance in `relating` is also the one in `related`, or among those.
pub(super) fn on_both_sides(relation: Node, relating: &str, related: &str) -> Option<String> {
    let one = relation.node(relating)?;
    relation.nodes(related).find(|&other| other == one)?;
    Some(format!("{one} is in both {relating} and {related}"))
}

pub(super) fn not_one_object(relation: Node) -> Option<String> {
    let count = length(relation.value("RelatedObjects")).filter(|&count| count != 1)?;
    Some(format!("it has {}", grouped(count)))
}

/// The relationships of an inverse attribute that ought to be empty.
pub(super) fn related_by(node: Node, inverse: &str) -> Option<String> {
    Some(format!("it is in {}", some_of(node.inverse(inverse))?))
}

/// The relationships of one entity in an inverse attribute, if there are two or more.
pub(super) fn several(node: Node, inverse: &str, entity: &str) -> Option<String> {
    let relations = || node.inverse(inverse).filter(|relation| relation.is(entity));
    relations().nth(1)?;
    Some(format!("it is in {}", some_of(relations())?))
}

/// An attribute refers to a unit whose `UnitType` is not `kind`.
pub(super) fn unit_of_other_kind(node: Node, attribute: &str, kind: &str) -> Option<String> {
    let unit = node.node(attribute)?;
    let actual = unit.word("UnitType").filter(|actual| actual != kind)?;
    Some(format!("{unit} has the UnitType {actual}, not {kind}"))
}
