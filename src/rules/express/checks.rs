//! The checks that both geometric and semantic rules share. Each says what it found, where its rule is FALSE.

use std::fmt::Display;

use crate::ifc::derived::geometry::length;
use crate::ifc::predefined::USER_DEFINED;
use crate::model::Node;
use crate::words::{counted, grouped, listed_of, real_in_words, rounded};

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

/// `choice` is USERDEFINED, and `name` does not say what that stands for.
pub(super) fn unnamed_choice(node: Node, choice: &str, name: &str) -> Option<String> {
    if node.has_word(choice, USER_DEFINED) { lacks(node, name) } else { None }
}

/// The members of a list that are of none of the `entities`.
pub(super) fn members_other_than(node: Node, list: &str, entities: &[&str]) -> Option<String> {
    let others = some_of(node.nodes(list).filter(|member| !member.is_any(entities)))?;
    Some(format!("{list} holds {others}"))
}

/// An attribute refers to an instance of none of the `entities`.
pub(super) fn other_than(node: Node, attribute: &str, entities: &[&str]) -> Option<String> {
    let other = node.node(attribute).filter(|other| !other.is_any(entities))?;
    Some(format!("it is {other}"))
}

pub(super) fn unequal_lengths(node: Node, first: &str, second: &str) -> Option<String> {
    let (of_first, of_second) = (length(node.value(first))?, length(node.value(second))?);
    if of_first == of_second {
        return None;
    }
    let members = counted(of_first, "member");
    Some(format!("{first} has {members}, and {second} has {}", grouped(of_second)))
}
