//! A share of a suite, for one job of several.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use serde::{Deserialize, Serialize};

/// One of several shares of a suite. Files are dealt out in turn, in the order of their paths.
///
/// It parses from `2/4`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Shard {
    /// From 1.
    pub(super) index: usize,
    pub(super) count: usize,
}

impl Shard {
    pub(super) const WHOLE: Self = Self { index: 1, count: 1 };

    pub(super) fn is_valid(self) -> bool {
        (1..=self.count).contains(&self.index)
    }

    /// The positions of its files in a suite of so many.
    pub(super) fn positions(self, files: usize) -> impl ExactSizeIterator<Item = usize> {
        (self.index - 1..files).step_by(self.count)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let shard = text.split_once('/').and_then(|(index, count)| {
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        });
        shard
            .filter(|shard| shard.is_valid())
            .ok_or_else(|| Error::usage("write K/N with K from 1 to N, such as 2/4"))
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "shard {} of {}", self.index, self.count)
    }
}
