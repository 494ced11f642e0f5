//! Pass rates, and the bars that show them. A check is one rated concept on one instance.

use std::iter::Sum;

use crate::mvdxml::view::Level;
use crate::report::{ConceptResult, ExchangeResult, ModelReport};
use crate::words::{counted, grouped};

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Rate {
    pub passed: usize,
    pub undetermined: usize,
    pub warnings: usize,
    pub errors: usize,
}

impl Rate {
    pub fn at_level(concept: &ConceptResult, level: Level) -> Self {
        let (met, unmet) = (concept.met.len(), concept.unmet.len());
        let (passed, warnings, errors) = match level {
            Level::Mandatory => (met, 0, unmet),
            Level::Recommended => (met, unmet, 0),
            Level::Excluded => (unmet, 0, met),
            Level::NotRecommended => (unmet, met, 0),
            Level::NotRelevant => return Self::default(),
        };
        Self { passed, undetermined: concept.undetermined.len(), warnings, errors }
    }

    /// Over all exchanges.
    pub fn of_concept(concept: &ConceptResult) -> Self {
        if !concept.is_rated() {
            return Self::default();
        }
        let ConceptResult { errors, warnings, .. } = *concept;
        let passed = (concept.met.len() + concept.unmet.len()).saturating_sub(errors + warnings);
        Self { passed, undetermined: concept.undetermined.len(), warnings, errors }
    }

    /// Findings of no concept count as failed checks, here and for an exchange.
    pub fn of_model(model: &ModelReport) -> Self {
        let of_concepts = model.concepts.iter().map(Self::of_concept).sum();
        Self { errors: model.errors, warnings: model.warnings, ..of_concepts }.with_unread(model)
    }

    pub fn of_exchange(model: &ModelReport, exchange: &ExchangeResult) -> Self {
        let rates = model
            .concepts
            .iter()
            .filter_map(|c| Some(Self::at_level(c, level_in(c, &exchange.name)?)));
        Self { errors: exchange.errors, warnings: exchange.warnings, ..rates.sum() }
            .with_unread(model)
    }

    /// A part of the file that was not read is a check that was not made, and keeps a bar from 100%.
    fn with_unread(self, model: &ModelReport) -> Self {
        let unread = model.model_faults.iter().filter(|fault| fault.loses_data).count();
        Self { undetermined: self.undetermined + unread, ..self }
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

pub(super) fn level_in(concept: &ConceptResult, exchange: &str) -> Option<Level> {
    let mut requirements = concept.requirements.iter();
    Some(requirements.find(|requirement| requirement.exchange.as_deref() == Some(exchange))?.level)
}
