//! Which of a view's rated concepts a suite exercises.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::ConceptResult;
use crate::ModelReport;
use crate::words::{counted, grouped};

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Coverage {
    pub rated: usize,
    pub exercised: usize,
    /// Rounded down to a tenth, so that 100 means all. `None` if no concept is rated.
    pub percent: Option<f64>,
    pub concepts: Vec<Row>,
}

/// One concept in all files, which go by their positions in the certificate, in rising order.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Row {
    pub uuid: String,
    pub name: String,
    pub entity: String,
    pub met: Vec<usize>,
    pub failed: Vec<usize>,
    pub undetermined: Vec<usize>,
}

/// In the order in which a reader should see them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    Failed,
    Undetermined,
    NotExercised,
    Met,
}

impl Coverage {
    /// Takes each file that could be read, by its position, with its report and where the view's concepts start in that.
    pub fn of<'r>(files: impl Iterator<Item = (usize, &'r ModelReport, usize)>) -> Self {
        let mut rows: Vec<Row> = Vec::new();
        let mut indexes = FxHashMap::default();
        for (position, model, first) in files {
            // Real views repeat ids, and the entity's name may differ between releases.
            let mut seen: FxHashMap<_, usize> = FxHashMap::default();
            let concepts = model.concepts.iter().enumerate().skip(first);
            for (number, concept) in concepts.filter(|(_, concept)| concept.is_rated()) {
                let key = (&concept.view, &concept.uuid, &concept.name);
                let repeat = *seen.entry(key).and_modify(|count| *count += 1).or_default();
                let index = *indexes.entry((key, repeat)).or_insert(rows.len());
                if index == rows.len() {
                    rows.push(Row::new(concept));
                }
                rows[index].add(position, concept, model.doubt_of(number).is_some());
            }
        }
        let (rated, exercised) = (rows.len(), rows.iter().filter(|row| row.is_exercised()).count());
        let percent = (exercised * 1000).checked_div(rated).map(|tenths| tenths as f64 / 10.0);
        Self { rated, exercised, percent, concepts: rows }
    }

    /// A view that rates nothing reaches no coverage but 0.
    pub fn reaches(&self, percent: f64) -> bool {
        // The margin keeps a product such as 0.07 × 100 from lying above its true value.
        self.exercised as f64 * 100.0 + 1e-9 >= percent * self.rated.max(1) as f64
    }

    /// `12 of 306 rated concepts exercised (3.9%)`
    pub fn sentence(&self) -> String {
        let Some(percent) = self.percent else { return "no rated concept was checked".to_owned() };
        let (exercised, rated) = (grouped(self.exercised), counted(self.rated, "rated concept"));
        format!("{exercised} of {rated} exercised ({percent}%)")
    }

    pub fn rows_marked(&self, mark: Mark) -> Vec<&Row> {
        self.concepts.iter().filter(|row| row.overall() == mark).collect()
    }
}

impl Row {
    fn new(concept: &ConceptResult) -> Self {
        let [uuid, name, entity] =
            [&concept.uuid, &concept.name, &concept.entity].map(Clone::clone);
        Self { uuid, name, entity, met: Vec::new(), failed: Vec::new(), undetermined: Vec::new() }
    }

    fn add(&mut self, position: usize, concept: &ConceptResult, is_in_doubt: bool) {
        if concept.errors + concept.warnings + concept.waived_count() > 0 {
            self.failed.push(position);
        } else if is_in_doubt || !concept.undetermined.is_empty() {
            self.undetermined.push(position);
        } else if concept.is_exercised() {
            self.met.push(position);
        }
    }

    fn is_exercised(&self) -> bool {
        !self.met.is_empty() || !self.failed.is_empty()
    }

    pub fn in_file(&self, position: usize) -> Mark {
        self.mark(|files| files.binary_search(&position).is_ok())
    }

    fn overall(&self) -> Mark {
        self.mark(|files| !files.is_empty())
    }

    /// Met goes before undetermined, so that the met and the failed add up to the exercised.
    fn mark(&self, holds: impl Fn(&[usize]) -> bool) -> Mark {
        let lists = [
            (Mark::Failed, &self.failed),
            (Mark::Met, &self.met),
            (Mark::Undetermined, &self.undetermined),
        ];
        lists.iter().find(|(_, files)| holds(files)).map_or(Mark::NotExercised, |&(mark, _)| mark)
    }
}

impl Mark {
    pub const ALL: [Self; 4] = [Self::Failed, Self::Undetermined, Self::NotExercised, Self::Met];

    pub fn words(self) -> &'static str {
        match self {
            Self::Failed => "failed",
            Self::Undetermined => "undetermined",
            Self::NotExercised => "not exercised",
            Self::Met => "met",
        }
    }
}
