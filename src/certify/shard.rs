//! A share of a suite, for one job of several.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// Files are dealt out in turn, in the order of their paths.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Shard {
    /// From 1.
    pub index: usize,
    pub count: usize,
}

impl Shard {
    pub(super) fn is_valid(self) -> bool {
        (1..=self.count).contains(&self.index)
    }

    /// The positions of its files in a suite of so many.
    pub(super) fn positions(self, files: usize) -> impl ExactSizeIterator<Item = usize> {
        (self.index - 1..files).step_by(self.count)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let shard = text.split_once('/').and_then(|(index, count)| {
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        });
        shard.filter(|shard| shard.is_valid()).ok_or("write K/N with K from 1 to N, such as 2/4")
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "shard {} of {}", self.index, self.count)
    }
}
