//! Attribute values, decoded from the text of a record when they are asked for.
//!
//! Indexing has checked the syntax of every record that has an entity, and only those are read.

use std::borrow::Cow;
use std::fmt;

use super::step::token::{self, Word};
use super::step::{digits, quick, string};
use super::{Instance, Model};
use crate::encoding::legacy::CodePage;
use crate::schema::TypeId;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Value<'m> {
    Unset,
    Derived,
    Instance(Instance),
    /// A reference to a number that no record has.
    Dangling(u64),
    Integer(i64),
    Real(f64),
    Text(Text<'m>),
    /// Without its dots, in the file's case. The logicals are `T`, `F` and `U`.
    Enumeration(&'m str),
    /// The hexadecimal digits, after the one that counts the unused bits.
    Binary(&'m str),
    List(List<'m>),
    Typed(Typed<'m>),
    /// Not a STEP value. The model has a fault for it.
    Invalid,
}

impl<'m> Value<'m> {
    pub(crate) fn instance(self) -> Option<Instance> {
        if let Self::Instance(instance) = self { Some(instance) } else { None }
    }

    /// The instances in it, at any depth.
    pub(crate) fn instances(self) -> Vec<Instance> {
        let mut instances = Vec::new();
        self.for_each_leaf(&mut |leaf| instances.extend(leaf.instance()));
        instances
    }

    /// The item of an enumeration.
    pub(crate) fn word(self) -> Option<&'m str> {
        if let Self::Enumeration(word) = self { Some(word) } else { None }
    }

    /// Any number, whether or not it names its type.
    pub(crate) fn real(self) -> Option<f64> {
        match self {
            Self::Real(real) => Some(real),
            Self::Integer(whole) => Some(whole as f64),
            Self::Typed(typed) => typed.value().real(),
            _ => None,
        }
    }

    /// What stands in `IFCLABEL(…)` and the like; any other value as it is.
    #[inline]
    pub(crate) fn untyped(self) -> Self {
        if let Self::Typed(typed) = self { typed.value() } else { self }
    }

    #[inline]
    pub(crate) fn integer(self) -> Option<i64> {
        if let Self::Integer(whole) = self.untyped() { Some(whole) } else { None }
    }

    pub(crate) fn text(self) -> Option<Cow<'m, str>> {
        if let Self::Text(text) = self.untyped() { Some(text.decode()) } else { None }
    }

    /// `None` for `.U.` too.
    pub(crate) fn boolean(self) -> Option<bool> {
        match self.untyped().word()? {
            "T" | "t" => Some(true),
            "F" | "f" => Some(false),
            _ => None,
        }
    }

    /// The members of a list, whether or not it names its type; none of any other value.
    #[inline]
    pub(crate) fn members(self) -> impl Iterator<Item = Value<'m>> {
        let list = if let Self::List(list) = self.untyped() { Some(list) } else { None };
        list.into_iter().flat_map(List::iter)
    }

    /// Visits the value itself, or all that lies within its lists and types.
    pub(crate) fn for_each_leaf(self, visit: &mut impl FnMut(Value<'m>)) {
        match self {
            Self::List(list) => list.iter().for_each(|member| member.for_each_leaf(visit)),
            Self::Typed(typed) => typed.value().for_each_leaf(visit),
            leaf => visit(leaf),
        }
    }
}

/// A string as the file has it, between its quotes.
#[derive(Clone, Copy)]
pub(crate) enum Text<'m> {
    Plain(&'m str),
    /// With what its escaped bytes are in, if not in ISO 8859-1.
    Encoded(&'m [u8], Option<CodePage>),
}

impl<'m> Text<'m> {
    #[inline]
    pub(crate) fn decode(self) -> Cow<'m, str> {
        match self {
            Self::Plain(text) => text.into(),
            Self::Encoded(raw, escapes) => string::decode(raw, escapes),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct List<'m> {
    model: &'m Model,
    open: usize,
}

impl<'m> List<'m> {
    #[inline]
    pub(super) fn at(model: &'m Model, open: usize) -> Self {
        Self { model, open }
    }

    #[inline]
    pub(crate) fn iter(self) -> Members<'m> {
        Members { model: self.model, at: self.open, within_member: false }
    }

    /// How many members it has, or `most` if it has more. They are passed over, not decoded.
    #[inline]
    pub(crate) fn count_up_to(self, most: usize) -> usize {
        let text = &*self.model.text;
        if text.get(token::skip_blank(text, self.open + 1)) == Some(&b')') {
            return 0;
        }
        let mut count = 1;
        let mut separator = self.open;
        while count < most {
            separator = token::value_end(text, separator + 1);
            if text.get(separator) != Some(&b',') {
                break;
            }
            count += 1;
        }
        count.min(most)
    }
}

/// A value that names its type, such as `IFCLABEL('A')`.
#[derive(Clone, Copy)]
pub(crate) struct Typed<'m> {
    model: &'m Model,
    start: usize,
}

impl<'m> Typed<'m> {
    /// The name as it is written.
    #[inline]
    pub(crate) fn name(self) -> &'m [u8] {
        &self.model.text[self.start..token::word_end(&self.model.text, self.start)]
    }

    #[inline]
    pub(crate) fn type_id(self) -> Option<TypeId> {
        self.model.schema.lookup_bytes(self.name())?.type_id()
    }

    #[inline]
    pub(crate) fn value(self) -> Value<'m> {
        self.arguments().next().unwrap_or(Value::Unset)
    }

    /// What stands between the parentheses: one value, in a valid file.
    #[inline]
    pub(crate) fn arguments(self) -> Members<'m> {
        List::at(self.model, token::opening(&self.model.text, self.start)).iter()
    }
}

