//! `repeated-uuid` and `malformed-uuid`

use rustc_hash::FxHashMap;

use super::{identities, kind_of};
use crate::mvdxml::view::graph::{Key, Node};
use crate::mvdxml::view::{Code, Diagnostic, ViewSet};

/// The length of the one spelling that the standard allows, with hyphens and no braces.
const HYPHENATED: usize = uuid::fmt::Hyphenated::LENGTH;

pub(super) fn check(views: &ViewSet, found: &mut Vec<Diagnostic>) {
    let mut first_uses = FxHashMap::default();
    for (node, identity) in identities(views) {
        let (kind, span, key) = (kind_of(node), identity.uuid_span, Key::new(&identity.uuid));
        if identity.uuid.is_empty() {
            found.push(Diagnostic::new(
                Code::MalformedUuid,
                span,
                format!("this {kind} has no uuid"),
            ));
            continue;
        }
        if matches!(key, Key::Text(_)) || identity.uuid.len() != HYPHENATED {
            let help = "a uuid is hexadecimal digits in groups of 8-4-4-4-12";
            found.push(
                Diagnostic::new(Code::MalformedUuid, span, "this id is no uuid")
                    .with_help(Some(help)),
            );
        }
        let (first_node, first) = *first_uses.entry((span.file, key)).or_insert((node, identity));
        if first_node != node {
            let (first_kind, line) = (kind_of(first_node), views.line(first.span));
            let effect = match (first_node, node) {
                (Node::Template(_), Node::Template(_)) => {
                    "; every reference goes there, and none here"
                }
                _ => "",
            };
            let help =
                format!("the {first_kind} '{}' at line {line} has it first{effect}", first.name);
            let message = format!("this {kind} repeats the uuid of an earlier {first_kind}");
            found.push(Diagnostic::new(Code::RepeatedUuid, span, message).with_help(Some(help)));
        }
    }
}
