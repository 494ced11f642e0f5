//! The rules of objects, relationships, properties, measures and the other resources.

mod actors;

use super::WhereRule;

pub(super) const TABLES: &[&[WhereRule]] = &[actors::RULES];
