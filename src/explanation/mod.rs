//! How each concept comes out for one instance, rule by rule.

mod text;

use crate::model::{Instance, Model};
use crate::{Doubt, Outcome, Requirement, Severity};

/// How each concept on its entity comes out for one instance.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Explanation {
    /// What the file calls the instance: `#12`, or its XML id.
    pub label: String,
    /// Its entity; `None` if its record cannot be read.
    pub entity: Option<String>,
    /// Its `GlobalId`.
    pub global_id: Option<String>,
    /// Its `Name`.
    pub name: Option<String>,
    /// Its line in the model, counted from 1.
    pub line: u64,
    /// What is wrong with its record.
    pub faults: Vec<String>,
    /// Those with something to mend first, and those that do not apply last.
    pub concepts: Vec<ConceptExplanation>,
    /// The doubts that a check of the whole model has, and by whose `concepts` they name theirs.
    /// An outcome may be wrong for any of them.
    pub doubts: Vec<Doubt>,
    model: String,
    note_on_encoding: Option<String>,
    /// How many concepts are for other entities.
    other_concepts: usize,
}

/// One concept on one instance.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ConceptExplanation {
    /// Its id, as written.
    pub uuid: String,
    /// Its name in the view.
    pub name: String,
    /// The entity of its root.
    pub entity: String,
    /// Its level in each exchange that rates it.
    pub requirements: Vec<Requirement>,
    /// `None` if it does not apply to the instance.
    pub outcome: Option<Outcome>,
    /// Set if the outcome is a finding.
    pub severity: Option<Severity>,
    /// Why it does not apply, or why that is undetermined.
    pub exemption: Option<String>,
    /// What was expected and what was found, where it is unmet or should not be met.
    pub message: Option<String>,
    /// The view's own `RuleMessage` or `Definition`, or an IDS file's `instructions`, as plain text.
    pub advice: Option<String>,
    pub(crate) levels: String,
    pub(crate) location: String,
    pub(crate) rules: Vec<RuleTrace>,
}

/// A rule, a facet or a group of them, with its result.
#[derive(Debug, Clone)]
pub(crate) struct RuleTrace {
    /// `None` if it does not apply.
    pub outcome: Option<Outcome>,
    pub text: String,
    pub line: Option<u64>,
    /// The values that it looked at, in words.
    pub seen: Vec<String>,
    pub parts: Vec<RuleTrace>,
}

impl Explanation {
    /// `concepts` are those that bear on the instance, of `concept_count` in all.
    pub(crate) fn new(
        model: &Model,
        instance: Instance,
        mut concepts: Vec<ConceptExplanation>,
        concept_count: usize,
        doubts: &[Doubt],
    ) -> Self {
        concepts.sort_by_key(|concept| (concept.message.is_none(), concept.outcome.is_none()));
        let faults = model.faults().iter().filter(|fault| fault.instance == Some(instance));
        Self {
            label: model.label(instance),
            entity: model.entity(instance).map(|entity| model.schema().entity(entity).name.clone()),
            global_id: model.text(instance, "GlobalId").map(Into::into),
            name: model.text(instance, "Name").map(Into::into),
            line: model.line(instance),
            faults: faults.map(|fault| fault.message.clone()).collect(),
            model: model.name().to_owned(),
            note_on_encoding: model.note_on_encoding(),
            doubts: doubts.to_vec(),
            other_concepts: concept_count - concepts.len(),
            concepts,
        }
    }
}
