//! Pass rates, and the bars that show them. A check is one rated concept on one instance.

use std::iter::Sum;

use crate::Severity;
use crate::Verdict;
use crate::report::{ConceptResult, ExchangeResult, ModelReport};
use crate::result::Consequences;
use crate::words::{counted, grouped};

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Rate {
    pub passed: usize,
    pub undetermined: usize,
    pub warnings: usize,
    pub errors: usize,
}

impl Rate {
    pub fn under(concept: &ConceptResult, consequences: Consequences) -> Self {
        if consequences.at_stake().is_none() {
            return Self::default();
        }
        let errors = concept.count(consequences, Severity::Error);
        let warnings = concept.count(consequences, Severity::Warning);
        let passed = concept.met.len() + concept.unmet.len() - errors - warnings;
        Self { passed, undetermined: concept.undetermined.len(), warnings, errors }
    }

    /// Over all exchanges.
    pub fn of_concept(concept: &ConceptResult) -> Self {
        Self::under(concept, concept.consequences())
    }

    /// Findings of no concept count as failed checks, here and for an exchange.
    pub fn of_model(model: &ModelReport) -> Self {
        let of_concepts = model.concepts.iter().map(Self::of_concept).sum();
        Self { errors: model.errors, warnings: model.warnings, ..of_concepts }
            .with_doubts(model, model.is_undecided())
    }

    pub fn of_exchange(model: &ModelReport, exchange: &ExchangeResult) -> Self {
        let rates =
            model.concepts.iter().map(|c| Self::under(c, c.consequences_in(&exchange.name)));
        Self { errors: exchange.errors, warnings: exchange.warnings, ..rates.sum() }
            .with_doubts(model, exchange.verdict == Verdict::Inconclusive)
    }

    /// A part of the file that was not read is a check that was not made. So is any other doubt,
    /// where nothing else keeps the bar from 100%.
    fn with_doubts(self, model: &ModelReport, is_in_doubt: bool) -> Self {
        let unread = model.model_faults.iter().filter(|fault| fault.loses_data).count();
        Self { undetermined: (self.undetermined + unread).max(is_in_doubt.into()), ..self }
    }

    pub fn total(self) -> usize {
        self.passed + self.undetermined + self.warnings + self.errors
    }

    /// Rounded down, so that 100% means all.
    pub fn percent(self) -> String {
        (self.passed * 100)
            .checked_div(self.total())
            .map_or("–".to_owned(), |share| format!("{share}%"))
    }

    /// `2 errors, 1 warning`; empty if all passed.
    pub fn shortfall(self) -> String {
        let parts = [
            (self.errors, counted(self.errors, "error")),
            (self.warnings, counted(self.warnings, "warning")),
            (self.undetermined, format!("{} undetermined", grouped(self.undetermined))),
        ];
        let parts = parts.into_iter().filter(|(count, _)| *count > 0).map(|(_, words)| words);
        parts.collect::<Vec<_>>().join(", ")
    }

    pub fn bar(self) -> String {
        self.bar_within(self.total())
    }

    /// A bar whose full length stands for `whole`.
    pub fn bar_within(self, whole: usize) -> String {
        let parts = [
            ("passed", self.passed),
            ("undetermined", self.undetermined),
            ("error", self.errors),
            ("warning", self.warnings),
            ("rest", whole - self.total()),
        ];
        let parts = parts.iter().filter(|(_, count)| *count > 0);
        let parts: String = parts
            .map(|(class, count)| format!(r#"<i class="{class}" style="flex:{count}"></i>"#))
            .collect();
        format!(r#"<span class="bar" aria-hidden="true">{parts}</span>"#)
    }
}

impl Sum for Rate {
    fn sum<I: Iterator<Item = Self>>(rates: I) -> Self {
        rates.fold(Self::default(), |a, b| Self {
            passed: a.passed + b.passed,
            undetermined: a.undetermined + b.undetermined,
            warnings: a.warnings + b.warnings,
            errors: a.errors + b.errors,
        })
    }
}
