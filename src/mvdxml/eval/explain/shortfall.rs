//! What was found, beside what was expected; and how several such pairs make one.

use std::sync::Arc;

use super::Explainer;
use super::claim::{Expectation, MOST_ALTERNATIVES, listed_once};
use super::phrase::{Modal, Phrase, phrase};

/// What an instance has, said twice: of this instance, and of any with the same cause.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Found {
    pub specific: Phrase,
    pub general: Phrase,
    /// Whether its words already say that this is on the instance's type.
    pub names_type: bool,
    /// Whether `specific` does, though `general` may not.
    pub specific_names_type: bool,
}

impl Found {
    pub fn new(specific: impl Into<Phrase>, general: impl Into<Phrase>) -> Self {
        Self { specific: specific.into(), general: general.into(), ..Self::default() }
    }

    pub fn plain(both: impl Into<Phrase>) -> Self {
        let both = both.into();
        Self::new(both.clone(), both)
    }

    pub fn naming_type_if(self, names_type: bool) -> Self {
        Self { names_type: self.names_type || names_type, ..self }
    }

    /// Says that this is on the instance's type, where its words do not.
    pub fn on_its_type(mut self) -> Self {
        if !self.names_type {
            self.general = phrase!["on its type ", self.general];
            if !self.specific_names_type {
                self.specific = phrase!["on its type ", self.specific];
            }
        }
        self
    }

    pub fn and(mut self, joint: &str, other: &Self) -> Self {
        if self.specific.includes(&other.specific) {
            return self;
        }
        if !self.general.includes(&other.general) {
            self.general.push(joint);
            self.general.push(&other.general);
        }
        self.specific.push(joint);
        self.specific.push(&other.specific);
        self.naming_type_if(other.names_type)
    }

    /// Adds to what is said of this instance, and not to the cause.
    pub fn remarked(mut self, remark: &str) -> Self {
        self.specific.push(", ");
        self.specific.push(remark);
        self
    }
}

/// How an instance falls short of one part of a concept.
#[derive(Debug, Clone)]
pub(super) struct Shortfall {
    pub expected: Expectation,
    pub found: Found,
    /// Among alternatives, the one with the most is explained.
    pub nearness: usize,
    /// Whether all of the rule holds but its last term, where there is a value that is wrong.
    pub has_wrong_value: bool,
    pub advice: Option<Arc<str>>,
}

impl Explainer<'_, '_> {
    /// Closing any one of `shortfalls` would do.
    pub(super) fn any_of(&self, mut shortfalls: Vec<Shortfall>) -> Option<Shortfall> {
        if shortfalls.len() <= 1 {
            return shortfalls.pop();
        }
        let nearest = shortfalls.iter().map(|shortfall| shortfall.nearness).max()?;
        let alternatives: Vec<_> =
            shortfalls.iter().map(|shortfall| shortfall.expected.clone()).collect();
        // The alternatives are kept, so that no others can have their addresses.
        let addresses = alternatives.iter().map(Expectation::address).collect();
        let (expected, _) = self
            .known
            .choices
            .get_or(addresses, || (Expectation::any(&alternatives), alternatives.into()));
        shortfalls.retain(|shortfall| shortfall.nearness == nearest);
        shortfalls.truncate(MOST_ALTERNATIVES);
        let first = shortfalls.remove(0);
        let mut found = first.found;
        for shortfall in &shortfalls {
            found = found.and(", and ", &shortfall.found);
        }
        Some(Shortfall { expected, found, ..first })
    }
}

impl Shortfall {
    pub fn new(expected: impl Into<Expectation>, found: Found, nearness: usize) -> Self {
        Self { expected: expected.into(), found, nearness, has_wrong_value: false, advice: None }
    }

    /// Whether `other` would only repeat it.
    fn covers(&self, other: &Self) -> bool {
        self.expected.sentence() == other.expected.sentence()
            && self.found.specific.includes(&other.found.specific)
    }

    /// All of `shortfalls` must be closed, and `unexplained` more.
    pub fn all(mut shortfalls: Vec<Self>, unexplained: usize) -> Option<Self> {
        let mut index = 1;
        while let Some(later) = shortfalls.get(index) {
            if shortfalls[..index].iter().any(|earlier| earlier.covers(later)) {
                shortfalls.remove(index);
            } else {
                index += 1;
            }
        }
        let alike = shortfalls.iter().map(|shortfall| {
            shortfall.expected.required_subject().filter(|_| shortfall.found == shortfalls[0].found)
        });
        if shortfalls.len() > 1
            && let Some(subjects) = alike.collect::<Option<Vec<_>>>()
        {
            shortfalls[0].expected =
                phrase![listed_once(&subjects, "and"), " are ", Modal::Required].into();
            shortfalls.truncate(1);
        }
        let unexplained = unexplained + shortfalls.len().saturating_sub(MOST_ALTERNATIVES);
        let mut shortfalls = shortfalls.into_iter().take(MOST_ALTERNATIVES);
        let mut all = shortfalls.next()?;
        for Self { expected, found, advice, .. } in shortfalls {
            let expected = expected.sentence();
            if found == all.found {
                all.expected = phrase![all.expected.sentence(), ", and ", expected].into();
            } else {
                let also = Found::new(
                    phrase![expected, "; ", found.specific],
                    phrase![expected, "; ", found.general],
                );
                all.found = all.found.and(". Also, ", &also);
            }
            all.advice = all.advice.or(advice);
        }
        if unexplained > 0 {
            let rules = if unexplained == 1 { "rule is" } else { "rules are" };
            let more = format!("{unexplained} more {rules} not met either");
            all.found = all.found.and(". ", &Found::plain(more));
        }
        Some(all)
    }
}
