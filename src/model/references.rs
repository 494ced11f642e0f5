//! The references of a record, found without decoding its values.

use super::step::{digits, string, token};
use super::{Instance, Model};

struct References<'m> {
    model: &'m Model,
    /// What is left of the record. It begins outside any string or comment.
    rest: &'m [u8],
}

impl Model {
    /// What a record refers to, at any depth and with repeats. Unlike [`mentions`](Self::mentions), it
    /// passes over strings and comments, so it suits only a record that has an entity.
    #[inline]
    pub(crate) fn references(&self, instance: Instance) -> impl Iterator<Item = Instance> {
        // Half of a model may be points, and to fetch each record would be half the work of a walk.
        let is_point = self.node(instance).is_some_and(|node| node.is("IfcCartesianPoint"));
        let without_own_hash = if is_point { &[] } else { &self.record_text(instance)[1..] };
        References { model: self, rest: without_own_hash }
    }
}

impl Iterator for References<'_> {
    type Item = Instance;

    #[inline]
    fn next(&mut self) -> Option<Instance> {
        loop {
            let text = self.rest;
            let at = memchr::memchr3(b'#', b'\'', b'/', text)?;
            let end = match text[at] {
                b'\'' => string::closing_quote(text, at)? + 1,
                b'/' => token::skip_blank(text, at).max(at + 1),
                _ => at + 1,
            };
            self.rest = &text[end..];
            if text[at] == b'#'
                && let Some((number, _)) = digits::leading(self.rest)
                && let Some(target) = self.model.by_number(number)
            {
                return Some(target);
            }
        }
    }
}
