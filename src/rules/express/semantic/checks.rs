//! The checks that many rules share. Each says what it found, where its rule is broken.

use std::fmt::Display;

use crate::ifc::derived::geometry::length;
use crate::ifc::predefined::USER_DEFINED;
use crate::model::Node;
use crate::words::{grouped, listed_of, real_in_words, rounded};

pub(super) const DROP_THE_SIGN: &str = "Give a value of 0 or more, or leave it unset.";

/// A finding names at most about so many instances or values.
const MOST_NAMED: usize = 3;

/// `a, b, c and 7 more`, unless there are none.
pub(super) fn some_of(mut items: impl Iterator<Item = impl Display>) -> Option<String> {
    let first: Vec<_> = items.by_ref().take(MOST_NAMED + 1).collect();
    if first.is_empty() {
        return None;
    }
    Some(listed_of(&first, Some(first.len() + items.count()), "and", MOST_NAMED))
}

/// With all its digits, for a number that may miss its mark only in the last.
pub(super) fn unrounded(real: f64) -> String {
    if rounded(real) == real { real_in_words(real) } else { format!("{real:?}") }
}

pub(super) fn lacks(node: Node, attribute: &str) -> Option<String> {
    if node.has(attribute) { None } else { Some("it has none".to_owned()) }
}

pub(super) fn lacks_all(node: Node, attributes: &[&str]) -> Option<String> {
    if attributes.iter().any(|attribute| node.has(attribute)) {
        return None;
    }
    Some(if attributes.len() == 2 { "it has neither" } else { "it has none of them" }.to_owned())
}

/// `given` is set, and `needed` is not.
pub(super) fn lacks_beside(node: Node, given: &str, needed: &str) -> Option<String> {
    if node.has(given) && !node.has(needed) {
        return Some(format!("it has {given} but no {needed}"));
    }
    None
}

/// `choice` is USERDEFINED, and `name` does not say what that stands for.
pub(super) fn unnamed_choice(node: Node, choice: &str, name: &str) -> Option<String> {
    if node.has_word(choice, USER_DEFINED) { lacks(node, name) } else { None }
}

pub(super) fn negative(node: Node, attribute: &str) -> Option<String> {
    let real = node.real(attribute).filter(|&real| real < 0.0)?;
    Some(format!("it is {}", real_in_words(real)))
}

/// The members of a list that are of none of the `entities`.
pub(super) fn members_other_than(node: Node, list: &str, entities: &[&str]) -> Option<String> {
    let others = some_of(node.nodes(list).filter(|member| !member.is_any(entities)))?;
    Some(format!("{list} holds {others}"))
}

/// The members of a list that are of one of the `entities`.
pub(super) fn members_of(node: Node, list: &str, entities: &[&str]) -> Option<String> {
    let members = some_of(node.nodes(list).filter(|member| member.is_any(entities)))?;
    Some(format!("{list} holds {members}"))
}

/// An attribute refers to an instance of none of the `entities`.
pub(super) fn other_than(node: Node, attribute: &str, entities: &[&str]) -> Option<String> {
    let other = node.node(attribute).filter(|other| !other.is_any(entities))?;
    Some(format!("it is {other}"))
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

pub(super) fn unequal_lengths(node: Node, first: &str, second: &str) -> Option<String> {
    let (of_first, of_second) = (length(node.value(first))?, length(node.value(second))?);
    if of_first == of_second {
        return None;
    }
    Some(format!("{first} has {}, and {second} has {}", grouped(of_first), grouped(of_second)))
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
