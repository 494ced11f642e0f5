//! What a view makes of a model, in a form that outlasts a new export and a reordered view.

mod coverage;
mod diff;
mod format;
mod keys;
pub(crate) mod review;
pub(crate) mod starter;
mod store;
mod suite;
pub(crate) mod test;
pub(crate) mod test_report;

use crate::{ConceptResult, Level, Model, ModelReport, Outcome};

/// Every list is sorted, so two snapshots of one result are equal.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Snapshot {
    /// The view's file name.
    pub view: String,
    /// From the view's folder, with `/` between its parts.
    pub model: String,
    pub schema: String,
    pub summary: Summary,
    pub exchanges: Vec<(String, Summary)>,
    /// Only those that apply to some instance, or count them.
    pub concepts: Vec<Concept>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Summary {
    pub verdict: String,
    pub errors: usize,
    pub warnings: usize,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Concept {
    pub entity: String,
    pub name: String,
    pub uuid: String,
    /// With the exchange's name, where the view declares exchanges.
    pub levels: Vec<(Option<String>, Level)>,
    /// Set where an IDS specification asks for a number of instances.
    pub is_count_met: Option<bool>,
    pub instances: Vec<Entry>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Entry {
    pub key: String,
    pub entity: String,
    pub name: Option<String>,
    pub outcome: Outcome,
}

impl Snapshot {
    pub fn take(view: &str, model_path: &str, model: &Model, report: &ModelReport) -> Self {
        let mut keys = keys::Keys::new(model);
        let applied = report.concepts.iter().filter(|concept| concept.has_result());
        let exchanges = report.exchanges.iter().map(|exchange| {
            let (errors, warnings) = (exchange.errors, exchange.warnings);
            (
                exchange.name.clone(),
                Summary { verdict: exchange.verdict.to_string(), errors, warnings },
            )
        });
        let (errors, warnings) = (report.errors, report.warnings);
        let snapshot = Self {
            view: view.to_owned(),
            model: model_path.to_owned(),
            schema: report.schema.clone(),
            summary: Summary { verdict: report.verdict.to_string(), errors, warnings },
            exchanges: exchanges.collect(),
            concepts: applied.map(|concept| Concept::take(concept, model, &mut keys)).collect(),
        };
        snapshot.sorted()
    }

    fn sorted(mut self) -> Self {
        for concept in &mut self.concepts {
            concept.levels.sort();
            concept.instances.sort();
        }
        self.exchanges.sort();
        self.concepts.sort();
        self
    }

    pub fn undetermined_concepts(&self) -> usize {
        let is_open = |concept: &&Concept| {
            concept.instances.iter().any(|e| e.outcome == Outcome::Undetermined)
        };
        self.concepts.iter().filter(is_open).count()
    }
}

impl Concept {
    fn take(result: &ConceptResult, model: &Model, keys: &mut keys::Keys<'_>) -> Self {
        let mut instances = Vec::with_capacity(result.applied());
        for (outcome, numbers) in
            Outcome::ALL.into_iter().zip([&result.met, &result.unmet, &result.undetermined])
        {
            instances.extend(numbers.iter().filter_map(|&number| model.by_number(number)).map(
                |instance| Entry {
                    key: keys.of(instance),
                    entity: keys.entity_name(instance).to_owned(),
                    name: model.text(instance, "Name").map(Into::into),
                    outcome,
                },
            ));
        }
        Self {
            entity: result.entity.clone(),
            name: result.name.clone(),
            uuid: result.uuid.to_lowercase(),
            levels: result.requirements.iter().map(|r| (r.exchange.clone(), r.level)).collect(),
            is_count_met: result.is_count_met,
            instances,
        }
    }
}
