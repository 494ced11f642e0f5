//! The checks that many geometric rules share. Each says what it found, where its rule is FALSE.
//!
//! A mandatory value that is missing or dangles gives nothing here: the schema stage reports it.

use crate::ifc::derived::dimension::Dimension;
use crate::ifc::derived::geometry::length;
use crate::model::Node;
use crate::rules::express::checks::{some_of, unrounded};
use crate::words::{listed, quoted, real_in_words, rounded};

/// The attribute must not refer to this entity.
pub(super) fn never(node: Node, attribute: &str, entity: &str) -> Option<String> {
    let target = node.node(attribute)?;
    target.is(entity).then(|| format!("it is {target}"))
}

/// No member of the list may be at fault.
pub(super) fn faulty_members<'m>(
    node: Node<'m>,
    attribute: &str,
    is_at_fault: impl Fn(Node<'m>) -> bool,
) -> Option<String> {
    let faulty = some_of(node.nodes(attribute).filter(|&member| is_at_fault(member)))?;
    Some(format!("it holds {faulty}"))
}

/// At most so many members of the list may be of this entity.
#[inline]
pub(super) fn at_most(node: Node, attribute: &str, most: usize, entity: &str) -> Option<String> {
    // Most lists are too short to break this, and need not be read.
    if length(node.value(attribute))? <= most {
        return None;
    }
    node.nodes(attribute).filter(|member| member.is(entity)).nth(most)?;
    faulty_members(node, attribute, |member| member.is(entity))
}

/// The first member of a list, and the first other one that differs from it in a known trait.
#[inline]
pub(super) fn unlike_members<'m, T: PartialEq>(
    node: Node<'m>,
    attribute: &str,
    trait_of: impl Fn(Node<'m>) -> Option<T>,
) -> Option<[(Node<'m>, T); 2]> {
    let mut members = node.value(attribute).members();
    let first = node.follow(members.next()?)?;
    let first_trait = trait_of(first)?;
    for member in members {
        if let Some(other) = node.follow(member)
            && let Some(other_trait) = trait_of(other)
            && other_trait != first_trait
        {
            return Some([(first, first_trait), (other, other_trait)]);
        }
    }
    None
}

/// `IfcPolyline #4 is 3D`, unless it has the wanted dimension or an unknown one. The schemas' functions
/// never end on a circle of references; such geometry has no dimension, and so not the wanted one.
#[inline]
pub(super) fn other_dimension(item: Node, wanted: usize) -> Option<String> {
    match Dimension::of(item) {
        Dimension::Known(count) if count != wanted => Some(format!("{item} is {count}D")),
        Dimension::Circular => Some(circular(item)),
        _ => None,
    }
}

fn circular(item: Node) -> String {
    format!("{item} has no dimension, since its definition runs in a circle")
}

/// What the attribute refers to must have this dimension.
#[inline]
pub(super) fn dimension(node: Node, attribute: &str, wanted: usize) -> Option<String> {
    other_dimension(node.node(attribute)?, wanted)
}

/// What the two attributes refer to must have the same dimension.
pub(super) fn same_dimension(node: Node, first: &str, second: &str) -> Option<String> {
    unlike_dimensions(node.node(first)?, node.node(second).into_iter())
}

/// All members of the list must have the same dimension.
#[inline]
pub(super) fn one_dimension(node: Node, attribute: &str) -> Option<String> {
    let mut members = node.value(attribute).members();
    let first = node.follow(members.next()?)?;
    unlike_dimensions(first, members.filter_map(|member| node.follow(member)))
}

#[inline]
fn unlike_dimensions<'m>(
    first: Node,
    mut others: impl Iterator<Item = Node<'m>>,
) -> Option<String> {
    let count = match Dimension::of(first) {
        Dimension::Known(count) => count,
        Dimension::Unknown => return None,
        Dimension::Circular => return Some(circular(first)),
    };
    let other = others.find_map(|other| other_dimension(other, count))?;
    Some(format!("{first} is {count}D, but {other}"))
}

/// The attribute must hold this item of an enumeration.
pub(super) fn word(node: Node, attribute: &str, wanted: &str) -> Option<String> {
    let found = node.word(attribute)?;
    (found != wanted).then(|| format!("it is {found}"))
}

/// The profile that the attribute refers to must be of this type.
pub(super) fn profile_type(node: Node, attribute: &str, wanted: &str) -> Option<String> {
    let profile = node.node(attribute)?;
    let found = profile.word("ProfileType")?;
    (found != wanted).then(|| format!("{profile} has {found}"))
}

/// All profiles in the list must be of the same type.
pub(super) fn one_profile_type(node: Node, attribute: &str) -> Option<String> {
    let [(first, first_type), (other, other_type)] =
        unlike_members(node, attribute, |profile| profile.word("ProfileType"))?;
    Some(format!("{first} has {first_type}, but {other} has {other_type}"))
}

/// The attribute must hold one of these texts, in the same case.
pub(super) fn text_among(node: Node, attribute: &str, allowed: &[&str]) -> Option<String> {
    let text = node.text(attribute)?;
    (!allowed.contains(&&*text)).then(|| format!("it is {}", quoted(&text)))
}

/// The numbers in these attributes must meet a condition, if all are set.
pub(super) fn numbers<const N: usize>(
    node: Node,
    attributes: [&str; N],
    holds: fn([f64; N]) -> bool,
) -> Option<String> {
    let mut values = [0.0; N];
    for (value, attribute) in values.iter_mut().zip(attributes) {
        *value = node.real(attribute)?;
    }
    if holds(values) {
        return None;
    }
    // Rounding would hide a fault that lies in the last digits.
    let in_words = if holds(values.map(rounded)) { unrounded } else { real_in_words };
    let mut found = Vec::new();
    for (attribute, value) in attributes.iter().zip(values) {
        found.push(format!("{attribute} is {}", in_words(value)));
    }
    Some(listed(&found, "and", N))
}

/// Exactly one of three inverse attributes must have one member. The schemas chain two XORs, which
/// would also let all three have one; they mean a single use.
pub(super) fn used_once(node: Node, inverses: [&str; 3]) -> Option<String> {
    let single_uses = inverses.iter().filter(|inverse| node.inverse(inverse).count() == 1);
    if single_uses.count() == 1 {
        return None;
    }
    let mut uses = Vec::new();
    for inverse in inverses {
        if let Some(users) = some_of(node.inverse(inverse)) {
            uses.push(format!("{users} ({inverse})"));
        }
    }
    if uses.is_empty() {
        return Some("nothing uses it".to_owned());
    }
    Some(format!("it is used by {}", listed(&uses, "and", inverses.len())))
}