pub(crate) struct Members<'m> {
    model: &'m Model,
    /// At the separator before the next member, or at the start of one that is yet to be passed.
    at: usize,
    within_member: bool,
}

impl<'m> Iterator for Members<'m> {
    type Item = Value<'m>;

    #[inline]
    fn next(&mut self) -> Option<Value<'m>> {
        let text = &*self.model.text;
        if std::mem::take(&mut self.within_member) {
            self.at = token::value_end(text, self.at);
        }
        let separator = *text.get(self.at).filter(|&&byte| byte != b')')?;
        let start = token::skip_blank(text, self.at + 1);
        if separator == b'(' && text.get(start) == Some(&b')') {
            return None;
        }
        let (value, end) = read(self.model, start);
        self.within_member = matches!(value, Value::List(_) | Value::Typed(_));
        self.at = token::skip_blank(text, end);
        Some(value)
    }
}

/// The value that begins at `start`, and where it ends. A list or typed value is not passed.
#[inline(always)]
pub(super) fn read(model: &Model, start: usize) -> (Value<'_>, usize) {
    let text = &*model.text;
    let rest = text.get(start..).unwrap_or_default();
    let ends_at = |length: usize| matches!(rest.get(length), Some(b',' | b')'));
    // The most common words are read without first finding their end.
    let (value, length) = match rest {
        [b'#', digits @ ..]
            if let Some((to, length)) = digits::leading(digits)
                && ends_at(1 + length) =>
        {
            (model.by_number(to).map_or(Value::Dangling(to), Value::Instance), 1 + length)
        }
        [b'$', ..] if ends_at(1) => (Value::Unset, 1),
        [b'(', ..] => (Value::List(List::at(model, start)), 0),
        [b',' | b')', ..] | [] => (Value::Unset, 0),
        [b'\'', ..] if let Some(plain) = quick::plain_string(rest, 0) => {
            (Value::Text(Text::Plain(plain)), plain.len() + 2)
        }
        [b'\'', ..] => match string::closing_quote(rest, 0) {
            Some(close) => (Value::Text(Text::Encoded(&rest[1..close], model.escapes)), close + 1),
            None => (Value::Invalid, rest.len()),
        },
        [b'0'..=b'9' | b'-', ..]
            if let Some((real, length)) = digits::short_real(rest)
                && ends_at(length) =>
        {
            (Value::Real(real), length)
        }
        _ => return read_word(model, start),
    };
    (value, start + length)
}

fn read_word(model: &Model, start: usize) -> (Value<'_>, usize) {
    let text = &*model.text;
    let end = token::word_end(text, start);
    let value = match Word::of(&text[start..end]) {
        Word::Unset => Value::Unset,
        Word::Derived => Value::Derived,
        Word::Reference(to) => model.by_number(to).map_or(Value::Dangling(to), Value::Instance),
        Word::Integer(integer) => Value::Integer(integer),
        Word::Real(real) => Value::Real(real),
        Word::Enumeration(item) => Value::Enumeration(item),
        Word::Binary(digits) => Value::Binary(digits),
        Word::Name if text.get(token::skip_blank(text, end)) == Some(&b'(') => {
            return (Value::Typed(Typed { model, start }), start);
        }
        Word::Name | Word::Junk => Value::Invalid,
    };
    (value, end)
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.decode().fmt(f)
    }
}

impl fmt::Debug for List<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl fmt::Debug for Typed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = String::from_utf8_lossy(self.name()).to_ascii_uppercase();
        f.debug_tuple(&name).field(&self.value()).finish()
    }
}
