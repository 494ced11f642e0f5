//! How a facet comes out, and what may make that wrong.

use crate::Outcome;
use crate::ids::compare::Slip;
use crate::ifc::links::Dangling;
use crate::model::Instance;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Answer {
    pub outcome: Outcome,
    pub caveat: Option<Caveat>,
}

/// The gravest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Caveat {
    /// This instance has a measure whose unit cannot be read.
    Unconvertible(Instance),
    /// The references above this one have no end.
    Endless(Instance),
    Dangling(Dangling),
    /// The characters of a text were looked at, and its encoding is not sure.
    UnsureText,
    Slip(Slip),
}

impl Caveat {
    pub fn graver(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        a.into_iter().chain(b).min()
    }
}

impl Answer {
    pub const MET: Self = Self { outcome: Outcome::Met, caveat: None };
    pub const UNMET: Self = Self { outcome: Outcome::Unmet, caveat: None };

    pub fn of(is_met: bool) -> Self {
        if is_met { Self::MET } else { Self::UNMET }
    }

    pub fn undetermined(caveat: Caveat) -> Self {
        Self { outcome: Outcome::Undetermined, caveat: Some(caveat) }
    }

    pub fn is_met(self) -> bool {
        self.outcome == Outcome::Met
    }

    pub fn with(self, caveat: Option<Caveat>) -> Self {
        Self { caveat: Caveat::graver(self.caveat, caveat), ..self }
    }

    pub fn with_dangling(self, dangling: Option<Dangling>) -> Self {
        self.with(dangling.map(Caveat::Dangling))
    }

    pub fn inverted(self) -> Self {
        let outcome = match self.outcome {
            Outcome::Met => Outcome::Unmet,
            Outcome::Unmet => Outcome::Met,
            Outcome::Undetermined => Outcome::Undetermined,
        };
        Self { outcome, ..self }
    }

    pub fn and(self, other: Self) -> Self {
        Self { outcome: both(self.outcome, other.outcome), ..self }.with(other.caveat)
    }

    /// Where one is met, what the other may lack does not matter.
    pub fn or(self, other: Self) -> Self {
        match (self.outcome, other.outcome) {
            (Outcome::Met, _) => self,
            (_, Outcome::Met) => other,
            (Outcome::Undetermined, _) => self.with(other.caveat),
            _ => other.with(self.caveat),
        }
    }
}

pub(super) fn both(a: Outcome, b: Outcome) -> Outcome {
    match (a, b) {
        (Outcome::Unmet, _) | (_, Outcome::Unmet) => Outcome::Unmet,
        (Outcome::Met, Outcome::Met) => Outcome::Met,
        _ => Outcome::Undetermined,
    }
}
