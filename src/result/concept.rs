//! How one concept came out on a model.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Consequences, Level, Requirement, Severity};

/// How a concept comes out for an instance that it applies to, whatever its level.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// The concept is true of the instance.
    Met,
    /// It is false.
    Unmet,
    /// It could not be decided.
    Undetermined,
}

/// The instances that one concept applied to, by their STEP instance numbers.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct ConceptResult {
    /// Its id, as written. Real views repeat ids. An IDS specification has its `identifier`, or else a
    /// UUID made of its name.
    pub uuid: String,
    /// Its name in the view.
    pub name: String,
    /// The entity of its root. For an IDS specification, the nearest one that all it selects are of.
    pub entity: String,
    /// The name of its model view, or the title of its IDS file.
    #[serde(default)]
    pub view: String,
    /// Its strictest level; `None` if it is unrated.
    pub level: Option<Level>,
    /// Its level in each exchange that rates it.
    #[serde(default)]
    pub requirements: Vec<Requirement>,
    /// How many of its findings are errors.
    #[serde(default)]
    pub errors: usize,
    /// How many of its findings are warnings.
    #[serde(default)]
    pub warnings: usize,
    /// The instances of which the concept is true.
    pub met: Vec<u64>,
    /// The instances of which it is false.
    pub unmet: Vec<u64>,
    /// The instances for which it could not be decided.
    pub undetermined: Vec<u64>,
    /// The instances whose finding is waived. They are in none of the three lists before.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub waived: Vec<u64>,
    /// Whether it applies to as many instances as it must, where an IDS specification asks that.
    /// If not, that is one error, of the model as a whole.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub is_count_met: Option<bool>,
    /// Whether the error of its count is waived.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_count_waived: bool,
    /// Whether, where it is recommended, an instance that does not meet it is no finding. So it is in a
    /// certification against a whole model view.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_capability: bool,
    /// For an unrated table of alternatives, how much each row is used.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rows: Vec<RowUse>,
}

/// One row of a table of alternatives.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct RowUse {
    /// The row's expression.
    pub rule: String,
    /// What tells it from the other rows, such as the name of a property set.
    pub label: String,
    /// How many instances meet it.
    pub instances: usize,
}

impl Outcome {
    pub(crate) const ALL: [Self; 3] = [Self::Met, Self::Unmet, Self::Undetermined];
    pub(crate) const DECIDED: [Self; 2] = [Self::Unmet, Self::Met];

    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Met => "met",
            Self::Unmet => "unmet",
            Self::Undetermined => "undetermined",
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}

impl ConceptResult {
    pub(crate) fn instances(&self, outcome: Outcome) -> &[u64] {
        match outcome {
            Outcome::Met => &self.met,
            Outcome::Unmet => &self.unmet,
            Outcome::Undetermined => &self.undetermined,
        }
    }

    pub(crate) fn applied(&self) -> usize {
        self.met.len() + self.unmet.len() + self.undetermined.len() + self.waived.len()
    }

    /// Whether it has a result, which a count has without any instance.
    pub(crate) fn has_result(&self) -> bool {
        self.applied() > 0 || self.is_count_met.is_some()
    }

    /// How many of its errors are of no instance.
    pub(crate) fn errors_of_count(&self) -> usize {
        usize::from(self.is_count_met == Some(false) && !self.is_count_waived)
    }

    pub(crate) fn waived_count(&self) -> usize {
        self.waived.len() + usize::from(self.is_count_waived)
    }

    /// Whether the model shows anything of it. A capability that no instance uses is not shown.
    pub(crate) fn is_exercised(&self) -> bool {
        if self.consequences().is_only_capability() {
            !self.met.is_empty()
        } else {
            self.has_result()
        }
    }

    pub(crate) fn consequences_of(&self, levels: impl IntoIterator<Item = Level>) -> Consequences {
        Consequences::of_concept(levels, self.is_capability)
    }

    /// Over all exchanges.
    pub(crate) fn consequences(&self) -> Consequences {
        self.consequences_of(self.requirements.iter().map(|requirement| requirement.level))
    }

    pub(crate) fn consequences_in(&self, exchange: &str) -> Consequences {
        self.consequences_of(self.levels_in(exchange))
    }

    /// Strictest first.
    pub(crate) fn levels_in(&self, exchange: &str) -> impl Iterator<Item = Level> {
        let there =
            self.requirements.iter().filter(move |one| one.exchange.as_deref() == Some(exchange));
        there.map(|requirement| requirement.level)
    }

    pub(crate) fn is_rated(&self) -> bool {
        self.consequences().at_stake().is_some()
    }

    pub(crate) fn has_findings(&self) -> bool {
        let consequences = self.consequences();
        let open =
            self.count(consequences, Severity::Error) + self.count(consequences, Severity::Warning);
        open + self.waived_count() > 0
    }

    /// How many of its instances are decided, and no finding under these consequences. Where it has
    /// none, the right count is the one check that it passes.
    pub(crate) fn passed(&self, consequences: Consequences) -> usize {
        if self.applied() == 0 {
            return usize::from(self.is_count_met == Some(true));
        }
        if consequences.is_only_capability() {
            return self.met.len();
        }
        let passing =
            Outcome::DECIDED.into_iter().filter(|&it| consequences.severity_of(it).is_none());
        passing.map(|outcome| self.instances(outcome).len()).sum()
    }

    /// How many findings of a severity it has under these consequences.
    pub(crate) fn count(&self, consequences: Consequences, severity: Severity) -> usize {
        let mut count = 0;
        if consequences.at_stake() == Some(severity) {
            count += self.errors_of_count();
        }
        for outcome in Outcome::DECIDED {
            if consequences.severity_of(outcome) == Some(severity) {
                count += self.instances(outcome).len();
            }
        }
        count
    }
}
