//! What the test models of a view have shown of its concepts and rules.

use super::{ConceptResult, Outcome};
use crate::words::shortened;

const SHOWN_RULE_CHARACTERS: usize = 100;

/// The outcomes that something has had.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Seen {
    met: bool,
    unmet: bool,
    undetermined: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Exercised {
    pub subject: String,
    /// `file:line`
    pub location: String,
    pub seen: Seen,
}

#[derive(Default)]
pub(crate) struct Exercises {
    pub concepts: Vec<Exercised>,
    /// Only those that stand beside others.
    pub rules: Vec<Exercised>,
}

impl Seen {
    pub fn of(outcome: Outcome) -> Self {
        let [met, unmet, undetermined] = Outcome::ALL.map(|one| one == outcome);
        Self { met, unmet, undetermined }
    }

    pub fn of_concept(result: &ConceptResult) -> Self {
        let [met, unmet, undetermined] = Outcome::ALL.map(|one| !result.instances(one).is_empty());
        Self { met, unmet, undetermined }
    }

    pub fn add(&mut self, other: Self) {
        self.met |= other.met;
        self.unmet |= other.unmet;
        self.undetermined |= other.undetermined;
    }

    /// `None` if it was both met and unmet.
    pub fn lack(self) -> Option<&'static str> {
        match (self.met, self.unmet) {
            (true, true) => None,
            (true, false) => Some("never unmet"),
            (false, true) => Some("never met"),
            (false, false) if self.undetermined => Some("undetermined"),
            (false, false) => Some("never applies"),
        }
    }
}

impl Exercised {
    pub fn concept(name: &str, entity: &str, location: String) -> Self {
        Self { subject: format!("{name} ({entity})"), location, seen: Seen::default() }
    }

    pub fn rule(concept: &str, text: &str, location: String) -> Self {
        let subject = format!("{concept}: {}", shortened(text, SHOWN_RULE_CHARACTERS));
        Self { subject, location, seen: Seen::default() }
    }
}
