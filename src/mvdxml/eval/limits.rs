//! The bounds on the work for one rule on one instance. Past one, the rule is undetermined.

use super::Evaluation;
use crate::model::Instance;
use crate::words::grouped;

pub(super) const MAX_DISTINCT_ROWS: usize = 1 << 20;

/// For a rule that needs the values themselves: one for each value and each part of a row.
pub(super) const MAX_KEPT_VALUES: usize = 1 << 22;

/// How many values one search for places may pass. Paths through a model can multiply.
pub(super) const MAX_VALUES_PASSED: u64 = 100_000_000;

/// Where every way round a mesh of instances is followed, how often one may close a circle.
pub(super) const CIRCLES: Allowance = Allowance { each: 100_000, shared: 20_000_000 };

/// For the search of a mesh for one row.
pub(super) const STEPS: Allowance = Allowance { each: 50_000_000, shared: 100_000_000 };

/// For a rule that needs the values themselves, how often a template may reference itself.
pub(super) const ENTRIES: Allowance = Allowance { each: 500_000, shared: 1_000_000 };

/// The lengths of the ways to the owners for which a rule with nested concepts is decided anew.
pub(super) const WAYS_TO_OWNERS: Allowance = Allowance { each: 1_000_000, shared: 5_000_000 };

/// What one rule has used of its allowances on one instance.
#[derive(Clone, Copy, Default)]
pub(super) struct Spent {
    pub circles: u64,
    pub steps: u64,
    pub entries: u64,
    pub ways: u64,
}

/// The instances of a mesh mostly reach a limit together, so their sum is bounded too.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub each: u64,
    shared: u64,
}

impl Allowance {
    /// An equal share for each instance of the subject's entity. Unlike a common pool, that gives
    /// the same results in any order and on any number of threads.
    pub fn of(self, evaluation: &Evaluation<'_>, subject: Instance) -> u64 {
        let model = evaluation.model;
        let sharers = model.entity(subject).map_or(1, |entity| model.count_of(entity)).max(1);
        (self.shared / sharers as u64).clamp(self.each / 1000, self.each)
    }
}

/// A limit that was passed, with the number that it was.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Limit {
    Rows(usize),
    KeptValues,
    /// As `Rows` and `KeptValues`, where a template that references itself multiplies them.
    RecursiveRows(usize),
    RecursiveKeptValues,
    ValuesPassed,
    Circles(u64),
    Steps(u64),
    Entries(u64),
    WaysToOwners(u64),
}

impl Limit {
    /// As in "passes the limit of …".
    pub fn words(self) -> String {
        let (number, what) = match self {
            Self::Rows(rows) | Self::RecursiveRows(rows) => (rows, "distinct rows for one rule"),
            Self::KeptValues | Self::RecursiveKeptValues => {
                (MAX_KEPT_VALUES, "values that one rule holds against each other")
            }
            Self::ValuesPassed => (
                MAX_VALUES_PASSED as usize,
                "values on the ways to those of a condition or nested concept",
            ),
            Self::Circles(circles) => (circles as usize, "ways round a circle of references"),
            Self::Steps(steps) => {
                (steps as usize, "steps in the search for a row among circles of references")
            }
            Self::Entries(entries) => (
                entries as usize,
                "references of a template to itself, for a rule that holds values against each other",
            ),
            Self::WaysToOwners(values) => {
                (values as usize, "values on the ways to the owners that meet a nested concept")
            }
        };
        format!("{} {what}", grouped(number))
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Rows(_) | Self::KeptValues => {
                "split the rule into several that each name fewer RuleIDs"
            }
            Self::ValuesPassed => "give the template fewer references",
            Self::Circles(_)
            | Self::RecursiveRows(_)
            | Self::RecursiveKeptValues
            | Self::Entries(_)
            | Self::WaysToOwners(_) => {
                "ask without the template's reference to itself, or write out the levels that matter"
            }
            Self::Steps(_) => "split the rule into several that each make one comparison",
        }
    }
}

/// For a recursion whose depth is the length of a chain in the model, which has no bound.
#[inline]
pub(super) fn with_room_on_stack<T>(body: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(512 << 10, 8 << 20, body)
}
