//! Tells whether two values are the same, however they are spelt.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::model::Value;

/// Equal for equal values, and seldom for others.
#[inline]
pub(super) fn hash(value: Value) -> u64 {
    match value {
        Value::Instance(instance) => instance.index() as u64,
        Value::Integer(integer) => integer as u64,
        Value::Text(text) => FxBuildHasher.hash_one(text.decode()),
        _ => FxBuildHasher.hash_one(exact(value)),
    }
}

/// Equal just for equal values. `None` for one that is absent, and so equals nothing.
pub(super) fn exact(value: Value) -> Option<String> {
    match value {
        Value::Unset | Value::Derived | Value::Invalid => None,
        Value::Enumeration(word) | Value::Binary(word) => Some(word.to_ascii_uppercase()),
        _ => Some(format!("{value:?}")),
    }
}
