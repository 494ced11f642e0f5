//! Pass rates. A check is one rated concept on one instance.

use std::iter::Sum;

use crate::report::{ConceptResult, ExchangeResult, ModelReport};
use crate::result::Consequences;
use crate::words::{counted, grouped};
use crate::{Severity, Verdict, ViewResult};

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
        let passed = concept.passed(consequences);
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

    pub fn of_view(model: &ModelReport, view: &ViewResult) -> Self {
        let ViewResult { passed, undetermined, warnings, errors, .. } = *view;
        Self { passed, undetermined, warnings, errors }
            .with_doubts(model, view.verdict == Verdict::Inconclusive)
    }

    /// The lowest of a model's views, since a sum would let an easy view hide a failing one. `None`
    /// unless there are several.
    pub fn of_worst_view(model: &ModelReport) -> Option<(Self, &str)> {
        if model.view_results.len() < 2 {
            return None;
        }
        let rates = model.view_results.iter().map(|view| (Self::of_view(model, view), &*view.name));
        rates.filter(|(rate, _)| rate.total() > 0).min_by_key(|(rate, _)| rate.share())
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

    /// In percent, rounded down, so that 100 means all. `None` if there was no check.
    pub fn share(self) -> Option<usize> {
        (self.passed * 100).checked_div(self.total())
    }

    pub fn percent(self) -> String {
        self.share().map_or("–".to_owned(), |share| format!("{share}%"))
    }

    /// `90 of 120 checks passed`
    pub fn sentence(self) -> String {
        format!("{} of {} passed", grouped(self.passed), counted(self.total(), "check"))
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
