//! What requirement levels make of outcomes: findings and verdicts.

use super::{Severity, Verdict};
use crate::mvdxml::eval::{ConceptOutcome, Outcomes};
use crate::mvdxml::plan::{Plan, Rating};
use crate::mvdxml::view::Level;
use crate::words::counted;

/// The severity of an instance's being unmet, and of its being met, under some ratings.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Consequences {
    pub of_unmet: Option<Severity>,
    pub of_met: Option<Severity>,
}

impl Consequences {
    pub fn of<'r>(ratings: impl IntoIterator<Item = &'r Rating>) -> Self {
        let mut worst = Self::default();
        for rating in ratings {
            let (outcome, severity) = match rating.level {
                Level::Mandatory => (&mut worst.of_unmet, Severity::Error),
                Level::Recommended => (&mut worst.of_unmet, Severity::Warning),
                Level::Excluded => (&mut worst.of_met, Severity::Error),
                Level::NotRecommended => (&mut worst.of_met, Severity::Warning),
                Level::NotRelevant => continue,
            };
            *outcome = Some(outcome.map_or(severity, |known| known.min(severity)));
        }
        worst
    }

    pub fn count(self, severity: Severity, outcome: &ConceptOutcome) -> usize {
        let of = |consequence, instances: &[_]| {
            if consequence == Some(severity) { instances.len() } else { 0 }
        };
        of(self.of_unmet, &outcome.unmet) + of(self.of_met, &outcome.met)
    }

    fn is_rated(self) -> bool {
        self.of_unmet.or(self.of_met).is_some()
    }

    fn is_binding(self) -> bool {
        [self.of_unmet, self.of_met].contains(&Some(Severity::Error))
    }
}

/// Whether the number of instances that a root selects is within its bounds; `None` if unknown.
pub(crate) fn is_within_bounds(plan: &Plan<'_>, outcomes: &Outcomes, root: usize) -> Option<bool> {
    let Some(bounds) = plan.roots[root].occurrences else { return Some(true) };
    let fewest = outcomes.roots[root].trues;
    let most = fewest + outcomes.roots[root].undetermined;
    let is_surely_broken = most < bounds.min || bounds.max.is_some_and(|max| fewest > max);
    (is_surely_broken || (bounds.admits(fewest) && bounds.admits(most)))
        .then_some(!is_surely_broken)
}

/// All that a verdict rests on.
#[derive(Debug, Default)]
pub(crate) struct Counts {
    pub errors: usize,
    pub warnings: usize,
    pub undetermined_concepts: usize,
    rated_concepts: usize,
    applied_concepts: usize,
    unread_records: usize,
}

impl Counts {
    /// For one exchange, or for all together.
    pub fn of(
        plan: &Plan<'_>,
        outcomes: &Outcomes,
        exchange: Option<usize>,
        unread_records: usize,
    ) -> Self {
        let mut counts = Self { unread_records, ..Self::default() };
        for (concept, outcome) in plan.concepts.iter().zip(&outcomes.concepts) {
            let consequences = Consequences::of(
                concept.ratings.iter().filter(|r| exchange.is_none() || r.exchange == exchange),
            );
            counts.errors += consequences.count(Severity::Error, outcome);
            counts.warnings += consequences.count(Severity::Warning, outcome);
            counts.undetermined_concepts +=
                usize::from(consequences.is_binding() && !outcome.undetermined.is_empty());
            counts.rated_concepts += usize::from(consequences.is_rated());
            counts.applied_concepts +=
                usize::from(consequences.is_rated() && outcome.applied() > 0);
        }
        for root in 0..plan.roots.len() {
            match is_within_bounds(plan, outcomes, root) {
                Some(is_within) => counts.errors += usize::from(!is_within),
                None => counts.undetermined_concepts += 1,
            }
        }
        counts
    }

    pub fn verdict(&self) -> Verdict {
        if self.errors > 0 {
            Verdict::Fails
        } else if self.undetermined_concepts + self.unread_records > 0 {
            Verdict::Inconclusive
        } else if self.applied_concepts == 0 {
            Verdict::Unrated
        } else {
            Verdict::Conforms
        }
    }

    pub fn reason(&self) -> String {
        let mut parts = Vec::new();
        match self.verdict() {
            Verdict::Unrated if self.rated_concepts == 0 => {
                parts.push(
                    "no concept that was checked has a requirement, so nothing can pass or fail"
                        .to_owned(),
                );
            }
            Verdict::Unrated => {
                parts.push(format!(
                    "the model has no instance that a rated concept applies to ({} tried)",
                    self.rated_concepts
                ));
            }
            Verdict::Conforms => parts
                .push(format!("no errors in {}", counted(self.applied_concepts, "rated concept"))),
            Verdict::Fails => parts.push(counted(self.errors, "error")),
            Verdict::Inconclusive => {}
        }
        if self.warnings > 0 {
            parts.push(counted(self.warnings, "warning"));
        }
        if self.undetermined_concepts > 0 {
            parts.push(format!(
                "{} could not be decided",
                counted(self.undetermined_concepts, "required concept")
            ));
        }
        if self.unread_records > 0 {
            parts.push(format!(
                "{} of the file could not be read",
                counted(self.unread_records, "part")
            ));
        }
        parts.join(", ")
    }
}
