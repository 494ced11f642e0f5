//! What a requirement level means. No other place says which outcome is a finding.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::Outcome;
use crate::Error;
use crate::words::listed;

/// How an exchange rates a concept.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Level {
    /// An instance that does not meet the concept is an error.
    Mandatory,
    /// An instance that meets the concept is an error.
    Excluded,
    /// An instance that does not meet the concept is a warning.
    Recommended,
    /// An instance that meets the concept is a warning.
    NotRecommended,
    /// The concept gives no findings.
    NotRelevant,
}

impl Level {
    /// Every level, from the one that asks most for a concept to the one that forbids it.
    pub const ALL: &[Self] = &[
        Self::Mandatory,
        Self::Recommended,
        Self::NotRelevant,
        Self::NotRecommended,
        Self::Excluded,
    ];

    /// What an instance with this outcome is, at this level; `None` if it is no finding.
    pub fn severity_of(self, outcome: Outcome) -> Option<Severity> {
        match (self, outcome) {
            (Self::Mandatory, Outcome::Unmet) | (Self::Excluded, Outcome::Met) => {
                Some(Severity::Error)
            }
            (Self::Recommended, Outcome::Unmet) | (Self::NotRecommended, Outcome::Met) => {
                Some(Severity::Warning)
            }
            _ => None,
        }
    }

    pub(crate) fn words() -> String {
        Self::ALL.iter().map(|level| level.word()).collect::<Vec<_>>().join(", ")
    }

    /// As mvdXML spells it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Mandatory => "mandatory",
            Self::Excluded => "excluded",
            Self::Recommended => "recommended",
            Self::NotRecommended => "not-recommended",
            Self::NotRelevant => "not-relevant",
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}

impl FromStr for Level {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let word = text.trim().to_ascii_lowercase().replace([' ', '_'], "-");
        let word = if word == "optional" { Self::NotRelevant.word() } else { &word };
        Self::ALL.iter().copied().find(|level| level.word() == word).ok_or_else(|| {
            let levels = Self::words();
            Error::usage(format!("`{text}` is no requirement level; the levels are {levels}"))
        })
    }
}

/// Whether a finding makes the model fail.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

impl Severity {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}

/// A concept's level in one exchange.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Requirement {
    /// The exchange's name; `None` where the view declares no exchange.
    pub exchange: Option<String>,
    /// The level there.
    pub level: Level,
}

/// The worst that being unmet, and being met, is under several levels.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Consequences {
    of_unmet: Option<Severity>,
    of_met: Option<Severity>,
    /// It is recommended, and an instance need not use it.
    is_capability: bool,
}

impl Consequences {
    pub fn of(levels: impl IntoIterator<Item = Level>) -> Self {
        Self::of_concept(levels, false)
    }

    pub fn of_concept(levels: impl IntoIterator<Item = Level>, is_capability: bool) -> Self {
        let mut all = Self::default();
        for level in levels {
            if is_capability && level == Level::Recommended {
                all.is_capability = true;
                continue;
            }
            all.of_unmet = worse(all.of_unmet, level.severity_of(Outcome::Unmet));
            all.of_met = worse(all.of_met, level.severity_of(Outcome::Met));
        }
        all
    }

    pub fn severity_of(self, outcome: Outcome) -> Option<Severity> {
        match outcome {
            Outcome::Met => self.of_met,
            Outcome::Unmet => self.of_unmet,
            Outcome::Undetermined => None,
        }
    }

    /// The worst finding that any outcome can be; `None` if the concept is not rated. A capability
    /// gives none, but is rated as before, so a doubt of it weighs as a warning.
    pub fn at_stake(self) -> Option<Severity> {
        let of_capability = self.is_capability.then_some(Severity::Warning);
        worse(self.of_unmet, self.of_met).or(of_capability)
    }

    /// Whether it is a capability, and no outcome is a finding.
    pub fn is_only_capability(self) -> bool {
        self.is_capability && self.of_unmet.is_none() && self.of_met.is_none()
    }

    /// Whether a finding of the concept would fail a run that fails on this severity.
    pub fn is_required(self, fail_on: Severity) -> bool {
        self.at_stake().is_some_and(|severity| severity <= fail_on)
    }
}

pub(crate) fn worse(a: Option<Severity>, b: Option<Severity>) -> Option<Severity> {
    a.into_iter().chain(b).min()
}

/// Each level of sorted requirements with its exchanges, which are left out if they are all `exchanges`.
pub(crate) fn by_level(requirements: &[Requirement], exchanges: usize) -> Vec<(Level, Vec<&str>)> {
    let mut groups = Vec::new();
    for alike in requirements.chunk_by(|a, b| a.level == b.level) {
        let mut names: Vec<_> = alike.iter().filter_map(|one| one.exchange.as_deref()).collect();
        if names.len() >= exchanges {
            names.clear();
        }
        groups.push((alike[0].level, names));
    }
    groups
}

/// `mandatory in Handover, recommended in Design`
pub(crate) fn levels_in_words(
    requirements: &[Requirement],
    exchanges: usize,
    separator: &str,
) -> String {
    let mut parts = Vec::new();
    for (level, names) in by_level(requirements, exchanges) {
        parts.push(match names[..] {
            [] => level.to_string(),
            _ => format!("{level} in {}", listed(&names, "and", 3)),
        });
    }
    if parts.is_empty() { "unrated".to_owned() } else { parts.join(separator) }
}
