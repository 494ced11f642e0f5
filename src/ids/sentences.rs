//! What is said of one instance that fails a specification: a sentence for each facet that it fails.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::eval::{Evaluation, Evaluator, Subject};
use super::explain::{Found, Lack};
use super::plan::{FacetPlan, SpecificationPlan};
use super::wording::{FEW, Mood};
use crate::words::{MOST_CHARACTERS, listed, shortened};
use crate::{Finding, Outcome};

/// The failing facets of one specification, by their positions.
pub(super) type Failing = SmallVec<[usize; 4]>;

pub(super) struct Sentences {
    pub failing: Failing,
    pub message: String,
    pub cause: String,
    pub found: String,
    /// Set if `message` is just this, and then `found`.
    pub expected: Option<Arc<str>>,
}

/// One thread's evaluator, and the facets that it has worded.
pub(super) struct Explainer<'a> {
    pub evaluator: Evaluator<'a>,
    demands: FxHashMap<usize, Rc<Demand>>,
}

struct Demand {
    sentence: Arc<str>,
    key: String,
    /// Of a property: its set, and its words in a list of what that lacks.
    as_member: Option<(String, String)>,
}

/// One facet that fails, or the properties that one set lacks.
struct Part {
    demands: SmallVec<[Rc<Demand>; 1]>,
    found: Found,
}

impl<'a> Explainer<'a> {
    pub fn new(evaluation: &'a Evaluation<'a>) -> Self {
        Self { evaluator: Evaluator::new(evaluation), demands: FxHashMap::default() }
    }

    /// For an instance that is an error of the specification.
    pub fn sentences(
        &mut self,
        specification: &SpecificationPlan<'_>,
        subject: &Subject<'a>,
    ) -> Sentences {
        let mut failing = Failing::new();
        if specification.is_prohibited() {
            let found = Found::only_specific("this is one".to_owned());
            return Sentences::of_one(failing, specification.demand_of_count(FEW).into(), found);
        }
        let mut parts: Vec<Part> = Vec::new();
        let is_alone = specification.requirements.len() == 1;
        for (position, facet) in specification.requirements.iter().enumerate() {
            if !is_alone && self.evaluator.decide(facet, subject).outcome != Outcome::Unmet {
                continue;
            }
            failing.push(position);
            let (demand, found) = (self.demand(facet), self.evaluator.found(facet, subject));
            match parts.iter_mut().rev().find(|part| part.lacks_alike(&demand, &found)) {
                Some(part) => part.demands.push(demand),
                None => parts.push(Part { demands: [demand].into(), found }),
            }
        }
        if failing.len() == 1
            && let Some(only) = parts.pop()
        {
            return Sentences::of_one(failing, only.demands[0].sentence.clone(), only.found);
        }
        Sentences::of_several(failing, parts)
    }

    fn demand(&mut self, facet: &FacetPlan<'_>) -> Rc<Demand> {
        let demand = self.demands.entry(facet.id).or_insert_with(|| {
            Rc::new(Demand {
                sentence: facet.sentence(Mood::Demand, FEW).into(),
                key: facet.key.clone(),
                as_member: facet.as_member().map(|(set, member)| (set.to_owned(), member)),
            })
        });
        demand.clone()
    }
}

impl Demand {
    fn set(&self) -> Option<&str> {
        self.as_member.as_ref().map(|(set, _)| set.as_str())
    }
}

impl Part {
    fn lacks_alike(&self, demand: &Demand, found: &Found) -> bool {
        found.lack.is_some()
            && found.lack == self.found.lack
            && demand.set().is_some()
            && demand.set() == self.demands[0].set()
    }

    /// What is expected, and what is found. Beside other facets, a plain lack is told without details.
    fn words(self) -> (String, Found) {
        let first = &self.demands[0];
        let (Some(lack), Some(set)) = (self.found.lack, first.set()) else {
            return (first.sentence.to_string(), self.found);
        };
        let members: Vec<_> =
            self.demands.iter().flat_map(|it| &it.as_member).map(|(_, member)| member).collect();
        let found = match (lack, members.len()) {
            (Lack::Set, _) => "it has no such set",
            (Lack::Property, 1) => "the set has no such property",
            (Lack::Property, _) => "the set has none of these",
        };
        let set = shortened(set, MOST_CHARACTERS);
        (format!("{set} must have {}", listed(&members, "and", members.len())), Found::alike(found))
    }
}

impl Sentences {
    fn of_one(failing: Failing, expected: Arc<str>, found: Found) -> Self {
        Self {
            failing,
            message: joined(&expected, &found.specific),
            cause: joined(&expected, &found.generic),
            found: found.specific,
            expected: Some(expected),
        }
    }

    fn of_several(failing: Failing, parts: Vec<Part>) -> Self {
        let (mut messages, mut causes) = (Vec::new(), Vec::new());
        let (mut all_found, mut own_found) = (Vec::new(), Vec::new());
        for part in parts {
            let key = match part.demands[0].set().filter(|_| part.demands.len() > 1) {
                Some(set) => shortened(set, MOST_CHARACTERS).into_owned(),
                None => part.demands[0].key.clone(),
            };
            let (expected, found) = part.words();
            messages.push(joined(&expected, &found.specific));
            causes.push(joined(&expected, &found.generic));
            let words = format!("{key}: {}", found.specific);
            if found.specific == found.generic {
                all_found.push(words)
            } else {
                own_found.push(words)
            }
        }
        // A report shows it beneath the cause, which has said the rest.
        let found = if own_found.is_empty() { all_found } else { own_found };
        Self {
            failing,
            message: messages.join(Finding::ALSO),
            cause: causes.join(Finding::ALSO),
            found: found.join(Finding::ALSO),
            expected: None,
        }
    }
}

fn joined(expected: &str, found: &str) -> String {
    if found.is_empty() { expected.to_owned() } else { [expected, "; ", found].concat() }
}
