//! The header policy: how a file names its view and its exporter.

use super::Rule;

pub(super) const RULES: &[Rule] = &[];
